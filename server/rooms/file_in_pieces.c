#include "server/rooms/file_in_pieces.h"

/* Most files fit into one, and can so be refused with a reason until they are whole. */
enum { PIECE_SIZE = 4 * 1024 * 1024 };

static struct file_in_pieces *file_of(struct job *job) {
    return CONTAINER_OF(job, struct file_in_pieces, filling);
}

static bool fill(struct job *job) {
    struct file_in_pieces *file = file_of(job);
    return file->has_ended || file->piece->size >= PIECE_SIZE ||
           job_start_within(job_then(job, fill), &file->job, file->add_more);
}

bool job_make_piece(struct job *job, struct file_in_pieces *file) {
    return job_start_within(job, &file->filling, fill);
}
