/* Opening the debugger, stopping and stepping the machine, and travelling in time. */
#include <stdlib.h>
#include <string.h>

#include "core/debug/recording.h"
#include "server/api/debug/inquiry.h"

enum {
    LONGEST_WAIT_SECONDS = 30,
    STEP_WAIT_SECONDS = 1,
    TRAVEL_WAIT_SECONDS = 10,
    LONGEST_IDLE_SECONDS = 86400
};
enum { SLOWEST_POLL_MS = 40, RECORDED_MEDIA_CHANGES = 32 };

#define LARGEST_CYCLES (UINT64_C(1) << 53)

struct waiting {
    uint64_t deadline, poll_ms;
};

static bool tell_state(struct inquiry *inquiry, struct runner *runner) {
    debugging_note_use(runner);
    return answer_with_debugger(inquiry, runner);
}

static bool await_standstill(struct request *request) {
    struct waiting *waiting = inquiry_of(request)->state;
    enum debugger_state state = request->seat->status.debug.state;
    if (state == DEBUGGER_CLOSED || state == DEBUGGER_PAUSED || uv_hrtime() >= waiting->deadline ||
        request->seat->is_removed || request->api->loop->is_stopping) {
        return inquire(request, tell_state, NULL);
    }
    waiting->poll_ms = MIN(waiting->poll_ms * 2 + 1, SLOWEST_POLL_MS);
    return job_pause(request_then(request, await_standstill), waiting->poll_ms);
}

static bool command(struct request *request, inquiry_step *step, double seconds) {
    const char *text = request_query(request, "wait");
    if (text) {
        char *end;
        seconds = strtod(text, &end);
        if (end == text || *end || !(seconds >= 0 && seconds <= LONGEST_WAIT_SECONDS)) {
            return request_refuse(request, 400, "wait_out_of_range", "'wait' must be from 0 to %d seconds",
                                  LONGEST_WAIT_SECONDS);
        }
    }
    struct waiting *waiting = inquiry_state(inquiry_of(request), sizeof *waiting, NULL);
    waiting->deadline = uv_hrtime() + (uint64_t)(seconds * SECOND);
    return inquire(request, step, await_standstill);
}

static bool get_debugger(struct request *request) {
    return command(request, NULL, 0);
}

static bool set_up(struct inquiry *inquiry, struct runner *runner) {
    const struct io_log *log = runner_debugger(runner) ? runner_debugger(runner)->log : NULL;
    bool logs = log != NULL;
    size_t first = log ? log->first_port : 0;
    size_t last = log ? log->last_port : UINT8_MAX;
    size_t idle_seconds = 0;
    bool profiles = false;
    const struct cpu *cpu = runner_shown(runner)->cpus[0];
    if (!json_get_number(inquiry->json, "idle_seconds", 1, LONGEST_IDLE_SECONDS, &idle_seconds,
                         inquiry->failure) ||
        !json_get_bool(inquiry->json, "io_log", &logs, inquiry->failure) ||
        !json_get_bool(inquiry->json, "profile", &profiles, inquiry->failure) ||
        !debug_read_value(inquiry, "io_first", cpu, UINT8_MAX, &first) ||
        !debug_read_value(inquiry, "io_last", cpu, UINT8_MAX, &last)) {
        return false;
    }
    if (first > last) {
        return failure_refuse(inquiry->failure, FAILURE_INVALID, "port_range_reversed",
                              "'io_first' is above 'io_last'");
    }
    struct debugger *debugger = debugging_open(runner);
    debugging_set_idle_seconds(runner, idle_seconds ? idle_seconds : debugging_idle_seconds(runner));
    if (cJSON_IsBool(cJSON_GetObjectItemCaseSensitive(inquiry->json, "profile"))) {
        debugger_set_profile(debugger, profiles);
    }
    debugger_set_log(debugger, logs);
    if (logs) {
        debugger->log->first_port = first;
        debugger->log->last_port = last;
    }
    debugger->revision++;
    return answer_with_debugger(inquiry, runner);
}

static bool put_debugger(struct request *request) {
    return request_parse_json(request,
                              JSON_KEYS("idle_seconds", "io_log", "io_first", "io_last", "profile")) &&
           inquire(request, set_up, NULL);
}

