#include <string.h>

#include "core/base/memory.h"
#include "core/base/text_encoding.h"
#include "core/media/cpm_text.h"
#include "tests/support/unit.h"

#define LITERAL(text) ((struct bytes){(const uint8_t *)(text), sizeof(text) - 1})

static const struct conversion as_text = {.mode = CONVERT_TEXT, .charset = ISO646_GERMAN};
static const struct conversion by_ending = {.mode = CONVERT_BY_ENDING, .charset = ISO646_GERMAN};

static void assert_to_cpm(struct conversion conversion, const char *name, struct bytes content,
                          struct bytes expected) {
    struct buffer output = {0};
    struct failure failure;
    assert_true(convert_to_cpm(conversion, name, content, &output, &failure));
    assert_true(bytes_equal(buffer_bytes(&output), expected));
    buffer_free(&output);
}

static void assert_from_cpm(struct conversion conversion, const char *name, const char *content,
                            const char *expected) {
    struct buffer output = {0};
    convert_from_cpm(conversion, name, bytes_of_text(content), &output);
    assert_string_equal(buffer_text(&output), expected);
    buffer_free(&output);
}

static void assert_refused(struct bytes content, const char *cause) {
    struct buffer output = {0};
    struct failure failure;
    assert_false(convert_to_cpm(as_text, "a.txt", content, &output, &failure));
    assert_non_null(strstr(failure.message, cause));
    buffer_free(&output);
}

TEST(every_way_to_save_a_text_gives_the_same_file) {
    const struct bytes files[] = {
        LITERAL("Süß\n"),
        LITERAL("Süß\r\n"),
        LITERAL("Süß\r"),
        LITERAL("Süß\r\n\x1a"),
        LITERAL("\xef\xbb\xbfSüß\r\n"),
        LITERAL("Su\xcc\x88ß\n"),
        LITERAL("S\xfc\xdf\r\n"),
        LITERAL("\xff\xfeS\0\xfc\0\xdf\0\r\0\n\0"),
        LITERAL("\xfe\xff\0S\0\xfc\0\xdf\0\n"),
        LITERAL("S\0\xfc\0\xdf\0\n\0"),
        LITERAL("\0S\0\xfc\0\xdf\0\n"),
        LITERAL("\xff\xfe\0\0S\0\0\0\xfc\0\0\0\xdf\0\0\0\n\0\0\0"),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_to_cpm(as_text, "a", files[i], LITERAL("S}~\r\n\x1a"));
        assert_to_cpm(by_ending, "a.Txt", files[i], LITERAL("S}~\r\n\x1a"));
    }
    assert_to_cpm(as_text, "a", LITERAL("\x84Hi\x93 \x96 [1]\x85"), LITERAL("\"Hi\" - [1]...\x1a"));
    assert_to_cpm(as_text, "a", LITERAL("\xff\xfe\x1a\x20"), LITERAL("'\x1a"));
}

TEST(what_cannot_be_converted_is_named_with_its_line) {
    assert_refused(LITERAL("a\r\nb\r\n5 €"), "a.txt: line 3 has \"€\" (U+20AC)");
    assert_refused(LITERAL("\xff\xfe\x3d\xd8\x00\xde"), "U+1F600");
    assert_refused(LITERAL("\xff\xfe\n\0\x3d\xd8"), "line 2 is not text in UTF-16");
    assert_refused(LITERAL("\xff\xfeS\0x"), "line 1 is not text in UTF-16");
    assert_refused(LITERAL("\xef\xbb\xbfS\xfc"), "line 1 is not text in UTF-8");
    assert_refused(LITERAL("\nGr\x81n"), "line 2 is not text");
}

TEST(only_plain_text_is_converted_by_its_ending) {
    const struct bytes tokenised = LITERAL("\xff\x12\x34\x0a\x00\x91 \x0e\n"), text = LITERAL("a\n");
    assert_to_cpm(by_ending, "game.bas", tokenised, tokenised);
    assert_to_cpm(by_ending, "game.com", text, text);
    uint8_t wordstar[128];
    memset(wordstar, 0x1a, sizeof wordstar);
    memcpy(wordstar, (uint8_t[]){'a', 'n', 'd' | 0x80}, 3);
    assert_to_cpm(by_ending, "a.txt", (struct bytes){wordstar, 128}, (struct bytes){wordstar, 128});
    assert_from_cpm(by_ending, "A.BAS", "\xff{\r\n", "\xff{\r\n");
    assert_from_cpm(by_ending, "A.COM", "{\r\n", "{\r\n");
    assert_from_cpm(by_ending, "A.BAS", "{\r\n", "ä\n");
}

TEST(text_comes_back_as_utf8_up_to_the_end_mark) {
    assert_from_cpm(as_text, "A", "[\\]{|}~@\r\n\r\nan\xe4\x1a rest", "ÄÖÜäöüß§\n\nand");
    assert_from_cpm(as_text, "A.PAS", "a[1]\t{}\r\n", "a[1]\t{}\n");
    assert_from_cpm((struct conversion){CONVERT_TEXT, ISO646_GERMAN, true}, "A.PAS", "Gr}~e", "Grüße");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_to_save_a_text_gives_the_same_file),
        cmocka_unit_test(what_cannot_be_converted_is_named_with_its_line),
        cmocka_unit_test(only_plain_text_is_converted_by_its_ending),
        cmocka_unit_test(text_comes_back_as_utf8_up_to_the_end_mark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
