#include "protocol/class_list.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"
#include "protocol/csv.h"
#include "tests/support/unit.h"

/* The names with a bar between them, or the failure. */
static void assert_reads(struct bytes file, const char *expected) {
    struct class_list list = {0};
    struct failure failure;
    struct buffer names = {0};
    if (class_list_read(&list, file, &failure)) {
        for (size_t i = 0; i < list.count; i++) {
            buffer_printf(&names, "%s%s", i ? "|" : "", list.names[i]);
        }
        assert_string_equal(buffer_text(&names), expected);
    } else if (!strstr(failure.message, expected)) {
        assert_string_equal(failure.message, expected);
    }
    buffer_free(&names);
    class_list_free(&list);
}

TEST(lists_as_teachers_have_them) {
    static const char *const files[] = {
        "Name\nSchüler Eins\nSchüler Zwei\n",
        "Schüler Eins\rSchüler Zwei",
        "\xef\xbb\xbf"
        "First name,Last name\r\nSchüler,Eins\r\nSchüler,Zwei\r\n",
        "Nr.;Name;Vorname;Note\r\n1;Eins;Sch\xfcler;1,5\r\n2;Zwei;Sch\xfcler;2,0\r\n",
        "Klassenliste 9b, 2. Halbjahr;;\n;;\nNACHNAME; Vorname "
        ";Klasse\n\nEins;Schüler;9b\n;;\nZwei;Schüler;9b\n",
        "Schüler\n\nlast_name\tfirst_name\nEins\tSchüler\nZwei\tSchüler\nSumme\t2\n",
        "sep=;\nid;Schüler/in\n7;Schüler Eins\n8;Schüler Zwei\n",
        "\"Student\",\"Name\"\n\"4711\", \"Schüler\nEins\"\n4712,Schu\xcc\x88ler\xc2\xa0 Zwei \n",
        "Name|Code\nSchüler Eins|X\nName|Code\nSchüler Zwei|Y\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_reads(bytes_of_text(files[i]), "Schüler Eins|Schüler Zwei");
    }
    assert_reads((struct bytes){(const uint8_t *)"\xff\xfeN\0a\0m\0e\0\n\0\xdc\0", 14}, "Ü");
    assert_reads(bytes_of_text("Name, Vorname;Klasse\nEins, Schüler;9b\n"), "Eins, Schüler");
    assert_reads(bytes_of_text("Name\nEins, Schüler\n"), "Eins, Schüler");
    assert_reads(bytes_of_text("Name\nGleich\ngleich\n"), "Gleich|gleich (2)");
}

TEST(each_kind_of_csv_that_excel_saves) {
    /* iconv has other tables than ours. */
    static const struct {
        const char *encoding, *line_end;
    } kinds[] = {{"CP1252", "\r\n"}, {"CP850", "\r\n"}, {"MACINTOSH", "\r"}};
    static const char *const names[] = {"Jörg",      "Müller",    "Käthe Weiß", "Özdemir",     "Ünal",
                                        "Änne Böhm", "René Noël", "Françoise",  "Søren Núñez", "JÜRGEN GÖTZ"};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        iconv_t converter = iconv_open(kinds[kind].encoding, "UTF-8");
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            char text[80], file[80], *from = text, *to = file;
            size_t left = snprintf(text, sizeof text, "Name%s%s\r\n", kinds[kind].line_end, names[i]),
                   room = sizeof file;
            assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
            assert_reads((struct bytes){(uint8_t *)file, to - file}, names[i]);
        }
        iconv_close(converter);
    }
    assert_reads(bytes_of_text("Name\r\nMilo\x9a O\x92Neil\r\n"), "Miloš O’Neil");
}

TEST(what_is_unclear_is_refused_with_its_line) {
    assert_reads(bytes_of_text("\n1;Eins;Zwei\n"), "line 2: there are several columns");
    assert_reads(bytes_of_text("Nom,Prénom\nUn,Élève\n"), "line 1: there are several columns");
    assert_reads(bytes_of_text("Name\nEins\n\"Zwei\nDrei\n"), "line 3: a quotation mark is never closed");
    assert_reads(bytes_of_text("Name\nEins;Schüler\n"), "line 2: there is a second column");
    assert_reads(bytes_of_text("Name\nSchüler\nSch\xfcler\n"), "line 3: a character is not UTF-8");
    assert_reads(bytes_of_text("Name\n---\n;\n"), "the list has no names");
    assert_reads(bytes_of_text("PK\3\4"), "save it as CSV first");
    struct buffer file = {0};
    for (int i = 0; i <= CLASS_LIST_MAX_NAMES; i++) {
        buffer_printf(&file, "Student %d\n", i);
    }
    assert_reads(buffer_bytes(&file), "line 901: a list has at most 900 names");
    buffer_free(&file);
}

TEST(any_cell_comes_back_and_none_is_a_formula) {
    static const char *const cells[] = {"=1+1",  "'=1", "''@x",       "-", "'plain",
                                        "a;b,c", "\"",  "two\nlines", ""};
    struct buffer file = {0};
    struct csv_writer writer = csv_begin(&file, ';');
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        csv_write_cell(&writer, cells[i]);
    }
    csv_end_row(&writer);
    const char *text = buffer_text(&file) + 3;
    assert_string_equal(text, "'=1+1;''=1;'''@x;'-;'plain;\"a;b,c\";\"\"\"\";\"two\nlines\";\r\n");
    struct csv_reader reader = {.rest = bytes_of_text(text), .separator = ';'};
    assert_true(csv_read_row(&reader));
    assert_int_equal(reader.count, COUNT_OF(cells));
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        assert_string_equal(csv_cell(&reader, i), cells[i]);
    }
    assert_false(csv_read_row(&reader));
    csv_reader_free(&reader);
    buffer_free(&file);
}

TEST(any_jumble_gives_tidy_names_or_a_failure) {
    static const char *const pieces[] = {"Name", "Vorname", ";", ",", "\t", "\"",       "\n",  "\r",
                                         " ",    "'",       "=", "a", "ü",  "\xcc\x88", "\xff"};
    uint32_t random = 1;
    size_t names = 0;
    for (int round = 0; round < 3000; round++) {
        struct buffer file = {0};
        for (int i = round % 40; i > 0; i--) {
            random = random * 1664525 + 1013904223;
            buffer_append_text(&file, pieces[(random >> 16) % COUNT_OF(pieces)]);
        }
        struct class_list list = {0};
        struct failure failure;
        class_list_read(&list, buffer_bytes(&file), &failure);
        for (size_t i = 0; i < list.count; i++, names++) {
            assert_true(list.names[i][0] != ' ' && list.names[i][0] != '\0');
            assert_null(strpbrk(list.names[i], "\t\r\n"));
        }
        class_list_free(&list);
        buffer_free(&file);
    }
    assert_true(names > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_as_teachers_have_them),
        cmocka_unit_test(each_kind_of_csv_that_excel_saves),
        cmocka_unit_test(what_is_unclear_is_refused_with_its_line),
        cmocka_unit_test(any_cell_comes_back_and_none_is_a_formula),
        cmocka_unit_test(any_jumble_gives_tidy_names_or_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
