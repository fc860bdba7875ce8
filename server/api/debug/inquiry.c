#include "server/api/debug/inquiry.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void free_inquiry(void *state) {
    struct inquiry *inquiry = state;
    if (inquiry->free_state) {
        inquiry->free_state(inquiry->state);
    }
    free(inquiry->state);
    cJSON_Delete(inquiry->answer);
}

struct inquiry *inquiry_of(struct request *request) {
    struct inquiry *inquiry = request_state(request, sizeof *inquiry, free_inquiry);
    inquiry->json = request->json;
    inquiry->query = &request->http.query;
    inquiry->parameters = &request->parameters;
    inquiry->failure = &request->failure;
    return inquiry;
}

void *inquiry_state(struct inquiry *inquiry, size_t size, void (*clean_up)(void *state)) {
    if (!inquiry->state) {
        inquiry->state = allocate(size);
        inquiry->free_state = clean_up;
    }
    return inquiry->state;
}

const char *inquiry_query(const struct inquiry *inquiry, const char *name) {
    return pairs_find(inquiry->query, name, NULL);
}

bool inquiry_answer(struct inquiry *inquiry, unsigned status, cJSON *json) {
    inquiry->status = status;
    inquiry->answer = json;
    return true;
}

static bool take_step(void *data, struct runner *runner, struct failure *failure) {
    (void)failure;
    struct inquiry *inquiry = data;
    return !inquiry->step || inquiry->step(inquiry, runner);
}

static bool send_answer(struct request *request) {
    struct inquiry *inquiry = inquiry_of(request);
    cJSON *answer = inquiry->answer;
    inquiry->answer = NULL;
    return !answer || request_answer_json(request, inquiry->status, answer);
}

bool inquire(struct request *request, inquiry_step *step, request_step *then) {
    inquiry_of(request)->step = step;
    return job_on_seat(request_then(request, then ? then : send_answer), request->seat, take_step,
                       inquiry_of(request));
}

bool debug_find_cpu(const struct machine_type *type, const char *name, unsigned *index,
                    struct failure *failure) {
    struct buffer names = {0};
    for (*index = 0; IS_LISTED(type->cpus, *index); ++*index) {
        if (!name || strcmp(type->cpus[*index].name, name) == 0) {
            buffer_free(&names);
            return true;
        }
        buffer_printf(&names, "%s%s", *index ? ", " : "", type->cpus[*index].name);
    }
    failure_refuse(failure, FAILURE_INVALID, "no_such_cpu", "%s has no CPU '%.40s'; it has: %s", type->name,
                   name, buffer_text(&names));
    buffer_free(&names);
    return false;
}

bool debug_read_cpu(struct inquiry *inquiry, const struct runner *runner, unsigned *index) {
    const char *name = inquiry->json ? NULL : inquiry_query(inquiry, "cpu");
    return (!inquiry->json || json_get_text(inquiry->json, "cpu", EDIT_NAME_SIZE, &name, inquiry->failure)) &&
           debug_find_cpu(runner_machine(runner)->config.type, name, index, inquiry->failure);
}

static bool calculate(const char *text, const struct cpu *cpu, uint64_t maximum, uint64_t *value,
                      struct failure *failure) {
    int64_t result;
    if (!expression_calculate(text, cpu, &result, failure)) {
        return false;
    }
    *value = result;
    return *value <= maximum || failure_refuse(failure, FAILURE_INVALID, "value_out_of_range",
                                               "%" PRId64 " is not from 0 to %" PRIu64 " (%" PRIX64 "h)",
                                               result, maximum, maximum);
}

bool json_read_value(const cJSON *item, const struct cpu *cpu, uint64_t maximum, uint64_t *value,
                     struct failure *failure) {
    if (cJSON_IsString(item)) {
        return calculate(item->valuestring, cpu, maximum, value, failure) ||
               failure_prefix(failure, "%.40s", item->string);
    }
    double number = item->valuedouble;
    if (!cJSON_IsNumber(item) || number != floor(number) || number < 0 || number > (double)maximum) {
        return failure_refuse(failure, FAILURE_INVALID, "field_not_expression",
                              "'%.40s' must be a whole number from 0 to %" PRIu64 ", or an expression",
                              item->string, maximum);
    }
    *value = (uint64_t)number;
    return true;
}

static const cJSON *given(const struct inquiry *inquiry, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(inquiry->json, key);
    return cJSON_IsNull(item) ? NULL : item;
}

bool debug_read_u64(struct inquiry *inquiry, const char *key, const struct cpu *cpu, uint64_t maximum,
                    uint64_t *value) {
    if (inquiry->json) {
        return !given(inquiry, key) ||
               json_read_value(given(inquiry, key), cpu, maximum, value, inquiry->failure);
    }
    const char *text = inquiry_query(inquiry, key);
    return !text || calculate(text, cpu, maximum, value, inquiry->failure) ||
           failure_prefix(inquiry->failure, "%s", key);
}

bool debug_read_value(struct inquiry *inquiry, const char *key, const struct cpu *cpu, size_t maximum,
                      size_t *value) {
    uint64_t number = *value;
    bool is_read = debug_read_u64(inquiry, key, cpu, maximum, &number);
    *value = (size_t)number;
    return is_read;
}

bool debug_require(struct inquiry *inquiry, const char *key) {
    bool is_there = inquiry->json ? given(inquiry, key) != NULL : inquiry_query(inquiry, key) != NULL;
    return is_there ||
           failure_refuse(inquiry->failure, FAILURE_INVALID, "field_missing", "'%s' is missing", key);
}

bool debug_branch(struct inquiry *inquiry, struct runner *runner) {
    bool may_discard = false;
    return json_get_bool(inquiry->json, "discard", &may_discard, inquiry->failure) &&
           debugging_branch(runner, may_discard, inquiry->failure);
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
