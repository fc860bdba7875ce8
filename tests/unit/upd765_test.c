#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/chips/upd765.h"
#include "tests/support/disks.h"
#include "tests/support/unit.h"

enum { CLOCK_HZ = 4000000, MS = CLOCK_HZ / 1000, TURN = 200 * MS, BYTE_TIME = 128 };
enum { RQM = 0x80, DIO = 0x40, EXM = 0x20 };

static struct rig {
    struct event_queue events;
    struct upd765 fdc;
    struct floppy_drive drives[2];
    uint64_t now;
    uint8_t memory[16384];
    size_t moved, dma_count;
    bool interrupt;
} rig;

#define BYTES(...) ((struct bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})
#define SEND(...) send(BYTES(__VA_ARGS__))
/* The result starts with these bytes. */
#define EXPECT(...) expect(BYTES(__VA_ARGS__))

static void note_interrupt(void *context, bool level, uint64_t now) {
    (void)context, (void)now;
    rig.interrupt = level;
}

static enum upd765_dma dma(void *context, bool to_memory, uint8_t *byte) {
    (void)context;
    if (rig.moved >= rig.dma_count) {
        return UPD765_DMA_REFUSED;
    }
    if (to_memory) {
        rig.memory[rig.moved] = *byte;
    }
    *byte = rig.memory[rig.moved++];
    return rig.moved == rig.dma_count ? UPD765_DMA_TERMINAL_COUNT : UPD765_DMA_DONE;
}

static void pass(uint64_t cycles) {
    rig.now += cycles;
    event_queue_fire(&rig.events, rig.now);
}

static uint8_t await_request(void) {
    while (!(upd765_read_status(&rig.fdc) & RQM)) {
        assert_true(rig.events.next_due != NEVER);
        pass(rig.events.next_due - rig.now);
    }
    return upd765_read_status(&rig.fdc);
}

static void send(struct bytes command) {
    rig.moved = 0;
    for (size_t i = 0; i < command.size; i++) {
        assert_int_equal(upd765_read_status(&rig.fdc) & 0xf0, i == 0 ? 0x80 : 0x90);
        upd765_write_data(&rig.fdc, command.data[i], rig.now);
    }
}

static void serve(size_t count) {
    for (uint8_t status; rig.moved < count && (status = await_request()) & EXM; rig.moved++) {
        assert_true(rig.interrupt);
        if (status & DIO) {
            rig.memory[rig.moved] = upd765_read_data(&rig.fdc, rig.now);
        } else {
            upd765_write_data(&rig.fdc, rig.memory[rig.moved], rig.now);
        }
        assert_false(rig.interrupt);
    }
}

static void expect(struct bytes expected) {
    uint8_t result[UPD765_RESULT_BYTES];
    size_t count = 0;
    assert_int_equal(await_request() & 0xf0, 0xd0);
    while (upd765_read_status(&rig.fdc) & DIO) {
        result[count++] = upd765_read_data(&rig.fdc, rig.now);
    }
    assert_int_equal(count, expected.size <= 2 ? expected.size : UPD765_RESULT_BYTES);
    assert_memory_equal(result, expected.data, expected.size);
}

static void seek(uint8_t cylinder) {
    SEND(0x0f, 0, cylinder);
    pass(2000 * MS);
    SEND(0x08);
    EXPECT(0x20, cylinder);
}

static void wire(void) {
    event_queue_init(&rig.events);
    upd765_init(&rig.fdc, (struct upd765_wiring){NULL, note_interrupt, dma, {&rig.drives[0], &rig.drives[1]}},
                &rig.events, CLOCK_HZ);
}

/* Drive 0 turns with the disk, and drive 1 is empty. */
static void start(struct floppy_disk *disk, bool is_polled) {
    floppy_disk_destroy(rig.drives[0].disk);
    memset(&rig, 0, sizeof rig);
    wire();
    for (unsigned i = 0; i < 2; i++) {
        floppy_drive_init(&rig.drives[i], CLOCK_HZ, 80);
        floppy_drive_run_motor(&rig.drives[i], 0, NEVER);
    }
    floppy_drive_insert(&rig.drives[0], disk, 0);
    upd765_reset(&rig.fdc, 0);
    pass(1000 * MS);
    SEND(0x08);
    EXPECT(0xc0, 0);
    SEND(0x03, 0xdf, 0x02 + is_polled);
}