static bool close_debugger(struct inquiry *inquiry, struct runner *runner) {
    (void)inquiry;
    debugging_close(runner);
    return true;
}

static bool delete_debugger(struct request *request) {
    return inquire(request, close_debugger, NULL);
}

static bool pause_machine(struct inquiry *inquiry, struct runner *runner) {
    debugger_pause(debugging_open(runner));
    return answer_with_debugger(inquiry, runner);
}

static bool post_pause(struct request *request) {
    return inquire(request, pause_machine, NULL);
}

static bool go_on(struct inquiry *inquiry, struct runner *runner) {
    if (!debug_branch(inquiry, runner)) {
        return false;
    }
    debugger_go(runner_debugger(runner), (struct goal){0});
    return true;
}

static bool post_continue(struct request *request) {
    return request_parse_json(request, JSON_KEYS("discard")) && command(request, go_on, 0);
}

static bool pursue(struct runner *runner, struct goal goal, bool backwards) {
    (backwards ? debugger_go_back : debugger_go)(debugging_open(runner), goal);
    debugging_get_going(runner);
    return true;
}

static bool take_step(struct inquiry *inquiry, struct runner *runner) {
    static const struct {
        const char *name;
        enum goal_kind kind;
    } kinds[] = {{"into", GOAL_INTO}, {"over", GOAL_OVER}, {"out", GOAL_OUT}, {"back", GOAL_INTO}};
    const char *name = kinds[0].name;
    struct goal goal = {0};
    if (!debug_read_cpu(inquiry, runner, &goal.cpu) ||
        !json_get_text(inquiry->json, "kind", EDIT_NAME_SIZE, &name, inquiry->failure)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(name, kinds[i].name) == 0) {
            goal.kind = kinds[i].kind;
            return pursue(runner, goal, strcmp(name, "back") == 0);
        }
    }
    return failure_refuse(inquiry->failure, FAILURE_INVALID, "unknown_step_kind",
                          "'kind' must be into, over, out or back, not '%s'", name);
}

static bool post_step(struct request *request) {
    return request_parse_json(request, JSON_KEYS("cpu", "kind")) &&
           command(request, take_step, STEP_WAIT_SECONDS);
}

/* The goal stays GOAL_NONE if the key is missing. */
static bool read_goal(struct inquiry *inquiry, struct runner *runner, const char *key, enum goal_kind kind,
                      struct goal *goal) {
    size_t address = SIZE_MAX;
    if (!debug_read_cpu(inquiry, runner, &goal->cpu) ||
        !debug_read_value(inquiry, key, runner_shown(runner)->cpus[goal->cpu], UINT16_MAX, &address)) {
        return false;
    }
    goal->kind = address == SIZE_MAX ? GOAL_NONE : kind;
    goal->address = address;
    return true;
}

static bool run_to(struct inquiry *inquiry, struct runner *runner) {
    struct goal goal = {0};
    return read_goal(inquiry, runner, "address", GOAL_ADDRESS, &goal) && pursue(runner, goal, false);
}

static bool post_run_to(struct request *request) {
    return request_parse_json(request, JSON_KEYS("cpu", "address")) &&
           debug_require(inquiry_of(request), "address") && command(request, run_to, STEP_WAIT_SECONDS);
}

static bool run_back(struct inquiry *inquiry, struct runner *runner) {
    struct goal goal = {0};
    return read_goal(inquiry, runner, "write", GOAL_WRITE, &goal) && pursue(runner, goal, true);
}

static bool post_run_back(struct request *request) {
    return request_parse_json(request, JSON_KEYS("cpu", "write")) &&
           command(request, run_back, TRAVEL_WAIT_SECONDS);
}

static bool has_history(struct inquiry *inquiry, const struct runner *runner) {
    return runner_history(runner) ||
           failure_refuse(inquiry->failure, FAILURE_CONFLICT, "no_history",
                          "there is no history: a seat keeps it only while it has a stream or an "
                          "open debugger");
}

