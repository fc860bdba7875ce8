#include "server/host/class_list.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "server/host/class_match.h"
#include "server/host/csv.h"
#include "tests/support/unit.h"

struct setting {
    struct class_choices choices;
    const struct class_member *members;
    size_t member_count;
};

/* The students with a bar between them, each as NAME, NAME#IDENTIFIER or, if known, =NAME. Or the failure. */
static void assert_reads_with(struct setting setting, const char *text, const char *expected) {
    struct class_list list = {0};
    struct failure failure;
    struct buffer names = {0};
    int places[2 * CLASS_LIST_MAX_NAMES];
    if (class_list_read(&list, bytes_of_text(text), &setting.choices, &failure) &&
        class_list_match(&list, setting.members, setting.member_count, places, &failure)) {
        for (size_t i = 0; i < list.count; i++) {
            const struct class_entry *entry = &list.entries[i];
            if (entry->is_student) {
                buffer_printf(&names, "%s%s%s%s%s", names.size ? "|" : "",
                              places[i] == CLASS_NEWCOMER ? "" : "=", entry->name,
                              *entry->identifier ? "#" : "", entry->identifier);
            }
        }
        assert_string_equal(buffer_text(&names), expected);
    } else if (!strstr(failure.message, expected)) {
        fail_msg("%s: %s", text, failure.message);
    }
    buffer_free(&names);
    class_list_free(&list);
}

static void assert_reads(const char *text, const char *expected) {
    assert_reads_with((struct setting){0}, text, expected);
}

TEST(lists_as_teachers_have_them) {
    static const char *const files[] = {
        "Name\nSchüler Eins\nSchüler Zwei\n",
        "Schüler Eins\rSchüler Zwei",
        "First name,Last name\r\nSchüler,Eins\r\nSchüler,Zwei\r\n",
        "Nr.;Name;Vorname;Note\r\n1;Eins;Schüler;1,5\r\n2;Zwei;Schüler;2,0\r\n",
        "Liste 9b, 2026;;\n;;\nNACHNAME; Vorname ;Klasse\n\nEins;Schüler;9b\n;;\nZwei;Schüler;9b\n",
        "Schüler\n\nlast_name\tfirst_name\nEins\tSchüler\nZwei\tSchüler\nSumme\t2\n",
        "sep=;\nid;Schüler/in\n7;Schüler Eins\n8;Schüler Zwei\n",
        "\"Student\",\"Name\"\n\"4711\", \"Schüler\nEins\"\n4712,Schu\xcc\x88ler\xc2\xa0 Zwei \n",
        "Name|Code\nSchüler Eins|X\nName|Code\nSchüler Zwei|Y\n",
        "Name:;Vorname:\nEins;Schüler\nZwei;Schüler\n",
        "Name;Vorname\nSchüler Eins;Schüler\nSchüler Zwei;Schüler\n",
        "name\tlongName\tforeName\nEinsSch\tEins\tSchüler\nZweiSch\tZwei\tSchüler\n",
        "1;Schüler Eins\n2;Schüler Zwei\n",
        "1,Schüler Eins\n2,Schüler Zwei\n",
        "1. Schüler Eins\n2) Schüler Zwei\n",
        "Name\n01 Schüler Eins\n• Schüler Zwei\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_reads(files[i], "Schüler Eins|Schüler Zwei");
    }
    assert_reads("Name, Vorname;Klasse\nEins, Schüler;9b\n", "Eins, Schüler");
    assert_reads("Name\nEins, Schüler\n", "Eins, Schüler");
    assert_reads("Eins, Schüler\nZwei, Schüler\n", "Eins, Schüler|Zwei, Schüler");
    assert_reads("Name\nGleich\ngleich\n", "Gleich|gleich (2)");
}

TEST(titles_and_footers_are_no_students) {
    static const char *const tops[] = {"",
                                       "Klasse 9b\n",
                                       "Klasse 9\n",
                                       "Informatik\n\n",
                                       "Gymnasium am See\nInf 9b 2026/27\n",
                                       "Name:;Frau Kurz\n",
                                       "Name:;Frau Kurz\nName\n",
                                       "Lehrerin: Frau Kurz\n",
                                       "Name;Frau Kurz\nName;Klasse\n",
                                       "# exported\n"};
    static const char *const bottoms[] = {"",          "Anzahl: 2\n",    "\n2 Schüler\n", "Seite 1 von 1\n",
                                          "Summe;2\n", "Stand 1.9.2026", "Total 2\n",     "2\n"};
    for (size_t top = 0; top < COUNT_OF(tops); top++) {
        for (size_t bottom = 0; bottom < COUNT_OF(bottoms); bottom++) {
            struct buffer file = {0};
            buffer_printf(&file, "%sSchüler Eins\nSchüler Zwei\nSchüler Drei\n%s", tops[top],
                          bottoms[bottom]);
            assert_reads(buffer_text(&file), "Schüler Eins|Schüler Zwei|Schüler Drei");
            buffer_free(&file);
        }
    }
    assert_reads("Nr;Name\n1;Eins\n2;Zwei\n;Anzahl: 2\n", "Eins|Zwei");
}

