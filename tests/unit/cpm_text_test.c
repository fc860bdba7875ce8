#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/machines/ct80/grip_card.h"
#include "core/media/cpm_files.h"
#include "core/media/zip_writer.h"
#include "server/host/text_encoding.h"
#include "tests/support/disks.h"
#include "tests/support/unit.h"

#define LITERAL(text) ((struct bytes){(const uint8_t *)(text), sizeof(text) - 1})

enum { TWO_COUNTRIES = 1 << ISO646_ASCII | 1 << ISO646_GERMAN };

static struct conversion on(enum iso646 national, enum conversion_mode mode) {
    return (struct conversion){.mode = mode, .set = {national, TWO_COUNTRIES}, .decode = text_decode};
}

#define AS_TEXT on(ISO646_GERMAN, CONVERT_TEXT)
#define AUTOMATIC on(ISO646_GERMAN, CONVERT_IF_TEXT)

static struct conversion with_encoding(struct conversion conversion, const char *encoding) {
    conversion.encoding = encoding;
    return conversion;
}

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

static void assert_refused(struct conversion conversion, struct bytes content, const char *cause) {
    struct buffer output = {0};
    struct failure failure;
    assert_false(convert_to_cpm(conversion, "a.txt", content, &output, &failure));
    if (!strstr(failure.message, cause)) {
        assert_string_equal(failure.message, cause);
    }
    buffer_free(&output);
}

static void fill_record(struct buffer *file) {
    buffer_fill(file, CPM_END_OF_TEXT, -file->size % CPM_RECORD_SIZE);
}

