#include "server/base/json.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "core/base/spelling.h"
#include "core/base/unicode.h"

/* cJSON would cut a string at \u0000, so that is parsed as this pair, which valid UTF-8 never holds. */
static const char NUL_STAND_IN[] = "\xC0\x80";
static const char NUL_ESCAPE[] = "\\u0000";

static bool fail_at(struct bytes text, size_t offset, const struct reason *fault, struct failure *failure) {
    unsigned line = 1;
    unsigned column = 1;
    for (size_t i = 0; i < offset && i < text.size; i++) {
        if (text.data[i] == '\n') {
            line++;
            column = 1;
        } else if ((text.data[i] & 0xC0) != 0x80) {
            column++;
        }
    }
    failure_for_reason(failure, FAILURE_INVALID, fault);
    return failure_append(failure, "at_line_and_column", " at line %u, column %u", line, column);
}

/* What people often write between JSON's strings, although it is not allowed there. Or NULL. */
static const struct reason *name_slip(int32_t character, int32_t previous) {
    enum { FIRST_CURLY_QUOTE = 0x2018, LAST_CURLY_QUOTE = 0x201f };
    if (character == '/' || character == '#') {
        return REASON("json_comment", "broken JSON: comments are not allowed");
    }
    if (character == '\'' || (character >= FIRST_CURLY_QUOTE && character <= LAST_CURLY_QUOTE)) {
        return REASON("json_wrong_quotes", "broken JSON: only straight double quotes are allowed");
    }
    bool closes = character == ']' || character == '}';
    return closes && previous == ','
               ? REASON("json_trailing_comma", "broken JSON: a comma stands before the closing bracket")
               : NULL;
}

/* `rest` follows a backslash. cJSON reads a \u without its four digits as the string's end. */
static bool is_escape(struct bytes rest) {
    if (rest.size == 0 || rest.data[0] != 'u') {
        return rest.size > 0 && rest.data[0] && strchr("\"\\/bfnrt", rest.data[0]);
    }
    size_t digits = 0;
    while (digits < 4 && 1 + digits < rest.size && isxdigit(rest.data[1 + digits])) {
        digits++;
    }
    return digits == 4;
}

/* Checks what cJSON does not, and copies the text for it. */
static bool prepare(struct bytes text, struct buffer *copy, struct failure *failure) {
    bool in_string = false;
    bool is_escaped = false;
    int depth = 0;
    int32_t previous = 0; /* Without white space. */
    for (struct bytes rest = text; rest.size > 0;) {
        size_t offset = text.size - rest.size;
        if (in_string && !is_escaped && bytes_start_with(rest, NUL_ESCAPE)) {
            buffer_append_text(copy, NUL_STAND_IN);
            rest = (struct bytes){rest.data + strlen(NUL_ESCAPE), rest.size - strlen(NUL_ESCAPE)};
            continue;
        }
        int32_t character = utf8_take(&rest);
        if (character <= 0) {
            return fail_at(text, offset, REASON("json_not_utf8", "the JSON is not UTF-8 text"), failure);
        }
        utf8_append(copy, character);
        if (character == '"' && !is_escaped) {
            in_string = !in_string;
        } else if (!in_string) {
            const struct reason *slip = name_slip(character, previous);
            if (slip) {
                return fail_at(text, offset, slip, failure);
            }
            depth += (character == '[' || character == '{') - (character == ']' || character == '}');
        }
        previous = character > ' ' ? character : previous;
        is_escaped = in_string && !is_escaped && character == '\\';
        if (is_escaped && !is_escape(rest)) {
            return fail_at(
                text, offset,
                REASON("json_backslash",
                       "broken JSON: a backslash must be written twice, unless it begins an escape"),
                failure);
        }
        if (depth > JSON_MAX_DEPTH) {
            return fail_at(text, offset, REASON("json_too_deep", "the JSON is nested too deeply"), failure);
        }
    }
    return true;
}

/* A string with a NUL gets a type that only json_get_any_text takes, so that no other reader keeps its
 * stand-in. */
// NOLINTNEXTLINE(misc-no-recursion): the depth has been checked.
static void set_nul_strings_apart(cJSON *json) {
    if (cJSON_IsString(json) && strstr(json->valuestring, NUL_STAND_IN)) {
        json->type = cJSON_Raw;
    }
    for (cJSON *item = json->child; item; item = item->next) {
        set_nul_strings_apart(item);
    }
}

cJSON *json_parse_object(struct bytes text, struct failure *failure) {
    struct buffer copy = {0};
    cJSON *json = NULL;
    if (prepare(text, &copy, failure)) {
        const char *start = buffer_text(&copy);
        const char *end = start;
        json = cJSON_ParseWithOpts(start, &end, true);
        if (!json) {
            fail_at(buffer_bytes(&copy), end - start,
                    copy.size ? REASON("json_broken", "broken JSON")
                              : REASON("json_not_object", "expected a JSON object"),
                    failure);
        } else if (!cJSON_IsObject(json)) {
            failure_refuse(failure, FAILURE_INVALID, "json_not_object", "expected a JSON object");
            cJSON_Delete(json);
            json = NULL;
        } else {
            set_nul_strings_apart(json);
        }
    }
    buffer_free(&copy);
    return json;
}