TEST(a_title_that_reads_like_a_name_is_known_by_its_form) {
    assert_reads("Robotik AG\n\nA Eins\nB Zwei\nC Drei\n", "A Eins|B Zwei|C Drei");
    assert_reads("Klasse 9b\nRobotik\nFrau Kurz\n\nA Eins\nB Zwei\nC Drei\n", "A Eins|B Zwei|C Drei");
    assert_reads("Robotik AG\n1. A Eins\n2. B Zwei\n", "A Eins|B Zwei");
    assert_reads("Robotik AG\nA, a\nB, b\nC, c\nD, d\nE, e\n", "A, a|B, b|C, c|D, d|E, e");
    assert_reads("A Eins\nZwei, B\nDrei, C\n", "A Eins|Zwei, B|Drei, C");
    assert_reads("Robotik AG;\nA;4711\nB;4712\nC;4713\nD;4714\nE;4715\n",
                 "A#4711|B#4712|C#4713|D#4714|E#4715");
    assert_reads("A;\nB;4712\nC;4713\n", "A|B#4712|C#4713");
    assert_reads("Name\nGruppe A\nA Eins\nGruppe B\nB Zwei\n", "A Eins|B Zwei");
}

TEST(odd_names_are_no_titles) {
    assert_reads("Eins\n\nZwei\n\nDrei\n\nVier\n", "Eins|Zwei|Drei|Vier");
    assert_reads("Eins\nZwei\n\nDrei\nVier\n", "Eins|Zwei|Drei|Vier");
    assert_reads("Name\nEins\n\nZwei\nDrei\nVier\n", "Eins|Zwei|Drei|Vier");
    assert_reads("Dr. A Eins\nProf. Dr. B Zwei\nC Drei, M.Sc.\nPage D\n",
                 "Dr. A Eins|Prof. Dr. B Zwei|C Drei, M.Sc.|Page D");
    assert_reads("Max 1\nMax 2\nMax (3)\n", "Max 1|Max 2|Max (3)");
    assert_reads("Name\nEins\nZwei\nDrei 9b\n\nInf 9b\n", "Eins|Zwei|Drei 9b");
    assert_reads("pc01\npc02\nGast\n", "pc01|pc02|Gast");
    assert_reads("Nachname;Vorname\nPage;Eins\nSum;Zwei\nSchule;Drei\nVier;\n",
                 "Eins Page|Zwei Sum|Drei Schule|Vier");
    assert_reads("Vorname;Nachname\nMartin;Martin\n", "Martin Martin");
}

TEST(exports_of_schools_and_universities_keep_an_identifier) {
    assert_reads("Vorname,Nachname,ID-Nummer,Institution,E-Mail-Adresse\nA,Eins,,X,a@example.org\n"
                 "A,Eins,,X,b@example.org\n",
                 "A Eins#a@example.org|A Eins (2)#b@example.org");
    assert_reads("Status;Anrede;Vorname;Nachname;Nutzername;E-Mail;Matrikelnummer\n"
                 "autor;Frau;A;Eins;aeins;a@example.org;0471100\n",
                 "A Eins#0471100");
    assert_reads(
        "Prüfung 12;;\nstartHISsheet;;endHISsheet\nmtknr;nachname;vorname\n471100;Eins;A\nendHISsheet;;\n",
        "A Eins#471100");
    assert_reads("Student,ID,SIS User ID,Section\n    Points Possible,,,\n\"Eins, A\",17,S1,9b\n",
                 "Eins, A#S1");
    assert_reads("ID;Name\n1;Eins\n2;Zwei\n", "Eins|Zwei");
    assert_reads("Name;E-Mail\nA Eins;home@example.org\nB Eins;home@example.org\n", "A Eins|B Eins");
    assert_reads("Name;Matrikelnr.;Gruppe\nEins;4711;A\nEins;4711;B\n", "Eins#4711");
    assert_reads("Name;mtknr\nEins;471.101\nZwei;471102.0\nDrei;47.1\n", "Eins#471101|Zwei#471102|Drei#47.1");
    assert_reads("E-Mail\na@example.org\n", "a@example.org");
    assert_reads("4711;Eins\n4712;Zwei\n", "Eins#4711|Zwei#4712");
    assert_reads("4711 Eins\nZwei (4712)\nDrei <c@example.org>\n", "Eins#4711|Zwei#4712|Drei#c@example.org");
}

