#include "server/base/trimming.h"

#include <malloc.h>

static void trim(uv_work_t *work) {
    (void)work;
    malloc_trim(0);
}

static void finish(uv_work_t *work, int status) {
    (void)status;
    struct trimming *trimming = CONTAINER_OF(work, struct trimming, work);
    trimming->mailbox->awaited--;
    trimming->mailbox = NULL;
}

void trimming_start(struct trimming *trimming, struct mailbox *mailbox) {
    if (trimming->is_wanted && !trimming->mailbox) {
        trimming->is_wanted = false;
        trimming->mailbox = mailbox;
        mailbox->awaited++;
        uv_queue_work(mailbox->wakeup.loop, &trimming->work, trim, finish);
    }
}
