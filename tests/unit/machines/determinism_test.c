/* Every machine, given the same seeded inputs, must end in the same state with the same output,
 * whichever short cuts are taken on the way. */
#include <stdio.h>

#include "core/base/memory.h"
#include "core/machines/snapshot.h"
#include "core/machines/stock.h"
#include "tests/support/unit.h"

enum { INPUTS = 40, LONGEST_PAUSE_MS = 250, BOOT_MS = 4000 };

enum variation { STRAIGHT, IN_SLICES, ACROSS_SNAPSHOTS, WITHOUT_IDLE_SKIPPING };

struct outcome {
    struct buffer output, snapshot;
};

static uint32_t next_random(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 8;
}

static void give_random_input(struct machine *machine, uint32_t *seed) {
    static const char *const texts[] = {
        "DIR\r",       "D 0,40\r",         "x", "\r", "\x03", "\x10", "\x07", "PIP B:=A:*.TXT\r", "BASIC\r",
        "PRINT 1/7\r", "\x1b=((\x1dgx\x18"};
    struct key_spec keys[MACHINE_MAX_KEYS];
    size_t key_count = machine_keys(&machine->config, keys);
    struct machine_input input = {.data = bytes_of_text(texts[next_random(seed) % COUNT_OF(texts)])};
    uint32_t value = next_random(seed);
    switch (next_random(seed) % 16) {
    case 0: input.kind = value % 3 ? INPUT_CANCEL_TEXT : INPUT_RESET; break;
    case 1: input = (struct machine_input){.kind = INPUT_PRINTER_BUSY, .value = value % 3 == 0}; break;
    case 2:
        input = (struct machine_input){.kind = INPUT_SERIAL_SIGNALS, .value = value % 4 | SERIAL_CTS};
        break;
    case 3:
        input = (struct machine_input){.kind = INPUT_POINTER, .unit = value & 1, .value = value & 0xff01ff};
        break;
    case 4: input = (struct machine_input){.kind = INPUT_CLOCK, .value = (uint64_t)value * 100}; break;
    case 5:
    case 6: input.kind = INPUT_SERIAL_DATA; break;
    case 7: input = (struct machine_input){.kind = key_count ? INPUT_KEY : INPUT_CANCEL_TEXT}; break;
    default: input.kind = INPUT_TEXT;
    }
    struct failure failure;
    if (input.kind == INPUT_KEY) {
        input.unit = value % MAX(key_count, 1);
        assert_true(
            machine_input(machine, &(struct machine_input){INPUT_KEY, input.unit, true, {0}}, &failure));
    }
    assert_true(machine_input(machine, &input, &failure));
}

static void take_snapshot(struct machine *machine, struct buffer *file) {
    struct frozen_machine frozen;
    machine_freeze(machine, &frozen);
    snapshot_encode(&frozen, (struct bytes){0}, file);
    frozen_machine_free(&frozen);
}

static struct machine *reload(struct machine *machine, bool through_a_file) {
    struct frozen_machine frozen;
    struct failure failure = {0};
    if (through_a_file) {
        struct buffer file = {0};
        take_snapshot(machine, &file);
        assert_true(snapshot_decode(buffer_bytes(&file), &frozen, NULL, &failure));
        buffer_free(&file);
    } else {
        machine_freeze(machine, &frozen);
    }
    machine_destroy(machine);
    machine = machine_thaw(&frozen, &failure);
    assert_string_equal(failure.message, "");
    frozen_machine_free(&frozen);
    return machine;
}

static void collect_output(struct machine *machine, struct buffer *output) {
    buffer_append(output, machine->printed.data, machine->printed.size);
    buffer_append(output, machine->lines[0].outgoing.data, machine->lines[0].outgoing.size);
    const struct tone *tones = (const void *)machine->tones.data;
    for (size_t i = 0; i < machine->tones.size / sizeof *tones; i++) {
        buffer_append_varint(output, tones[i].at);
        buffer_append_varint(output, tones[i].millihertz);
    }
    machine_clear_output(machine);
}

