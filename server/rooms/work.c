#include "server/rooms/work.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/machines/machine_disks.h"
#include "core/machines/machine_tape.h"
#include "core/machines/stock.h"
#include "core/media/disk_image.h"
#include "server/host/picture_png.h"
#include "server/host/printout_file.h"
#include "server/host/student_name.h"
#include "server/rooms/own_work.h"
#include <strings.h>

enum { PDF_SOURCE_LIMIT = 128 * 1024 }; /* A flood of print would hold up everybody's work. */

struct packing {
    struct archive *archive;
    const char *folder;
    const struct origin *origin;
    size_t first_member, size, limit;
    struct buffer file, problems;
    struct failure failure;
};

static bool has_member(const struct packing *packing, const char *path) {
    for (size_t i = packing->first_member; i < packing->archive->count; i++) {
        if (strcasecmp(packing->archive->members[i].name, path) == 0) {
            return true;
        }
    }
    return false;
}

/* Takes what has been written to `file`, if that succeeded. */
static void add_file(struct packing *packing, bool succeeded, const char *name, const char *ending) {
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", packing->folder, name, ending);
    for (size_t size = path.size, number = 2; has_member(packing, buffer_text(&path)); number++) {
        path.size = size;
        buffer_printf(&path, " (%zu)", number);
    }
    if (succeeded && packing->file.size > packing->limit - packing->size) {
        succeeded = failure_refuse(&packing->failure, FAILURE_TOO_LARGE, "too_large_to_collect",
                                   "its %zu KB are too much to collect; download it from the seat",
                                   packing->file.size / 1024);
    }
    if (succeeded) {
        packing->size += packing->file.size;
        archive_take(packing->archive, buffer_text(&path), &packing->file);
    } else {
        buffer_printf(&packing->problems, "%s%s: %s\n", name, ending, packing->failure.message);
    }
    buffer_free(&path);
    buffer_free(&packing->file);
}

static bool is_own(const void *origin, const char *name, struct bytes content) {
    return file_is_own(origin, name, content);
}

/* What the class was given on a hard disk would crowd its work out. */
static bool read_files(struct packing *packing, struct floppy_disk *disk, struct conversion conversion,
                       struct archive *files) {
    struct cpm_volume volume;
    struct failure *failure = &packing->failure;
    struct cpm_filter filter = {disk_is_hard(disk) ? is_own : NULL, packing->origin};
    return cpm_volume_open(&volume, disk, failure) &&
           cpm_files_get_some(&volume, filter, conversion, "", files, failure);
}

static bool archive_has(const struct archive *archive, const struct archive_member *wanted) {
    for (size_t i = 0; i < archive->count; i++) {
        if (strcmp(archive->members[i].name, wanted->name) == 0) {
            return bytes_equal(buffer_bytes(&archive->members[i].content), buffer_bytes(&wanted->content));
        }
    }
    return false;
}

static void add_drive(struct packing *packing, const struct machine *machine, size_t index,
                      const struct stock *stock, enum conversion_mode mode) {
    const struct drive_spec *spec = &machine->config.type->drives[index];
    struct floppy_disk *disk = machine->drives[index].disk;
    struct conversion conversion = machine_conversion(machine, mode);
    struct archive files = {0}, system_files = {0};
    if (*disk->stock) {
        return; /* An earlier release's tools differ from today's, and are nobody's work either. */
    }
    const char *stock_name = machine_config_stock(&machine->config, spec->stock);
    const struct floppy_disk *original = stock_name ? stock_disk(stock, stock_name) : NULL;
    if (original) {
        struct floppy_disk *copy = floppy_disk_copy(original);
        read_files(packing, copy, conversion, &system_files);
        floppy_disk_destroy(copy);
    }
    if (!read_files(packing, disk, conversion, &files)) {
        add_file(packing, false, spec->name, "");
        enum disk_image_type type = disk_image_usual_type(disk_is_hard(disk));
        add_file(packing, disk_image_write(disk, type, &packing->file, &packing->failure), spec->name,
                 disk_image_ending(type));
    }
    struct buffer path = {0};
    buffer_printf(&path, "%s/", spec->name);
    for (size_t i = 0; i < files.count; i++) {
        if (!archive_has(&system_files, &files.members[i])) {
            buffer_append(&packing->file, files.members[i].content.data, files.members[i].content.size);
            add_file(packing, true, buffer_text(&path), files.members[i].name);
        }
    }
    buffer_free(&path);
    archive_free(&files);
    archive_free(&system_files);
}

