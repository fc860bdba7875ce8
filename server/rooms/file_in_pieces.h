/* A large file that is made while it is sent, so that only a piece of it is in memory. */
#pragma once
#include "core/base/buffer.h"
#include "server/base/job.h"

struct file_in_pieces {
    struct job job; /* Of `add_more`. */
    /* Appends a little, such as one seat, to `piece`. The step that appends the last sets `has_ended`. */
    job_step *add_more;
    void (*destroy)(struct file_in_pieces *file);
    struct buffer *piece;
    bool has_ended;

    struct job filling; /* Private. */
};

/* Adds until the piece has a few megabytes, or the file has ended. */
bool job_make_piece(struct job *job, struct file_in_pieces *file);
