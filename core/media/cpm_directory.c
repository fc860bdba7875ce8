#include "core/media/cpm_directory.h"

#include <string.h>

#include "core/media/cpm_volume.h"

enum {
    LABEL_ENTRY = 0x20, /* These two are CP/M 3's. */
    STAMPS_ENTRY = 0x21,
    MODULE_EXTENTS = 32,
    LAST_MODULE = 15,
    EXTENT_SIZE = CPM_EXTENT_RECORDS * CPM_RECORD_SIZE,
};

_Static_assert(sizeof(struct cpm_entry) == 32, "entries are read from the disk as they are");

bool cpm_entry_is_file(const struct cpm_entry *entry) {
    return entry->user <= CPM_LAST_USER;
}

bool cpm_entry_owns_blocks(const struct cpm_entry *entry) {
    return entry->user != CPM_FREE_ENTRY && entry->user != LABEL_ENTRY && entry->user != STAMPS_ENTRY;
}

bool cpm_entry_is_foreign(const struct cpm_entry *entry) {
    return entry->user > STAMPS_ENTRY && entry->user != CPM_FREE_ENTRY;
}

struct cpm_name cpm_entry_name(const struct cpm_entry *entry) {
    struct cpm_name name = {.user = entry->user};
    for (unsigned i = 0; i < CPM_NAME_LETTERS; i++) {
        name.letters[i] = entry->letters[i] & ~CPM_ATTRIBUTE;
    }
    return name;
}

static bool has_wide_map(const struct disk_format *format) {
    return disk_format_blocks(format) > 256;
}

unsigned cpm_entry_slots(const struct disk_format *format) {
    return has_wide_map(format) ? 8 : 16;
}

unsigned cpm_entry_block(const struct cpm_entry *entry, const struct disk_format *format, unsigned slot) {
    return has_wide_map(format) ? entry->map[2 * slot] | entry->map[2 * slot + 1] << 8 : entry->map[slot];
}

void cpm_entry_set_block(struct cpm_entry *entry, const struct disk_format *format, unsigned slot,
                         unsigned block) {
    if (has_wide_map(format)) {
        entry->map[2 * slot] = block;
        entry->map[2 * slot + 1] = block >> 8;
    } else {
        entry->map[slot] = block;
    }
}

static unsigned module_of(const struct cpm_entry *entry) {
    return entry->module & ~CPM_ATTRIBUTE;
}

static uint32_t last_extent_start(const struct cpm_entry *entry) {
    return (module_of(entry) * MODULE_EXTENTS + entry->extent) * EXTENT_SIZE;
}

uint32_t cpm_entry_start(const struct cpm_entry *entry, const struct disk_format *format) {
    uint32_t span = cpm_entry_slots(format) * format->block_size;
    return last_extent_start(entry) / span * span;
}

uint32_t cpm_entry_end(const struct cpm_entry *entry) {
    return last_extent_start(entry) + entry->records * CPM_RECORD_SIZE;
}

void cpm_entry_set_end(struct cpm_entry *entry, uint32_t end) {
    unsigned records = (end + CPM_RECORD_SIZE - 1) / CPM_RECORD_SIZE;
    unsigned extent = records > 0 ? (records - 1) / CPM_EXTENT_RECORDS : 0;
    entry->module = extent / MODULE_EXTENTS;
    entry->extent = extent % MODULE_EXTENTS;
    entry->records = records - extent * CPM_EXTENT_RECORDS;
}

void cpm_entry_put_blocks(const struct cpm_entry *entry, const struct disk_format *format,
                          struct cpm_block_set *set, bool is_member) {
    for (unsigned slot = 0; cpm_entry_owns_blocks(entry) && slot < cpm_entry_slots(format); slot++) {
        unsigned block = cpm_entry_block(entry, format, slot);
        if (block > 0 && block < disk_format_blocks(format)) {
            cpm_block_set_put(set, block, is_member);
        }
    }
}

/* The sector's index in its track; or -1 if it is missing or has one of the `fatal` marks. */
static int find_sector(const struct floppy_disk *disk, const struct disk_format *format,
                       struct sector_place place, uint8_t fatal, struct failure *failure) {
    const struct floppy_track *track = disk->tracks[place.track_index];
    int index = floppy_track_find(track, place.number);
    bool is_missing = index < 0 || track->sectors[index].id.size_code != format->size_code;
    if (is_missing || track->sectors[index].marks & fatal) {
        failure_set(failure, FAILURE_INVALID, "the disk is damaged: sector %u on cylinder %u, side %u %s",
                    place.number, place.track_index / 2, place.track_index % 2,
                    is_missing ? "is missing" : "cannot be read");
        return -1;
    }
    return index;
}

bool cpm_block_read(const struct floppy_disk *disk, const struct disk_format *format, unsigned block,
                    uint8_t *data, struct failure *failure) {
    unsigned size = disk_format_sector_size(format);
    for (unsigned offset = 0; offset < format->block_size; offset += size) {
        struct sector_place place = disk_format_place(format, (block * format->block_size + offset) / size);
        int index = find_sector(disk, format, place, SECTOR_ALL_MARKS & ~SECTOR_DELETED, failure);
        if (index < 0) {
            return false;
        }
        floppy_track_read(disk->tracks[place.track_index], index, data + offset);
    }
    return true;
}

