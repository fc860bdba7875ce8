#include "protocol/student_name.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "core/base/unicode.h"

enum { COMBINING_DIAERESIS = 0x308 };

static bool is_blank(int32_t code) {
    return code <= ' ' || (code >= 0x7f && code <= 0xa0) || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x3000;
}

/* With these a name could pass for another, or turn the text around it. */
static bool is_invisible(int32_t code) {
    return code == 0xad || code == 0x200b || code == 0x200e || code == 0x200f ||
           (code >= 0x202a && code <= 0x202e) || (code >= 0x2060 && code <= 0x2069) || code == 0xfeff;
}

/* macOS may write an umlaut as its vowel and two dots. */
static int32_t compose(struct buffer *name, int32_t code) {
    static const char vowels[] = "AOUaoue";
    static const uint8_t umlauts[] = {0xc4, 0xd6, 0xdc, 0xe4, 0xf6, 0xfc, 0xeb};
    const char *vowel = code == COMBINING_DIAERESIS ? strchr(vowels, name->data[name->size - 1]) : NULL;
    name->size -= vowel != NULL;
    return vowel ? umlauts[vowel - vowels] : code;
}

void student_name_tidy(const char *text, struct buffer *name) {
    size_t start = name->size;
    bool owes_blank = false;
    for (struct bytes rest = bytes_of_text(text); rest.size > 0;) {
        int32_t code = utf8_take(&rest);
        if (is_blank(code)) {
            owes_blank = name->size > start;
        } else if (!is_invisible(code)) {
            buffer_append_text(name, owes_blank ? " " : "");
            owes_blank = false;
            utf8_append(name, name->size > start ? compose(name, code) : code);
        }
    }
}

static int32_t take_in_lower_case(struct bytes *text) {
    int32_t code = utf8_take(text);
    bool is_capital = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde && code != 0xd7);
    return is_capital ? code + ('a' - 'A') : code;
}

bool student_names_equal(const char *a, const char *b) {
    struct bytes first = bytes_of_text(a), second = bytes_of_text(b);
    while (first.size > 0 && second.size > 0) {
        if (take_in_lower_case(&first) != take_in_lower_case(&second)) {
            return false;
        }
    }
    return first.size == second.size;
}

static bool is_windows_device(const char *name) {
    size_t length = strcspn(name, ".");
    for (const char *device = "CONPRNAUXNUL"; length == 3 && *device; device += 3) {
        if (strncasecmp(name, device, 3) == 0) {
            return true;
        }
    }
    return length == 4 && isdigit((unsigned char)name[3]) &&
           (strncasecmp(name, "COM", 3) == 0 || strncasecmp(name, "LPT", 3) == 0);
}

void student_name_as_folder(const char *name, struct buffer *folder) {
    buffer_append_text(folder, !*name || is_windows_device(name) ? "_" : "");
    for (const char *at = name; *at; at++) {
        bool is_outermost = at == name || !at[1];
        bool is_unfit = (unsigned char)*at < ' ' || strchr("/\\:*?\"<>|", *at) ||
                        (*at == '.' && (is_outermost || at[1] == '.')) || (*at == ' ' && is_outermost);
        buffer_append_u8(folder, is_unfit ? '_' : *at);
    }
}