TEST(every_way_to_save_a_text_gives_the_same_file) {
    const struct {
        struct bytes file;
        const char *encoding;
    } cases[] = {
        {LITERAL("Süß\n"), NULL},
        {LITERAL("Süß\r\n"), NULL},
        {LITERAL("Süß\r"), NULL},
        {LITERAL("Süß\r\n\x1a"), NULL},
        {LITERAL("\xef\xbb\xbfSüß\r\n"), NULL},
        {LITERAL("\xef\xbb\xbfSüß\r\n"), "windows-1252"},
        {LITERAL("Su\xcc\x88ß\n"), NULL},
        {LITERAL("S\xfc\xdf\r\n"), "windows-1252"},
        {LITERAL("S\x81\xe1\r\n"), "IBM850"},
        {LITERAL("\xff\xfeS\0\xfc\0\xdf\0\r\0\n\0"), NULL},
        {LITERAL("\xfe\xff\0S\0\xfc\0\xdf\0\n"), NULL},
        {LITERAL("S\0\xfc\0\xdf\0\n\0"), "utf-16le"},
        {LITERAL("\xff\xfe\0\0S\0\0\0\xfc\0\0\0\xdf\0\0\0\n\0\0\0"), NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct bytes expected = LITERAL("S}~\r\n\x1a");
        assert_to_cpm(with_encoding(AS_TEXT, cases[i].encoding), "a", cases[i].file, expected);
        assert_to_cpm(with_encoding(AUTOMATIC, cases[i].encoding), "a.Txt", cases[i].file, expected);
        assert_to_cpm(with_encoding(AUTOMATIC, cases[i].encoding), "readme", cases[i].file, expected);
    }
    assert_to_cpm(AS_TEXT, "a", LITERAL("„Hi“ – 1…"), LITERAL("\"Hi\" - 1...\x1a"));
    assert_to_cpm(AS_TEXT, "a", LITERAL("\xff\xfe\x1a\x20"), LITERAL("'\x1a"));
}

TEST(an_encoding_is_named_and_never_guessed) {
    assert_refused(AUTOMATIC, LITERAL("a\rGr\xfc\xdf\r"),
                   "a.txt: line 2 is not text in UTF-8; save the file as UTF-8, or name its encoding");
    assert_refused(AS_TEXT, LITERAL("S\0x\0"),
                   "line 1 is not text in UTF-8; save the file as UTF-8, or name");
    assert_refused(AS_TEXT, LITERAL("\xff\xfe\n\0\x3d\xd8"), "line 2 is not text in UTF-16LE");
    assert_refused(AS_TEXT, LITERAL("\xef\xbb\xbfS\xfc"), "line 1 is not text in UTF-8");
    assert_refused(AS_TEXT, LITERAL("\xf4\x90\x80\x80"), "line 1 is not text in UTF-8");
    assert_refused(with_encoding(AS_TEXT, "windows-1252"), LITERAL("\nGr\x81n"),
                   "line 2 is not text in windows-1252");
    assert_refused(with_encoding(AS_TEXT, "klingon"), LITERAL("a"), "there is no encoding 'klingon'");
    assert_refused(with_encoding(AS_TEXT, "utf-8//IGNORE"), LITERAL("a\xff"), "there is no encoding");
    assert_refused(with_encoding(AS_TEXT, ""), LITERAL("a"), "there is no encoding");
}

TEST(a_refusal_has_line_character_and_remedy) {
    assert_refused(
        AS_TEXT, LITERAL("a\r\nb\r\n5 €"),
        "a.txt: line 3 has \"€\" (U+20AC), which the character set german lacks; you can replace it");
    assert_refused(on(ISO646_ASCII, CONVERT_IF_TEXT), LITERAL("Grüße"),
                   "ascii lacks; set country to german;");
    assert_refused(AUTOMATIC, LITERAL("7\\2"), "german lacks; set country to international;");
    assert_refused(AUTOMATIC, LITERAL("; Zähler\na[1]"),
                   "line 2 has \"[\" (U+005B), which the character set "
                   "german lacks; naming the charset german copies it");
    assert_refused(AUTOMATIC, LITERAL("„Hi“"), "the mode text puts a plain one in its place");
    struct conversion named = AS_TEXT;
    struct failure failure;
    assert_true(conversion_parse(&named, NULL, "german", &failure));
    assert_to_cpm(named, "a.pas", LITERAL("ä[1]"), LITERAL("{[1]\x1a"));
}

static const char *const names[] = {"A.TXT", "A.BAS", "A.ASM", "A.PAS", "A.CSV", "README", "A.LOG"};

/* Each text draws on a few of the groups, so that many can be copied and many cannot. */
static void make_text(struct buffer *text, uint32_t *seed) {
    static const char *const groups[][6] = {
        {"[", "]", "{", "}", "\\", "@"}, {"ä", "Ö", "ü", "ß", "§", "Ä"}, {"#", "`", "~", "|", "^", "_"},
        {"é", "à", "£", "ç", "ñ", "ò"},  {"€", "„", "…", "Ł", "┌", "😀"},
    };
    static const char *const usual[] = {"a", "Z", "word", " ", "\n", "\n\n", "\t", "7", "\"", ";"};
    uint32_t used = next_random(seed);
    used &= next_random(seed);
    for (size_t count = next_random(seed) % 150; count > 0; count--) {
        size_t group = next_random(seed) % (4 * COUNT_OF(groups));
        bool is_special = group < COUNT_OF(groups) && used >> group & 1;
        buffer_append_text(text, is_special ? groups[group][next_random(seed) % COUNT_OF(groups[0])]
                                            : usual[next_random(seed) % COUNT_OF(usual)]);
    }
}

/* The refusal's line really has the refusal's character. */
static void check_refusal(const char *message, const char *text) {
    const char *line = strchrnul(message, ':'), *quoted = strchrnul(message, '"') + 1;
    assert_non_null(strstr(message, "lacks; "));
    for (unsigned long number = strtoul(line + strlen(": line "), NULL, 10); number > 1; number--) {
        text = strchr(text, '\n') + 1;
    }
    assert_non_null(memmem(text, strcspn(text, "\n"), quoted, strcspn(quoted, "\"")));
}

TEST(a_text_comes_back_as_it_went_or_is_refused) {
    enum { ROUNDS = 3000 };
    uint32_t seed = 18;
    size_t returned = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        struct conversion conversion = on(round % (ISO646_SPANISH + 1), CONVERT_IF_TEXT);
        conversion.set.upper_character = next_random(&seed) % 2 ? grip_upper_character : NULL;
        conversion.origin = next_random(&seed) % 8 ? CHARSET_OF_MACHINE : CHARSET_OF_ENDING;
        const char *name = names[round % COUNT_OF(names)];
        struct buffer text = {0}, stored = {0}, back = {0};
        struct failure failure;
        make_text(&text, &seed);
        if (convert_to_cpm(conversion, name, buffer_bytes(&text), &stored, &failure)) {
            fill_record(&stored);
            convert_from_cpm(conversion, name, buffer_bytes(&stored), &back);
            assert_string_equal(buffer_text(&back), buffer_text(&text));
            returned++;
        } else {
            check_refusal(failure.message, buffer_text(&text));
        }
        buffer_free(&text);
        buffer_free(&stored);
        buffer_free(&back);
    }
    assert_in_range(returned, ROUNDS / 5, ROUNDS * 4 / 5);
}

