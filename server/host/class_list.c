#include "server/host/class_list.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "server/host/student_name.h"

bool class_list_check_file(struct bytes file, struct failure *failure) {
    return !(bytes_start_with(file, "PK\3\4") || bytes_start_with(file, "\xd0\xcf\x11\xe0")) ||
           failure_refuse(failure, FAILURE_INVALID, "list_is_spreadsheet",
                          "this is a spreadsheet's own file; save it as CSV first");
}

static size_t column_headed(const struct class_table *table, enum heading_kind kind) {
    for (size_t column = 1; column <= table->headings.width; column++) {
        if (heading_kind_of(class_row_cell(&table->headings, column)) == kind) {
            return column;
        }
    }
    return 0;
}

static void choose_by_headings(const struct class_table *table, size_t names[2]) {
    size_t first = column_headed(table, HEADING_FIRST_NAME), last = column_headed(table, HEADING_LAST_NAME);
    size_t whole = column_headed(table, HEADING_NAME);
    /* Beside a column with one half of the name, "Name" is the other half. */
    names[0] = first ? first : whole ? whole : last ? last : column_headed(table, HEADING_PERSON);
    names[1] = first ? (last ? last : whole) : whole ? last : 0;
}

static bool is_wordy(const char *cell) {
    return text_has_letter(cell) && !looks_like_identifier(cell);
}

static bool holds_mostly(const struct class_table *table, size_t column, bool (*is_such)(const char *)) {
    size_t such = 0;
    for (size_t i = 0; i < table->count; i++) {
        such += is_such(class_row_cell(&table->rows[i], column));
    }
    return 2 * such > table->count;
}

/* Without headings, only a single column of words is surely that of the names. */
static bool choose_by_content(const struct class_table *table, size_t names[2], struct failure *failure) {
    size_t count = 0, found = 1;
    for (size_t column = 1; column <= table->width; column++) {
        if (holds_mostly(table, column, is_wordy)) {
            found = column;
            count++;
        }
    }
    names[0] = count <= 1 ? found : 0;
    if (count > 1) {
        failure_refuse(failure, FAILURE_INVALID, "list_without_name_heading",
                       "there are several columns, but none is headed 'Name', 'First name' and 'Last name', "
                       "or 'Vorname' and 'Nachname'; choose the columns of the names");
        return failure_within(failure, "line", "line %zu: ", table->rows[0].line);
    }
    return true;
}

/* In a list of one column, a second may be the other half of a name. */
static bool check_stray_cells(const struct class_list *list, struct failure *failure) {
    const struct class_table *table = &list->table;
    for (size_t i = 0; i < list->count && table->headings.width <= 1; i++) {
        for (size_t column = 1; list->entries[i].is_student && column <= table->rows[i].width; column++) {
            if (column != list->columns.names[0] && is_wordy(class_row_cell(&table->rows[i], column))) {
                failure_refuse(
                    failure, FAILURE_INVALID, "list_column_without_heading",
                    "there is a second column, which has no heading; choose the columns of the names");
                return failure_within(failure, "line", "line %zu: ", table->rows[i].line);
            }
        }
    }
    return true;
}

static bool has_line(const struct buffer *lines, size_t line) {
    const size_t *numbers = (const void *)lines->data;
    for (size_t i = 0; i < lines->size / sizeof *numbers; i++) {
        if (numbers[i] == line) {
            return true;
        }
    }
    return false;
}

static void free_entries(struct class_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        class_entry_free(&list->entries[i]);
    }
    free(list->entries);
}

enum row_trait { HAS_NUMBER = 1, HAS_COMMA = 2, HAS_MORE_CELLS = 4 };

static unsigned traits_of(const struct class_list *list, size_t row) {
    return (list->entries[row].is_numbered ? HAS_NUMBER : 0) |
           (strchr(list->entries[row].name, ',') ? HAS_COMMA : 0) |
           (list->table.rows[row].filled > 1 ? HAS_MORE_CELLS : 0);
}

/* Whether the rows before `first` differ from all students below: by an empty row after them, where the
 * students have none between them, or by lacking a trait that all those have. */
