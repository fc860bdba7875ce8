#include "server/base/task.h"

#include <stdlib.h>

void inbox_init(struct inbox *inbox) {
    *inbox = (struct inbox){0};
    if (uv_mutex_init(&inbox->mutex) != 0 || uv_cond_init(&inbox->filled) != 0) {
        abort();
    }
}

void inbox_free(struct inbox *inbox) {
    uv_cond_destroy(&inbox->filled);
    uv_mutex_destroy(&inbox->mutex);
}

void inbox_post(struct inbox *inbox, struct task *task, void (*run)(struct task *task)) {
    task->run = run;
    uv_mutex_lock(&inbox->mutex);
    list_append(&inbox->tasks, &task->link);
    uv_mutex_unlock(&inbox->mutex);
    uv_cond_signal(&inbox->filled);
}

void inbox_close(struct inbox *inbox) {
    uv_mutex_lock(&inbox->mutex);
    inbox->is_closed = true;
    uv_mutex_unlock(&inbox->mutex);
    uv_cond_signal(&inbox->filled);
}

bool inbox_serve(struct inbox *inbox, uint64_t timeout) {
    uv_mutex_lock(&inbox->mutex);
    if (inbox->tasks.count == 0 && !inbox->is_closed) {
        if (timeout == UINT64_MAX) {
            uv_cond_wait(&inbox->filled, &inbox->mutex);
        } else if (timeout > 0) {
            (void)uv_cond_timedwait(&inbox->filled, &inbox->mutex, timeout);
        }
    }
    struct list tasks = list_take_all(&inbox->tasks);
    bool goes_on = !inbox->is_closed || tasks.count > 0;
    uv_mutex_unlock(&inbox->mutex);

    for (struct task *task; (task = LIST_MEMBER(list_take_first(&tasks), struct task, link));) {
        task->run(task);
    }
    return goes_on;
}

static void on_wakeup(uv_async_t *wakeup) {
    inbox_serve(&CONTAINER_OF(wakeup, struct mailbox, wakeup)->inbox, 0);
}

void mailbox_init(struct mailbox *mailbox, uv_loop_t *loop) {
    inbox_init(&mailbox->inbox);
    uv_async_init(loop, &mailbox->wakeup, on_wakeup);
}

void mailbox_post(struct mailbox *mailbox, struct task *task, void (*run)(struct task *task)) {
    inbox_post(&mailbox->inbox, task, run);
    uv_async_send(&mailbox->wakeup);
}

void mailbox_drain(struct mailbox *mailbox) {
    while (mailbox->awaited > 0) {
        uv_run(mailbox->wakeup.loop, UV_RUN_ONCE);
    }
}

void mailbox_close(struct mailbox *mailbox) {
    uv_close((uv_handle_t *)&mailbox->wakeup, NULL);
    inbox_free(&mailbox->inbox);
}