/* Each sector is filled with its place in the raw image. */
static struct floppy_disk *numbered_disk(void) {
    struct buffer raw = {0};
    for (unsigned sector = 0; sector < 64; sector++) {
        buffer_fill(&raw, sector, 256);
    }
    struct floppy_disk *disk = disk_format_create(disk_formats, buffer_bytes(&raw));
    buffer_free(&raw);
    return disk;
}

TEST(an_idle_chip_has_no_events_and_nothing_to_report) {
    start(numbered_disk(), false);
    assert_true(rig.events.next_due == NEVER);
    assert_false(rig.interrupt);
    SEND(0x08);
    EXPECT(0x80);
    SEND(0x1f);
    assert_false(rig.interrupt);
    EXPECT(0x80);
    assert_int_equal(upd765_read_data(&rig.fdc, rig.now), 0xff);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x80);
}

TEST(reset_reports_each_ready_drive) {
    start(numbered_disk(), false);
    SEND(0x46, 0, 0);
    upd765_set_inputs(&rig.fdc, (struct upd765_inputs){.reset = true}, rig.now);
    pass(10 * MS);
    assert_false(rig.interrupt);
    upd765_set_inputs(&rig.fdc, (struct upd765_inputs){.force_ready = true}, rig.now);
    pass(10 * MS);
    for (uint8_t unit = 0; unit < 4; unit++) {
        assert_true(rig.interrupt);
        SEND(0x08);
        EXPECT(0xc0 + unit, 0);
    }
    assert_false(rig.interrupt);
}

TEST(seeks_take_their_steps_and_recalibrate_gives_up_after_77) {
    start(numbered_disk(), false);
    SEND(0x0f, 0, 79);
    pass(79 * 6 * MS - 1);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x81);
    assert_false(rig.interrupt);
    pass(1);
    assert_true(rig.interrupt);
    SEND(0x08);
    EXPECT(0x20, 79);
    for (int attempt = 0; attempt < 2; attempt++) {
        SEND(0x07, 0);
        pass(1000 * MS);
        SEND(0x08);
        EXPECT(attempt == 0 ? 0x70 : 0x20, 0);
        SEND(0x04, 4);
        EXPECT(attempt == 0 ? 0x24 : 0x34);
    }
    SEND(0x0f, 1, 5);
    SEND(0x08);
    EXPECT(0x69, 0);
    seek(255);
    assert_int_equal(rig.drives[0].cylinder, 82);
}

TEST(terminal_count_ends_normally_and_names_the_next_sector) {
    start(numbered_disk(), false);
    seek(1);
    rig.dma_count = 300;
    SEND(0x46, 4, 1, 1, 3, 1, 16, 0x20, 0xff);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x10);
    await_request();
    assert_true(rig.interrupt);
    EXPECT(0x04, 0, 0, 1, 1, 5, 1);
    assert_false(rig.interrupt);
    assert_memory_equal(rig.memory + 255, ((uint8_t[]){50, 51}), 2);

    rig.dma_count = 256;
    SEND(0x46, 0, 1, 0, 16, 1, 16, 0x20, 0xff);
    EXPECT(0, 0, 0, 2, 0, 1, 1);
    SEND(0xc6, 0, 1, 0, 16, 1, 16, 0x20, 0xff);
    EXPECT(0, 0, 0, 1, 1, 1, 1);
    rig.dma_count = 17 * 256;
    SEND(0xc6, 0, 1, 0, 16, 1, 16, 0x20, 0xff);
    EXPECT(0x04, 0, 0, 2, 0, 1, 1);
    assert_int_equal(rig.memory[rig.dma_count - 1], 63);
}

