/* Students' names, as they are typed or stand in a list. All text is UTF-8. */
#pragma once
#include "core/base/buffer.h"

enum { STUDENT_NAME_MAX = 160 }; /* Bytes. */

/* Appends the text with single blanks between its words, umlauts composed, and nothing invisible. */
void student_name_tidy(const char *text, struct buffer *name);
bool student_names_equal(const char *a, const char *b); /* In either case. */
/* Appends the name as one that any system takes for a folder. */
void student_name_as_folder(const char *name, struct buffer *folder);
