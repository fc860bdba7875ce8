/* Breakpoints and watchpoints. */
#include <stdlib.h>
#include <string.h>

#include "server/debug/debug_request.h"

static bool read_kind(struct request *request, enum cpu_access *kind) {
    const char *name = access_kind_names[CPU_FETCH];
    if (!json_get_text(request->json, "kind", EDIT_NAME_SIZE, &name, &request->failure)) {
        return false;
    }
    for (*kind = 0; access_kind_names[*kind]; ++*kind) {
        if (strcmp(access_kind_names[*kind], name) == 0) {
            return true;
        }
    }
    return request_refuse(request, 400, "'kind' must be execute, read, write, in or out, not '%s'", name);
}

static bool read_switches(struct request *request, const char **condition, bool *is_enabled) {
    return json_get_text(request->json, "condition", EXPRESSION_MAX_LENGTH, condition, &request->failure) &&
           json_get_bool(request->json, "enabled", is_enabled, &request->failure);
}

static bool answer_with_point(struct request *request, struct runner *runner, const struct point *point,
                              unsigned status) {
    runner->debugging.debugger->revision++;
    return request_answer_json(request, status, describe_point(point, runner->machine->config.type));
}

static bool add_point(struct request *request, struct runner *runner) {
    struct point model = {.is_enabled = true};
    const char *condition = "";
    size_t address = 0;
    size_t length = 1;
    if (!debug_read_cpu(request, runner, &model.cpu)) {
        return false;
    }
    const struct cpu *cpu = runner_shown(runner)->cpus[model.cpu];
    if (!read_kind(request, &model.kind) || !read_switches(request, &condition, &model.is_enabled) ||
        !debug_read_value(request, "address", cpu, UINT16_MAX, &address) ||
        !json_get_number(request->json, "length", 1, 0x10000, &length, &request->failure)) {
        return false;
    }
    model.address = address;
    model.length = length;
    const struct point *point =
        points_add(&debugging_open(runner)->points, model, condition, cpu, &request->failure);
    return point && answer_with_point(request, runner, point, 201);
}

static bool post_point(struct request *request) {
    return request_parse_json(request,
                              JSON_KEYS("cpu", "kind", "address", "length", "condition", "enabled")) &&
           debug_require(request, "address") && request_on_seat(request, add_point, NULL);
}

static struct point *find_point(struct request *request, struct runner *runner) {
    const char *name = request_parameter(request, "point");
    char *end;
    unsigned long id = strtoul(name, &end, 10);
    struct point *point = runner->debugging.debugger && !*end && id <= UINT32_MAX
                              ? points_find(&debugging_open(runner)->points, id)
                              : NULL;
    if (!point) {
        request_refuse(request, 404, "there is no breakpoint or watchpoint '%.20s'", name);
    }
    return point;
}

static bool change_point(struct request *request, struct runner *runner) {
    struct point *point = find_point(request, runner);
    if (!point) {
        return false;
    }
    const char *condition = NULL;
    bool is_enabled = point->is_enabled;
    if (!read_switches(request, &condition, &is_enabled) ||
        (condition &&
         !point_set_condition(point, condition, runner_shown(runner)->cpus[point->cpu], &request->failure))) {
        return false;
    }
    point->is_enabled = is_enabled;
    return answer_with_point(request, runner, point, 200);
}

static bool patch_point(struct request *request) {
    return request_parse_json(request, JSON_KEYS("condition", "enabled")) &&
           request_on_seat(request, change_point, NULL);
}

static bool remove_point(struct request *request, struct runner *runner) {
    struct point *point = find_point(request, runner);
    if (point) {
        points_remove(&runner->debugging.debugger->points, point);
        runner->debugging.debugger->revision++;
    }
    return point != NULL;
}

static bool delete_point(struct request *request) {
    return request_on_seat(request, remove_point, NULL);
}

static bool remove_points(struct request *request, struct runner *runner) {
    (void)request;
    if (runner->debugging.debugger) {
        points_clear(&debugging_open(runner)->points);
        runner->debugging.debugger->revision++;
    }
    return true;
}

static bool delete_points(struct request *request) {
    return request_on_seat(request, remove_points, NULL);
}

const struct route debug_point_routes[] = {
    {"POST", DEBUG "/points", ROLE_OWNER, BODY_JSON, post_point},
    {"DELETE", DEBUG "/points", ROLE_OWNER, BODY_NONE, delete_points},
    {"PATCH", DEBUG "/points/{point}", ROLE_OWNER, BODY_JSON, patch_point},
    {"DELETE", DEBUG "/points/{point}", ROLE_OWNER, BODY_NONE, delete_point},
    {0},
};
