#include "core/media/cpm_watch.h"

#include <string.h>

#include "core/base/state.h"
#include "core/media/cpm_directory.h"

/* The directory accounts for the blocks of these entries, so the watch need not. */
static void forget_listed(struct cpm_watch *watch, const struct disk_format *format, struct bytes sector) {
    for (size_t offset = 0; offset < sector.size; offset += sizeof(struct cpm_entry)) {
        struct cpm_entry entry;
        memcpy(&entry, sector.data + offset, sizeof entry);
        cpm_entry_put_blocks(&entry, format, &watch->unlisted, false);
        cpm_entry_put_blocks(&entry, format, &watch->freed, false);
    }
}

void cpm_watch_note_write(struct cpm_watch *watch, const struct floppy_disk *disk, struct sector_place place,
                          struct bytes data) {
    const struct disk_format *format = disk_format_detect(disk, NULL);
    int sector = format ? disk_format_sector_at(format, place) : -1;
    if (sector < 0) {
        return;
    }
    unsigned block = sector * disk_format_sector_size(format) / format->block_size;
    watch->is_writing = block >= disk_format_directory_blocks(format);
    if (!watch->is_writing) {
        /* The old entries count too: a file that was updated in place may be being erased. */
        const struct floppy_track *track = disk->tracks[place.track_index];
        int index = floppy_track_find(track, place.number);
        uint8_t old[SECTOR_MAX_BYTES];
        floppy_track_read(track, index, old);
        forget_listed(watch, format, (struct bytes){old, sector_size(track->sectors[index].id)});
        forget_listed(watch, format, data);
    } else if (block < disk_format_blocks(format)) {
        cpm_block_set_put(&watch->unlisted, block, true);
    }
}

void cpm_watch_transfer(struct cpm_watch *watch, struct state *state) {
    state_array(state, "unlisted_blocks", &watch->unlisted, sizeof watch->unlisted);
    state_array(state, "freed_blocks", &watch->freed, sizeof watch->freed);
    state_bool(state, "writing", &watch->is_writing);
}
