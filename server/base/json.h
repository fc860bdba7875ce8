/* Reading JSON from users, with failures that name the place or the field. */
#pragma once
#include <cjson/cJSON.h>

#include "core/base/buffer.h"
#include "core/base/failure.h"

enum { JSON_MAX_DEPTH = 32 };

#define JSON_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The text must be one object in UTF-8. NULL on failure. cJSON's parser is for one thread: the loop. */
cJSON *json_parse_object(struct bytes text, struct failure *failure);
/* Fails unless this is an object with none but these keys. */
bool json_check_keys(const cJSON *object, const char *const *keys, struct failure *failure);
bool json_require(const cJSON *object, const char *key, struct failure *failure);

/* A key that is missing or null leaves the value as it is. Text has no control characters. */
bool json_get_text(const cJSON *object, const char *key, size_t max_size, const char **value,
                   struct failure *failure);
bool json_get_number(const cJSON *object, const char *key, size_t minimum, size_t maximum, size_t *value,
                     struct failure *failure);
/* For cycles and stored bytes, which outgrow the size_t of a 32-bit host. */
bool json_get_u64(const cJSON *object, const char *key, uint64_t minimum, uint64_t maximum, uint64_t *value,
                  struct failure *failure);
bool json_get_bool(const cJSON *object, const char *key, bool *value, struct failure *failure);
bool json_get_array(const cJSON *object, const char *key, const cJSON **value, struct failure *failure);
/* Appends a string that may hold any character, NUL too. */
bool json_get_any_text(const cJSON *object, const char *key, struct buffer *value, struct failure *failure);

/* In both, NULL becomes null, and bytes that are not UTF-8 are replaced. */
cJSON *json_create_text(const char *text);
void json_add_text(cJSON *object, const char *key, const char *text);
cJSON *json_append_object(cJSON *array);
void json_print_and_delete(cJSON *json, struct buffer *text);
