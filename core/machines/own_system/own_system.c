#include "core/machines/own_system/own_system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/embedded.h"
#include "core/base/memory.h"
#include "core/machines/own_system/sources.h"
#include "core/media/cpm_files.h"
#include "core/media/disk_image.h"

enum { PLACE_ADDRESS = 16, PAGE = 256 }; /* See core/firmware/include/place.inc. */

const char *const cpm_version_names[CPM_VERSION_COUNT] = {"", "2.2", "3"};

bool cpm_version_parse(enum cpm_version *version, const char *text, struct failure *failure) {
    for (*version = CPM_2; *version <= CPM_3; ++*version) {
        if (strcmp(text, cpm_version_names[*version]) == 0) {
            return true;
        }
    }
    return failure_refuse(failure, FAILURE_INVALID, "unknown_cpm_version",
                          "the version of CP/M is 2.2 or 3, not '%.20s'", text);
}

/* Our system disk NAME.imd that is nearest to the version, and the tracks NAME-own.bin that go with it. */
struct templates {
    const struct embedded_file *disk, *tracks;
};

static struct templates find_templates(const struct machine_config *config, enum cpm_version version) {
    struct machine_config nearest = *config;
    struct failure ignored;
    bool has_choice = machine_config_set(&nearest, "dos", version == CPM_3 ? "3" : "2", &ignored);
    bool has_banks = has_choice && !machine_config_is(config, "ram", "64");
    if (!IS_LISTED(config->type->drives, 0) || (version == CPM_3 && !has_banks)) {
        return (struct templates){0};
    }
    const char *usual = config->type->drives[0].stock, *chosen = machine_config_stock(&nearest, usual);
    const char *disk = chosen ? chosen : usual;
    char tracks[2 * FLOPPY_STOCK_NAME_SIZE];
    snprintf(tracks, sizeof tracks, "%.*s-own.bin", (int)(strlen(disk) - strlen(".imd")), disk);
    return (struct templates){embedded_find(firmware_files, disk), embedded_find(firmware_files, tracks)};
}

bool machine_can_run_cpm(const struct machine_config *config, enum cpm_version version) {
    return find_templates(config, version).tracks != NULL;
}

/* Appends the names of the version's parts that are missing, and returns how many are there. */
static unsigned survey(const struct system_sources *sources, enum cpm_version version,
                       struct buffer *missing) {
    unsigned count = 0;
    for (enum system_part part = 0; part < PART_COUNT; part++) {
        if (system_part_version(part) == version && sources->parts[part].size > 0) {
            count++;
        } else if (system_part_version(part) == version) {
            buffer_printf(missing, "%s%s", missing->size > 0 ? ", " : "", system_part_names[part]);
        }
    }
    return count;
}

static bool refuse_machine(const struct machine_config *config, enum cpm_version version,
                           struct failure *failure) {
    if (version == CPM_3) {
        return failure_refuse(failure, FAILURE_INVALID, "cpm3_needs_banks",
                              "CP/M 3 needs two banks of RAM, which this %s lacks", config->type->title);
    }
    return failure_refuse(failure, FAILURE_INVALID, "cpm_needs_ram_and_drive",
                          "CP/M needs a disk drive and RAM from address 0, which this %s lacks",
                          config->type->title);
}

static bool choose_version(const struct machine_config *config, const struct system_sources *sources,
                           enum cpm_version *version, struct failure *failure) {
    struct buffer missing[CPM_VERSION_COUNT] = {0};
    bool has_2 = survey(sources, CPM_2, &missing[CPM_2]) > 0;
    bool has_3 = survey(sources, CPM_3, &missing[CPM_3]) > 0;
    bool runs_3 = machine_can_run_cpm(config, CPM_3), is_chosen = false;
    bool is_open = *version == CPM_UNSTATED && runs_3 && has_2 == has_3;
    if (*version == CPM_UNSTATED) {
        *version = has_3 && (runs_3 || !has_2) ? CPM_3 : CPM_2;
    }
    if (!machine_can_run_cpm(config, *version)) {
        refuse_machine(config, machine_can_run_cpm(config, CPM_2) ? *version : CPM_2, failure);
    } else if (is_open && has_2) {
        failure_refuse(failure, FAILURE_INVALID, "two_cpm_versions",
                       "the files have parts of both CP/M 2.2 and CP/M 3, so name the version");
    } else if (is_open) {
        failure_refuse(failure, FAILURE_INVALID, "no_cpm_parts",
                       "the files have no part of CP/M: version 2.2 needs %s, and version 3 needs %s",
                       buffer_text(&missing[CPM_2]), buffer_text(&missing[CPM_3]));
    } else if (missing[*version].size > 0) {
        failure_refuse(failure, FAILURE_INVALID, "cpm_parts_missing", "missing for CP/M %s: %s",
                       cpm_version_names[*version], buffer_text(&missing[*version]));
    } else {
        is_chosen = true;
    }
    buffer_free(&missing[CPM_2]);
    buffer_free(&missing[CPM_3]);
    return is_chosen;
}