TEST(polled_bytes_come_at_the_data_rate_and_end_past_the_last_sector) {
    start(numbered_disk(), true);
    SEND(0x46, 0, 0, 0, 7, 1, 7, 0x20, 0xff);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x70);
    assert_int_equal(await_request(), 0xf0);
    uint64_t first_at = rig.now;
    serve(256);
    assert_int_equal(rig.now - first_at, 255 * BYTE_TIME);
    EXPECT(0x40, 0x80, 0);
    assert_int_equal(rig.memory[255], 6);

    SEND(0x45, 0, 0, 0, 9, 1, 16, 0x20, 0xff);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x30);
    assert_int_equal(await_request(), 0xb0);
    serve(10);
    upd765_terminal_count(&rig.fdc, rig.now);
    EXPECT(0, 0, 0, 0, 0, 10, 1);
    SEND(0x46, 0, 0, 0, 9, 1, 9, 0x20, 0xff);
    serve(SIZE_MAX);
    EXPECT(0x40, 0x80, 0);
    assert_memory_equal(rig.memory + 9, ((uint8_t[]){6, 0}), 2);
}

TEST(a_byte_that_is_not_served_is_an_overrun) {
    start(numbered_disk(), true);
    SEND(0x46, 0, 0, 0, 1, 1, 16, 0x20, 0xff);
    await_request();
    pass(BYTE_TIME - 1);
    assert_int_equal(upd765_read_status(&rig.fdc), 0xf0);
    pass(1);
    EXPECT(0x40, 0x10, 0, 0, 0, 1);
    SEND(0x03, 0xdf, 0x02);
    SEND(0x46, 0, 0, 0, 1, 1, 16, 0x20, 0xff);
    EXPECT(0x40, 0x10, 0);
}

TEST(failed_searches_say_why) {
    start(numbered_disk(), false);
    uint64_t started_at = rig.now;
    SEND(0x46, 0, 0, 0, 17, 1, 17, 0x20, 0xff);
    EXPECT(0x40, 0x04, 0, 0, 0, 17, 1);
    assert_in_range(rig.now - started_at, TURN, 2 * TURN);
    SEND(0x46, 0, 5, 0, 1, 1, 1, 0x20, 0xff);
    EXPECT(0x40, 0x04, 0x10);
    SEND(0x46, 4, 0, 0, 1, 1, 1, 0x20, 0xff);
    EXPECT(0x44, 0x04, 0);
    SEND(0x06, 0, 0, 0, 1, 1, 1, 0x20, 0xff);
    EXPECT(0x40, 0x01, 0);
    SEND(0x46, 1, 0, 0, 1, 1, 1, 0x20, 0xff);
    EXPECT(0x49, 0, 0);
    floppy_disk_protect(rig.drives[0].disk, true);
    rig.dma_count = 256;
    SEND(0x45, 0, 0, 0, 1, 1, 1, 0x20, 0xff);
    EXPECT(0x40, 0x02, 0);
    assert_int_equal(rig.moved, 0);
    SEND(0x04, 0);
    EXPECT(0x70);
    upd765_set_inputs(&rig.fdc, (struct upd765_inputs){.fast_clock = true}, rig.now);
    SEND(0x4a, 0);
    EXPECT(0x40, 0x01, 0);
}

TEST(marks_on_the_disk_show_in_the_status) {
    start(odd_disk(), false);
    rig.dma_count = sizeof rig.memory;
    SEND(0x06, 0, 0, 0, 1, 0, 2, 7, 10);
    EXPECT(0x40, 0x80, 0);
    assert_int_equal(rig.moved, 20);
    seek(1);
    SEND(0x46, 0, 1, 0, 1, 1, 4, 0x20, 0xff);
    EXPECT(0, 0, 0x40, 1, 0, 2);
    assert_int_equal(rig.moved, 512);
    SEND(0x66, 0, 1, 0, 1, 1, 4, 0x20, 0xff);
    EXPECT(0x40, 0x20, 0x60, 1, 0, 3);
    assert_int_equal(rig.moved, 512);
    assert_int_equal(rig.memory[256], 3);
    SEND(0x46, 0, 1, 0, 4, 1, 4, 0x20, 0xff);
    EXPECT(0x40, 0x01, 0x01);
    SEND(0x46, 0, 1, 0, 9, 1, 9, 0x20, 0xff);
    EXPECT(0x40, 0x04, 0x12);
    SEND(0x49, 0, 1, 0, 3, 1, 4, 0x20, 0xff);
    EXPECT(0x40, 0x80, 0);
    SEND(0x4c, 0, 1, 0, 2, 1, 4, 0x20, 0xff);
    EXPECT(0x40, 0x80, 0);
    assert_int_equal(rig.moved, 768);
}

