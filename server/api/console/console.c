/* A console's life, and its turns on the loop. */
#include <stdlib.h>
#include <string.h>

#include "server/api/console/internal.h"

#define LONGEST_TURN (2 * MILLISECOND)

enum { DEFAULT_COLUMNS = 80, DEFAULT_ROWS = 24, LAST_ANSWERS_MS = 1000 };

struct student *console_student(const struct console *console) {
    return console->seat ? student_of_seat(console->api->rooms, console->seat) : NULL;
}

static void take_turns(uv_idle_t *turns) {
    struct consoles *consoles = CONTAINER_OF(turns, struct consoles, turns);
    uint64_t end = uv_hrtime() + LONGEST_TURN;
    for (size_t left = consoles->due.count; left > 0 && consoles->due.count > 0 && uv_hrtime() < end;
         left--) {
        struct console *console = LIST_MEMBER(list_take_first(&consoles->due), struct console, in_due);
        if (!console->has_begun && !console->is_leaving) {
            console->has_begun = true;
            console_begin(console);
        }
        console_read_keys(console);
        console_paint(console);
    }
    if (consoles->due.count == 0) {
        uv_idle_stop(turns);
    }
}

void console_wake(struct console *console) {
    struct consoles *consoles = &console->api->consoles;
    if (console->link && !list_has(&consoles->due, &console->in_due)) {
        list_append(&consoles->due, &console->in_due);
        uv_idle_start(&consoles->turns, take_turns);
    }
}

static void meet_deadline(struct console *console, enum console_deadline deadline) {
    switch (deadline) {
    case DEADLINE_SEQUENCE: console_give_up_sequence(console); break;
    case DEADLINE_ANSWER: console->display.questions -= console->display.questions > 0; break;
    case DEADLINE_END:
        console->display.questions = 0;
        console_end(console, CONSOLE_REFUSED, "no code came in time"); /* Unless it has a reason already. */
        break;
    default: break;
    }
    console_wake(console);
}

static void meet_deadlines(uv_timer_t *timer);

static void set_timer(struct console *console) {
    uint64_t now = uv_now(console->timer.loop), first = UINT64_MAX;
    for (size_t i = 0; i < DEADLINE_COUNT; i++) {
        first = console->deadlines[i] ? MIN(first, console->deadlines[i]) : first;
    }
    if (console->link && first != UINT64_MAX) {
        uv_timer_start(&console->timer, meet_deadlines, first - MIN(first, now), 0);
    }
}

static void meet_deadlines(uv_timer_t *timer) {
    struct console *console = CONTAINER_OF(timer, struct console, timer);
    for (size_t i = 0; i < DEADLINE_COUNT && console->link; i++) {
        if (console->deadlines[i] && console->deadlines[i] <= uv_now(timer->loop)) {
            console->deadlines[i] = 0;
            meet_deadline(console, i);
        }
    }
    set_timer(console);
}

void console_set_deadline(struct console *console, enum console_deadline deadline, uint64_t milliseconds) {
    console->deadlines[deadline] = milliseconds ? uv_now(console->timer.loop) + milliseconds : 0;
    set_timer(console);
}

void console_charge(struct console *console, size_t bytes) {
    if (!console->link->is_charged) {
        account_spend(console->account, SHARE_STREAMS, STREAM_MESSAGE_COST + bytes, uv_hrtime());
    }
}

bool console_is_within_share(struct console *console) {
    uint64_t wait =
        console->link->is_charged ? 0 : account_wait(console->account, SHARE_STREAMS, uv_hrtime());
    if (wait > 0) {
        console_set_deadline(console, DEADLINE_SHARE, wait / MILLISECOND + 1);
    }
    return wait == 0;
}

struct console *console_open(struct api *api, struct console_link *link,
                             const struct console_opening *opening) {
    struct console *console = allocate(sizeof *console);
    *console = (struct console){.api = api,
                                .link = link,
                                .references = 2,
                                .grant = opening->grant,
                                .peer = opening->peer,
                                .display = {.columns = DEFAULT_COLUMNS, .rows = DEFAULT_ROWS}};
    console->client.grant = opening->grant.role == ROLE_NONE ? NULL : &console->grant;
    id_copy(console->seat_id, opening->seat ?: opening->grant.seat);
    buffer_append_text(&console->entrance.code, opening->code ?: "");
    uv_timer_init(&api->loop->uv, &console->timer);
    list_append(&api->consoles.all, &console->in_all);
    console_resize(console, opening->columns, opening->rows);
    console_wake(console);
    return console;
}

