#include "server/base/list.h"

void list_append(struct list *list, struct link *link) {
    *link = (struct link){.previous = list->last};
    *(list->last ? &list->last->next : &list->first) = link;
    list->last = link;
    list->count++;
}

bool list_has(const struct list *list, const struct link *link) {
    return link->previous || list->first == link;
}

void list_remove(struct list *list, struct link *link) {
    if (!list_has(list, link)) {
        return;
    }
    *(link->previous ? &link->previous->next : &list->first) = link->next;
    *(link->next ? &link->next->previous : &list->last) = link->previous;
    *link = (struct link){0};
    list->count--;
}

struct link *list_take_first(struct list *list) {
    struct link *link = list->first;
    if (link) {
        list_remove(list, link);
    }
    return link;
}

struct list list_take_all(struct list *list) {
    struct list all = *list;
    *list = (struct list){0};
    return all;
}