TEST(students_are_found_by_identifier_before_name) {
    static const struct class_member members[] = {{"Gleich", "1001"}, {"Gleich (2)", "1002"}, {"Şahin", ""}};
    struct setting room = {.members = members, .member_count = COUNT_OF(members)};
    assert_reads_with(room, "Name;Matrikelnummer\nGleich;1003\nGleich;1002\nşahin;1004\nAnders;1001\n",
                      "Gleich (3)#1003|=Gleich (2)#1002|=şahin#1004|=Gleich#1001");
    assert_reads_with(room, "Name\nGleich\nGleich\nGleich\n", "=Gleich|=Gleich (2)|Gleich (3)");
}

TEST(the_teacher_chooses_columns_and_rows) {
    size_t first = 1, second = 2;
    struct setting chosen = {.choices.columns.names = {3, 2}};
    assert_reads_with(chosen, "1;Eins;A\n2;Zwei;B\n", "A Eins|B Zwei");
    chosen.choices.has_identifier_column = true;
    chosen.choices.columns.identifier = 1;
    assert_reads_with(chosen, "1;Eins;A\n2;Zwei;B\n", "A Eins#1|B Zwei#2");
    assert_reads_with(chosen, "1;Eins;A\n1;Zwei;B\n", "line 2: the identifier '1' is another student's too");
    assert_reads_with(chosen, "1;Eins\n", "the list has no column 3");
    struct setting ticked = {.choices.taken_lines = {(uint8_t *)&first, sizeof first},
                             .choices.skipped_lines = {(uint8_t *)&second, sizeof second}};
    assert_reads_with(ticked, "Klasse 9b\nEins\nZwei\n", "Klasse 9b|Zwei");
}

TEST(what_is_unclear_is_refused_with_its_line) {
    assert_reads("\n1;Eins;Zwei\n", "line 2: there are several columns");
    assert_reads("Eins;Tutor\nZwei;Student\nDrei;Student\n", "line 1: there are several columns");
    assert_reads("Cognome,Nome\nUno,Allievo\n", "line 1: there are several columns");
    assert_reads("Name\nEins\n\"Zwei\nDrei\n", "line 3: a quotation mark is never closed");
    assert_reads("Name\nEins;Schüler\n", "line 2: there is a second column");
    assert_reads("Name\n---\n;\n", "the list has no names");
    assert_reads("Points\n12.5\n7\n", "the list has no names");
    assert_reads("", "the list has no names");
    struct failure failure;
    assert_false(class_list_check_file(bytes_of_text("PK\3\4"), &failure));
    struct buffer file = {0};
    for (int i = 0; i <= CLASS_LIST_MAX_NAMES; i++) {
        buffer_printf(&file, "Student %d\n", i);
    }
    assert_reads(buffer_text(&file), "line 901: a list has at most 900 names");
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
    static const char *const pieces[] = {"Name", "Vorname", ";", ",", "\t",       "\"", "\n", "\r",  " ",
                                         "'",    "=",       "a", "ü", "\xcc\x88", "1",  ":",  "4711"};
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
        class_list_read(&list, buffer_bytes(&file), &(struct class_choices){0}, &failure);
        for (size_t i = 0; i < list.count; i++) {
            const char *name = list.entries[i].name;
            names += list.entries[i].is_student;
            assert_true(name[0] != ' ' && (name[0] != '\0' || !list.entries[i].is_student));
            assert_null(strpbrk(name, "\t\r\n"));
        }
        class_list_free(&list);
        buffer_free(&file);
    }
    assert_true(names > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_as_teachers_have_them),
        cmocka_unit_test(titles_and_footers_are_no_students),
        cmocka_unit_test(a_title_that_reads_like_a_name_is_known_by_its_form),
        cmocka_unit_test(odd_names_are_no_titles),
        cmocka_unit_test(exports_of_schools_and_universities_keep_an_identifier),
        cmocka_unit_test(students_are_found_by_identifier_before_name),
        cmocka_unit_test(the_teacher_chooses_columns_and_rows),
        cmocka_unit_test(what_is_unclear_is_refused_with_its_line),
        cmocka_unit_test(any_cell_comes_back_and_none_is_a_formula),
        cmocka_unit_test(any_jumble_gives_tidy_names_or_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
