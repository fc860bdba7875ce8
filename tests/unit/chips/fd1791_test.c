/* What the comparison with MAME leaves out: odd disks, whole tracks, lost data and interrupts. */
#include <string.h>

#include "core/base/state.h"
#include "core/chips/fd1791.h"
#include "tests/support/disks.h"
#include "tests/support/unit.h"

enum { CLOCK_HZ = 3000000, MS = CLOCK_HZ / 1000, TURN = 200 * MS, BYTE_TIME = 96 };
enum { RESTORE = 0x08, SEEK = 0x18, VERIFY = 0x04, READ = 0x80, WRITE = 0xa0, READ_ADDRESS = 0xc0 };
enum { INTERRUPT = 0xd0, READ_TRACK = 0xe0, WRITE_TRACK = 0xf0 };

static struct event_queue events;
static struct fd1791 fdc;
static struct floppy_drive drive;
static uint64_t now;
static uint8_t memory[8192];
static size_t moved;

static void pass(uint64_t cycles) {
    now += cycles;
    event_queue_fire(&events, now);
}

static void give(uint8_t command) {
    fd1791_write(&fdc, FD1791_STATUS_COMMAND, command, now);
}

static uint8_t status(void) {
    return fd1791_read(&fdc, FD1791_STATUS_COMMAND, now);
}

/* Moves bytes to or from `memory` until the command ends or `limit` have moved. */
static void serve(size_t limit) {
    bool writes = (fdc.command & 0xe0) == WRITE || fdc.command >= WRITE_TRACK;
    for (moved = 0; !fdc.intrq && moved < limit; pass(BYTE_TIME / 2)) {
        if (fdc.drq && writes) {
            fd1791_write(&fdc, FD1791_DATA, memory[moved++], now);
        } else if (fdc.drq) {
            memory[moved++] = fd1791_read(&fdc, FD1791_DATA, now);
        }
    }
}

static uint8_t run(uint8_t command, uint8_t sector) {
    fd1791_write(&fdc, FD1791_SECTOR, sector, now);
    give(command);
    serve(sizeof memory);
    return status();
}

static void wait_for_end(void) {
    while (!fdc.intrq) {
        pass(BYTE_TIME);
    }
}

/* The head is on cylinder 1 of odd_disk. */
static int set_up(void **fixture) {
    (void)fixture;
    now = 0;
    drive = (struct floppy_drive){.disk = odd_disk()};
    event_queue_init(&events);
    floppy_drive_init(&drive, CLOCK_HZ, 40);
    floppy_drive_run_motor(&drive, 0, NEVER);
    fd1791_init(&fdc, CLOCK_HZ, &events);
    fd1791_select(&fdc, &drive, 0, now);
    pass(2 * TURN);
    fd1791_write(&fdc, FD1791_DATA, 1, now);
    return run(SEEK | VERIFY, 0) & FD1791_NOT_FOUND;
}

static int tear_down(void **fixture) {
    (void)fixture;
    floppy_disk_destroy(drive.disk);
    return 0;
}

TEST(faults_of_a_disk_show_in_the_status) {
    assert_int_equal(run(READ, 1), 0);
    assert_int_equal(moved, 256);
    assert_int_equal(memory[7], 8);
    assert_int_equal(run(READ, 2), FD1791_DELETED);
    assert_int_equal(run(READ, 3), FD1791_CRC_ERROR);
    uint64_t start = now;
    assert_int_equal(run(READ, 4), FD1791_NOT_FOUND);
    assert_in_range(now - start, 4 * TURN, 5 * TURN + BYTE_TIME);
    assert_int_equal(run(WRITE, 4), 0);
    assert_int_equal(run(READ, 4), 0);
    fdc.track = 0xff;
    assert_int_equal(run(READ, 0xc1), 0);
    assert_int_equal(moved, 1024);
    assert_int_equal(run(RESTORE | VERIFY, 0) & ~FD1791_INDEX,
                     FD1791_NOT_FOUND | FD1791_TRACK_0 | FD1791_HEAD_LOADED);
}

TEST(a_protected_or_missing_disk_ends_a_command_at_once) {
    floppy_disk_protect(drive.disk, true);
    uint64_t start = now;
    assert_int_equal(run(WRITE, 1), FD1791_PROTECTED);
    assert_int_equal(run(WRITE_TRACK, 1), FD1791_PROTECTED);
    fd1791_select(&fdc, NULL, 0, now);
    assert_int_equal(run(READ_TRACK, 1), FD1791_NOT_READY);
    assert_int_equal(now, start);
    assert_int_equal(run(RESTORE | 1, 1), FD1791_NOT_READY | FD1791_HEAD_LOADED | FD1791_NOT_FOUND);
    assert_int_equal((now - start) / MS, 255 * 12);
    pass(15 * TURN);
    assert_false(status() & FD1791_HEAD_LOADED);
}

TEST(bytes_that_come_late_are_lost) {
    fdc.sector = 1;
    give(WRITE);
    wait_for_end();
    assert_int_equal(status() & ~FD1791_DATA_REQUEST, FD1791_LOST_DATA);
    assert_int_equal(run(READ, 1), 0);
    assert_int_equal(memory[100], 101);
    give(WRITE);
    serve(100);
    wait_for_end();
    assert_int_equal(status(), FD1791_LOST_DATA);
    assert_int_equal(run(READ, 1), 0);
    assert_memory_equal(memory + 98, ((uint8_t[]){99, 100, 0, 0}), 4);
    give(READ);
    wait_for_end();
    assert_int_equal(status(), FD1791_LOST_DATA | FD1791_DATA_REQUEST);
}

