#include "server/debug/debug_request.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

bool debug_read_cpu(struct request *request, const struct runner *runner, unsigned *index) {
    const struct machine_type *type = runner->machine->config.type;
    const char *name = request->json ? NULL : request_query(request, "cpu");
    if (request->json && !json_get_text(request->json, "cpu", EDIT_NAME_SIZE, &name, &request->failure)) {
        return false;
    }
    struct buffer names = {0};
    for (*index = 0; IS_LISTED(type->cpus, *index); ++*index) {
        if (!name || strcmp(type->cpus[*index].name, name) == 0) {
            buffer_free(&names);
            return true;
        }
        buffer_printf(&names, "%s%s", *index ? ", " : "", type->cpus[*index].name);
    }
    request_refuse(request, 400, "%s has no CPU '%.40s'; it has: %s", type->name, name, buffer_text(&names));
    buffer_free(&names);
    return false;
}

static bool calculate(const char *text, const struct cpu *cpu, size_t maximum, size_t *value,
                      struct failure *failure) {
    int64_t result;
    if (!expression_calculate(text, cpu, &result, failure)) {
        return false;
    }
    *value = result;
    return *value <= maximum ||
           failure_set(failure, FAILURE_INVALID, "%" PRId64 " is not from 0 to %zu (%zXh)", result, maximum,
                       maximum);
}

bool json_read_value(const cJSON *item, const struct cpu *cpu, size_t maximum, size_t *value,
                     struct failure *failure) {
    if (cJSON_IsString(item)) {
        return calculate(item->valuestring, cpu, maximum, value, failure) ||
               failure_prefix(failure, "%.40s", item->string);
    }
    double number = item->valuedouble;
    if (!cJSON_IsNumber(item) || number != floor(number) || number < 0 || number > (double)maximum) {
        return failure_set(failure, FAILURE_INVALID,
                           "'%.40s' must be a whole number from 0 to %zu, or an expression", item->string,
                           maximum);
    }
    *value = (size_t)number;
    return true;
}

static const cJSON *given(const struct request *request, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(request->json, key);
    return cJSON_IsNull(item) ? NULL : item;
}

bool debug_read_value(struct request *request, const char *key, const struct cpu *cpu, size_t maximum,
                      size_t *value) {
    if (request->json) {
        return !given(request, key) ||
               json_read_value(given(request, key), cpu, maximum, value, &request->failure);
    }
    const char *text = request_query(request, key);
    return !text || calculate(text, cpu, maximum, value, &request->failure) ||
           failure_prefix(&request->failure, "%s", key);
}

bool debug_require(struct request *request, const char *key) {
    bool is_there = request->json ? given(request, key) != NULL : request_query(request, key) != NULL;
    return is_there || request_refuse(request, 400, "'%s' is missing", key);
}

bool debug_branch(struct request *request, struct runner *runner) {
    bool may_discard = false;
    return json_get_bool(request->json, "discard", &may_discard, &request->failure) &&
           debugging_branch(runner, may_discard, &request->failure);
}

void json_add_count(cJSON *object, const char *key, uint64_t count) {
    cJSON_AddNumberToObject(object, key, (double)count);
}

void json_add_hex(cJSON *object, const char *key, struct bytes bytes) {
    static const char digits[] = "0123456789abcdef";
    struct buffer text = {0};
    for (size_t i = 0; i < bytes.size; i++) {
        buffer_append(&text, (char[]){digits[bytes.data[i] >> 4], digits[bytes.data[i] & 15]}, 2);
    }
    cJSON_AddStringToObject(object, key, buffer_text(&text));
    buffer_free(&text);
}
