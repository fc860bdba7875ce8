#include "protocol/class_list.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/text_encoding.h"
#include "core/base/unicode.h"
#include "protocol/code_page.h"
#include "protocol/csv.h"
#include "protocol/student_name.h"

enum { HEADING_MAX = 80 };
#define NO_COLUMN SIZE_MAX

enum column_kind { COLUMN_FIRST, COLUMN_LAST, COLUMN_WHOLE, COLUMN_PERSON, COLUMN_KINDS };

/* Without blanks and punctuation. A column headed by a person may hold numbers, so it is the last choice. */
static const char *const headings[COLUMN_KINDS][16] = {
    [COLUMN_FIRST] = {"vorname", "vornamen", "rufname", "firstname", "firstnames", "givenname", "forename",
                      "first"},
    [COLUMN_LAST] = {"nachname", "familienname", "zuname", "langname", "lastname", "surname", "familyname",
                     "last"},
    [COLUMN_WHOLE] = {"name", "namen", "names", "fullname", "studentname", "schülername", "namevorname",
                      "nachnamevorname", "vornamename", "vornamenachname", "vorundnachname", "anzeigename",
                      "displayname", "vollständigername"},
    [COLUMN_PERSON] = {"schüler", "schueler", "schülerin", "schuelerin", "schülerinnen", "schülerschülerin",
                       "student", "students", "pupil", "pupils", "teilnehmer", "teilnehmerin", "lernende"},
};

static const char *const sums[] = {"summe", "gesamt", "anzahl", "insgesamt", "total", "sum", "count", NULL};

struct layout {
    char separator;
    size_t line; /* Of the headings; 0 if there are none. */
    size_t width;
    size_t columns[COLUMN_KINDS];
};

static bool is_one_of(const char *cell, const char *const *words) {
    if (strlen(cell) > HEADING_MAX) {
        return false;
    }
    struct buffer tidy = {0};
    student_name_tidy(cell, &tidy);
    size_t size = 0;
    for (size_t i = 0; i < tidy.size; i++) {
        if (tidy.data[i] >= 0x80 || isalnum(tidy.data[i]) || strchr(";\t|", tidy.data[i])) {
            tidy.data[size++] = tidy.data[i];
        }
    }
    tidy.size = size;
    while (*words && !student_names_equal(*words, buffer_text(&tidy))) {
        words++;
    }
    buffer_free(&tidy);
    return *words != NULL;
}

static struct layout find_headings(struct bytes text, char separator) {
    enum { LINES_SEARCHED = 40 };
    struct layout best = {.separator = separator, .columns = {NO_COLUMN, NO_COLUMN, 0, NO_COLUMN}};
    struct csv_reader reader = {.rest = text, .separator = separator};
    size_t most = 0;
    while (csv_read_row(&reader) && reader.line <= LINES_SEARCHED) {
        struct layout layout = {separator, reader.line, reader.count, {0}};
        size_t score = 0;
        for (size_t kind = 0; kind < COLUMN_KINDS; kind++) {
            size_t *column = &layout.columns[kind];
            size_t end = MIN(reader.count, CSV_MAX_COLUMNS);
            while (*column < end && !is_one_of(csv_cell(&reader, *column), headings[kind])) {
                ++*column;
            }
            *column = *column < end ? *column : NO_COLUMN;
            score += *column == NO_COLUMN ? 0 : kind == COLUMN_PERSON ? 1 : 2; /* "Schüler" may be a title. */
        }
        if (score > most) {
            most = score;
            best = layout;
        }
    }
    csv_reader_free(&reader);
    return best;
}

/* Among equals the semicolon wins, which leaves "Last, First" in a single column whole. */
static struct layout find_layout(struct bytes text) {
    struct layout best = find_headings(text, ';');
    for (const char *separator = ",\t|"; *separator; separator++) {
        struct layout layout = find_headings(text, *separator);
        best = layout.width > best.width ? layout : best;
    }
    size_t *columns = best.columns;
    if (columns[COLUMN_WHOLE] == NO_COLUMN && columns[COLUMN_FIRST] == NO_COLUMN &&
        columns[COLUMN_LAST] == NO_COLUMN) {
        columns[COLUMN_WHOLE] = columns[COLUMN_PERSON];
    }
    /* Beside a column with one half of the name, "Name" is the other half. */
    if (columns[COLUMN_LAST] == NO_COLUMN) {
        columns[COLUMN_LAST] = columns[COLUMN_WHOLE];
    } else if (columns[COLUMN_FIRST] == NO_COLUMN) {
        columns[COLUMN_FIRST] = columns[COLUMN_WHOLE];
    }
    return best;
}

static bool has_name(const struct class_list *list, const char *name) {
    for (size_t i = 0; i < list->count; i++) {
        if (student_names_equal(list->names[i], name)) {
            return true;
        }
    }
    return false;
}