static uint8_t *find_place(struct buffer *tracks, const char *mark) {
    return memmem(tracks->data, tracks->size, mark, strlen(mark));
}

static uint8_t page_of(const uint8_t *place) {
    return place[PLACE_ADDRESS + 1];
}

static struct movable_code code_of(const struct system_sources *sources, enum system_part part) {
    struct movable_code code;
    system_part_recognise(buffer_bytes(&sources->parts[part]), &code);
    return code;
}

/* A disk may have the system twice, for machines with and without a hard disk. */
static void fill_in_cpm2(struct buffer *tracks, const struct system_sources *sources) {
    static const char mark[] = "PLACE FOR CPM2";
    struct movable_code system = code_of(sources, PART_MOVCPM);
    for (size_t at = 0; at + system.code.size <= tracks->size; at += CPM_RECORD_SIZE) {
        if (memcmp(tracks->data + at, mark, strlen(mark)) == 0) {
            system_part_move(system, page_of(tracks->data + at), NULL, tracks->data + at);
            at += system.code.size - CPM_RECORD_SIZE;
        }
    }
}

static void fill_in_cpm3(struct buffer *tracks, const struct system_sources *sources) {
    uint8_t *banked = find_place(tracks, "PLACE FOR BNK3"), *resident = find_place(tracks, "PLACE FOR RES3");
    struct movable_code resident_code = code_of(sources, PART_RESIDENT_BDOS);
    struct cpm3_pages pages = {page_of(banked), page_of(resident),
                               page_of(resident) + resident_code.code.size / PAGE};
    system_part_move(code_of(sources, PART_BANKED_BDOS), pages.banked_bdos, &pages, banked);
    system_part_move(resident_code, pages.resident_bdos, &pages, resident);
}

/* The first file of a name stays. One that is not `needed` may also be left out for want of room. */
static bool put_files(struct cpm_volume *volume, const struct archive *files, bool is_needed,
                      struct failure *failure) {
    for (size_t index = 0; index < files->count; index++) {
        const struct archive_member *file = &files->members[index];
        if (!cpm_volume_put(volume, file->name, buffer_bytes(&file->content), false, failure) && is_needed &&
            failure->kind != FAILURE_EXISTS) {
            return false;
        }
    }
    return true;
}

static bool fill_disk(struct cpm_volume *volume, const struct system_sources *sources,
                      enum cpm_version version, const struct cpm_volume *ours, struct failure *failure) {
    struct archive our_files = {0};
    bool is_done =
        (version != CPM_3 || cpm_volume_put(volume, system_part_names[PART_CCP],
                                            buffer_bytes(&sources->parts[PART_CCP]), false, failure)) &&
        put_files(volume, &sources->loose, true, failure) &&
        put_files(volume, &sources->tools[version], true, failure) &&
        cpm_files_get_all(ours, (struct conversion){.mode = CONVERT_NOTHING}, "", &our_files, failure) &&
        put_files(volume, &our_files, false, failure);
    archive_free(&our_files);
    return is_done;
}

static struct floppy_disk *make_disk(struct templates templates, const struct system_sources *sources,
                                     enum cpm_version version, struct failure *failure) {
    struct floppy_disk *stock =
        disk_image_read((struct bytes){templates.disk->data, templates.disk->size}, NULL, failure);
    struct cpm_volume ours, volume = {0};
    if (stock && cpm_volume_open(&ours, stock, failure)) {
        struct buffer tracks = {0};
        buffer_append(&tracks, templates.tracks->data, templates.tracks->size);
        (version == CPM_3 ? fill_in_cpm3 : fill_in_cpm2)(&tracks, sources);
        volume = (struct cpm_volume){.disk = disk_format_create(ours.format, buffer_bytes(&tracks)),
                                     .format = ours.format};
        floppy_disk_set_label(volume.disk, version == CPM_3 ? "CP/M 3" : "CP/M 2.2");
        buffer_free(&tracks);
        if (!fill_disk(&volume, sources, version, &ours, failure)) {
            floppy_disk_destroy(volume.disk);
            volume.disk = NULL;
        }
    }
    floppy_disk_destroy(stock);
    return volume.disk;
}

struct floppy_disk *own_system_make(const struct machine_config *config, const struct archive *files,
                                    enum cpm_version *version, struct failure *failure) {
    struct system_sources sources = {0};
    bool is_good = true;
    for (size_t i = 0; is_good && i < files->count; i++) {
        is_good = system_sources_add(&sources, files->members[i].name,
                                     buffer_bytes(&files->members[i].content), failure);
    }
    struct floppy_disk *disk = is_good && choose_version(config, &sources, version, failure)
                                   ? make_disk(find_templates(config, *version), &sources, *version, failure)
                                   : NULL;
    system_sources_free(&sources);
    return disk;
}