TEST(a_formatted_track_keeps_its_ids_in_order) {
    for (int is_polled = 0; is_polled <= 1; is_polled++) {
        start(floppy_disk_create(), is_polled);
        const uint8_t ids[] = {9, 1, 3, 2, 9, 1, 1, 2, 9, 1, 2, 2};
        memcpy(rig.memory, ids, sizeof ids);
        rig.dma_count = sizeof ids;
        SEND(0x4d, 4, 2, 3, 0x20, 0x77);
        serve(is_polled ? SIZE_MAX : 0);
        EXPECT(0x04, 0, 0);
        assert_int_equal(rig.now % TURN, 0);
        for (unsigned i = 0; i < 4; i++) {
            SEND(0x4a, 4);
            EXPECT(0x04, 0, 0, 9, 1, ids[i % 3 * 4 + 2], 2);
        }
        rig.dma_count = 512;
        SEND(0x46, 4, 9, 1, 2, 2, 2, 0x20, 0xff);
        serve(is_polled ? SIZE_MAX : 0);
        EXPECT(is_polled ? 0x44 : 0x04, is_polled ? 0x80 : 0, 0);
        assert_int_equal(rig.memory[511], 0x77);
    }
}

TEST(read_track_goes_by_position) {
    start(numbered_disk(), false);
    rig.dma_count = sizeof rig.memory;
    SEND(0x42, 0, 0, 0, 1, 1, 3, 0x20, 0xff);
    EXPECT(0x40, 0x84, 0);
    assert_int_equal(rig.moved, 768);
    assert_memory_equal(((uint8_t[]){rig.memory[0], rig.memory[256], rig.memory[512]}),
                        ((uint8_t[]){0, 8, 1}), 3);
}

TEST(scans_stop_at_the_first_sector_that_satisfies_them) {
    start(numbered_disk(), false);
    rig.dma_count = sizeof rig.memory;
    memset(rig.memory, 5, sizeof rig.memory);
    rig.memory[5 * 256] = 0xff;
    SEND(0x51, 0, 0, 0, 1, 1, 16, 0x20, 1);
    EXPECT(0, 0, 0x08, 0, 0, 6);
    SEND(0x51, 0, 0, 0, 1, 1, 15, 0x20, 2);
    EXPECT(0, 0, 0x04);
    SEND(0x59, 0, 0, 0, 2, 1, 16, 0x20, 1);
    EXPECT(0, 0, 0, 0, 0, 2);
    SEND(0x5d, 0, 0, 0, 1, 1, 15, 0x20, 2);
    EXPECT(0, 0, 0, 0, 0, 7);
}

TEST(changes_of_the_drive_are_reported) {
    start(numbered_disk(), true);
    floppy_drive_reinsert(&rig.drives[0]);
    upd765_drives_changed(&rig.fdc, rig.now);
    SEND(0x08);
    EXPECT(0xc0, 0);

    SEND(0x45, 0, 0, 0, 1, 1, 1, 0x20, 0xff);
    serve(100);
    floppy_drive_insert(&rig.drives[0], numbered_disk(), rig.now);
    uint64_t revision = floppy_drive_revision(&rig.drives[0]);
    upd765_drives_changed(&rig.fdc, rig.now);
    EXPECT(0xc8, 0, 0);
    assert_int_equal(floppy_drive_revision(&rig.drives[0]), revision);

    floppy_drive_run_motor(&rig.drives[0], rig.now, rig.now + TURN);
    upd765_drives_changed(&rig.fdc, rig.now);
    pass(TURN);
    SEND(0x08);
    EXPECT(0xc8, 0);

    upd765_set_inputs(&rig.fdc, (struct upd765_inputs){.force_ready = true}, rig.now);
    SEND(0x4a, 0);
    pass(10 * TURN);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x70);
    floppy_drive_run_motor(&rig.drives[0], rig.now, NEVER);
    upd765_drives_changed(&rig.fdc, rig.now);
    EXPECT(0, 0, 0);
}