TEST(an_aborted_write_spoils_its_sector_and_a_new_disk_gets_none_of_it) {
    fdc.sector = 1;
    give(WRITE);
    serve(100);
    give(INTERRUPT);
    assert_false(fdc.intrq || status() & FD1791_BUSY);
    assert_int_equal(run(READ, 1), FD1791_CRC_ERROR);
    give(WRITE);
    serve(100);
    floppy_drive_insert(&drive, odd_disk(), now);
    fd1791_select(&fdc, &drive, 0, now);
    assert_true(status() & FD1791_CRC_ERROR);
    pass(TURN);
    assert_int_equal(run(READ, 1), 0);
}

TEST(force_interrupt_watches_index_and_ready) {
    give(INTERRUPT | 4);
    for (unsigned turn = 0; turn < 3; turn++) {
        wait_for_end();
        assert_true(status() & FD1791_INDEX);
        assert_false(fdc.intrq);
    }
    give(INTERRUPT | 2);
    pass(2 * TURN);
    assert_false(fdc.intrq);
    floppy_drive_run_motor(&drive, now, now);
    fd1791_select(&fdc, &drive, 0, now);
    assert_true(fdc.intrq);
    give(INTERRUPT | 1);
    floppy_drive_run_motor(&drive, now, NEVER);
    fd1791_select(&fdc, &drive, 0, now);
    assert_false(fdc.intrq);
    pass(2 * TURN);
    assert_true(fdc.intrq);
    give(INTERRUPT | 8);
    status();
    assert_true(fdc.intrq);
    give(INTERRUPT);
    status();
    assert_false(fdc.intrq);
}

static uint8_t *lay(uint8_t *at, unsigned count, uint8_t byte) {
    return (uint8_t *)memset(at, byte, count) + count;
}

static uint8_t *lay_sector(uint8_t *at, uint8_t number, uint8_t mark, unsigned size) {
    const uint8_t id[] = {0xf5, 0xf5, 0xf5, 0xfe, 0, 0, number, 2, 0xf7};
    at = (uint8_t *)memcpy(lay(at, 12, 0), id, sizeof id) + sizeof id;
    at = lay(lay(lay(lay(at, 22, 0x4e), 12, 0), 3, 0xf5), 1, mark);
    return lay(lay(lay(at, size, number), 1, 0xf7), 50, 0x4e);
}

TEST(a_formatted_track_reads_back_with_the_known_crc) {
    /* The ID of the first sector of every IBM PC disk, whose CRC is well known. */
    static const uint8_t first_id[] = {0xa1, 0xa1, 0xa1, 0xfe, 0, 0, 1, 2, 0xca, 0x6f};
    memset(memory, 0x4e, sizeof memory);
    lay_sector(lay_sector(lay_sector(memory + 80, 1, 0xfb, 512), 19, 0xf8, 512), 7, 0xfb, 256);
    assert_int_equal(run(WRITE_TRACK, 0), 0);
    assert_int_equal(moved, 6250 - 6);

    assert_int_equal(run(READ_ADDRESS, 9), 0);
    assert_memory_equal(memory, first_id + 4, 6);
    assert_int_equal(fdc.sector, 0);
    fdc.track = 0;
    assert_int_equal(run(READ, 19), FD1791_DELETED);
    assert_int_equal(memory[511], 19);
    assert_int_equal(run(READ, 7), FD1791_CRC_ERROR);

    assert_int_equal(run(READ_TRACK, 0), 0);
    assert_int_equal(moved, 6250);
    const uint8_t *id = memchr(memory, 0xa1, moved);
    assert_memory_equal(id, first_id, sizeof first_id);
    assert_memory_equal(id + sizeof first_id + 22 + 11, ((uint8_t[]){0, 0xa1, 0xa1, 0xa1, 0xfb, 1}), 6);
}

TEST(any_accesses_leave_a_state_that_loads) {
    uint32_t seed = 1791;
    for (unsigned i = 0; i < 3000; i++) {
        uint32_t value = next_random(&seed);
        fd1791_write(&fdc, value % 4, value & 4 ? value >> 8 : (value >> 8) % 4, now);
        pass(next_random(&seed) % (1U << next_random(&seed) % 21));
        if (value % 16 == 0) {
            for (size_t j = 0; j < sizeof memory; j++) {
                memory[j] = 0xf5 + next_random(&seed) % 16;
            }
            serve(fdc.phase == FD1791_IDLE ? 0 : next_random(&seed) % sizeof memory);
        }
        struct buffer saved = {0};
        struct failure failure;
        struct state saver = state_saver(&saved);
        fd1791_transfer(&fdc, &saver);
        struct state loader = state_loader(buffer_bytes(&saved), &failure);
        fd1791_transfer(&fdc, &loader);
        assert_false(loader.failed);
        buffer_free(&saved);
    }
}

#define ON_DISK(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_DISK(faults_of_a_disk_show_in_the_status),
        ON_DISK(a_protected_or_missing_disk_ends_a_command_at_once),
        ON_DISK(bytes_that_come_late_are_lost),
        ON_DISK(an_aborted_write_spoils_its_sector_and_a_new_disk_gets_none_of_it),
        ON_DISK(force_interrupt_watches_index_and_ready),
        ON_DISK(a_formatted_track_reads_back_with_the_known_crc),
        ON_DISK(any_accesses_leave_a_state_that_loads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
