#include "server/host/class_entry.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "core/base/memory.h"
#include "core/base/unicode.h"

#define DIGITS "0123456789"

enum { SHORTEST_STUDENT_NUMBER = 4, DIGITS_OF_DATE = 4, MOST_WORDS_OF_NAME = 7 };

/* Written as in class_table.c. */
static const char sums[] = "summe gesamt gesamtzahl anzahl insgesamt durchschnitt mittelwert total totals "
                           "subtotal grandtotal sum count average classaverage pointspossible starthissheet "
                           "endhissheet";
/* No name has these. */
static const char title_words[] =
    "klasse klassenliste kursliste namensliste namenliste schülerliste teilnehmerliste teilnehmendenliste "
    "anwesenheitsliste liste schuljahr halbjahr semester wintersemester sommersemester jahrgang grundkurs "
    "leistungskurs informatik gymnasium schule realschule gesamtschule oberschule berufsschule hochschule "
    "universität klassenlehrer klassenlehrerin klassenleitung lehrkraft unterschrift gedruckt erstellt "
    "exportiert anzahl insgesamt roster school university printed exported generated confidential "
    "vertraulich";
/* A name may have these, but not beside a number. */
static const char counted_words[] = "kurs gruppe stand seite raum summe gesamt class course group grade year "
                                    "page room total sum count";
/* Nor before a single letter, as in "Gruppe A". */
static const char lettered_words[] = "gruppe kurs group course team";
static const char counted_people[] =
    "schüler schülerinnen teilnehmer teilnehmende studierende personen einträge "
    "datensätze students pupils participants rows records entries";

bool text_has_letter(const char *text) {
    for (struct bytes rest = bytes_of_text(text); rest.size > 0;) {
        utf8proc_category_t category = utf8proc_category(utf8_take(&rest));
        if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) {
            return true;
        }
    }
    return false;
}

bool looks_like_identifier(const char *text) {
    const char *at = strchr(text, '@');
    size_t digits = strspn(text, DIGITS);
    return at ? at > text && strchr(at, '.') && !strchr(text, ' ')
              : digits >= SHORTEST_STUDENT_NUMBER && !text[digits];
}

/* Gives the text after "1. ", "2) ", "3 " or a bullet. */
static char *skip_numbering(char *name, struct buffer *identifier) {
    size_t digits = strspn(name, DIGITS);
    char *rest = name + digits;
    if (digits > 0) {
        rest += strspn(rest, ".):,- ");
    } else if (strncmp(name, "- ", 2) == 0 || strncmp(name, "* ", 2) == 0 || strncmp(name, "• ", 4) == 0) {
        rest = strchr(name, ' ') + 1;
    }
    if (rest == name + digits || isdigit((unsigned char)*rest) || !text_has_letter(rest)) {
        return name;
    }
    buffer_append(identifier, name, digits >= SHORTEST_STUDENT_NUMBER ? digits : 0);
    return rest;
}

/* Cuts " (4711)", " 4711" or " <anna@example.org>" off. */
static void cut_identifier(char *name, struct buffer *identifier) {
    char *blank = strrchr(name, ' ');
    if (!blank) {
        return;
    }
    char *last_word = duplicate_text(blank + 1 + strspn(blank + 1, "(<["));
    last_word[strcspn(last_word, ")>]")] = '\0';
    if (looks_like_identifier(last_word)) {
        while (blank > name && strchr(",- ", blank[-1])) {
            blank--;
        }
        *blank = '\0';
        identifier->size = 0;
        buffer_append_text(identifier, last_word);
    }
    free(last_word);
}

/* "Max 2" and "Max (2)" are how two of one name are told apart. */
static bool has_odd_digits(const char *name) {
    const char *number = name + strcspn(name, DIGITS);
    size_t digits = strspn(number, DIGITS);
    bool is_apart =
        number > name && strchr(" (", number[-1]) && (!number[digits] || !strcmp(number + digits, ")"));
    return digits > 0 && !(is_apart && digits < SHORTEST_STUDENT_NUMBER);
}

static bool names_a_group(const char *name) {
    char *word = duplicate_text(name), *blank = strchr(word, ' ');
    bool has_one_letter = blank && strlen(blank + 1) == 1;
    word[strcspn(word, " ")] = '\0';
    bool is_group = has_one_letter && is_one_of_words(word, lettered_words);
    free(word);
    return is_group;
}

/* `text` is the name with the numbers that were around it. */
static enum row_look look_of_words(const char *text, const char *name) {
    bool has_digit = strpbrk(text, DIGITS), is_title = false;
    size_t count = 0;
    char *words = duplicate_text(name), *state = NULL;
    for (char *word = strtok_r(words, " -", &state); word; word = strtok_r(NULL, " -", &state), count++) {
        is_title |= is_one_of_words(word, title_words) ||
                    (count == 0 && strpbrk(name, DIGITS) && is_one_of_words(word, counted_words));
    }
    free(words);
    if (is_title && (has_digit || count == 1)) {
        return ROW_OF_NOBODY;
    }
    if (has_digit && is_one_of_words(name, counted_people) && isdigit((unsigned char)*text)) {
        return ROW_OF_NOBODY;
    }
    size_t digits = 0;
    for (const char *at = name; *at; at++) {
        digits += isdigit((unsigned char)*at) != 0;
    }
    if (is_title || count > MOST_WORDS_OF_NAME || digits >= DIGITS_OF_DATE) {
        return ROW_DOUBTFUL;
    }
    return has_odd_digits(name) ? ROW_WITH_DIGITS : ROW_OF_STUDENT;
}