static struct outcome play(const struct machine_config *config, const struct stock *stock, uint32_t seed,
                           enum variation variation) {
    struct outcome outcome = {0};
    struct machine *machine = machine_create(config, stock);
    machine_set_idle_skipping(machine, variation != WITHOUT_IDLE_SKIPPING);
    uint32_t slice_seed = seed;
    uint64_t due = machine_cycles_of_ms(machine, BOOT_MS);
    for (unsigned i = 0; i < INPUTS; i++) {
        while (variation == IN_SLICES && machine_now(machine) < due) {
            uint64_t slice = 1 + next_random(&slice_seed) % (1U << next_random(&slice_seed) % 19);
            machine_run(machine, MIN(machine_now(machine) + slice, due));
        }
        machine_run(machine, due);
        collect_output(machine, &outcome.output);
        if (variation == ACROSS_SNAPSHOTS) {
            machine = reload(machine, i % 16 == 0);
        }
        give_random_input(machine, &seed);
        due += next_random(&seed) % machine_cycles_of_ms(machine, LONGEST_PAUSE_MS);
    }
    take_snapshot(machine, &outcome.snapshot);
    machine_destroy(machine);
    return outcome;
}

static void free_outcome(struct outcome *outcome) {
    buffer_free(&outcome->output);
    buffer_free(&outcome->snapshot);
}

static unsigned count_differences(const struct machine_config *config, const struct stock *stock,
                                  uint32_t seed) {
    static const char *const names[] = {"straight", "in slices", "across snapshots", "without idle skipping"};
    unsigned differences = 0;
    struct outcome expected = play(config, stock, seed, STRAIGHT);
    for (enum variation variation = IN_SLICES; variation <= WITHOUT_IDLE_SKIPPING; variation++) {
        struct outcome outcome = play(config, stock, seed, variation);
        bool same_state = bytes_equal(buffer_bytes(&outcome.snapshot), buffer_bytes(&expected.snapshot));
        if (!same_state || !bytes_equal(buffer_bytes(&outcome.output), buffer_bytes(&expected.output))) {
            printf("# %s, seed %u, %s: the %s differs\n", config->type->name, seed, names[variation],
                   same_state ? "output" : "state");
            differences++;
        }
        free_outcome(&outcome);
    }
    free_outcome(&expected);
    return differences;
}

TEST(short_cuts_never_change_the_result) {
    struct stock *stock = stock_create();
    unsigned differences = 0;
    assert_non_null(machine_types[0]);
    for (const struct machine_type *const *type = machine_types; *type; type++) {
        struct machine_config config = {.type = *type};
        struct failure no_such_setting;
        differences += count_differences(&config, stock, 1);
        machine_config_set(&config, "console", "v24", &no_such_setting);
        differences += count_differences(&config, stock, 2);
    }
    stock_destroy(stock);
    assert_int_equal(differences, 0);
}

TEST(every_machine_sleeps_at_its_prompt) {
    enum { WATCH_SECONDS = 20, MOST_AWAKE_PERCENT = 2 };
    struct stock *stock = stock_create();
    for (const struct machine_type *const *type = machine_types; *type; type++) {
        struct machine *machine = machine_create(&(struct machine_config){.type = *type}, stock);
        machine_run(machine, machine_cycles_of_ms(machine, 30 * 1000));
        uint64_t span = machine_cycles_of_ms(machine, WATCH_SECONDS * 1000);
        uint64_t step = machine_cycles_of_ms(machine, 1);
        uint64_t awake = 0;
        for (uint64_t end = machine_now(machine) + span; machine_now(machine) < end;) {
            awake += step;
            machine_run(machine, MAX(machine_now(machine) + step, MIN(machine_waits_until(machine), end)));
        }
        if (awake > span * MOST_AWAKE_PERCENT / 100) {
            fail_msg("%s is awake %u%% of the time", (*type)->name, (unsigned)(awake * 100 / span));
        }
        assert_false(machine_has_work(machine));
        machine_destroy(machine);
    }
    stock_destroy(stock);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_cuts_never_change_the_result),
        cmocka_unit_test(every_machine_sleeps_at_its_prompt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
