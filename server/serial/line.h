/* The loop's end of a seat's V.24 line, and the interface of all that is plugged into it.
 *
 * Every plug hears the guest. One of them holds the line: it may send, and it sets the modem lines.
 * Towards the guest, a plug sends while there is room and goes on at `has_room`. From the guest it takes
 * all that comes and says when it is full, which drops CTS if it is the holder. */
#pragma once
#include "core/base/byte_queue.h"
#include "server/base/sockets.h"
#include "server/seats/call.h"

struct line_state;
struct machine;
struct plug;

/* What a full plug should still be able to queue. Only a guest that ignores CTS sends more. */
enum { PLUG_BACKLOG_LIMIT = 1024 * 1024 };

/* In these a plug may unplug itself, but no other. */
struct plug_operations {
    void (*receive)(struct plug *plug, struct bytes bytes);
    void (*has_room)(struct plug *plug);
    void (*state_changed)(struct plug *plug); /* Optional: the format or a modem line. */
    void (*unplugged)(struct plug *plug);     /* By the line, and not through line_unplug. */
};

enum plug_sharing {
    PLUG_EXCLUSIVE, /* Holds the line for as long as it is plugged in. */
    PLUG_LEAVING,   /* Has nothing more to send, and is unplugged as soon as another wants the line. */
    PLUG_SHARED,    /* Holds the line while no other wants it. */
    PLUG_LISTENING, /* Never holds it. */
};

struct plug {
    const struct plug_operations *operations;
    enum plug_sharing sharing;
    const char *kind; /* With `peer`, shown to the owner. */
    char peer[ADDRESS_TEXT_SIZE];

    struct line *line; /* NULL while it is not plugged in. */
    struct link link;
    uint8_t signals;
    bool is_full;
};

struct line {
    struct seat *seat;
    unsigned index;
    struct list plugs;
    struct plug *holder;
    struct byte_queue history; /* The guest's last bytes. */

    struct byte_queue to_guest;
    bool wants_break, wants_purge;
    /* At most one call is on its way, with these. */
    bool is_telling;
    struct seat_call call;
    struct buffer told_data;
    uint8_t told_signals;
    bool told_break, told_purge, data_was_taken, queue_was_dropped;
};

/* An exclusive plug fails if another has the line. A seat with a plug stays awake. */
bool line_plug(struct line *line, struct plug *plug, struct failure *failure);
void line_unplug(struct plug *plug);                             /* If it is plugged in. */
bool plug_take_line(struct plug *plug, struct failure *failure); /* A shared plug does before it sends. */
void plug_start_leaving(struct plug *plug);
void plug_set_full(struct plug *plug, bool is_full);
void plug_set_signals(struct plug *plug,
                      uint8_t signals);               /* SERIAL_CTS, _DSR and _BREAK; at first CTS and DSR. */
void plug_count_loss(struct plug *plug, size_t size); /* Of the guest's bytes. */

bool line_has_room(const struct line *line);
bool line_is_drained(const struct line *line); /* The guest has taken all that was sent. */
void line_send(struct line *line, struct bytes bytes);
void line_send_break(struct line *line);
void line_purge(struct line *line); /* Drops what has not reached the guest. */

/* Before a reset or a cancelled paste, which drop only what is in the machine. */
void line_drop_typed(struct seat *seat);

const char *line_name(const struct line *line);
const struct line_state *line_state(const struct line *line);
const struct plug *line_occupant(const struct line *line); /* The exclusive plug, or NULL. */
void line_disconnect(struct line *line); /* Unplugs the occupant, and drops what it has sent. */

/* For server/seats. */
void line_init(struct line *line, struct seat *seat, unsigned index);
void line_free(struct line *line);
void line_unplug_all(struct line *line);
/* After a start, a V.24 console's history is what its transcript shows. */
void line_recall_console(struct line *line, const struct machine *machine);
void line_pump(struct line *line); /* Passes on what the machine has not been told. */
void line_take_report(struct line *line, struct bytes from_guest, const struct line_state *before);
