/* What only shows from inside: sleeping, sound, the picture's colours, and tapes made of arbitrary bytes. */
#include <stdlib.h>

#include "core/base/memory.h"
#include "core/machines/machine_tape.h"
#include "core/media/tape/cas_tapes.h"
#include "core/media/tape/kc_tapes.h"
#include "tests/support/unit.h"

enum { HZ = 2457600 };

static void run_ms(struct machine *machine, uint64_t milliseconds) {
    machine_run(machine, machine_now(machine) + machine_cycles_of_ms(machine, milliseconds));
}

static struct machine *after_typing(const char *text) {
    struct failure failure;
    struct machine_config config;
    assert_true(machine_config_init(&config, "z9001", &failure));
    struct machine *machine = machine_create(&config, NULL);
    assert_true(machine_input(
        machine, &(struct machine_input){.kind = INPUT_TEXT, .data = bytes_of_text(text)}, &failure));
    run_ms(machine, 5500);
    assert_int_equal(machine_text_waiting(machine), 0);
    return machine;
}

TEST(at_a_prompt_it_sleeps_from_one_second_to_the_next) {
    const char *const prompts[] = {"", "BASIC\r\r"};
    for (size_t i = 0; i < COUNT_OF(prompts); i++) {
        struct machine *machine = after_typing(prompts[i]);
        uint64_t tick = machine_waits_until(machine);
        assert_true(tick > machine_now(machine) + HZ / 4);
        machine_run(machine, tick + 1000);
        assert_int_equal(machine_waits_until(machine), tick + HZ);
        assert_false(machine_has_work(machine));
        machine_destroy(machine);
    }
}

TEST(a_running_timer_is_a_tone_and_a_beep_moves_the_cone) {
    struct machine *machine = after_typing("BASIC\r\rOUT 128,7:OUT 128,64:OUT 136,128:OUT 136,0:BEEP\r");
    const struct tone *tones = (const struct tone *)(const void *)machine->tones.data;
    size_t count = machine->tones.size / sizeof *tones;
    assert_int_equal(tones[0].millihertz, 1200000);
    assert_int_equal(tones[1].volume, 0);
    assert_in_range(count, 2 + 2 * 48 - 1, 2 + 2 * 48 + 2);
    assert_in_range(tones[10].at - tones[9].at, 1024, 1150);
    assert_int_equal(tones[count - 1].volume, 0);
    assert_null(machine->recorder.tape);
    machine_destroy(machine);
}

TEST(the_picture_has_ink_paper_blink_and_border) {
    struct machine *machine = after_typing("BASIC\r\rPOKE -5120,180:POKE -6144,148:OUT 136,28\r");
    struct picture picture = {0};
    machine_draw(machine, &picture);
    assert_int_equal(picture.height, 200);
    const uint32_t *ink = picture.palette.rgb[picture.pixels[0]],
                   *paper = picture.palette.rgb[picture.pixels[7]];
    assert_true(ink[0] == 0xff0000 && ink[1] == 0x0000ff && paper[0] == 0x0000ff && paper[1] == 0xff0000);
    assert_int_equal(picture.palette.rgb[picture.border][0], 0xffff00);
    assert_int_equal(picture.pixels[(size_t)8 * picture.width], picture.border);
    picture_free(&picture);
    machine_destroy(machine);
}

static uint32_t next_random(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 8;
}

/* Damages a few of its first bytes, where the structure is, and sometimes cuts it short. */
static struct blob *mutated(struct bytes original, uint32_t *seed) {
    uint8_t *copy = duplicate(original.data, original.size);
    for (unsigned i = next_random(seed) % 4; i > 0; i--) {
        copy[next_random(seed) % MIN(original.size, 48)] = next_random(seed);
    }
    struct blob *result = blob_copy(
        (struct bytes){copy, next_random(seed) % 3 ? original.size : next_random(seed) % original.size});
    free(copy);
    return result;
}

static void use_tape(const struct tape_family *family, struct blob *tape) {
    struct failure failure;
    struct buffer image = {0};
    tape_write(family, tape->bytes, family->extensions[0], &image, &failure);
    buffer_free(&image);
    free(tape_list(family, tape->bytes));
    struct tape_deck deck;
    tape_deck_init(&deck);
    tape_deck_insert(&deck, tape);
    for (unsigned i = 0; i < 300; i++) {
        tape_deck_take_byte(&deck);
        tape_deck_take_pulse(&deck);
    }
    tape_deck_begin_loading(&deck);
    tape_deck_free(&deck);
}

TEST(damaged_files_and_stored_tapes_are_read_or_refused) {
    static const uint8_t kcc[300] = {'A', [8] = 'C', 'O', 'M', [0x12] = 3, 0x90, 3, 0xff, 0xff};
    static const uint8_t sss[] = {12, 0, 11, 4, 10, 0, 0x9e, ' ', '6', 0xae, '7', 0, 0, 0, 3};
    static const uint8_t cas[40] = "\xd3\xd3\xd3\xd3\xd3\xd3\xd3\xd3\xd3\xd3NAME\0\0lines";
    const struct {
        const struct tape_family *family;
        struct bytes file;
    } samples[] = {
        {&kc_tapes, {kcc, sizeof kcc}}, {&kc_tapes, {sss, sizeof sss}}, {&cas_tapes, {cas, sizeof cas}}};
    uint32_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        const struct tape_family *family = samples[i].family;
        struct failure failure;
        struct buffer image = {0}, wav = {0};
        struct blob *tape = tape_read(family, samples[i].file, "", &failure);
        assert_non_null(tape);
        assert_true(tape_write(family, tape->bytes, family->extensions[0], &image, &failure));
        assert_true(tape_write(family, tape->bytes, "wav", &wav, &failure));
        const struct bytes files[] = {samples[i].file, buffer_bytes(&image), {wav.data, 3000}};
        unsigned taken = 0, refused = 0;
        for (unsigned round = 0; round < 900; round++) {
            struct blob *file = mutated(files[round % COUNT_OF(files)], &seed);
            struct blob *read = tape_read(family, file->bytes, "name", &failure);
            taken += read != NULL;
            refused += read == NULL;
            use_tape(family, read ? read : mutated(tape->bytes, &seed));
            blob_release(file);
        }
        assert_true(taken > 50 && refused > 50);
        blob_release(tape);
        buffer_free(&image);
        buffer_free(&wav);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_a_prompt_it_sleeps_from_one_second_to_the_next),
        cmocka_unit_test(a_running_timer_is_a_tone_and_a_beep_moves_the_cone),
        cmocka_unit_test(the_picture_has_ink_paper_blink_and_border),
        cmocka_unit_test(damaged_files_and_stored_tapes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
