#include "core/media/disk_format.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

enum { DIRECTORY_ENTRY_SIZE = 32 };

/* configs/diskdefs and configs/libdskrc say the same for cpmtools and libdsk. */
/* clang-format off */
const struct disk_format disk_formats[] = {
    /* recording, cylinders, heads, sectors, size code, interleave, skew, system tracks, block, entries */
    {"alphatronic-pc", "alphatronic PC and double-sided P2, 320 KB",
     {.is_mfm = true},  40, 2, 16, 1, 2, 1, 4, 2048, 128},
    {"alphatronic-p2-160", "alphatronic P2, single-sided, 160 KB",
     {.is_mfm = true},  40, 1, 16, 1, 2, 1, 2, 1024, 64},
    {"prof80-800", "PROF-80, 80 cylinders, 800 KB",
     {.is_mfm = true},  80, 2, 10, 2, 2, 1, 4, 2048, 128},
    {"prof80-800-1024", "PROF-80, 80 cylinders, 800 KB in sectors of 1024 bytes",
     {.is_mfm = true},  80, 2,  5, 3, 2, 1, 4, 2048, 128},
    {"prof80-400", "PROF-80, 40 cylinders, 400 KB",
     {.is_mfm = true},  40, 2, 10, 2, 2, 1, 4, 2048, 128},
    {"ibm-3740", "standard 8-inch, single density, 250 KB",
     {.is_fast = true}, 77, 1, 26, 0, 1, 6, 2, 1024, 64},
    {0},
};
/* clang-format on */

const struct disk_format *disk_format_find(const char *name, struct failure *failure) {
    struct buffer names = {0};
    for (const struct disk_format *format = disk_formats; format->name; format++) {
        if (strcmp(format->name, name) == 0) {
            buffer_free(&names);
            return format;
        }
        buffer_printf(&names, "%s%s", names.size ? ", " : "", format->name);
    }
    failure_set(failure, FAILURE_INVALID, "there is no disk format \"%.40s\"; choose from %s", name,
                buffer_text(&names));
    buffer_free(&names);
    return NULL;
}

bool disk_format_fits_track(const struct disk_format *format, const struct floppy_track *track) {
    return track && track->sector_count == format->sectors &&
           track->size == format->sectors * disk_format_sector_size(format);
}

const struct disk_format *disk_format_detect(const struct floppy_disk *disk, struct failure *failure) {
    int cylinders = floppy_disk_cylinders(disk);
    unsigned heads = floppy_disk_heads(disk);
    const struct disk_format *best = NULL;
    for (const struct disk_format *format = disk_formats; format->name; format++) {
        const struct floppy_track *track = disk->tracks[disk_format_place(format, 0).track_index];
        if (format->heads == heads && disk_format_fits_track(format, track) &&
            cylinders <= format->cylinders + FLOPPY_MAX_CYLINDERS - 80 &&
            (!best || abs(format->cylinders - cylinders) < abs(best->cylinders - cylinders))) {
            best = format;
        }
    }
    if (!best && failure) {
        const struct floppy_track *track = disk->tracks[floppy_track_index(cylinders / 2, 0)];
        if (track) {
            failure_set(failure, FAILURE_INVALID,
                        "no known disk format has %d cylinders, %u side%s and %u sectors of %u bytes",
                        cylinders, heads, heads > 1 ? "s" : "", track->sector_count,
                        sector_size(track->sectors[0].id));
        } else {
            failure_set(failure, FAILURE_INVALID, "the disk is not formatted");
        }
    }
    return best;
}

unsigned disk_format_sector_size(const struct disk_format *format) {
    return 128U << format->size_code;
}

static size_t track_size(const struct disk_format *format) {
    return (size_t)format->sectors * disk_format_sector_size(format);
}

size_t disk_format_size(const struct disk_format *format) {
    return track_size(format) * format->cylinders * format->heads;
}

size_t disk_format_system_size(const struct disk_format *format) {
    return track_size(format) * format->system_tracks;
}

unsigned disk_format_blocks(const struct disk_format *format) {
    return (disk_format_size(format) - disk_format_system_size(format)) / format->block_size;
}

unsigned disk_format_directory_blocks(const struct disk_format *format) {
    return format->directory_entries * DIRECTORY_ENTRY_SIZE / format->block_size;
}

/* Where the nth of `count` lands when they are laid round a circle `step` apart, moving on by one
 * whenever the place is taken. Both interleave and skew are defined in this way. */
static unsigned spread(unsigned n, unsigned step, unsigned count) {
    unsigned per_round = 1;
    while (per_round * step % count != 0) {
        per_round++;
    }
    return (n * step + n / per_round) % count;
}

struct sector_place disk_format_place(const struct disk_format *format, unsigned sector) {
    unsigned track = format->system_tracks + sector / format->sectors;
    return (struct sector_place){floppy_track_index(track / format->heads, track % format->heads),
                                 1 + spread(sector % format->sectors, format->skew, format->sectors)};
}

int disk_format_sector_at(const struct disk_format *format, struct sector_place place) {
    unsigned head = place.track_index % 2;
    int track = (int)(place.track_index / 2 * format->heads + head) - format->system_tracks;
    for (unsigned i = 0; track >= 0 && head < format->heads && i < format->sectors; i++) {
        if (1 + spread(i, format->skew, format->sectors) == place.number) {
            return track * format->sectors + i;
        }
    }
    return -1;
}

struct floppy_disk *disk_format_create(const struct disk_format *format, struct bytes raw) {
    uint8_t numbers[TRACK_MAX_SECTORS] = {0};
    for (unsigned i = 0; i < format->sectors; i++) {
        numbers[spread(i, format->interleave, format->sectors)] = i + 1;
    }
    size_t size = disk_format_sector_size(format);
    struct floppy_disk *disk = floppy_disk_create();
    struct track_builder builder;
    for (unsigned track = 0; track < (unsigned)format->cylinders * format->heads; track++) {
        struct sector_id id = {track / format->heads, track % format->heads, 0, format->size_code};
        track_builder_start(&builder, format->recording);
        for (unsigned i = 0; i < format->sectors; i++) {
            id.number = numbers[i];
            uint8_t *data = track_builder_add(&builder, id, 0, FLOPPY_FILLER);
            size_t offset = track * track_size(format) + (id.number - 1) * size;
            if (offset < raw.size) {
                memcpy(data, raw.data + offset, MIN(size, raw.size - offset));
            }
        }
        floppy_disk_set_track(disk, floppy_track_index(id.cylinder, id.head), track_builder_finish(&builder));
    }
    return disk;
}
