/* Gives freed memory back to the host. By itself, the C library keeps all that lies below a block in use. */
#pragma once
#include "server/base/task.h"

struct trimming {
    bool is_wanted;          /* Set it after freeing much. */
    struct mailbox *mailbox; /* While one is under way. */
    uv_work_t work;
};

/* If it is wanted, and on another thread. */
void trimming_start(struct trimming *trimming, struct mailbox *mailbox);
