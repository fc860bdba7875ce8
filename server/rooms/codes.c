#include "server/rooms/codes.h"

#include <ctype.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "server/server.h"

/* Without those that look alike: 0 and O; 1, I and L. */
static const char alphabet[] = "23456789ABCDEFGHJKMNPQRSTUVWXYZ";

static void make_key(const char *text, char key[CODE_SIZE]) {
    size_t size = 0;
    for (; *text && size < CODE_SIZE - 1; text++) {
        if (isalnum((unsigned char)*text)) {
            key[size++] = (char)toupper((unsigned char)*text);
        }
    }
    key[size] = '\0';
}

struct code *code_find(const struct server *server, const char *typed) {
    char key[CODE_SIZE];
    make_key(typed, key);
    struct table_entry *entry = table_find(&server->rooms.by_code, key);
    return entry ? CONTAINER_OF(entry, struct code, entry) : NULL;
}

void code_make(const struct server *server, size_t letters, const char *former, char text[CODE_SIZE]) {
    char *own = text;
    for (const char *node = server->config->node; *node; node++) {
        *own++ = (char)toupper((unsigned char)*node);
    }
    if (own > text) {
        *own++ = '-';
    }
    const char *kept = former && strlen(former) >= letters ? former + strlen(former) - letters : "";
    bool keeps = strspn(kept, alphabet) == letters;
    own[letters] = '\0';
    do {
        for (size_t i = 0; i < letters; i++) {
            own[i] = *(keeps ? &kept[i] : &alphabet[randombytes_uniform(sizeof alphabet - 1)]);
        }
        keeps = false;
    } while (code_find(server, text));
}

void code_set(struct code *code, const char *text) {
    struct table *table = &code->room->server->rooms.by_code;
    if (*code->text) {
        table_remove(table, &code->entry);
    }
    snprintf(code->text, sizeof code->text, "%s", text);
    if (*text) {
        make_key(text, code->key);
        table_add(table, &code->entry, code->key);
    }
}
