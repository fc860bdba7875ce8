/* Options that concern the machine as a whole. */
#include <time.h>

#include "core/machines/snapshot.h"
#include "server/cli/run/run.h"
#include "server/host/files.h"

static bool set_setting(struct run *run, const char *key, const char *value) {
    return machine_config_set(&run->config, key, value, &run->failure) || run_wrong_call(run);
}

static bool fit_rom(struct run *run, const char *socket, const char *path) {
    if (machine_type_find_rom(run->config.type, socket, &run->failure) < 0) {
        return run_wrong_call(run);
    }
    struct buffer image = {0};
    bool fitted = file_read(path, RUN_FILE_LIMIT, &image, &run->failure) &&
                  (machine_config_set_rom(&run->config, socket, buffer_bytes(&image), &run->failure) ||
                   failure_prefix(&run->failure, "%s", path));
    buffer_free(&image);
    return fitted;
}

static bool set_timeout(struct run *run, const char *key, const char *seconds) {
    (void)key;
    return run_read_seconds(run, seconds, &run->user.patience_ms);
}

static bool set_clock(struct run *run, const char *key, const char *text) {
    (void)key;
    struct tm fields = {0};
    const char *end = strptime(text, "%Y-%m-%dT%H:%M:%S", &fields);
    int month = fields.tm_mon;
    time_t seconds = timegm(&fields); /* It turns 30 February into a day in March. */
    if (!end || *end || seconds < 0 || fields.tm_mon != month) {
        failure_set(&run->failure, FAILURE_INVALID, "'%s' is not a time like 1985-06-30T12:00:00", text);
        return run_wrong_call(run);
    }
    return machine_input(run->user.machine, &(struct machine_input){.kind = INPUT_CLOCK, .value = seconds},
                         &run->failure);
}

static bool stop_skipping(struct run *run, const char *key, const char *value) {
    (void)key, (void)value;
    machine_set_idle_skipping(run->user.machine, false);
    return true;
}

static bool adopt(struct run *run, struct machine *machine) {
    if (machine->config.type != run->config.type) {
        failure_set(&run->failure, FAILURE_INVALID, "it holds the machine %s, not %s",
                    machine->config.type->name, run->config.type->name);
        machine_destroy(machine);
        return false;
    }
    machine_destroy(run->user.machine);
    run->user.machine = machine;
    /* It may have been downloaded from a server whose disk was full. */
    return !machine->drives[0].is_locked ||
           machine_input(machine, &(struct machine_input){.kind = INPUT_LOCK_DRIVES}, &run->failure);
}

bool run_adopt_file(struct run *run, const char *path,
                    struct machine *(*decode)(struct run *run, struct bytes file)) {
    struct buffer file = {0};
    bool is_read = file_read(path, RUN_FILE_LIMIT, &file, &run->failure);
    struct machine *machine = is_read ? decode(run, buffer_bytes(&file)) : NULL;
    buffer_free(&file);
    return is_read && ((machine && adopt(run, machine)) || failure_prefix(&run->failure, "%s", path));
}

static struct machine *thaw_snapshot(struct run *run, struct bytes file) {
    struct frozen_machine frozen;
    if (!snapshot_decode(file, &frozen, NULL, &run->failure)) {
        return NULL;
    }
    struct machine *machine = machine_thaw(&frozen, &run->failure);
    frozen_machine_free(&frozen);
    return machine;
}

static bool load_snapshot(struct run *run, const char *key, const char *path) {
    (void)key;
    return run_adopt_file(run, path, thaw_snapshot);
}

static bool save_snapshot(struct run *run, const char *key, const char *path) {
    (void)key;
    struct frozen_machine frozen;
    struct buffer file = {0};
    machine_freeze(run->user.machine, &frozen);
    snapshot_encode(&frozen, (struct bytes){0}, &file);
    frozen_machine_free(&frozen);
    return run_write(run, path, &file);
}

static bool press_reset(struct run *run, const char *key, const char *value) {
    (void)key, (void)value;
    return machine_input(run->user.machine, &(struct machine_input){.kind = INPUT_RESET}, &run->failure);
}

static bool let_time_pass(struct run *run, const char *key, const char *seconds) {
    (void)key;
    uint64_t milliseconds = 0;
    if (!run_read_seconds(run, seconds, &milliseconds)) {
        return false;
    }
    operator_wait(&run->user, milliseconds);
    return true;
}

const struct run_option run_machine_options[] = {
    {"--set", "KEY=VALUE", "a setting", RUN_BEFORE_POWER_ON, set_setting},
    {"--rom", "SOCKET=FILE", "a ROM image in place of ours", RUN_BEFORE_POWER_ON, fit_rom},
    {"--timeout", "SECONDS", "emulated seconds that each --expect may take (60)", RUN_BEFORE_POWER_ON,
     set_timeout},
    {"--load", "FILE", "start from a snapshot, with its settings, ROMs and media", RUN_INSERTING,
     load_snapshot},
    {"--clock", "TIME", "the machine's clock (1985-01-01T00:00:00)", RUN_PREPARING, set_clock},
    {"--no-idle-skipping", NULL, "run waiting loops in full; the result is the same", RUN_PREPARING,
     stop_skipping},
    {"--wait", "SECONDS", "run that much emulated time", RUN_STEP, let_time_pass},
    {"--reset", NULL, "press the reset button", RUN_STEP, press_reset},
    {"--snapshot", "FILE", "write the whole machine as a snapshot", RUN_STEP, save_snapshot},
    {0},
};