static bool reload(uint32_t *damage) {
    struct buffer saved = {0};
    struct failure failure;
    struct state saver = state_saver(&saved);
    upd765_transfer(&rig.fdc, &saver);
    if (damage) {
        size_t offset = next_random(damage) % saved.size;
        saved.data[offset] = next_random(damage);
    }
    wire();
    struct state loader = state_loader(buffer_bytes(&saved), &failure);
    upd765_transfer(&rig.fdc, &loader);
    buffer_free(&saved);
    return !loader.failed && event_queue_is_current(&rig.events, rig.now);
}

TEST(a_transfer_goes_on_after_saving_and_loading) {
    start(odd_disk(), true);
    seek(1);
    SEND(0x46, 0, 1, 0, 1, 1, 1, 0x20, 0xff);
    serve(100);
    assert_true(reload(NULL));
    serve(SIZE_MAX);
    EXPECT(0x40, 0x80, 0);
    assert_int_equal(rig.moved, 256);
    assert_int_equal(rig.memory[200], 201);
}

TEST(random_commands_and_damaged_states_leave_a_chip_that_a_reset_cures) {
    static const uint8_t likely[] = {0, 0, 0, 1, 1, 1, 2, 4, 16, 0x45, 0x46, 0xc6, 0x42, 0x4d, 0x51, 0xff};
    uint32_t seed = 1;
    start(odd_disk(), true);
    for (unsigned step = 0; step < 200000; step++) {
        unsigned choice = next_random(&seed) % 1000;
        rig.dma_count = sizeof rig.memory;
        rig.moved %= sizeof rig.memory;
        if (choice < 500) {
            uint32_t value = next_random(&seed);
            upd765_write_data(&rig.fdc, choice < 100 ? value : likely[value % COUNT_OF(likely)], rig.now);
        } else if (choice < 750) {
            upd765_read_data(&rig.fdc, rig.now);
        } else if (choice < 985) {
            pass(rig.events.next_due > rig.now ? MIN(rig.events.next_due - rig.now, TURN) : 0);
        } else if (choice < 988) {
            upd765_terminal_count(&rig.fdc, rig.now);
        } else if (choice < 992) {
            unsigned bits = next_random(&seed);
            upd765_set_inputs(
                &rig.fdc, (struct upd765_inputs){bits % 11 == 0, bits % 7 == 0, bits % 3 == 0, bits % 5 == 0},
                rig.now);
        } else if (!reload(&seed)) {
            wire();
        }
    }
    upd765_set_inputs(&rig.fdc, (struct upd765_inputs){0}, rig.now);
    upd765_reset(&rig.fdc, rig.now);
    pass(TURN);
    assert_int_equal(upd765_read_status(&rig.fdc), 0x80);
    assert_true(upd765_interrupt(&rig.fdc));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_chip_has_no_events_and_nothing_to_report),
        cmocka_unit_test(reset_reports_each_ready_drive),
        cmocka_unit_test(seeks_take_their_steps_and_recalibrate_gives_up_after_77),
        cmocka_unit_test(terminal_count_ends_normally_and_names_the_next_sector),
        cmocka_unit_test(polled_bytes_come_at_the_data_rate_and_end_past_the_last_sector),
        cmocka_unit_test(a_byte_that_is_not_served_is_an_overrun),
        cmocka_unit_test(failed_searches_say_why),
        cmocka_unit_test(marks_on_the_disk_show_in_the_status),
        cmocka_unit_test(a_formatted_track_keeps_its_ids_in_order),
        cmocka_unit_test(read_track_goes_by_position),
        cmocka_unit_test(scans_stop_at_the_first_sector_that_satisfies_them),
        cmocka_unit_test(changes_of_the_drive_are_reported),
        cmocka_unit_test(a_transfer_goes_on_after_saving_and_loading),
        cmocka_unit_test(random_commands_and_damaged_states_leave_a_chip_that_a_reset_cures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
