/* A seat's screen and keyboard in a terminal (docs/console.md). A console is a viewer like the page. It
 * speaks to its terminal through a link: Telnet, a WebSocket, or the terminal of `lab80 run`. */
#pragma once
#include "server/base/keys.h"
#include "server/base/metrics.h"
#include "server/plugs/console_door.h"

struct api;
struct console;
struct console_link;
struct request;

enum { CONSOLE_FILE_LIMIT = 1024 * 1024 }; /* From the user. It is one message of a WebSocket. */

enum console_ending {
    CONSOLE_LEFT,
    CONSOLE_REFUSED,
    CONSOLE_INTERRUPTED, /* It is worth coming back. */
};

struct console_link_operations {
    void (*write)(struct console_link *link, struct bytes bytes);
    bool (*is_behind)(const struct console_link *link); /* Then it calls console_drained later. */
    void (*pause)(struct console_link *link, bool is_paused);
    /* Leaves the terminal as it was found, says the harmless text, and closes. */
    void (*end)(struct console_link *link, enum console_ending ending, const char *text);

    /* Optional. `token` is NULL unless the user has signed in by a code. */
    void (*seated)(struct console_link *link, const char *seat, const char *token);
    /* Optional. The code may be another node's: the link closes, and comes back with it. */
    void (*try_elsewhere)(struct console_link *link, const char *code);
    /* For a link to the user's own files. Either takes the terminal, until it calls console_resume. */
    void (*ask_for_file)(struct console_link *link);
    void (*give_file)(struct console_link *link, const char *name, struct bytes content);
};

struct console_link {
    const struct console_link_operations *operations;
    bool has_files;
    bool is_charged;  /* It pays for its connection and its bytes by itself. */
    bool comes_back;  /* After an interruption, with the same key. */
    bool key_is_lent; /* The key was made for this console, and ends with it. */
};

struct console_opening {
    struct grant grant;      /* With none, the user is asked for a code. */
    const char *seat, *code; /* Either may be NULL. */
    struct sockaddr_storage peer;
    unsigned columns, rows; /* 0 if the link does not know. */
};

/* Nothing is done to the link from within this call. */
struct console *console_open(struct api *api, struct console_link *link,
                             const struct console_opening *opening);
/* The link's last call, whether or not the console has ended it. */
void console_close(struct console *console);

void console_take(struct console *console, struct bytes input);
void console_resize(struct console *console, unsigned columns, unsigned rows);
void console_drained(struct console *console);
void console_take_file(struct console *console, const char *name, struct bytes content);
void console_resume(struct console *console, const char *notice);
void console_end(struct console *console, enum console_ending ending, const char *text);

/* All consoles of a server. */
struct consoles {
    struct list all;
    struct list entering; /* Those that have no key yet. */
    struct list due;      /* Those with input to read or something to paint, which take turns. */
    uv_idle_t turns;
    struct key_observer key_observer;
    struct console_door door;
    uint64_t bytes_sent;
};

void consoles_start(struct api *api);
void consoles_stop(struct api *api);
bool console_socket_open(struct request *request); /* The route's handler. */