TEST(what_the_guest_wrote_comes_as_its_screen_showed_it) {
    assert_from_cpm(AUTOMATIC, "A.ASM", "; Z{hler [\\]|}~@\r\n\x1a rest", "; Zähler ÄÖÜöüß§\n");
    assert_from_cpm(on(ISO646_ASCII, CONVERT_IF_TEXT), "A.BAS", "7\\2;\"[cm] a@b\"\r\n",
                    "7\\2;\"[cm] a@b\"\n");
    struct conversion latin = on(ISO646_ASCII, CONVERT_IF_TEXT);
    latin.set.upper_character = grip_upper_character;
    assert_from_cpm(latin, "A.BAS", "10 PRINT \"Gr\xfc\xdf Gott\"\r\n\x1a", "10 PRINT \"Grüß Gott\"\n");
    assert_from_cpm(AS_TEXT, "A.BAS", "10 PRINT \"\x0e\"\r\n\x1a", "10 PRINT \"\x0e\"\n");
    struct conversion no_machine = {.mode = CONVERT_TEXT, .origin = CHARSET_OF_ENDING};
    assert_from_cpm(no_machine, "A.PAS", "a[1]\r\n", "a[1]\n");
    assert_from_cpm(no_machine, "A.TXT", "Gr}~e\r\n", "Grüße\n");
}

TEST(litter_after_the_end_mark_is_no_part_of_a_text) {
    struct buffer source = {0}, file = {0}, back = {0};
    buffer_fill(&source, '\n', 1000);
    buffer_append(&file, source.data, source.size);
    buffer_append_u8(&file, CPM_END_OF_TEXT);
    append_random(&file, 23 + 2 * CPM_RECORD_SIZE, 18);
    assert_true(convert_from_cpm(AUTOMATIC, "A.C", buffer_bytes(&file), &back));
    assert_true(bytes_equal(buffer_bytes(&back), buffer_bytes(&source)));
    assert_false(convert_from_cpm(AUTOMATIC, "A.IMD", buffer_bytes(&file), &back));
    assert_to_cpm(AS_TEXT, "a.c", LITERAL("a\r\n\x1a\xe5\0x"), LITERAL("a\r\n\x1a"));
    buffer_free(&source);
    buffer_free(&file);
    buffer_free(&back);
}

TEST(a_wordstar_document_is_readable) {
    struct conversion conversion = AUTOMATIC;
    for (int round = 0; round < 2; round++, conversion.set.upper_character = grip_upper_character) {
        assert_from_cpm(conversion, "BRIEF",
                        "Sch|n\xe5\xa0 \x02Gr}~e\x82 au\xf3 Ham\x1f\x8d\nbu\x1erg.\r\n\x8a"
                        "1\x0fkm\r\n\x1a\x1a",
                        "Schöne  Grüße aus Ham-\nburg.\n\n1 km\n");
        assert_from_cpm(conversion, "A.WS", "Dea\xf2 Sir\r\n\x1a", "Dear Sir\n");
        assert_from_cpm(conversion, "A.DOC", "\x13Title\x13\r\n\x1a", "Title\n");
    }
}

/* Like a program: a readable start, an end mark, and then anything. */
static void make_binary(struct buffer *file, uint32_t *seed) {
    if (next_random(seed) % 2) {
        buffer_append_text(file, "Copyright 1983\r\n\x1a");
    }
    append_random(file, CPM_RECORD_SIZE * (2 + next_random(seed) % 4) - file->size, next_random(seed));
}

TEST(a_file_that_is_not_text_is_never_cut) {
    uint32_t seed = 18;
    for (size_t round = 0; round < 1000; round++) {
        struct conversion conversion = round % 2 ? AS_TEXT : AUTOMATIC;
        conversion.set.upper_character = round % 3 ? grip_upper_character : NULL;
        const char *name = names[round % COUNT_OF(names)];
        struct buffer file = {0}, back = {0};
        make_binary(&file, &seed);
        assert_false(convert_from_cpm(conversion, name, buffer_bytes(&file), &back));
        assert_true(bytes_equal(buffer_bytes(&back), buffer_bytes(&file)));
        assert_to_cpm(AUTOMATIC, name, buffer_bytes(&file), buffer_bytes(&file));
        buffer_free(&file);
        buffer_free(&back);
    }
    const struct bytes tokenised = LITERAL("\xff\xfe\x34\x0a\x00\x91 \x0e\n\0\0\0"), text = LITERAL("a\n");
    assert_to_cpm(AUTOMATIC, "game.bas", tokenised, tokenised);
    assert_to_cpm(AUTOMATIC, "game.com", text, text);
    assert_from_cpm(AS_TEXT, "A.COM", "{\r\n\x1a", "{\r\n\x1a");
    assert_from_cpm(AUTOMATIC, "A.DAT", "Meier\x1a\x01", "Meier\x1a\x01");
    struct buffer program = {0};
    buffer_append_text(&program, "Hi\x1a");
    buffer_fill(&program, 'x', 1000);
    assert_refused(AS_TEXT, buffer_bytes(&program), "the file goes on after 1Ah");
    buffer_free(&program);
}

