#include <string.h>

#include "core/base/state.h"
#include "core/media/archive.h"
#include "core/media/cpm_volume.h"
#include "core/media/disk_image.h"
#include "core/media/floppy_drive.h"
#include "core/media/lzhuf.h"
#include "core/media/zip_writer.h"
#include "tests/support/disks.h"
#include "tests/support/unit.h"

static struct failure failure;

static void assert_refused(struct bytes file, const char *cause) {
    assert_null(disk_image_read(file, NULL, &failure));
    assert_non_null(strstr(failure.message, cause));
}

TEST(copies_share_tracks_until_one_is_written) {
    struct floppy_disk *disk = blank_disk("alphatronic-pc");
    struct floppy_disk *copy = floppy_disk_copy(disk);
    uint8_t data[256] = {1, 2, 3};
    floppy_disk_write(disk, 7, 3, data, 0);
    for (unsigned i = 0; i < 80; i++) {
        assert_int_equal(disk->tracks[i] == copy->tracks[i], i != 7);
        assert_null(copy->tracks[i]->data);
    }
    assert_false(floppy_disk_equal(disk, copy));
    floppy_track_read(copy->tracks[7], 3, data);
    floppy_disk_write(disk, 7, 3, data, 0);
    assert_true(floppy_disk_equal(disk, copy));
    floppy_disk_destroy(disk);
    floppy_disk_destroy(copy);
}

TEST(a_drive_counts_changes_and_gives_index_pulses) {
    struct floppy_drive drive = {0};
    floppy_drive_init(&drive, 6000000, 77);
    floppy_drive_insert(&drive, blank_disk("alphatronic-pc"), 0);
    uint64_t revision = floppy_drive_revision(&drive);
    floppy_drive_insert(&drive, blank_disk("ibm-3740"), 0);
    assert_int_equal(floppy_drive_revision(&drive), revision + 1);
    floppy_drive_write_sector(&drive, 0, 0, (struct bytes){(uint8_t[128]){0}, 128}, 0);
    assert_int_equal(floppy_drive_revision(&drive), revision + 2);

    floppy_drive_run_motor(&drive, 0, 3500000);
    const uint64_t edges[] = {1500000, 2000000, 2020000, 3000000, 3020000, 3500000, NEVER};
    uint64_t now = 0;
    for (unsigned i = 0; now != NEVER; i++) {
        assert_int_equal(floppy_drive_at_index(&drive, now), now == 2000000 || now == 3000000);
        now = floppy_drive_index_changes_at(&drive, now);
        assert_true(now == edges[i]);
    }
    floppy_drive_insert(&drive, NULL, 0);
}

TEST(saved_state_imd_and_edsk_keep_every_id_and_mark) {
    struct floppy_disk *disk = odd_disk();
    for (enum disk_image_type type = DISK_IMAGE_IMD; type <= DISK_IMAGE_EDSK; type++) {
        struct buffer file = {0};
        floppy_disk_set_label(disk, type == DISK_IMAGE_IMD ? "Übungen" : "");
        assert_true(disk_image_write(disk, type, &file, &failure));
        struct floppy_disk *again = disk_image_read(buffer_bytes(&file), NULL, &failure);
        assert_true(again && floppy_disk_equal(disk, again));
        assert_refused((struct bytes){file.data, file.size - 1}, "truncated");
        floppy_disk_destroy(again);
        buffer_free(&file);
    }
    struct buffer saved = {0};
    floppy_disk_protect(disk, true);
    floppy_disk_set_label(disk, "a\nb\xff");
    assert_string_equal(disk->label, "a?b?");
    struct state saver = state_saver(&saved);
    floppy_disk_save(disk, &saver);
    struct state loader = state_loader(buffer_bytes(&saved), &failure);
    struct floppy_disk *again = floppy_disk_load(&loader);
    assert_true(again && floppy_disk_equal(disk, again));
    floppy_disk_destroy(again);
    floppy_disk_destroy(disk);
    buffer_free(&saved);
}

TEST(hfe_keeps_every_id_and_mark) {
    struct floppy_disk *disk = odd_disk();
    floppy_disk_write(disk, 0, 1, (uint8_t[128]){0xfe, 0xa1, 0xfb}, SECTOR_ID_ERROR);
    struct buffer file = {0};
    assert_true(disk_image_write(disk, DISK_IMAGE_HFE, &file, &failure));
    struct floppy_disk *again = disk_image_read(buffer_bytes(&file), NULL, &failure);
    assert_true(again && floppy_disk_equal(disk, again));
    floppy_disk_destroy(again);
    floppy_disk_destroy(disk);
    buffer_free(&file);
}