static bool add_name(struct class_list *list, struct buffer *name, struct failure *failure) {
    enum { MOST_OF_ONE_NAME = 9 };
    if (list->count == CLASS_LIST_MAX_NAMES) {
        return failure_set(failure, FAILURE_TOO_LARGE, "a list has at most %d names", CLASS_LIST_MAX_NAMES);
    }
    if (name->size > STUDENT_NAME_MAX) {
        return failure_set(failure, FAILURE_INVALID, "a name has at most %d bytes", STUDENT_NAME_MAX);
    }
    size_t size = name->size;
    for (int number = 2; has_name(list, buffer_text(name)); number++) {
        name->size = size;
        if (number > MOST_OF_ONE_NAME) {
            return failure_set(failure, FAILURE_INVALID, "'%s' is in the list more than %d times",
                               buffer_text(name), MOST_OF_ONE_NAME);
        }
        buffer_printf(name, " (%d)", number);
    }
    list->names[list->count++] = duplicate_text(buffer_text(name));
    return true;
}

/* Without headings, nothing says which of several columns has the names. */
static bool has_one_column(const struct csv_reader *reader) {
    const char *first = csv_cell(reader, 0);
    const char *comma = strchr(first, ',');
    bool has_one = !strchr(first, '\t') && (!comma || (comma[1] == ' ' && !strchr(comma + 1, ',')));
    for (size_t i = 1; i < MIN(reader->count, CSV_MAX_COLUMNS); i++) {
        has_one &= !*csv_cell(reader, i);
    }
    return has_one;
}

static bool is_blank_or_rule(const char *name) {
    return name[strspn(name, " -_=*~`.")] == '\0';
}

static bool is_no_student(const struct csv_reader *reader, const struct layout *layout, const char *name) {
    const char *last = csv_cell(reader, layout->columns[COLUMN_LAST]);
    return is_blank_or_rule(name) || is_one_of(name, sums) || is_one_of(csv_cell(reader, 0), sums) ||
           is_one_of(last, headings[COLUMN_LAST]) || is_one_of(last, headings[COLUMN_WHOLE]) ||
           strncmp(name, "sep=", 4) == 0;
}

static bool read_row(struct class_list *list, const struct csv_reader *reader, const struct layout *layout,
                     struct failure *failure) {
    if (reader->has_open_quote) {
        return failure_set(failure, FAILURE_INVALID, "a quotation mark is never closed");
    }
    if (!layout->line && !has_one_column(reader)) {
        return failure_set(
            failure, FAILURE_INVALID,
            "there are several columns, but none is headed 'Name', 'First name' and 'Last name', "
            "or 'Vorname' and 'Nachname'");
    }
    if (layout->width == 1 && *csv_cell(reader, 1)) {
        return failure_set(failure, FAILURE_INVALID, "there is a second column, which has no heading");
    }
    struct buffer joined = {0}, name = {0};
    buffer_printf(&joined, "%s %s", csv_cell(reader, layout->columns[COLUMN_FIRST]),
                  csv_cell(reader, layout->columns[COLUMN_LAST]));
    student_name_tidy(buffer_text(&joined), &name);
    bool good = is_no_student(reader, layout, buffer_text(&name)) || add_name(list, &name, failure);
    buffer_free(&joined);
    buffer_free(&name);
    return good;
}

static bool read_rows(struct class_list *list, struct bytes text, struct failure *failure) {
    struct layout layout = find_layout(text);
    struct csv_reader reader = {.rest = text, .separator = layout.separator};
    bool good = true;
    while (good && csv_read_row(&reader)) {
        good = reader.line <= layout.line || read_row(list, &reader, &layout, failure) ||
               failure_prefix(failure, "line %zu", reader.line);
    }
    csv_reader_free(&reader);
    return good && (list->count > 0 || failure_set(failure, FAILURE_INVALID, "the list has no names"));
}

/* One stray byte would make text_decode take all the umlauts of a UTF-8 file for Windows-1252. */
static bool check_encoding(struct bytes file, struct failure *failure) {
    size_t line = 1, stray_line = 0, strays = 0, umlauts = 0;
    for (struct bytes rest = text_is_wide(file) ? (struct bytes){0} : file; rest.size > 0;) {
        int32_t code = utf8_take(&rest);
        line += code == '\n';
        umlauts += code >= 0xc0 && code <= 0xff;
        if (code == UNICODE_INVALID && strays++ == 0) {
            stray_line = line;
        }
    }
    return strays == 0 || umlauts < strays ||
           failure_set(failure, FAILURE_INVALID,
                       "line %zu: a character is not UTF-8 as the rest is; retype it", stray_line);
}

bool class_list_read(struct class_list *list, struct bytes file, struct failure *failure) {
    if (bytes_start_with(file, "PK\3\4") || bytes_start_with(file, "\xd0\xcf\x11\xe0")) {
        return failure_set(failure, FAILURE_INVALID,
                           "this is a spreadsheet's own file; save it as CSV first");
    }
    struct buffer text = {0};
    bool good = check_encoding(file, failure) && code_page_decode_names(file, &text, failure) &&
                read_rows(list, buffer_bytes(&text), failure);
    buffer_free(&text);
    return good;
}

void class_list_free(struct class_list *list) {
    while (list->count > 0) {
        free(list->names[--list->count]);
    }
}
