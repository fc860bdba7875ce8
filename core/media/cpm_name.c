#include "core/media/cpm_name.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { BASE_LETTERS = 8, TYPE_LETTERS = 3 };

/* Gives the text after a leading "USER:". */
static const char *take_user(const char *text, unsigned *user) {
    size_t digits = strspn(text, "0123456789");
    *user = 0;
    if (digits == 0 || digits > 2 || text[digits] != ':') {
        return text;
    }
    for (size_t i = 0; i < digits; i++) {
        *user = *user * 10 + (text[i] - '0');
    }
    return text + digits + 1;
}

bool cpm_name_parse(struct cpm_name *name, const char *text, struct failure *failure) {
    unsigned user;
    const char *base = take_user(text, &user);
    if (user > CPM_LAST_USER) {
        return failure_set(failure, FAILURE_INVALID, "there is no user area %u; they go from 0 to %d", user,
                           CPM_LAST_USER);
    }
    size_t base_length = strcspn(base, ".");
    const char *type = base + base_length + (base[base_length] == '.');
    for (const char *next = base; *next; next++) {
        uint8_t letter = *next;
        if (letter < ' ' || letter > '~') {
            return failure_set(failure, FAILURE_INVALID,
                               "the name \"%s\" does not fit 8.3: only ASCII is allowed, so no umlauts",
                               text);
        }
        if (strchr(" <>,;:=?*[]|\\\"", letter) || (letter == '.' && next >= type)) {
            return failure_set(failure, FAILURE_INVALID,
                               "the name \"%s\" does not fit 8.3: \"%c\" is not allowed%s", text, letter,
                               letter == '.' ? " twice" : "");
        }
    }
    if (base_length == 0 || base_length > BASE_LETTERS || strlen(type) > TYPE_LETTERS) {
        return failure_set(
            failure, FAILURE_INVALID,
            "the name \"%s\" does not fit 8.3: use 1 to 8 characters before the dot and up to 3 after it",
            text);
    }
    name->user = user;
    memset(name->letters, ' ', sizeof name->letters);
    for (size_t i = 0; i < base_length; i++) {
        name->letters[i] = toupper(base[i]);
    }
    for (size_t i = 0; type[i]; i++) {
        name->letters[BASE_LETTERS + i] = toupper(type[i]);
    }
    return true;
}

static size_t trimmed_length(const uint8_t *letters, size_t length, size_t least) {
    while (length > least && letters[length - 1] == ' ') {
        length--;
    }
    return length;
}

static char *append_letters(char *text, const uint8_t *letters, size_t length) {
    for (size_t i = 0; i < length; i++) {
        uint8_t letter = letters[i];
        bool is_odd = letter <= ' ' || letter > '~' || islower(letter) || strchr("./\\:*?\"<>|", letter);
        text += sprintf(text, is_odd ? "%%%02X" : "%c", letter);
    }
    return text;
}

void cpm_name_text(const struct cpm_name *name, char text[CPM_NAME_TEXT_SIZE]) {
    if (name->user != 0) {
        text += sprintf(text, "%u:", name->user);
    }
    text = append_letters(text, name->letters, trimmed_length(name->letters, BASE_LETTERS, 1));
    size_t type_length = trimmed_length(name->letters + BASE_LETTERS, TYPE_LETTERS, 0);
    if (type_length > 0) {
        *text++ = '.';
        append_letters(text, name->letters + BASE_LETTERS, type_length);
    }
}

bool cpm_name_matches(const struct cpm_name *name, const char *text) {
    struct cpm_name parsed;
    struct failure ignored;
    if (cpm_name_parse(&parsed, text, &ignored) && cpm_name_compare(name, &parsed) == 0) {
        return true;
    }
    char own[CPM_NAME_TEXT_SIZE];
    cpm_name_text(name, own);
    unsigned user, own_user;
    return strcasecmp(take_user(text, &user), take_user(own, &own_user)) == 0 && user == own_user;
}

bool cpm_name_fits_pattern(const struct cpm_name *name, const char *pattern) {
    char text[CPM_NAME_TEXT_SIZE], dotted[CPM_NAME_TEXT_SIZE + 1];
    cpm_name_text(name, text);
    const char *own = cpm_name_without_area(text);
    snprintf(dotted, sizeof dotted, "%s%s", own, strchr(own, '.') ? "" : ".");
    unsigned user;
    pattern = take_user(pattern, &user);
    return user == name->user &&
           (fnmatch(pattern, own, FNM_CASEFOLD) == 0 || fnmatch(pattern, dotted, FNM_CASEFOLD) == 0);
}

const char *cpm_name_without_area(const char *text) {
    unsigned user;
    return take_user(text, &user);
}

int cpm_name_compare(const struct cpm_name *a, const struct cpm_name *b) {
    return a->user != b->user ? a->user - b->user : memcmp(a->letters, b->letters, CPM_NAME_LETTERS);
}