void console_release(struct console *console) {
    if (--console->references > 0) {
        return;
    }
    account_release(console->account);
    seat_release(console->seat);
    terminal_decoder_free(&console->input.decoder);
    byte_queue_clear(&console->input.unread);
    viewport_free(&console->display.viewport);
    painter_forget(&console->display.painter);
    panel_close(&console->panel);
    struct buffer *buffers[] = {&console->entrance.code,  &console->entrance.token, &console->input.strokes,
                                &console->display.status, &console->display.notice, &console->file.name,
                                &console->file.content,   &console->farewell};
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        buffer_free(buffers[i]);
    }
    free(console);
}

static void release_timer(uv_handle_t *timer) {
    console_release(CONTAINER_OF(timer, struct console, timer));
}

/* The timer's reference keeps the console for the rest of this turn of the loop. */
static struct console_link *take_link_away(struct console *console) {
    bool may_come_back = !console->is_leaving || console->ending == CONSOLE_INTERRUPTED;
    struct consoles *consoles = &console->api->consoles;
    struct console_link *link = console->link;
    console->link = NULL;
    list_remove(&consoles->all, &console->in_all);
    list_remove(&consoles->entering, &console->in_entering);
    list_remove(&consoles->due, &console->in_due);
    uv_close((uv_handle_t *)&console->timer, release_timer);
    watcher_stop(&console->watcher);
    watcher_stop(&console->shown.watcher);
    account_hold(console->account, SHARE_CONNECTIONS, &console->held_connections, 0);
    if (console->counts_as_present) {
        student_note_stream(console_student(console), -1);
    }
    /* Or a few visits would push the student's other devices out. */
    if (link->key_is_lent && console->client.grant && !(may_come_back && link->comes_back)) {
        console_call(console, (struct console_call){.method = "DELETE"}, "/me");
    }
    return link;
}

static void finish_ending(struct console *console) {
    struct console_link *link = take_link_away(console);
    link->operations->end(link, console->ending, buffer_text(&console->farewell));
}

void console_end(struct console *console, enum console_ending ending, const char *text) {
    if (console->link && !console->is_leaving) {
        console->is_leaving = true;
        console->ending = ending;
        text_append_harmless(&console->farewell, bytes_of_text(text));
        if (*console->entrance.personal_code && ending != CONSOLE_REFUSED) {
            buffer_printf(&console->farewell, "%syour personal code, for next time, is %s", *text ? "; " : "",
                          console->entrance.personal_code);
        }
        console_set_deadline(console, DEADLINE_END, LAST_ANSWERS_MS);
    }
    /* An answer that the terminal still owes would go to the user's shell. */
    if (console->link && (!console_awaits_answer(console) || console->api->loop->is_stopping)) {
        finish_ending(console);
    }
}

void console_leave(struct console *console, const char *unused) {
    (void)unused;
    console_end(console, CONSOLE_LEFT, "");
}

void console_close(struct console *console) {
    if (console->link) {
        take_link_away(console);
    }
    console_release(console);
}

void console_drained(struct console *console) {
    if (console->display.is_stale || console->input.is_paused) {
        console_wake(console);
    }
}

static void end_consoles_of_key(struct key_observer *observer, const struct grant *grant) {
    struct consoles *consoles = CONTAINER_OF(observer, struct consoles, key_observer);
    LIST_EACH(console, &consoles->all, struct console, in_all) {
        if (strcmp(console->grant.hash, grant->hash) == 0) {
            console->client.grant = NULL;
            console_end(console, CONSOLE_REFUSED,
                        console->link->key_is_lent && console_student(console)
                            ? "the key was withdrawn; your teacher knows your personal code"
                            : "the key was withdrawn");
        }
    }
}

void consoles_start(struct api *api) {
    struct consoles *consoles = &api->consoles;
    uv_idle_init(&api->loop->uv, &consoles->turns);
    consoles->key_observer.withdrawn = end_consoles_of_key;
    list_append(&api->keys->observers, &consoles->key_observer.link);
    console_door_open(api);
    metrics_add_count(api->metrics, "consoles", &consoles->all.count, "Open consoles.");
    metrics_add_total(api->metrics, "console_bytes_sent_total", &consoles->bytes_sent,
                      "Bytes sent to consoles' terminals.");
}

void consoles_stop(struct api *api) {
    LIST_EACH(console, &api->consoles.all, struct console, in_all) {
        console_end(console, CONSOLE_INTERRUPTED, "the server is stopping");
    }
    api->plugs->console_door = NULL;
    uv_close((uv_handle_t *)&api->consoles.turns, NULL);
}
