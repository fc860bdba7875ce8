#include "core/media/disk_image.h"

#include <string.h>
#include <strings.h>

#include "core/base/memory.h"
#include "core/media/archive.h"
#include "core/media/image_codecs.h"

static const struct image_type {
    const char *name, *ending, *title;
    bool (*recognise)(struct bytes file);
    bool (*read)(struct bytes file, struct floppy_disk *disk, struct failure *failure);
} types[] = {
    [DISK_IMAGE_IMD] = {"imd", ".imd", "IMD", imd_recognise, imd_read},
    [DISK_IMAGE_EDSK] = {"edsk", ".dsk", "EDSK", edsk_recognise, edsk_read},
    [DISK_IMAGE_RAW] = {"raw", ".img", "raw", NULL, NULL},
    [DISK_IMAGE_TD0] = {"td0", ".td0", "TD0", td0_recognise, td0_read},
};

struct request {
    const char *const *formats;
    const struct disk_format *raw_format;
    struct disk_image_origin *origin;
};

/* Converters often record a default rate and mode, with which no controller would find a sector. */
static void correct_recording(struct floppy_disk *disk) {
    const struct disk_format *format = disk_format_detect(disk, NULL);
    for (unsigned i = 0; format && i < FLOPPY_MAX_TRACKS; i++) {
        if (disk_format_fits_track(format, disk->tracks[i])) {
            disk->tracks[i]->recording = format->recording;
        } else if (disk->tracks[i]) {
            disk->tracks[i]->recording.is_fast = format->recording.is_fast;
        }
    }
}

static struct floppy_disk *read_typed(struct bytes file, const struct image_type *type,
                                      struct failure *failure) {
    struct floppy_disk *disk = floppy_disk_create();
    struct failure fault;
    if (!type->read(file, disk, &fault)) {
        failure_set(failure, fault.kind, "the %s image %s", type->title, fault.message);
        floppy_disk_destroy(disk);
        return NULL;
    }
    correct_recording(disk);
    return disk;
}

static struct floppy_disk *read_plain(struct bytes file, const struct request *request,
                                      struct failure *failure) {
    for (enum disk_image_type type = 0; type < COUNT_OF(types); type++) {
        if (types[type].recognise && types[type].recognise(file)) {
            request->origin->type = type;
            if (type == DISK_IMAGE_IMD && !request->origin->was_packed) {
                buffer_append(&request->origin->comment, file.data, imd_header(file).size);
            }
            return read_typed(file, &types[type], failure);
        }
    }
    request->origin->type = DISK_IMAGE_RAW;
    const struct disk_format *format = request->raw_format;
    if (format && file.size > disk_format_size(format)) {
        failure_set(failure, FAILURE_INVALID, "the raw image has %zu bytes, more than the %zu of %s",
                    file.size, disk_format_size(format), format->name);
        return NULL;
    }
    format = format ? format : raw_recognise(file, request->formats, failure);
    return format ? disk_format_create(format, file) : NULL;
}

/* An image often comes with notes and photographs, so members that are no image are passed over. */
static struct floppy_disk *read_only_image(const struct archive *archive, const struct request *request,
                                           struct failure *failure) {
    struct floppy_disk *found = NULL;
    const char *found_name = NULL;
    size_t largest_size = 0;
    failure_set(failure, FAILURE_INVALID, "the zip file holds no disk image");
    for (size_t i = 0; i < archive->count; i++) {
        const struct archive_member *member = &archive->members[i];
        struct failure fault;
        struct floppy_disk *disk = read_plain(buffer_bytes(&member->content), request, &fault);
        if (disk && found) {
            failure_set(failure, FAILURE_INVALID,
                        "the zip file holds several disk images, %s and %s; unpack it and choose one",
                        found_name, member->name);
            floppy_disk_destroy(disk);
            floppy_disk_destroy(found);
            return NULL;
        }
        if (disk) {
            found = disk;
            found_name = member->name;
        } else if (member->content.size > largest_size) {
            largest_size = member->content.size;
            failure_set(failure, fault.kind, "the zip file holds no usable disk image: %s: %s", member->name,
                        fault.message);
        }
    }
    return found;
}

struct floppy_disk *disk_image_read_as(struct bytes file, const char *const *formats,
                                       const struct disk_format *raw_format, struct disk_image_origin *origin,
                                       struct failure *failure) {
    struct disk_image_origin own_origin = {0};
    struct request request = {formats, raw_format, origin ? origin : &own_origin};
    request.origin->was_packed = archive_is_zip(file) || archive_is_gzip(file);
    struct floppy_disk *disk = NULL;
    struct archive archive = {0};
    struct buffer unpacked = {0};
    if (file.size == 0) {
        failure_set(failure, FAILURE_INVALID, "not a disk image: it is empty");
    } else if (file.size > DISK_IMAGE_MAX_SIZE) {
        failure_set(failure, FAILURE_TOO_LARGE, "a disk image can have at most %d KB",
                    DISK_IMAGE_MAX_SIZE / 1024);
    } else if (!request.origin->was_packed) {
        disk = read_plain(file, &request, failure);
    } else if (archive_is_zip(file)) {
        if (archive_read_zip(&archive, file, DISK_IMAGE_MAX_SIZE, failure)) {
            disk = read_only_image(&archive, &request, failure);
        }
    } else if (archive_read_gzip(file, DISK_IMAGE_MAX_SIZE, &unpacked, failure)) {
        disk = read_plain(buffer_bytes(&unpacked), &request, failure);
    }
    archive_free(&archive);
    buffer_free(&unpacked);
    buffer_free(&own_origin.comment);
    return disk;
}

struct floppy_disk *disk_image_read(struct bytes file, const char *const *formats, struct failure *failure) {
    return disk_image_read_as(file, formats, NULL, NULL, failure);
}

bool disk_image_write_back(const struct floppy_disk *disk, const struct disk_image_origin *origin,
                           struct buffer *file, struct failure *failure) {
    if (origin->was_packed || origin->type == DISK_IMAGE_TD0) {
        return failure_set(failure, FAILURE_CONFLICT, "a %s image can only be read; convert it to IMD first",
                           origin->was_packed ? "packed" : "TD0");
    }
    if (origin->type == DISK_IMAGE_IMD) {
        return imd_write(disk, buffer_bytes(&origin->comment), file, failure);
    }
    return (origin->type == DISK_IMAGE_EDSK ? edsk_write : raw_write)(disk, file, failure);
}

bool disk_image_write(const struct floppy_disk *disk, enum disk_image_type type, struct buffer *file,
                      struct failure *failure) {
    return disk_image_write_back(disk, &(struct disk_image_origin){.type = type}, file, failure);
}

bool disk_image_type_parse(enum disk_image_type *type, const char *name, struct failure *failure) {
    for (*type = 0; *type < DISK_IMAGE_TD0; (*type)++) {
        if (strcasecmp(name, types[*type].name) == 0 || strcasecmp(name, types[*type].ending + 1) == 0) {
            return true;
        }
    }
    return failure_set(failure, FAILURE_INVALID, "images are written as imd, edsk or raw, not as \"%.40s\"",
                       name);
}

const char *disk_image_ending(enum disk_image_type type) {
    return types[type].ending;
}
