/* The short codes that students type: a room's to join it, and each student's own. With a node's name they
 * read NODE-LETTERS, which a proxy can route by. A teacher looks them up, so they are stored as they are. */
#pragma once
#include "server/base/ids.h"
#include "server/base/table.h"

struct server;

enum { ROOM_CODE_LETTERS = 6, PERSONAL_CODE_LETTERS = 8, CODE_SIZE = NODE_NAME_MAX + 10 };

struct code {
    char text[CODE_SIZE]; /* Empty while it is not listed. */
    struct room *room;
    struct student *student; /* NULL in a room's code. */

    char key[CODE_SIZE];
    struct table_entry entry;
};

/* One that is free. It keeps the letters of `former`, a code of another node, if it can. That may be NULL. */
void code_make(const struct server *server, size_t letters, const char *former, char text[CODE_SIZE]);
void code_set(struct code *code, const char *text); /* The empty text withdraws it. */
struct code *code_find(const struct server *server,
                       const char *typed); /* In any case and spacing; or NULL. */
