/* libzip reads what the writer makes. tests/e2e has unzip read it too. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "core/media/zip_writer.h"
#include "tests/support/unit.h"

static void add_text(struct zip_writer *zip, const char *name, const char *text) {
    struct archive_member member = {.name = (char *)name};
    buffer_append_text(&member.content, text);
    zip_writer_add(zip, &member);
    buffer_free(&member.content);
}

/* What lies before `offset` is a hole in the file. */
static zip_t *open_at(const struct buffer *output, uint64_t offset) {
    FILE *file = tmpfile();
    assert_int_equal(fseeko(file, (off_t)offset, SEEK_SET), 0);
    assert_int_equal(fwrite(output->data, 1, output->size, file), output->size);
    assert_int_equal(fflush(file), 0);
    zip_t *zip = zip_open_from_source(zip_source_filep_create(file, 0, -1, NULL), ZIP_CHECKCONS, NULL);
    assert_non_null(zip);
    return zip;
}

static void assert_holds(zip_t *zip, const char *name, const char *text) {
    char content[256] = "";
    zip_file_t *file = zip_fopen(zip, name, ZIP_FL_ENC_STRICT);
    assert_non_null(file);
    assert_int_equal(zip_fread(file, content, sizeof content), strlen(text));
    assert_string_equal(content, text);
    assert_int_equal(zip_fclose(file), 0);
}

TEST(members_are_whole_whether_they_pack_or_not) {
    static const char *const texts[] = {"", "x", "again and again and again and again and again and again"};
    static const char *const names[] = {"Jürgen/empty", "Jürgen/short", "Jürgen/long"};
    struct buffer output = {0};
    struct zip_writer writer = {.output = &output, .modified = 1700000000};
    for (size_t i = 0; i < 3; i++) {
        add_text(&writer, names[i], texts[i]);
    }
    zip_writer_end(&writer);
    zip_t *zip = open_at(&output, 0);
    for (size_t i = 0; i < 3; i++) {
        assert_holds(zip, names[i], texts[i]);
    }
    zip_stat_t entry;
    assert_int_equal(zip_stat(zip, names[2], 0, &entry), 0);
    assert_int_equal(entry.mtime, 1700000000);
    assert_true(entry.comp_size < entry.size / 2);
    zip_discard(zip);
    buffer_free(&output);
}

TEST(a_file_may_have_more_than_65535_members) {
    struct buffer output = {0};
    struct zip_writer writer = {.output = &output};
    char name[16];
    for (int i = 0; i < 66000; i++) {
        snprintf(name, sizeof name, "%d", i);
        add_text(&writer, name, i == 65999 ? "last" : "");
    }
    zip_writer_end(&writer);
    zip_t *zip = open_at(&output, 0);
    assert_int_equal(zip_get_num_entries(zip, 0), 66000);
    assert_holds(zip, "65999", "last");
    zip_discard(zip);
    buffer_free(&output);
}

TEST(members_may_lie_beyond_4_gibibytes) {
    if (sizeof(time_t) < sizeof(uint64_t)) {
        skip(); /* The libzip of a 32-bit Debian 12 cannot open so large a file. */
    }
    const uint64_t start = UINT32_MAX - 10;
    struct buffer output = {0};
    struct zip_writer writer = {.output = &output, .offset = start};
    add_text(&writer, "near", "before the border");
    add_text(&writer, "far", "behind it");
    zip_writer_end(&writer);
    zip_t *zip = open_at(&output, start);
    assert_holds(zip, "near", "before the border");
    assert_holds(zip, "far", "behind it");
    zip_discard(zip);
    buffer_free(&output);
}

TEST(two_members_of_one_name_are_refused) {
    struct archive archive = {0};
    struct buffer file = {0};
    struct failure failure;
    archive_add(&archive, "A.TXT", bytes_of_text("one"));
    archive_add(&archive, "A.TXT", bytes_of_text("two"));
    assert_false(archive_write_zip(&archive, 0, &file, &failure));
    assert_non_null(strstr(failure.message, "both called A.TXT"));
    archive_free(&archive);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_are_whole_whether_they_pack_or_not),
        cmocka_unit_test(a_file_may_have_more_than_65535_members),
        cmocka_unit_test(members_may_lie_beyond_4_gibibytes),
        cmocka_unit_test(two_members_of_one_name_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
