/* Raw images: the sectors in order of cylinder, side and number, and nothing that says which format it is. */
#include <string.h>

#include "core/base/memory.h"
#include "core/media/cpm_directory.h"
#include "core/media/cpm_volume.h"
#include "core/media/image_codecs.h"

/* The signs that an image has a format. Each outweighs all that follow it together. */
enum sign {
    SIGN_FILES = 16,
    SIGN_FULL_SIZE = 8,
    SIGN_NO_HOLES = 4, /* Read with the wrong skew or block numbers, directory or files have holes. */
    SIGN_ENDS_WITH_DIRECTORY = 2, /* As mkfs.cpm makes it. */
    SIGN_SOUND_DIRECTORY = 1,
};

enum { PREFERENCES = 16 };

static bool has_holes(const struct cpm_entry *entry, const struct disk_format *format) {
    uint32_t size = cpm_entry_end(entry) - cpm_entry_start(entry, format);
    for (unsigned slot = 0; slot < cpm_entry_slots(format); slot++) {
        if ((cpm_entry_block(entry, format, slot) != 0) != (slot * format->block_size < size)) {
            return true;
        }
    }
    return false;
}

static unsigned directory_signs(struct bytes file, const struct disk_format *format) {
    struct floppy_disk *disk = disk_format_create(format, file);
    struct cpm_directory directory;
    struct failure ignored;
    bool is_sound = cpm_directory_read(&directory, disk, format, &ignored) &&
                    cpm_directory_check(&directory, NULL, &ignored);
    floppy_disk_destroy(disk);
    bool has_files = false, any_has_holes = is_sound && directory.entries[0].letters[0] == FLOPPY_FILLER;
    bool has_foreign_entries = false;
    unsigned free_entries = 0;
    for (unsigned i = 0; is_sound && i < format->directory_entries; i++) {
        const struct cpm_entry *entry = &directory.entries[i];
        free_entries += entry->user == CPM_FREE_ENTRY;
        has_foreign_entries |= cpm_entry_is_foreign(entry);
        if (cpm_entry_is_file(entry)) {
            has_files = true;
            any_has_holes |= has_holes(entry, format);
        }
    }
    if (has_files && has_foreign_entries) {
        return SIGN_SOUND_DIRECTORY; /* They may be files' data, read with the wrong format. */
    }
    if (has_files) {
        return SIGN_SOUND_DIRECTORY | SIGN_FILES | (any_has_holes ? 0 : SIGN_NO_HOLES);
    }
    return free_entries == format->directory_entries ? SIGN_SOUND_DIRECTORY : 0;
}

static unsigned signs_of(struct bytes file, const struct disk_format *format) {
    size_t system_size = disk_format_system_size(format);
    if (file.size > disk_format_size(format) || file.size <= system_size ||
        file.size % CPM_RECORD_SIZE != 0) {
        return 0;
    }
    unsigned signs =
        directory_signs(file, format) | (file.size == disk_format_size(format) ? SIGN_FULL_SIZE : 0);
    if (signs == 0) {
        return 0;
    }
    size_t track_size = (size_t)format->sectors * disk_format_sector_size(format);
    size_t directory_size = format->directory_entries * sizeof(struct cpm_entry);
    if (file.size - system_size == (directory_size + track_size - 1) / track_size * track_size) {
        signs |= SIGN_ENDS_WITH_DIRECTORY;
    }
    return signs;
}

/* Decides between formats with the same signs: the earlier in the list, the higher. */
static unsigned preference(const struct disk_format *format, const char *const *preferred) {
    for (unsigned i = 0; preferred && preferred[i] && i < PREFERENCES; i++) {
        if (strcmp(preferred[i], format->name) == 0) {
            return PREFERENCES - 1 - i;
        }
    }
    return 0;
}

static bool have_same_layout(const struct disk_format *a, const struct disk_format *b) {
    return disk_format_size(a) == disk_format_size(b) &&
           disk_format_system_size(a) == disk_format_system_size(b) && a->block_size == b->block_size &&
           a->directory_entries == b->directory_entries && a->skew == 1 && b->skew == 1;
}

const struct disk_format *raw_recognise(struct bytes file, const char *const *preferred,
                                        struct failure *failure) {
    const struct disk_format *best = NULL, *rival = NULL;
    unsigned best_score = 0;
    for (const struct disk_format *format = disk_formats; format->name; format++) {
        unsigned score = signs_of(file, format) * PREFERENCES;
        if (score == 0) {
            continue;
        }
        score += preference(format, preferred);
        if (score > best_score) {
            best = format;
            best_score = score;
            rival = NULL;
        } else if (score == best_score && !have_same_layout(best, format)) {
            rival = format;
        }
    }
    if (!best) {
        failure_set(
            failure, FAILURE_INVALID,
            "not a disk image: it is no IMD, EDSK or TD0 file, and its %zu bytes are no raw image of a known "
            "format%s",
            file.size, file.size % CPM_RECORD_SIZE ? ", or a truncated one" : "");
    } else if (rival) {
        failure_set(failure, FAILURE_INVALID, "this short raw image could be %s or %s; name its format",
                    best->name, rival->name);
    }
    return rival ? NULL : best;
}

static uint8_t first_number(const struct floppy_track *track) {
    uint8_t first = UINT8_MAX;
    for (unsigned i = 0; i < track->sector_count; i++) {
        first = MIN(first, track->sectors[i].id.number);
    }
    return first;
}

/* Gives what the track has that a raw image cannot hold, or NULL. */
static const char *write_track(const struct floppy_track *track, const struct floppy_track *model,
                               struct buffer *file) {
    static const char differs[] = "is laid out differently from the first track";
    if (!track) {
        return "is not formatted";
    }
    if (track->sector_count != model->sector_count) {
        return differs;
    }
    for (unsigned i = 0; i < track->sector_count; i++) {
        int index = floppy_track_find(track, first_number(model) + i);
        if (index < 0 || track->sectors[index].id.size_code != model->sectors[0].id.size_code) {
            return differs;
        }
        if (track->sectors[index].marks) {
            return "has a deleted or faulty sector";
        }
        floppy_track_read(track, index, buffer_extend(file, sector_size(track->sectors[index].id)));
    }
    return NULL;
}

bool raw_write(const struct floppy_disk *disk, struct buffer *file, struct failure *failure) {
    unsigned heads = floppy_disk_heads(disk);
    for (unsigned i = 0; i < MAX(floppy_disk_cylinders(disk) * heads, 1); i++) {
        unsigned track_index = floppy_track_index(i / heads, i % heads);
        const char *fault = write_track(disk->tracks[track_index], disk->tracks[0], file);
        if (fault) {
            return image_cannot_hold(failure, "a raw image", track_index, fault, "IMD");
        }
    }
    return true;
}
