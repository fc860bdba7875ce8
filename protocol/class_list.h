/* The names in a class list, as a spreadsheet or a school's administration saves it (docs/classroom.md). */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

enum { CLASS_LIST_MAX_SIZE = 1024 * 1024, CLASS_LIST_MAX_NAMES = 900 };

struct class_list { /* All zeros is an empty list. */
    char *names[CLASS_LIST_MAX_NAMES];
    size_t count;
};

/* The second of two equal names becomes "NAME (2)". Free the list after a failure too. */
bool class_list_read(struct class_list *list, struct bytes file, struct failure *failure);
void class_list_free(struct class_list *list);
