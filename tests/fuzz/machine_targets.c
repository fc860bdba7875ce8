/* Random guest code on every machine, and machines that were loaded with any state. */
#include <stdio.h>

#include "core/cpu/cpu.h"
#include "core/machines/frozen.h"
#include "core/machines/operator.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/fields.h"
#include "tests/fuzz/target.h"

enum { MOST_STEPS = 64, MOST_CHANGES = 16, COMPARED_MS = 10, STARTS = 48 };

static void run_steps(struct machine *machine, struct reader *script) {
    struct picture picture = {0};
    for (unsigned step = 0; step < MOST_STEPS && script->rest.size > 0; step++) {
        exercise_step(machine, script);
        if (step == MOST_STEPS / 4) {
            exercise_look(machine, &picture);
        }
    }
    exercise_look(machine, &picture);
    picture_free(&picture);
}

static void require_same_state(struct machine *one, struct machine *other) {
    struct frozen_machine first, second;
    machine_freeze(one, &first);
    machine_freeze(other, &second);
    if (!bytes_equal(buffer_bytes(&first.state), buffer_bytes(&second.state))) {
        fprintf(stderr, "%s: ", one->config.type->name);
        fields_print_difference(buffer_bytes(&first.state), buffer_bytes(&second.state));
        property_broken("a loaded copy that skips no waiting reaches the same state", __FILE__, __LINE__);
    }
    frozen_machine_free(&first);
    frozen_machine_free(&second);
}

static void run_guest(struct bytes input) {
    struct reader script = {.rest = input};
    struct machine *machine = machine_of_script(&script);
    exercise_run(machine, reader_u8(&script) % 32);
    run_steps(machine, &script);
    struct failure failure;
    struct machine *copy = exercise_save_and_load(machine, &failure);
    if (!copy) {
        fprintf(stderr, "%s: %s\n", machine->config.type->name, failure.message);
    }
    REQUIRE(copy);
    machine_set_idle_skipping(copy, false);
    exercise_run(machine, COMPARED_MS);
    exercise_run(copy, COMPARED_MS);
    require_same_state(machine, copy);
    machine_destroy(copy);
    machine_destroy(machine);
}

/* Each machine at several moments of starting its system, when the most chips are at work. */
static const struct frozen_machine *start_of(unsigned number) {
    static struct frozen_machine starts[STARTS];
    struct frozen_machine *start = &starts[number];
    if (!start->config.type) {
        const uint8_t type_and_settings[] = {number, number < STARTS / 2 ? 0 : number, 0};
        struct machine *machine = machine_of_script(&(struct reader){.rest = {type_and_settings, 3}});
        exercise_run(machine, number < STARTS / 2 ? 50 + number * number * 3 : 30);
        machine_freeze(machine, start);
        machine_destroy(machine);
    }
    return start;
}

/* A change that loading refuses is taken back, so that the others still get to run. */
static struct machine *load_changed(struct reader *script) {
    struct frozen_machine frozen = *start_of(reader_u8(script) % STARTS);
    struct failure failure;
    struct machine *machine = machine_thaw(&frozen, &failure);
    struct buffer accepted = {0};
    buffer_append(&accepted, frozen.state.data, frozen.state.size);
    for (unsigned left = 1 + reader_u8(script) % MOST_CHANGES; left > 0; left--) {
        frozen.state = (struct buffer){0};
        buffer_append(&frozen.state, accepted.data, accepted.size);
        fields_change(&frozen.state, script, NULL);
        struct machine *changed = machine_thaw(&frozen, &failure);
        machine_destroy(changed ? machine : NULL);
        buffer_free(changed ? &accepted : &frozen.state);
        machine = changed ? changed : machine;
        accepted = changed ? frozen.state : accepted;
    }
    buffer_free(&accepted);
    return machine;
}

/* No single field can make a machine old, since its clocks and events must agree. */
static void age_to_the_end_of_time(struct machine *machine, unsigned milliseconds_left) {
    enum { PARTS = 12 }; /* The CPUs' speeds are whole twelfths of the first one's. */
    uint64_t start = machine_now(machine);
    uint64_t part = (LATEST_TIME - machine_cycles_of_ms(machine, milliseconds_left) - start) / PARTS;
    for (size_t i = 0; i < MACHINE_MAX_CPUS && machine->cpus[i]; i++) {
        struct cpu *cpu = machine->cpus[i];
        uint64_t span = part * ((cpu->now * PARTS + start / 2) / start);
        cpu->now += span;
        for (unsigned j = 0; j < cpu->events.count; j++) {
            struct event *event = cpu->events.events[j];
            event_schedule(event, event_is_scheduled(event) ? event->due + span : NEVER);
        }
    }
    machine_wake(machine);
}

/* As a room's check or `lab80 run` does. A moving tape prolongs the wait, which must still end. */
static void wait_in_vain_for_the_tape(struct machine *machine) {
    struct machine_operator user = {.machine = machine, .patience_ms = 100};
    machine->recorder.playing_until = LATEST_TIME;
    REQUIRE(!operator_expect(&user, bytes_of_text("never shown"), &(struct failure){0}));
    operator_free(&user);
}

static void run_old_machine(struct bytes input) {
    struct reader script = {.rest = input};
    struct machine *machine = machine_of_script(&script);
    exercise_run(machine, 5);
    age_to_the_end_of_time(machine, reader_u8(&script) % 32);
    const struct cpu *second = machine->cpus[1];
    uint64_t second_start = second ? second->now : 0;
    if (reader_u8(&script) % 4 == 0) {
        wait_in_vain_for_the_tape(machine);
    }
    run_steps(machine, &script);
    REQUIRE(!second || second->now - second_start < machine->clock_hz);
    machine_destroy(machine);
}

static void run_state(struct bytes input) {
    struct reader script = {.rest = input};
    struct machine *machine = load_changed(&script);
    struct picture picture = {0};
    exercise_look(machine, &picture);
    picture_free(&picture);
    exercise_run(machine, 5);
    run_steps(machine, &script);
    machine_destroy(exercise_save_and_load(machine, &(struct failure){0}));
    machine_destroy(machine);
}

static void make_scripts(struct archive *seeds) {
    add_random_seeds(seeds, 200, 160);
}

const struct target machine_targets[] = {
    {"guest", make_scripts, run_guest, 2000},
    {"machine-state", make_scripts, run_state, 1500},
    {"old-machine", make_scripts, run_old_machine, 200},
    {0},
};
