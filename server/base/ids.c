#include "server/base/ids.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

enum { RANDOM_LETTERS = 12 };

void id_make(const char *node, char id[ID_SIZE]) {
    static const char letters[] = "0123456789abcdefghjkmnpqrstvwxyz";
    char *end = id + snprintf(id, ID_SIZE, "%.*s%s", NODE_NAME_MAX, node, *node ? "-" : "");
    for (int i = 0; i < RANDOM_LETTERS; i++) {
        *end++ = letters[randombytes_uniform(sizeof letters - 1)];
    }
    *end = '\0';
}

void id_copy(char id[ID_SIZE], const char *from) {
    snprintf(id, ID_SIZE, "%s", from ? from : "");
}

bool id_is_valid(const char *text) {
    size_t size = strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-");
    return size > 0 && size < ID_SIZE && text[size] == '\0';
}
