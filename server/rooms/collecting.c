#include "server/rooms/collecting.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/media/zip_writer.h"
#include "server/host/student_name.h"
#include "server/rooms/work.h"

enum { SEAT_LIMIT = 32 * 1024 * 1024 }; /* More than any set of disks holds. */

struct packing { /* For the store's thread, and then the pool. */
    const char *seat;
    struct work_order order;
    const char *problem; /* In place of a copy. */
    struct zip_writer zip;
};

struct collecting {
    struct file_in_pieces file;
    struct tour tour;
    bool in_folders, has_copies;
    size_t done;
    struct buffer folder, taken_folders; /* The second has their keys, each ended by a NUL. */
    struct packing packing;
};

static struct collecting *collecting_of(struct job *job) {
    return CONTAINER_OF(job, struct collecting, file.job);
}

static bool take_folder(struct collecting *collecting) {
    char *key = student_name_key(buffer_text(&collecting->folder));
    const struct buffer *taken = &collecting->taken_folders;
    bool is_free = true;
    for (size_t at = 0; is_free && at < taken->size; at += strlen((char *)taken->data + at) + 1) {
        is_free = strcmp((char *)taken->data + at, key) != 0;
    }
    if (is_free) {
        buffer_append(&collecting->taken_folders, key, strlen(key) + 1);
    }
    free(key);
    return is_free;
}

static void name_folder(struct collecting *collecting, const char *name) {
    struct buffer *folder = &collecting->folder;
    folder->size = 0;
    student_name_as_folder(name, folder);
    size_t size = folder->size;
    for (int number = 2; !take_folder(collecting); number++) {
        folder->size = size;
        buffer_printf(folder, " (%d)", number);
    }
    buffer_append_text(folder, "/");
}

static bool add_seat(void *data, struct failure *failure) {
    (void)failure;
    struct packing *packing = data;
    struct archive files = {0};
    if (packing->order.seat) {
        work_add(&files, &packing->order);
    } else {
        work_add_problem(&files, packing->order.folder, packing->problem);
    }
    zip_writer_add_all(&packing->zip, &files);
    archive_free(&files);
    return true;
}

static bool end_zip(void *zip, struct failure *failure) {
    (void)failure;
    zip_writer_end(zip);
    return true;
}

static bool load_sources(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    struct packing *packing = data;
    sources_free(&packing->order.sources);
    sources_load(packing->seat, &packing->order.sources, database);
    return true;
}

static bool drop_copy(struct job *job) {
    struct collecting *collecting = collecting_of(job);
    struct visit *visit = &collecting->tour.visits[collecting->done++];
    checkpoint_destroy(visit->copy);
    visit->copy = NULL;
    return true;
}

static bool pack_seat(struct job *job) {
    return job_in_pool(job_then(job, drop_copy), add_seat, &collecting_of(job)->packing);
}

static bool take_next_seat(struct job *job) {
    struct collecting *collecting = collecting_of(job);
    struct packing *packing = &collecting->packing;
    const struct visit *visit = &collecting->tour.visits[collecting->done];
    if (collecting->in_folders) {
        name_folder(collecting, visit->seat->name);
    }
    packing->order.folder = buffer_text(&collecting->folder);
    packing->order.seat = visit->copy;
    packing->problem = visit->failure.message;
    packing->seat = visit->seat->id;
    return job_in_store(job_then(job, pack_seat), visit->seat->seats->store, load_sources, packing);
}

static bool add_more(struct job *job) {
    struct collecting *collecting = collecting_of(job);
    if (!collecting->has_copies) { /* All at one moment. They share their disks with the seats. */
        collecting->has_copies = true;
        return job_copy_seats(job, &collecting->tour);
    }
    if (collecting->done < collecting->tour.count) {
        return take_next_seat(job);
    }
    collecting->file.has_ended = true;
    return job_in_pool(job, end_zip, &collecting->packing.zip);
}

static void destroy(struct file_in_pieces *file) {
    struct collecting *collecting = collecting_of(&file->job);
    tour_free(&collecting->tour);
    zip_writer_free(&collecting->packing.zip);
    sources_free(&collecting->packing.order.sources);
    buffer_free(&collecting->folder);
    buffer_free(&collecting->taken_folders);
    free(collecting);
}

struct file_in_pieces *collecting_begin(struct tour tour, bool in_folders, enum conversion_mode mode,
                                        const struct stock *stock, struct buffer *piece) {
    struct collecting *collecting = allocate(sizeof *collecting);
    *collecting = (struct collecting){
        .file = {.add_more = add_more, .destroy = destroy, .piece = piece},
        .tour = tour,
        .in_folders = in_folders,
        .packing = {.order = {.stock = stock, .mode = mode, .limit = SEAT_LIMIT},
                    .zip = {.output = piece, .modified = time(NULL)}},
    };
    return &collecting->file;
}