static bool is_heading(const struct class_table *table, const struct class_row *row, size_t column) {
    enum heading_kind kind = heading_kind_of(class_row_cell(row, column));
    if (!table->headings.line && row == table->rows) { /* Such as "E-Mail", over a list with no names. */
        return kind != HEADING_UNKNOWN;
    }
    return kind != HEADING_UNKNOWN && kind == heading_kind_of(class_row_cell(&table->headings, column)) &&
           kind != HEADING_PERSON;
}

static enum row_look look_of(const struct class_table *table, const struct class_row *row,
                             struct class_columns columns, const char *text, const char *name) {
    const char *first_cell = class_row_cell(row, 1);
    if (!text_has_letter(name)) {
        return strpbrk(name, DIGITS) ? ROW_OF_NUMBERS : ROW_OF_NOBODY;
    }
    bool is_labelled = strchr(name, ':') || (*first_cell && first_cell[strlen(first_cell) - 1] == ':');
    /* "Sum" is also a family name, so it takes more than that word. */
    bool is_sum = is_one_of_words(name, sums) ||
                  (is_one_of_words(first_cell, sums) && (!columns.names[1] || strpbrk(name, DIGITS) ||
                                                         (columns.names[0] != 1 && columns.names[1] != 1)));
    if (is_labelled || is_sum || names_a_group(name) || *name == '#' || strncmp(name, "sep=", 4) == 0 ||
        is_heading(table, row, columns.names[0])) {
        return ROW_OF_NOBODY;
    }
    enum row_look look = look_of_words(text, name);
    bool has_both_names = *class_row_cell(row, columns.names[0]) && *class_row_cell(row, columns.names[1]);
    return has_both_names && look == ROW_DOUBTFUL && !has_odd_digits(name) ? ROW_OF_STUDENT : look;
}

/* Whether `part` is the first or last words of the longer `whole`. */
static bool has_part(const char *whole, const char *part) {
    size_t size = strlen(part), rest = strlen(whole) - size;
    return strlen(whole) > size + 1 && ((strncmp(whole, part, size) == 0 && strchr(" ,", whole[size])) ||
                                        (strcmp(whole + rest, part) == 0 && whole[rest - 1] == ' '));
}

/* Beside "Vorname", a column "Name" has the family name, or else the whole one. */
static void join_names(const struct class_table *table, const struct class_row *row, const size_t columns[2],
                       struct buffer *name) {
    const char *parts[2] = {class_row_cell(row, columns[0]), class_row_cell(row, columns[1])};
    for (size_t i = 0; i < 2; i++) {
        if (has_part(parts[i], parts[1 - i]) &&
            heading_kind_of(class_row_cell(&table->headings, columns[i])) == HEADING_NAME) {
            parts[1 - i] = "";
        }
    }
    buffer_printf(name, "%s%s%s", parts[0], *parts[0] && *parts[1] ? " " : "", parts[1]);
}

/* A spreadsheet may write the number 471101 as 471.101, 471 101 or 471101.0. */
static char *without_number_format(const char *cell) {
    enum { GROUP = 3 };
    struct buffer digits = {0};
    size_t first = strspn(cell, DIGITS);
    const char *rest = cell + first;
    buffer_append(&digits, cell, first);
    while (first > 0 && first <= GROUP && *rest && strchr(".,' ", *rest) &&
           strspn(rest + 1, DIGITS) == GROUP) {
        buffer_append(&digits, rest + 1, GROUP);
        rest += 1 + GROUP;
    }
    bool is_number = first > 0 && (!*rest || strcmp(rest, ".0") == 0 || strcmp(rest, ",0") == 0);
    char *identifier = duplicate_text(is_number ? buffer_text(&digits) : cell);
    buffer_free(&digits);
    return identifier;
}

struct class_entry class_entry_read(const struct class_table *table, const struct class_row *row,
                                    struct class_columns columns) {
    struct buffer text = {0}, identifier = {0};
    join_names(table, row, columns.names, &text);
    char *copy = duplicate_text(buffer_text(&text)), *name = skip_numbering(copy, &identifier);
    cut_identifier(name, &identifier);
    struct class_entry entry = {
        .line = row->line,
        .name = duplicate_text(name),
        .identifier = without_number_format(columns.identifier ? class_row_cell(row, columns.identifier)
                                                               : buffer_text(&identifier)),
        .look = look_of(table, row, columns, buffer_text(&text), name),
        .is_numbered = name != copy,
    };
    free(copy);
    buffer_free(&text);
    buffer_free(&identifier);
    return entry;
}

void class_entry_free(struct class_entry *entry) {
    free(entry->name);
    free(entry->identifier);
}