static bool rewind_machine(struct inquiry *inquiry, struct runner *runner) {
    const cJSON *seconds = cJSON_GetObjectItemCaseSensitive(inquiry->json, "seconds");
    uint64_t cycles = UINT64_MAX;
    if (!json_get_u64(inquiry->json, "cycles", 0, LARGEST_CYCLES, &cycles, inquiry->failure)) {
        return false;
    }
    if ((cycles != UINT64_MAX) == (seconds != NULL) ||
        (seconds && !(cJSON_IsNumber(seconds) && seconds->valuedouble >= 0))) {
        return failure_refuse(inquiry->failure, FAILURE_INVALID, "cycles_or_seconds",
                              "give either 'cycles', or 'seconds' from 0 up");
    }
    if (!has_history(inquiry, runner)) {
        return false;
    }
    if (seconds) {
        uint64_t now = machine_now(runner_machine(runner));
        uint64_t span = now - runner_history(runner)->segments[0].start.cycles[0];
        cycles = now - (uint64_t)MIN(seconds->valuedouble * runner_machine(runner)->clock_hz, (double)span);
    }
    if (!debugger_rewind(debugging_open(runner), cycles, inquiry->failure)) {
        return false;
    }
    debugging_get_going(runner);
    return true;
}

static bool post_rewind(struct request *request) {
    return request_parse_json(request, JSON_KEYS("cycles", "seconds")) &&
           command(request, rewind_machine, TRAVEL_WAIT_SECONDS);
}

static bool return_to_present(struct inquiry *inquiry, struct runner *runner) {
    debugger_return(debugging_open(runner));
    return answer_with_debugger(inquiry, runner);
}

static bool post_present(struct request *request) {
    return inquire(request, return_to_present, NULL);
}

static bool clear_stopwatch(struct inquiry *inquiry, struct runner *runner) {
    struct debugger *debugger = debugging_open(runner);
    debugger->stopwatch_start = moment_of(debugger_shown(debugger));
    debugger->revision++;
    return answer_with_debugger(inquiry, runner);
}

static bool delete_stopwatch(struct request *request) {
    return inquire(request, clear_stopwatch, NULL);
}

struct recording_file {
    struct recording *recording;
    struct buffer *file;
};

static void free_recording(void *state) {
    recording_destroy(((struct recording_file *)state)->recording);
}

static struct recording_file *recording_of(struct inquiry *inquiry) {
    return inquiry_state(inquiry, sizeof(struct recording_file), free_recording);
}

static bool take_recording(struct inquiry *inquiry, struct runner *runner) {
    if (!has_history(inquiry, runner)) {
        return false;
    }
    const struct debugger *debugger = runner_debugger(runner);
    recording_of(inquiry)->recording = recording_take(
        runner_history(runner), runner_shown(runner),
        debugger && debugger_is_in_past(debugger) ? &debugger->past.cursor : NULL, RECORDED_MEDIA_CHANGES);
    return true;
}

static bool encode_recording(void *data, struct failure *failure) {
    const struct recording_file *recording = data;
    return recording_encode(recording->recording, recording->file, failure);
}

static bool download_recording(struct request *request) {
    struct recording_file *recording = recording_of(inquiry_of(request));
    name_download_after_seat(request, ".lab80run");
    recording->file = request_answer(request, BYTES_TYPE);
    return job_in_pool(request_then(request, NULL), encode_recording, recording);
}

static bool get_recording(struct request *request) {
    return inquire(request, take_recording, download_recording);
}

const struct route debug_control_routes[] = {
    {"GET", DEBUG, ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_debugger},
    {"PUT", DEBUG, ROLE_OWNER, VISITORS_BENCH, BODY_JSON, put_debugger},
    {"DELETE", DEBUG, ROLE_OWNER, VISITORS_BENCH, BODY_NONE, delete_debugger},
    {"POST", DEBUG "/pause", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_pause},
    {"POST", DEBUG "/continue", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_continue},
    {"POST", DEBUG "/step", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_step},
    {"POST", DEBUG "/run-to", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_run_to},
    {"POST", DEBUG "/run-back", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_run_back},
    {"POST", DEBUG "/rewind", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_rewind},
    {"POST", DEBUG "/present", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, post_present},
    {"DELETE", DEBUG "/stopwatch", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, delete_stopwatch},
    {"GET", DEBUG "/recording", ROLE_OWNER, VISITORS_BENCH | IS_LARGE, BODY_NONE, get_recording},
    {0},
};