bool cpm_block_write(struct floppy_disk *disk, const struct disk_format *format, unsigned block,
                     const uint8_t *data, struct failure *failure) {
    unsigned size = disk_format_sector_size(format);
    for (unsigned offset = 0; offset < format->block_size; offset += size) {
        struct sector_place place = disk_format_place(format, (block * format->block_size + offset) / size);
        int index = find_sector(disk, format, place, SECTOR_ID_ERROR, failure);
        if (index < 0) {
            return false;
        }
        floppy_disk_write(disk, place.track_index, index, data + offset, 0);
    }
    return true;
}

bool cpm_directory_read(struct cpm_directory *directory, const struct floppy_disk *disk,
                        const struct disk_format *format, struct failure *failure) {
    directory->format = format;
    memset(directory->entries, CPM_FREE_ENTRY, sizeof directory->entries);
    for (unsigned block = 0; block < disk_format_directory_blocks(format); block++) {
        if (!cpm_block_read(disk, format, block, (uint8_t *)directory->entries + block * format->block_size,
                            failure)) {
            return false;
        }
    }
    return true;
}

bool cpm_directory_write(const struct cpm_directory *directory, struct floppy_disk *disk,
                         struct failure *failure) {
    const struct disk_format *format = directory->format;
    for (unsigned block = 0; block < disk_format_directory_blocks(format); block++) {
        if (!cpm_block_write(disk, format, block,
                             (const uint8_t *)directory->entries + block * format->block_size, failure)) {
            return false;
        }
    }
    return true;
}

/* CP/M passes over foreign entries. But where they outnumber those of files and a label, they
 * are another system's data, which must not be taken for an empty disk. */
static bool has_few_foreign_entries(const struct cpm_directory *directory) {
    unsigned foreign = 0, allowed = 1;
    for (unsigned i = 0; i < directory->format->directory_entries; i++) {
        foreign += cpm_entry_is_foreign(&directory->entries[i]);
        allowed += cpm_entry_is_file(&directory->entries[i]);
    }
    return foreign <= allowed;
}

static bool is_plausible(const struct cpm_entry *entry, bool may_be_foreign) {
    if (!cpm_entry_is_file(entry)) {
        return may_be_foreign || !cpm_entry_is_foreign(entry);
    }
    struct cpm_name name = cpm_entry_name(entry);
    for (unsigned i = 0; i < CPM_NAME_LETTERS; i++) {
        if (name.letters[i] < ' ') {
            return false;
        }
    }
    return entry->extent < MODULE_EXTENTS && module_of(entry) <= LAST_MODULE &&
           entry->records <= CPM_EXTENT_RECORDS;
}

static bool check_blocks(const struct cpm_entry *entry, const struct disk_format *format,
                         const uint16_t *owners, struct failure *failure) {
    for (unsigned slot = 0; slot < cpm_entry_slots(format); slot++) {
        unsigned block = cpm_entry_block(entry, format, slot);
        bool is_outside = block < disk_format_directory_blocks(format) || block >= disk_format_blocks(format);
        if (block > 0 && (is_outside || owners[block] > 1)) {
            char text[CPM_NAME_TEXT_SIZE];
            struct cpm_name name = cpm_entry_name(entry);
            cpm_name_text(&name, text);
            return failure_set(failure, FAILURE_INVALID, "the directory is damaged: block %u of %s %s", block,
                               text, is_outside ? "lies outside the disk's data area" : "is used twice");
        }
    }
    return true;
}

bool cpm_directory_check(const struct cpm_directory *directory, const struct cpm_name *only,
                         struct failure *failure) {
    const struct disk_format *format = directory->format;
    bool may_be_foreign = has_few_foreign_entries(directory);
    uint16_t owners[DISK_FORMAT_MAX_BLOCKS] = {0};
    for (unsigned i = 0; i < format->directory_entries; i++) {
        const struct cpm_entry *entry = &directory->entries[i];
        for (unsigned slot = 0; cpm_entry_is_file(entry) && slot < cpm_entry_slots(format); slot++) {
            unsigned block = cpm_entry_block(entry, format, slot);
            if (block < DISK_FORMAT_MAX_BLOCKS) {
                owners[block]++;
            }
        }
    }
    for (unsigned i = 0; i < format->directory_entries; i++) {
        const struct cpm_entry *entry = &directory->entries[i];
        struct cpm_name name = cpm_entry_name(entry);
        if (only && cpm_name_compare(only, &name) != 0) {
            continue;
        }
        if (!is_plausible(entry, may_be_foreign)) {
            return failure_set(failure, FAILURE_INVALID,
                               "the directory is damaged, or is no CP/M directory: entry %u makes no sense",
                               i);
        }
        if (cpm_entry_is_file(entry) && !check_blocks(entry, format, owners, failure)) {
            return false;
        }
    }
    return true;
}

struct cpm_block_set cpm_directory_used_blocks(const struct cpm_directory *directory) {
    struct cpm_block_set used = {0};
    for (unsigned block = 0; block < disk_format_directory_blocks(directory->format); block++) {
        cpm_block_set_put(&used, block, true);
    }
    for (unsigned i = 0; i < directory->format->directory_entries; i++) {
        cpm_entry_put_blocks(&directory->entries[i], directory->format, &used, true);
    }
    return used;
}
