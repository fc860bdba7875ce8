/* What a route of the debugger asks of a seat's worker. Values are read there, since they may be expressions
 * that need the machine. */
#pragma once
#include "core/debug/debugger.h"
#include "core/debug/edit.h"
#include "server/api/answers.h"

#define DEBUG SEAT "/debug"

struct inquiry;
typedef bool inquiry_step(struct inquiry *inquiry, struct runner *runner);

struct inquiry {
    const cJSON *json; /* NULL for a request without a body, whose query has the values. */
    const struct buffer *query, *parameters;
    struct failure *failure;
    inquiry_step *step;

    cJSON *answer;
    unsigned status;
    void *state; /* What a route's steps share; freed with `free_state`. */
    void (*free_state)(void *state);
};

/* On the loop, after any request_parse_json. */
struct inquiry *inquiry_of(struct request *request);
void *inquiry_state(struct inquiry *inquiry, size_t size, void (*clean_up)(void *state));
/* `step` may be NULL. Without `then`, the inquiry's answer goes out. */
bool inquire(struct request *request, inquiry_step *step, request_step *then);

const char *inquiry_query(const struct inquiry *inquiry, const char *name);
bool inquiry_answer(struct inquiry *inquiry, unsigned status, cJSON *json); /* Takes it. Returns true. */

/* These read the body, or the query of a request without one. What is missing leaves the value as it is. */
bool debug_read_cpu(struct inquiry *inquiry, const struct runner *runner, unsigned *index);
/* A number or an expression. */
bool debug_read_value(struct inquiry *inquiry, const char *key, const struct cpu *cpu, size_t maximum,
                      size_t *value);
bool debug_read_u64(struct inquiry *inquiry, const char *key, const struct cpu *cpu, uint64_t maximum,
                    uint64_t *value);
bool debug_require(struct inquiry *inquiry, const char *key);
/* Makes the moment shown the present, as far as "discard" allows. */
bool debug_branch(struct inquiry *inquiry, struct runner *runner);

/* The first for NULL. */
bool debug_find_cpu(const struct machine_type *type, const char *name, unsigned *index,
                    struct failure *failure);
bool json_read_value(const cJSON *item, const struct cpu *cpu, uint64_t maximum, uint64_t *value,
                     struct failure *failure);
void json_add_count(cJSON *object, const char *key, uint64_t count);
void json_add_hex(cJSON *object, const char *key, struct bytes bytes);

/* describe_debugger.c */
extern const char *const access_kind_names[]; /* By enum cpu_access; NULL ends it. */
cJSON *describe_point(const struct point *point, const struct machine_type *type);
bool answer_with_debugger(struct inquiry *inquiry, struct runner *runner);
