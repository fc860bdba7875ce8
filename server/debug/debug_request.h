/* What the debugger's routes share. Their steps run on the seat's worker. */
#pragma once
#include "server/api/routes.h"
#include "server/workers/runner.h"

#define DEBUG SEAT "/debug"

/* These read the body, or the query of a request without one. What is missing leaves the value as it is. */
bool debug_read_cpu(struct request *request, const struct runner *runner, unsigned *index);
/* A number or an expression. */
bool debug_read_value(struct request *request, const char *key, const struct cpu *cpu, size_t maximum,
                      size_t *value);
bool debug_require(struct request *request, const char *key);
/* Makes the moment shown the present, as far as "discard" allows. */
bool debug_branch(struct request *request, struct runner *runner);

bool json_read_value(const cJSON *item, const struct cpu *cpu, size_t maximum, size_t *value,
                     struct failure *failure);
void json_add_count(cJSON *object, const char *key, uint64_t count);
void json_add_hex(cJSON *object, const char *key, struct bytes bytes);

/* describe_debugger.c */
extern const char *const access_kind_names[]; /* By enum cpu_access; NULL ends it. */
cJSON *describe_point(const struct point *point, const struct machine_type *type);
bool answer_with_debugger(struct request *request, struct runner *runner);