static bool fail_for_key(const char *unknown, const char *const *keys, struct failure *failure) {
    const char *meant = spelling_nearest(unknown, keys);
    if (meant) {
        return failure_refuse(failure, FAILURE_INVALID, "field_misspelt",
                              "unknown key '%.60s' (did you mean '%s'?)", unknown, meant);
    }
    struct buffer known = {0};
    for (const char *const *key = keys; *key; key++) {
        buffer_printf(&known, "%s%s", key == keys ? "" : ", ", *key);
    }
    failure_refuse(failure, FAILURE_INVALID, "field_unknown", "unknown key '%.60s' (there are: %s)", unknown,
                   buffer_text(&known));
    buffer_free(&known);
    return false;
}

bool json_check_keys(const cJSON *object, const char *const *keys, struct failure *failure) {
    if (!object || !cJSON_IsObject(object)) {
        return failure_refuse(failure, FAILURE_INVALID, "object_expected", "expected an object");
    }
    for (const cJSON *item = object->child; item; item = item->next) {
        const char *const *key = keys;
        while (*key && strcmp(*key, item->string) != 0) {
            key++;
        }
        if (!*key) {
            return fail_for_key(item->string, keys, failure);
        }
        if (cJSON_GetObjectItemCaseSensitive(object, *key) != item) {
            return failure_refuse(failure, FAILURE_INVALID, "field_twice", "'%s' is given twice", *key);
        }
    }
    return true;
}

static const cJSON *find(const cJSON *object, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsNull(item) ? NULL : item;
}

bool json_require(const cJSON *object, const char *key, struct failure *failure) {
    return find(object, key) ||
           failure_refuse(failure, FAILURE_INVALID, "field_missing", "'%s' is missing", key);
}

static bool refuse_as_string(const char *key, struct failure *failure) {
    return failure_refuse(failure, FAILURE_INVALID, "field_not_string", "'%s' must be a string", key);
}

bool json_get_text(const cJSON *object, const char *key, size_t max_size, const char **value,
                   struct failure *failure) {
    const cJSON *item = find(object, key);
    if (!item) {
        return true;
    }
    if (!cJSON_IsString(item) && !cJSON_IsRaw(item)) {
        return refuse_as_string(key, failure);
    }
    struct bytes text = bytes_of_text(item->valuestring);
    if (text.size > max_size) {
        return failure_refuse(failure, FAILURE_INVALID, "field_too_long", "'%s' is longer than %zu bytes",
                              key, max_size);
    }
    while (text.size > 0) {
        if (utf8_take(&text) < ' ') {
            return failure_refuse(failure, FAILURE_INVALID, "field_has_control_characters",
                                  "'%s' must be free of control characters", key);
        }
    }
    *value = item->valuestring;
    return true;
}

bool json_get_u64(const cJSON *object, const char *key, uint64_t minimum, uint64_t maximum, uint64_t *value,
                  struct failure *failure) {
    const cJSON *item = find(object, key);
    if (!item) {
        return true;
    }
    double number = item->valuedouble;
    if (!cJSON_IsNumber(item) || number != floor(number) || number < (double)minimum ||
        number > (double)maximum) {
        return failure_refuse(failure, FAILURE_INVALID, "field_out_of_range",
                              "'%s' must be a whole number from %" PRIu64 " to %" PRIu64, key, minimum,
                              maximum);
    }
    *value = (uint64_t)number;
    return true;
}

bool json_get_number(const cJSON *object, const char *key, size_t minimum, size_t maximum, size_t *value,
                     struct failure *failure) {
    uint64_t number = 0;
    if (!find(object, key)) {
        return true;
    }
    if (!json_get_u64(object, key, minimum, maximum, &number, failure)) {
        return false;
    }
    *value = (size_t)number;
    return true;
}

bool json_get_bool(const cJSON *object, const char *key, bool *value, struct failure *failure) {
    const cJSON *item = find(object, key);
    if (!item) {
        return true;
    }
    if (!cJSON_IsBool(item)) {
        return failure_refuse(failure, FAILURE_INVALID, "field_not_boolean", "'%s' must be true or false",
                              key);
    }
    *value = cJSON_IsTrue(item);
    return true;
}

bool json_get_array(const cJSON *object, const char *key, const cJSON **value, struct failure *failure) {
    const cJSON *item = find(object, key);
    if (!item) {
        return true;
    }
    if (!cJSON_IsArray(item)) {
        return failure_refuse(failure, FAILURE_INVALID, "field_not_array", "'%s' must be an array", key);
    }
    *value = item;
    return true;
}

bool json_get_any_text(const cJSON *object, const char *key, struct buffer *value, struct failure *failure) {
    const cJSON *item = find(object, key);
    if (!item) {
        return true;
    }
    if (!cJSON_IsString(item) && !cJSON_IsRaw(item)) {
        return refuse_as_string(key, failure);
    }
    for (const char *text = item->valuestring; *text; text++) {
        bool is_nul = text[0] == NUL_STAND_IN[0] && text[1] == NUL_STAND_IN[1];
        buffer_append_u8(value, is_nul ? 0 : *text);
        text += is_nul;
    }
    return true;
}

cJSON *json_create_text(const char *text) {
    if (!text) {
        return cJSON_CreateNull();
    }
    struct buffer valid = {0};
    for (struct bytes rest = bytes_of_text(text); rest.size > 0;) {
        int32_t character = utf8_take(&rest);
        utf8_append(&valid, character == UNICODE_INVALID ? 0xFFFD : character);
    }
    cJSON *json = cJSON_CreateString(buffer_text(&valid));
    buffer_free(&valid);
    return json;
}

void json_add_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, json_create_text(text));
}

cJSON *json_append_object(cJSON *array) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

void json_print_and_delete(cJSON *json, struct buffer *text) {
    char *printed = cJSON_PrintUnformatted(json);
    buffer_append_text(text, printed);
    cJSON_free(printed);
    cJSON_Delete(json);
}