static bool is_set_apart(const struct class_list *list, size_t first) {
    enum { FEWEST_FOR_TRAIT = 2, FEWEST_FOR_GAP = 3, FEWEST_FOR_HABIT = 5 };
    unsigned shared = HAS_NUMBER | HAS_COMMA | HAS_MORE_CELLS, above = 0;
    size_t students = 0, last = first;
    for (size_t i = 0; i < list->count; i++) {
        if (list->entries[i].look != ROW_OF_STUDENT) {
            continue;
        }
        if (i < first) {
            above |= traits_of(list, i);
        } else {
            shared &= traits_of(list, i);
            students++;
            last = i;
        }
    }
    if (students < FEWEST_FOR_HABIT) { /* Among so few, the first may just be typed otherwise. */
        shared &= HAS_NUMBER;
    }
    size_t line = list->entries[first].line;
    bool has_gap =
        line > list->entries[first - 1].line + 1 && list->entries[last].line - line == last - first;
    return !above && students >= (shared ? FEWEST_FOR_TRAIT : FEWEST_FOR_GAP) && (shared || has_gap);
}

/* A title such as "Robotik AG" reads like a name. In a list without headings, only its form tells. */
static void find_plain_titles(struct class_list *list) {
    enum { MOST_PLAIN_TITLES = 2 };
    size_t plain = 0, titles = 0;
    for (size_t i = 0; i < list->count && plain <= MOST_PLAIN_TITLES && !titles; i++) {
        if (list->entries[i].look == ROW_OF_STUDENT && plain++ > 0 && is_set_apart(list, i)) {
            titles = i;
        }
    }
    for (size_t i = 0; i < titles; i++) {
        if (list->entries[i].look == ROW_OF_STUDENT) {
            list->entries[i].look = ROW_OF_NOBODY;
        }
    }
}

static void read_entries(struct class_list *list, const struct class_choices *choices) {
    free_entries(list);
    list->count = list->table.count;
    list->entries = allocate(list->count * sizeof *list->entries);
    for (size_t i = 0; i < list->count; i++) {
        list->entries[i] = class_entry_read(&list->table, &list->table.rows[i], list->columns);
    }
    if (!list->table.headings.line) {
        find_plain_titles(list);
    }
    size_t looks[ROW_OF_NOBODY + 1] = {0}, first = list->count, last = 0;
    for (size_t i = 0; i < list->count; i++) {
        looks[list->entries[i].look]++;
        if (list->entries[i].look == ROW_OF_STUDENT) {
            first = MIN(first, i);
            last = i;
        }
    }
    size_t odd = looks[ROW_WITH_DIGITS] + looks[ROW_DOUBTFUL];
    /* A single word over a column of numbers is their heading. */
    bool has_names =
        list->table.headings.line || looks[ROW_OF_NUMBERS] == 0 || looks[ROW_OF_STUDENT] + odd > 1;
    for (size_t i = 0; i < list->count; i++) {
        struct class_entry *entry = &list->entries[i];
        bool is_apart = entry->line > list->entries[last].line + (i - last);
        bool is_title = i < first && !list->table.headings.line;
        bool is_footer = i > last && (is_apart || entry->look == ROW_DOUBTFUL);
        bool looks_so = has_names && entry->look <= ROW_DOUBTFUL &&
                        !((is_title || is_footer) && odd <= looks[ROW_OF_STUDENT]);
        entry->is_student = *entry->name && !has_line(&choices->skipped_lines, entry->line) &&
                            (looks_so || has_line(&choices->taken_lines, entry->line));
    }
}

struct keyed_entry {
    char *key;
    size_t index;
};