static void put_random_file(struct cpm_volume *volume, struct conversion conversion, uint32_t *seed) {
    static const char *const bases[] = {"A", "M%5BRZ", "A%2FB", "%61%20B", "%2EX", "50%", "A%3DB"};
    static const char *const types[] = {".TXT", ".ASM", ".COM", "", ".$$$"};
    char name[CPM_NAME_TEXT_SIZE];
    unsigned user = next_random(seed) % 3 * 7;
    const char *base = bases[next_random(seed) % COUNT_OF(bases)];
    snprintf(name, sizeof name, "%u:%s%s", user, base, types[next_random(seed) % COUNT_OF(types)]);
    struct buffer content = {0};
    uint32_t kind = next_random(seed) % 4;
    if (kind == 0) {
        make_binary(&content, seed);
    }
    for (size_t count = kind == 0 ? 0 : next_random(seed) % 300; count > 0; count--) {
        uint8_t code = ' ' + next_random(seed) % 95;
        buffer_append_u8(&content, kind == 1 && conversion.set.upper_character && code == 'e' ? 0xe5 : code);
        buffer_append_text(&content, count % 40 == 1 ? "x\r\n" : kind == 1 ? "x" : "");
    }
    buffer_fill(&content, CPM_END_OF_TEXT, kind != 0);
    struct failure failure;
    assert_true(cpm_volume_put(volume, name, buffer_bytes(&content), true, &failure));
    buffer_free(&content);
}

TEST(the_zip_of_a_disk_can_be_dropped_back) {
    uint32_t seed = 18;
    for (size_t round = 0; round < 36; round++) {
        struct conversion conversion =
            on(round % (ISO646_SPANISH + 1), round % 5 ? CONVERT_IF_TEXT : CONVERT_NOTHING);
        conversion.set.upper_character = round / 6 % 2 ? grip_upper_character : NULL;
        conversion.must_return = true;
        struct cpm_volume first, second;
        struct failure failure;
        assert_true(cpm_volume_open(&first, blank_disk("alphatronic-pc"), &failure) &&
                    cpm_volume_open(&second, blank_disk("alphatronic-pc"), &failure));
        for (int i = 0; i < 12; i++) {
            put_random_file(&first, conversion, &seed);
        }
        struct archive packed = {0}, dropped = {0}, before = {0}, after = {0};
        struct buffer zip = {0};
        if (!cpm_files_get_all(&first, conversion, "", &packed, &failure) ||
            !archive_write_zip(&packed, 0, &zip, &failure) ||
            !cpm_files_add(&dropped, "B.zip", buffer_bytes(&zip),
                           (struct cpm_import){conversion, .unpacks = true}, &failure) ||
            !cpm_files_put(&second, &dropped, false, &failure) ||
            !cpm_files_get_all(&first, (struct conversion){0}, "", &before, &failure) ||
            !cpm_files_get_all(&second, (struct conversion){0}, "", &after, &failure)) {
            fail_msg("%s", failure.message);
        }
        assert_int_equal(after.count, before.count);
        for (size_t i = 0; i < before.count; i++) {
            assert_string_equal(after.members[i].name, before.members[i].name);
            assert_true(bytes_equal(buffer_bytes(&after.members[i].content),
                                    buffer_bytes(&before.members[i].content)));
        }
        archive_free(&packed);
        archive_free(&dropped);
        archive_free(&before);
        archive_free(&after);
        buffer_free(&zip);
        floppy_disk_destroy(first.disk);
        floppy_disk_destroy(second.disk);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_to_save_a_text_gives_the_same_file),
        cmocka_unit_test(an_encoding_is_named_and_never_guessed),
        cmocka_unit_test(a_refusal_has_line_character_and_remedy),
        cmocka_unit_test(a_text_comes_back_as_it_went_or_is_refused),
        cmocka_unit_test(what_the_guest_wrote_comes_as_its_screen_showed_it),
        cmocka_unit_test(litter_after_the_end_mark_is_no_part_of_a_text),
        cmocka_unit_test(a_wordstar_document_is_readable),
        cmocka_unit_test(a_file_that_is_not_text_is_never_cut),
        cmocka_unit_test(the_zip_of_a_disk_can_be_dropped_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