TEST(a_stated_format_outlasts_saving_and_ends_with_formatting) {
    struct buffer raw = {0}, saved = {0};
    buffer_fill(&raw, FLOPPY_FILLER, 100000);
    append_random(&raw, 409600 - raw.size, 1);
    struct floppy_disk *disk = disk_image_read(buffer_bytes(&raw), NULL, &failure);
    assert_null(disk_format_detect(disk, NULL));
    floppy_disk_destroy(disk);
    const struct disk_format *format = disk_format_find("prof80-400", &failure);
    disk = disk_image_read_as(
        buffer_bytes(&raw), &(struct format_choice){format->name, NULL, (const char *[]){format->name, NULL}},
        &failure);
    assert_false(disk->is_protected);
    struct state state = state_saver(&saved);
    floppy_disk_save(disk, &state);
    state = state_loader(buffer_bytes(&saved), &failure);
    struct floppy_drive drive = {.disk = floppy_disk_load(&state)};
    struct cpm_volume volume;
    assert_true(cpm_volume_open(&volume, drive.disk, &failure));
    assert_ptr_equal(volume.format, format);
    floppy_drive_write_track(&drive, 0, NULL);
    assert_false(cpm_volume_open(&volume, drive.disk, &failure));
    assert_non_null(strstr(failure.message, "foreign"));
    floppy_disk_destroy(drive.disk);
    floppy_disk_destroy(disk);
    buffer_free(&raw);
    buffer_free(&saved);
}

TEST(the_stored_form_of_a_track_stays_readable) {
    const uint8_t encoded[] = {1, 2, 5, 1, 9, 1, 0x81, 0xe5, 5, 1, 10, 0, 0x82, 0x33};
    struct floppy_track *track;
    assert_false(floppy_track_decode((struct bytes){encoded, sizeof encoded - 1}, &track));
    assert_true(floppy_track_decode((struct bytes){encoded, sizeof encoded}, &track));
    assert_true(track->recording.is_mfm && !track->recording.is_fast);
    assert_int_equal(track->size, 384);
    assert_int_equal(track->sectors[floppy_track_find(track, 10)].marks, SECTOR_DATA_ERROR);
    struct buffer again = {0};
    floppy_track_encode(track, &again);
    assert_true(bytes_equal(buffer_bytes(&again), (struct bytes){encoded, sizeof encoded}));
    floppy_track_release(track);
    buffer_free(&again);
}

TEST(a_type_that_would_lose_something_is_refused) {
    struct floppy_disk *disk = blank_disk("ibm-3740");
    struct buffer file = {0};
    floppy_disk_write(disk, 10, 0, (uint8_t[128]){0}, SECTOR_ID_ERROR);
    assert_false(disk_image_write(disk, DISK_IMAGE_RAW, &file, &failure));
    assert_non_null(strstr(failure.message, "cylinder 5, side 0 has a deleted or faulty sector"));
    assert_false(disk_image_write(disk, DISK_IMAGE_IMD, &file, &failure));
    assert_true(disk_image_write(disk, DISK_IMAGE_EDSK, &file, &failure));
    floppy_disk_destroy(disk);
    buffer_free(&file);
}

static void assert_recognised(struct bytes file, const char *const *preferred, const char *name) {
    struct floppy_disk *disk = disk_image_read(file, preferred, &failure);
    assert_non_null(disk);
    assert_string_equal(disk_format_detect(disk, &failure)->name, name);
    floppy_disk_destroy(disk);
}

TEST(a_short_raw_image_is_known_by_its_directory) {
    struct buffer content = {0}, file = {0};
    append_random(&content, 5000, 1);
    for (const struct disk_format *format = disk_formats; format->source == FORMAT_OWN; format++) {
        struct cpm_volume volume = {.disk = blank_disk(format->name), .format = format};
        file.size = 0;
        assert_true(cpm_volume_put(&volume, "A", buffer_bytes(&content), false, &failure));
        assert_true(disk_image_write(volume.disk, DISK_IMAGE_RAW, &file, &failure));
        bool has_twin = strcmp(format->name, "prof80-800-1024") == 0;
        assert_recognised((struct bytes){file.data, format->is_hard ? 73728 : 40960},
                          has_twin ? (const char *[]){format->name, NULL} : NULL, format->name);
        floppy_disk_destroy(volume.disk);
    }
    file.size = 0;
    buffer_fill(&file, FLOPPY_FILLER, 40960);
    assert_refused(buffer_bytes(&file), "name its format");
    assert_recognised(buffer_bytes(&file), (const char *[]){"prof80-400", "ibm-3740", NULL}, "prof80-400");
    assert_refused((struct bytes){file.data, 40000}, "truncated");
    content.size = 0;
    append_random(&content, 40960, 2);
    assert_refused(buffer_bytes(&content), "not a disk image");
    assert_refused((struct bytes){0}, "empty");
    buffer_free(&content);
    buffer_free(&file);
}