static int compare_keys(const void *left, const void *right) {
    const struct keyed_entry *a = left, *b = right;
    int order = strcmp(a->key, b->key);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

struct repeats {
    size_t filled;   /* The students who have an identifier. */
    size_t conflict; /* The line of one who has another's, or 0. */
};

/* Looks at the students' cells in `column`. With 0 it looks at their identifiers, and leaves out the second
 * row of a student who is listed twice, as members of two groups are. */
static struct repeats find_repeats(struct class_list *list, size_t column) {
    struct keyed_entry *sorted = allocate(list->count * sizeof *sorted);
    struct repeats repeats = {0};
    for (size_t i = 0; i < list->count; i++) {
        const char *text =
            column ? class_row_cell(&list->table.rows[i], column) : list->entries[i].identifier;
        if (list->entries[i].is_student && *text) {
            sorted[repeats.filled++] = (struct keyed_entry){student_name_key(text), i};
        }
    }
    qsort(sorted, repeats.filled, sizeof *sorted, compare_keys);
    for (size_t i = 0; i < repeats.filled; i++) {
        if (i + 1 < repeats.filled && strcmp(sorted[i].key, sorted[i + 1].key) == 0) {
            struct class_entry *again = &list->entries[sorted[i + 1].index];
            bool is_same = student_names_equal(list->entries[sorted[i].index].name, again->name);
            repeats.conflict = is_same ? repeats.conflict : again->line;
            again->is_student &= column != 0 || !is_same;
        }
        free(sorted[i].key);
    }
    free(sorted);
    return repeats;
}

static bool is_more_than_a_count(const char *cell) {
    return text_has_letter(cell) || looks_like_identifier(cell);
}

/* The fullest column in which no two students share a value, as siblings may share an address. */
static size_t choose_identifier(struct class_list *list) {
    const struct class_table *table = &list->table;
    size_t best = 0, most = 0;
    for (enum heading_kind kind = HEADING_STUDENT_NUMBER; kind <= HEADING_OTHER; kind++) {
        for (size_t column = 1; column <= table->width; column++) {
            enum heading_kind heading = heading_kind_of(class_row_cell(&table->headings, column));
            bool fits = kind == HEADING_OTHER
                            ? !table->headings.line && holds_mostly(table, column, looks_like_identifier)
                            : heading == kind && (kind != HEADING_ACCOUNT ||
                                                  holds_mostly(table, column, is_more_than_a_count));
            struct repeats repeats = fits ? find_repeats(list, column) : (struct repeats){0};
            if (!repeats.conflict && repeats.filled > most && column != list->columns.names[0]) {
                most = repeats.filled;
                best = column;
            }
        }
    }
    return best;
}

static bool check_students(struct class_list *list, struct failure *failure) {
    size_t conflict = find_repeats(list, 0).conflict, count = 0;
    for (const struct class_entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        if (!entry->is_student) {
            continue;
        }
        if (++count > CLASS_LIST_MAX_NAMES) {
            failure_refuse(failure, FAILURE_TOO_LARGE, "list_too_long", "a list has at most %d names",
                           CLASS_LIST_MAX_NAMES);
        } else if (strlen(entry->name) > STUDENT_NAME_MAX) {
            failure_refuse(failure, FAILURE_INVALID, "name_too_long", "a name has at most %d bytes",
                           STUDENT_NAME_MAX);
        } else if (strlen(entry->identifier) > STUDENT_IDENTIFIER_MAX) {
            failure_refuse(failure, FAILURE_INVALID, "identifier_too_long",
                           "an identifier has at most %d bytes", STUDENT_IDENTIFIER_MAX);
        } else if (entry->line == conflict) {
            failure_refuse(failure, FAILURE_INVALID, "identifier_twice",
                           "the identifier '%s' is another student's too", entry->identifier);
        } else {
            continue;
        }
        return failure_within(failure, "line", "line %zu: ", entry->line);
    }
    return count > 0 || failure_refuse(failure, FAILURE_INVALID, "list_empty", "the list has no names");
}

bool class_list_read(struct class_list *list, struct bytes text, const struct class_choices *choices,
                     struct failure *failure) {
    struct class_table *table = &list->table;
    if (!class_table_read(table, text, failure)) {
        return false;
    }
    struct class_columns *columns = &list->columns;
    size_t furthest =
        MAX(MAX(choices->columns.names[0], choices->columns.names[1]), choices->columns.identifier);
    if (furthest > table->width) {
        return failure_refuse(failure, FAILURE_INVALID, "no_such_column", "the list has no column %zu",
                              furthest);
    }
    *columns = choices->columns;
    bool are_chosen = columns->names[0] != 0;
    if (!are_chosen && table->headings.line) {
        choose_by_headings(table, columns->names);
    } else if (!are_chosen && !choose_by_content(table, columns->names, failure)) {
        return false;
    }
    read_entries(list, choices);
    if (!choices->has_identifier_column && (columns->identifier = choose_identifier(list)) != 0) {
        read_entries(list, choices);
    }
    return (are_chosen || check_stray_cells(list, failure)) && check_students(list, failure);
}

void class_list_free(struct class_list *list) {
    free_entries(list);
    class_table_free(&list->table);
    *list = (struct class_list){0};
}
