/* A doubly linked list whose links lie inside its members. All zeros is an empty list, or a loose link. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

#include "core/base/memory.h"

struct link {
    struct link *next, *previous;
};

struct list {
    struct link *first, *last;
    size_t count;
};

void list_append(struct list *list, struct link *link);
void list_remove(struct list *list, struct link *link);          /* Does nothing to a loose link. */
bool list_has(const struct list *list, const struct link *link); /* For a link that is in no other list. */
struct link *list_take_first(struct list *list);                 /* Or NULL. */
struct list list_take_all(struct list *list);

static inline void *link_member(struct link *link, size_t offset) {
    return link ? (char *)link - offset : NULL;
}

/* The member that holds a link, or NULL. */
#define LIST_MEMBER(link, type, field) ((type *)link_member(link, offsetof(type, field)))

/* The body may remove `member`, but no other. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot stand in parentheses.
#define LIST_EACH(member, list, type, field)                                                                 \
    for (type *member = LIST_MEMBER((list)->first, type, field), *member##_next;                             \
         member && (member##_next = LIST_MEMBER(member->field.next, type, field), true);                     \
         member = member##_next)
// NOLINTEND(bugprone-macro-parentheses)
