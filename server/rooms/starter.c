#include "server/rooms/starter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/machines/machine_disks.h"
#include "core/machines/machine_tape.h"
#include "server/rooms/task_files.h"
#include "server/seats/disk_change.h"

enum { BASE_NAME_MAX = 8 };

struct starter { /* For the steps off the loop. */
    const char *assignment;
    bool replaces;
    struct archive files;
    struct checkpoint *copy;
    struct task_files sorted;
    unsigned drive;
    struct disk_change change; /* Its way back serves the cassette too. */
    cJSON *outcome;
};

struct giving {
    struct job job;
    struct assignment *assignment;
    struct seat *seat;
    unsigned next_drive;
    struct starter starter;
};

static struct giving *giving_of(struct job *job) {
    return CONTAINER_OF(job, struct giving, job);
}

static void note(struct starter *starter, bool is_given, const char *name) {
    cJSON_AddItemToArray(cJSON_GetObjectItem(starter->outcome, is_given ? "given" : "kept"),
                         json_create_text(name));
}

/* As the bench calls a file on a disk. */
static void name_on_drive(const struct starter *starter, unsigned drive, const char *file,
                          char name[SOURCE_NAME_SIZE]) {
    snprintf(name, SOURCE_NAME_SIZE, "%s:%s", starter->copy->machine.config.type->drives[drive].name, file);
}

static bool has_source(const char *seat, const char *name, struct source *source, struct database *database) {
    source_free(source);
    snprintf(source->name, sizeof source->name, "%s", name);
    return source_load(seat, source, database, &(struct failure){0});
}

/* SUM.ASM becomes SUM2.ASM, or the next that is free. */
static bool set_aside(const char *seat, struct source *old, struct database *database,
                      struct failure *failure) {
    char title[SOURCE_NAME_SIZE];
    memcpy(title, old->name, sizeof title);
    const char *base = strchr(title, ':') ? strchr(title, ':') + 1 : title,
               *ending = base + strcspn(base, ".");
    struct source other = {0};
    int number = 2;
    do {
        int length = MIN((int)(ending - base), BASE_NAME_MAX - snprintf(NULL, 0, "%d", number));
        snprintf(old->name, sizeof old->name, "%.*s%d%.4s", length, base, number++, ending);
    } while (has_source(seat, old->name, &other, database));
    source_free(&other);
    old->notes.size = 0;
    return source_remove(seat, title, ANY_REVISION, database, failure) &&
           source_put(seat, old, ANY_REVISION, database, failure);
}

static bool give_source(struct starter *starter, const char *seat, struct archive_member *file,
                        struct database *database, struct failure *failure) {
    struct source old = {0}, new = {.is_work = true, .text = file->content};
    snprintf(new.name, sizeof new.name, "%s", file->name);
    bool is_in_way = has_source(seat, file->name, &old, database) &&
                     !bytes_equal(buffer_bytes(&old.text), buffer_bytes(&new.text));
    bool is_given = starter->replaces || !is_in_way;
    bool is_good = !is_given || ((!is_in_way || set_aside(seat, &old, database, failure)) &&
                                 source_put(seat, &new, ANY_REVISION, database, failure));
    note(starter, is_given, file->name);
    source_free(&old);
    return is_good;
}

/* A text that is not saved yet would go on standing for the file that has been replaced. */
static bool set_drafts_aside(struct starter *starter, const char *seat, unsigned drive,
                             struct database *database, struct failure *failure) {
    const struct archive *files = &starter->sorted.of_drives[drive];
    struct source draft = {0};
    bool is_good = true;
    for (size_t i = 0; is_good && i < files->count; i++) {
        char name[SOURCE_NAME_SIZE];
        name_on_drive(starter, drive, files->members[i].name, name);
        if (has_source(seat, name, &draft, database)) {
            is_good = draft.is_work ? set_aside(seat, &draft, database, failure)
                                    : source_remove(seat, name, ANY_REVISION, database, failure);
        }
    }
    source_free(&draft);
    return is_good;
}

static bool store_sources(void *data, struct standing_key key, struct standing_row *row,
                          struct database *database, struct failure *failure) {
    struct starter *starter = data;
    bool is_good = true;
    for (unsigned i = 0; is_good && starter->replaces && i < MACHINE_MAX_DRIVES; i++) {
        is_good = set_drafts_aside(starter, key.seat, i, database, failure);
    }
    for (size_t i = 0; is_good && i < starter->sorted.sources.count; i++) {
        is_good = give_source(starter, key.seat, &starter->sorted.sources.members[i], database, failure);
    }
    row->has_starter = true;
    return is_good;
}