static void read_damaged_copies(struct bytes file, unsigned count) {
    unsigned refused = 0;
    uint32_t seed = 7;
    for (unsigned round = 0; round < count; round++) {
        struct buffer damaged = {0};
        buffer_append(&damaged, file.data, file.size);
        for (unsigned i = 0; i <= round % 4; i++) {
            size_t offset = next_random(&seed) % (i == 0 && file.size > 400 ? 400 : file.size);
            damaged.data[offset] = next_random(&seed);
        }
        failure.message[0] = '\0';
        struct floppy_disk *disk = disk_image_read(buffer_bytes(&damaged), NULL, &failure);
        assert_true(disk || failure.message[0]);
        refused += !disk;
        for (enum disk_image_type type = 0; disk && type <= DISK_IMAGE_RAW; type++) {
            disk_image_write(disk, type, &damaged, &failure);
        }
        floppy_disk_destroy(disk);
        buffer_free(&damaged);
    }
    assert_in_range(refused, 1, count - 1);
}

TEST(damaged_images_are_read_or_refused_with_a_reason) {
    struct floppy_disk *disk = odd_disk();
    struct buffer file = {0}, zip = {0};
    for (enum disk_image_type type = DISK_IMAGE_IMD; type <= DISK_IMAGE_EDSK; type++) {
        file.size = 0;
        assert_true(disk_image_write(disk, type, &file, &failure));
        read_damaged_copies(buffer_bytes(&file), 2000);
    }
    struct archive archive = {0};
    archive_add(&archive, "disk.dsk", buffer_bytes(&file));
    assert_true(archive_write_zip(&archive, 0, &zip, &failure));
    read_damaged_copies(buffer_bytes(&zip), 500);

    /* One track with a sector of word runs, one of blocks, and one that has no data. */
    const uint8_t td0[] = {'T', 'D', 0,    0xc6, 0x15, 0,    1, 0x80, 0,    2,    0xee, 0x23, 0,    0,
                           2,   0,   0,    0,    0,    0,    0, 0,    'H',  'i',  3,    0,    0,    0,
                           0,   0,   1,    1,    4,    0x76, 5, 0,    1,    0x80, 0,    0xe5, 0xe5, 0,
                           0,   2,   1,    2,    0x76, 11,   0, 2,    0,    4,    0xe5, 0xe5, 0xe5, 0xe5,
                           1,   126, 0xe5, 0xe5, 0,    0,    3, 1,    0x20, 0,    0xff};
    struct floppy_disk *small = disk_image_read((struct bytes){td0, sizeof td0}, NULL, &failure);
    assert_non_null(small);
    assert_string_equal(small->label, "Hi");
    const struct floppy_sector *sectors = small->tracks[0]->sectors;
    assert_memory_equal(((uint8_t[]){sectors[0].marks, sectors[1].marks, sectors[2].marks}),
                        ((uint8_t[]){SECTOR_DELETED, SECTOR_DATA_ERROR, SECTOR_NO_DATA}), 3);
    read_damaged_copies((struct bytes){td0, sizeof td0}, 2000);
    floppy_disk_destroy(small);
    floppy_disk_destroy(disk);
    archive_free(&archive);
    buffer_free(&file);
    buffer_free(&zip);
}

TEST(any_bits_unpack_within_the_limit) {
    struct buffer packed = {0}, output = {0};
    append_random(&packed, 200000, 3);
    lzhuf_unpack(buffer_bytes(&packed), 300000, &output);
    assert_in_range(output.size, 300001, 300060);
    buffer_free(&packed);
    buffer_free(&output);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_share_tracks_until_one_is_written),
        cmocka_unit_test(a_drive_counts_changes_and_gives_index_pulses),
        cmocka_unit_test(saved_state_imd_and_edsk_keep_every_id_and_mark),
        cmocka_unit_test(hfe_keeps_every_id_and_mark),
        cmocka_unit_test(a_stated_format_outlasts_saving_and_ends_with_formatting),
        cmocka_unit_test(the_stored_form_of_a_track_stays_readable),
        cmocka_unit_test(a_type_that_would_lose_something_is_refused),
        cmocka_unit_test(a_short_raw_image_is_known_by_its_directory),
        cmocka_unit_test(damaged_images_are_read_or_refused_with_a_reason),
        cmocka_unit_test(any_bits_unpack_within_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
