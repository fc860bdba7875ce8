/* One row of a class list: the name in it, and whether it is a student's at all. */
#pragma once
#include "server/host/class_table.h"

/* Columns count from 1, and 0 is none. */
struct class_columns {
    size_t names[2]; /* They are joined in this order. */
    size_t identifier;
};

enum row_look {
    ROW_OF_STUDENT,
    ROW_WITH_DIGITS, /* Like "Inf 9b". Where such are few, they are titles, or footers after a blank row. */
    ROW_DOUBTFUL, /* With a date, a sentence or a word such as "Schule". It needs no blank row to be a footer.
                   */
    ROW_OF_NUMBERS,
    ROW_OF_NOBODY, /* A title, a footer, a sum, or the headings again. */
};

struct class_entry {
    size_t line;
    char *name, *identifier; /* Either may be "". */
    enum row_look look;
    bool is_numbered; /* A number or a bullet stood before the name. */
    bool is_student;
};

/* A number or a bullet before the name is dropped. A student number or an address beside it is the
 * identifier, unless a column has that. */
struct class_entry class_entry_read(const struct class_table *table, const struct class_row *row,
                                    struct class_columns columns);
void class_entry_free(struct class_entry *entry);

bool text_has_letter(const char *text);
bool looks_like_identifier(const char *text); /* An e-mail address, or a number too long to count rows. */
