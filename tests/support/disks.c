#include "tests/support/disks.h"

uint32_t next_random(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 8;
}

void append_random(struct buffer *buffer, size_t size, uint32_t seed) {
    while (size-- > 0) {
        buffer_append_u8(buffer, next_random(&seed) >> 8);
    }
}

struct floppy_disk *blank_disk(const char *format_name) {
    struct failure failure;
    return disk_format_create(disk_format_find(format_name, &failure), (struct bytes){0});
}

static void add_sector(struct track_builder *builder, struct sector_id id, uint8_t marks) {
    uint8_t *data = track_builder_add(builder, id, marks, FLOPPY_FILLER);
    for (unsigned i = 0; marks != SECTOR_NO_DATA && i < sector_size(id); i++) {
        data[i] = id.number + i;
    }
}

struct floppy_disk *odd_disk(void) {
    struct floppy_disk *disk = floppy_disk_create();
    struct track_builder builder;
    track_builder_start(&builder, (struct floppy_recording){0});
    for (uint8_t number = 0; number < 3; number++) {
        add_sector(&builder, (struct sector_id){0, 0, number, 0}, 0);
    }
    floppy_disk_set_track(disk, floppy_track_index(0, 0), track_builder_finish(&builder));

    track_builder_start(&builder, (struct floppy_recording){.is_mfm = true});
    add_sector(&builder, (struct sector_id){1, 0, 1, 1}, 0);
    add_sector(&builder, (struct sector_id){1, 0, 2, 1}, SECTOR_DELETED);
    add_sector(&builder, (struct sector_id){1, 0, 3, 1}, SECTOR_DATA_ERROR);
    add_sector(&builder, (struct sector_id){1, 0, 4, 1}, SECTOR_NO_DATA);
    add_sector(&builder, (struct sector_id){0xff, 1, 0xc1, 3}, 0);
    floppy_disk_set_track(disk, floppy_track_index(1, 0), track_builder_finish(&builder));
    floppy_disk_set_track(disk, floppy_track_index(3, 1), track_builder_finish(&builder));
    return disk;
}