static bool give_sources(struct job *job) {
    struct giving *giving = giving_of(job);
    return job_change_standing(job, giving->assignment, giving->seat, store_sources, &giving->starter);
}

static bool insert_tape(void *data, struct runner *runner, struct failure *failure) {
    struct starter *starter = data;
    const struct tape_deck *deck = &runner_machine(runner)->recorder;
    bool is_given = starter->replaces || !deck->has_recording;
    note(starter, is_given, starter->sorted.tape_label);
    if (!is_given) {
        return true;
    }
    if (!way_back_shelve_tape(&starter->change.way_back, deck->tape, runner_tape_label(runner), failure)) {
        return false;
    }
    memcpy(runner_tape_label(runner), starter->sorted.tape_label, FLOPPY_LABEL_SIZE);
    machine_insert_tape(runner_machine(runner), blob_retain(starter->sorted.tape));
    runner_note_new_media(runner);
    return true;
}

static bool put_files(void *data, struct runner *runner, struct failure *failure) {
    struct starter *starter = data;
    const struct archive *all = &starter->sorted.of_drives[starter->drive];
    struct floppy_disk *disk = runner_machine(runner)->drives[starter->drive].disk;
    struct archive files = {0};
    struct buffer old = {0};
    for (size_t index = 0; index < all->count; index++) {
        const struct archive_member *file = &all->members[index];
        bool is_given = starter->replaces || !cpm_files_would_replace(disk, file, &old);
        if (is_given) {
            archive_add(&files, file->name, buffer_bytes(&file->content));
        }
        char name[SOURCE_NAME_SIZE];
        name_on_drive(starter, starter->drive, file->name, name);
        note(starter, is_given, name);
    }
    way_back_keep_overwritten(&starter->change.way_back, BEFORE_OVERWRITE, disk, &files);
    bool is_good =
        files.count == 0 || machine_put_files(runner_machine(runner), starter->drive, &files, true, failure);
    archive_free(&files);
    buffer_free(&old);
    return is_good;
}

static bool fill_next_medium(struct job *job) {
    struct giving *giving = giving_of(job);
    struct starter *starter = &giving->starter;
    while (giving->next_drive < MACHINE_MAX_DRIVES) {
        starter->drive = giving->next_drive++;
        if (starter->sorted.of_drives[starter->drive].count > 0) {
            starter->change = (struct disk_change){.drive = starter->drive};
            return job_change_disk(job_then(job, fill_next_medium), giving->seat, &starter->change, put_files,
                                   starter);
        }
    }
    starter->change = (struct disk_change){.way_back.uses_shelf = true};
    job_then(job, give_sources);
    return !starter->sorted.tape ||
           job_change_seat(job, giving->seat, &starter->change.way_back, insert_tape, starter);
}

static bool sort_files(void *data, struct failure *failure) {
    struct starter *starter = data;
    return task_files_sort(&starter->sorted, starter->copy, &starter->files, failure);
}

static bool sort_in_pool(struct job *job) {
    return job_in_pool(job_then(job, fill_next_medium), sort_files, &giving_of(job)->starter);
}

static bool copy_seat(struct job *job) {
    return job_copy_seat(job_then(job, sort_in_pool), giving_of(job)->seat, &giving_of(job)->starter.copy);
}

static bool load_files(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    struct starter *starter = data;
    assignment_files_load(starter->assignment, FILE_STARTER, &starter->files, database);
    return true;
}

static bool begin(struct job *job) {
    struct giving *giving = giving_of(job);
    return job_in_store(job_then(job, copy_seat), giving->seat->seats->store, load_files, &giving->starter);
}

static void end(struct job *job, bool succeeded) {
    (void)succeeded;
    struct giving *giving = giving_of(job);
    archive_free(&giving->starter.files);
    checkpoint_destroy(giving->starter.copy);
    task_files_free(&giving->starter.sorted);
    assignment_release(giving->assignment);
    seat_release(giving->seat);
    free(giving);
}

bool job_give_starter(struct job *job, struct assignment *assignment, struct seat *seat, bool replaces,
                      cJSON **outcome) {
    *outcome = cJSON_CreateObject();
    cJSON_AddArrayToObject(*outcome, "given");
    cJSON_AddArrayToObject(*outcome, "kept");
    struct giving *giving = allocate(sizeof *giving);
    *giving =
        (struct giving){.job.done = end,
                        .assignment = assignment_retain(assignment),
                        .seat = seat_retain(seat),
                        .starter = {.assignment = assignment->id, .replaces = replaces, .outcome = *outcome}};
    return job_start_within(job, &giving->job, begin);
}
