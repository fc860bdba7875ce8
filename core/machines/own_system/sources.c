#include "core/machines/own_system/sources.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/base/memory.h"
#include "core/media/cpm_files.h"
#include "core/media/disk_image.h"

enum { LARGEST_PROGRAM = 0x10000, MOST_IMAGES = 64 };

/* Without those that work only on their maker's hardware, such as SYSGEN and COPYSYS. */
static const char *const *const tool_names[CPM_VERSION_COUNT] = {
    [CPM_2] = CHOICES("ASM.COM", "DDT.COM", "DUMP.COM", "ED.COM", "LOAD.COM", "PIP.COM", "STAT.COM",
                      "SUBMIT.COM", "XSUB.COM"),
    [CPM_3] = CHOICES("DATE.COM", "DEVICE.COM", "DIR.COM", "DUMP.COM", "ED.COM", "ERASE.COM", "GENCOM.COM",
                      "GET.COM", "HELP.COM", "HELP.HLP", "HEXCOM.COM", "HIST.UTL", "INITDIR.COM", "LIB.COM",
                      "LINK.COM", "MAC.COM", "PATCH.COM", "PIP.COM", "PUT.COM", "RENAME.COM", "RMAC.COM",
                      "SAVE.COM", "SET.COM", "SETDEF.COM", "SHOW.COM", "SID.COM", "SUBMIT.COM", "TRACE.UTL",
                      "TYPE.COM", "XREF.COM"),
};

enum cpm_version system_part_version(enum system_part part) {
    return part == PART_MOVCPM ? CPM_2 : CPM_3;
}

static bool is_among(const char *const *names, const char *name) {
    while (*names && strcasecmp(*names, name) != 0) {
        names++;
    }
    return *names != NULL;
}

/* Returns the version that the file is a part of, or CPM_UNSTATED. */
static enum cpm_version take_part(struct system_sources *sources, struct bytes file) {
    struct movable_code code;
    enum system_part part = system_part_recognise(file, &code);
    if (part == PART_COUNT) {
        return CPM_UNSTATED;
    }
    if (sources->parts[part].size == 0) {
        buffer_append(&sources->parts[part], file.data, file.size);
    }
    return system_part_version(part);
}

/* Both versions have a PIP, so files that lie beside one version's parts are not the other's. */
static void take_collection(struct system_sources *sources, const struct archive *files) {
    bool shows[CPM_VERSION_COUNT] = {0};
    for (size_t index = 0; index < files->count; index++) {
        const struct archive_member *file = &files->members[index];
        shows[take_part(sources, buffer_bytes(&file->content))] = true;
        shows[CPM_3] |= strcasecmp(file->name, "CPM3.SYS") == 0;
    }
    for (enum cpm_version version = CPM_2; version <= CPM_3; version++) {
        bool is_other = !shows[version] && (shows[CPM_2] || shows[CPM_3]);
        for (size_t i = 0; !is_other && i < files->count; i++) {
            if (is_among(tool_names[version], files->members[i].name)) {
                archive_add(&sources->tools[version], files->members[i].name,
                            buffer_bytes(&files->members[i].content));
            }
        }
    }
}

/* A file that cannot be read is passed over: old disks have bad sectors in files that nobody needs. */
static void take_volume(struct system_sources *sources, const struct cpm_volume *volume,
                        const struct cpm_listing *listing) {
    struct archive files = {0};
    for (const struct cpm_file *file = listing->files; file < listing->files + listing->count; file++) {
        char name[CPM_NAME_TEXT_SIZE];
        struct buffer content = {0};
        struct failure ignored;
        cpm_name_text(&file->name, name);
        if (file->size <= 2 * LARGEST_PROGRAM && cpm_volume_get(volume, name, &content, &ignored)) {
            archive_take(&files, cpm_name_without_area(name), &content);
        }
        buffer_free(&content);
    }
    take_collection(sources, &files);
    archive_free(&files);
}

static bool take_image(struct system_sources *sources, struct bytes file, struct failure *failure) {
    struct disk_image image;
    struct cpm_volume volume;
    struct cpm_listing *listing = allocate(sizeof *listing);
    bool is_disk = disk_image_open(&image, file, &(struct format_choice){0}, failure) &&
                   disk_image_volume(&image, &volume, failure) && cpm_volume_list(&volume, listing, failure);
    if (is_disk) {
        take_volume(sources, &volume, listing);
    }
    free(listing);
    disk_image_close(&image);
    return is_disk;
}

struct unpacking {
    struct system_sources *sources;
    struct archive files;
    unsigned images;
};

static bool take_member(void *context, const struct unpacked_file *file, struct failure *failure) {
    (void)failure;
    struct unpacking *unpacking = context;
    struct failure ignored;
    bool may_be_image = file->content.size > LARGEST_PROGRAM && unpacking->images++ < MOST_IMAGES;
    if (!may_be_image || !take_image(unpacking->sources, file->content, &ignored)) {
        archive_add(&unpacking->files, file->name, file->content);
    }
    return true;
}

bool system_sources_add(struct system_sources *sources, const char *name, struct bytes file,
                        struct failure *failure) {
    if (take_part(sources, file) != CPM_UNSTATED || take_image(sources, file, failure)) {
        return true;
    }
    if (archive_is_known(file)) {
        struct unpacking unpacking = {.sources = sources};
        bool is_unpacked = archive_unpack(name, file, take_member, &unpacking, failure);
        take_collection(sources, &unpacking.files);
        archive_free(&unpacking.files);
        return is_unpacked;
    }
    if (file.size > 2 * LARGEST_PROGRAM) {
        return failure_prefix(failure, "%s", name); /* It was meant as an image. */
    }
    archive_add(&sources->loose, name, file);
    return true;
}

void system_sources_free(struct system_sources *sources) {
    for (size_t i = 0; i < PART_COUNT; i++) {
        buffer_free(&sources->parts[i]);
    }
    for (size_t i = 0; i < CPM_VERSION_COUNT; i++) {
        archive_free(&sources->tools[i]);
    }
    archive_free(&sources->loose);
}