static void add_sources(struct packing *packing, const struct sources *sources) {
    for (const struct source *source = sources->items; source < sources->items + sources->count; source++) {
        if (source->is_work) {
            struct buffer name = {0};
            student_name_as_folder(source->name, &name);
            buffer_append(&packing->file, source->text.data, source->text.size);
            add_file(packing, true, "sources/", buffer_text(&name));
            buffer_free(&name);
        }
    }
}

static void add_tape(struct packing *packing, const struct frozen_machine *machine) {
    const struct tape_family *family = machine_tape_family(machine->config.type, &packing->failure);
    if (family && machine->tape && machine->tape->bytes.size > 0) {
        const char *format = family->extensions[0];
        add_file(packing, tape_write(family, machine->tape->bytes, format, &packing->file, &packing->failure),
                 "tape.", format);
    }
}

static void add_screen(struct packing *packing, const struct machine *machine) {
    machine_append_console_text(machine, &packing->file);
    add_file(packing, true, "screen", ".txt");
    if (machine_has_screen(machine->config.type)) {
        struct picture picture = {0};
        machine_draw(machine, &picture);
        picture_encode_png(&picture, &packing->file);
        picture_free(&picture);
        add_file(packing, true, "screen", ".png");
    }
}

static void add_printout(struct packing *packing, const struct paper_roll *roll, enum iso646 national) {
    struct buffer bytes = {0};
    paper_roll_read(roll, &bytes);
    struct printout printout = {buffer_bytes(&bytes), national};
    add_file(packing, printout_encode(printout, PRINTOUT_TEXT, &packing->file, &packing->failure), "printer",
             ".txt");
    if (bytes.size <= PDF_SOURCE_LIMIT) {
        add_file(packing, printout_encode(printout, PRINTOUT_PDF, &packing->file, &packing->failure),
                 "printer", ".pdf");
    }
    buffer_free(&bytes);
}

void work_add_problem(struct archive *archive, const char *folder, const char *problem) {
    struct packing packing = {
        .archive = archive, .folder = folder, .first_member = archive->count, .limit = SIZE_MAX};
    buffer_append_text(&packing.file, problem);
    add_file(&packing, true, "problems", ".txt");
}

void work_add(struct archive *archive, const struct work_order *order) {
    const struct checkpoint *seat = order->seat;
    const char *folder = order->folder;
    struct packing packing = {.archive = archive,
                              .folder = folder,
                              .first_member = archive->count,
                              .limit = order->limit,
                              .origin = &seat->origin};
    struct machine *machine = machine_thaw(&seat->machine, &packing.failure);
    if (!machine) {
        work_add_problem(archive, folder, packing.failure.message);
        return;
    }
    for (size_t i = 0; IS_LISTED(machine->config.type->drives, i); i++) {
        if (machine->drives[i].disk) {
            add_drive(&packing, machine, i, order->stock, order->mode);
        }
    }
    add_sources(&packing, &order->sources);
    add_tape(&packing, &seat->machine);
    add_screen(&packing, machine);
    if (seat->printout.size > 0) {
        add_printout(&packing, &seat->printout, machine->national);
    }
    if (packing.problems.size > 0) {
        work_add_problem(archive, folder, buffer_text(&packing.problems));
    }
    buffer_free(&packing.problems);
    machine_destroy(machine);
}
