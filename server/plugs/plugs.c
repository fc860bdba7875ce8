#include "server/plugs/plugs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/plugs/cable.h"
#include "server/plugs/dial.h"
#include "server/plugs/fixture.h"
#include "server/plugs/gateway.h"
#include "server/plugs/modem.h"
#include "server/plugs/port.h"
#include "server/plugs/printer_plug.h"
#include "server/plugs/pty.h"
#include "server/plugs/serial_code.h"
#include "server/plugs/tcp_plug.h"

/* The kinds that come back after a restart. */
static const struct {
    const struct plug_kind *kind;
    bool (*restore)(struct plugs *plugs, struct line *line, const struct plug_row *row,
                    struct failure *failure);
} stored_kinds[] = {{&cable_kind, cable_restore},
                    {&modem_kind, modem_restore},
                    {&printer_kind, printer_plug_restore},
                    {&pty_kind, pty_restore}};

struct outlet *outlet_find(const struct plugs *plugs, const struct line *line) {
    struct outlet wanted;
    snprintf(wanted.key, sizeof wanted.key, "%p", (const void *)line);
    struct table_entry *entry = table_find(&plugs->outlets_by_line, wanted.key);
    return entry ? CONTAINER_OF(entry, struct outlet, entry) : NULL;
}

struct outlet *outlet_of(struct plugs *plugs, struct line *line) {
    struct outlet *outlet = outlet_find(plugs, line);
    if (!outlet) {
        outlet = allocate(sizeof *outlet);
        *outlet = (struct outlet){.plugs = plugs,
                                  .line = line,
                                  .code.circle = line->seat->group ? &line->seat->group->circle : NULL};
        snprintf(outlet->key, sizeof outlet->key, "%p", (void *)line);
        table_add(&plugs->outlets_by_line, &outlet->entry, outlet->key);
        list_append(&plugs->outlets, &outlet->link);
    }
    return outlet;
}

static void close_outlet(struct outlet *outlet) {
    struct plugs *plugs = outlet->plugs;
    LIST_EACH(port, &outlet->ports, struct port, link) {
        port_close(port);
    }
    pty_close(outlet);
    codes_set(&plugs->codes, &outlet->code, "");
    table_remove(&plugs->outlets_by_line, &outlet->entry);
    list_remove(&plugs->outlets, &outlet->link);
    free(outlet);
}

struct line_end line_end_of(const struct line *line, const char *opener) {
    struct line_end end;
    id_copy(end.seat, line->seat->id);
    id_copy(end.line, line_name(line));
    opener_copy(end.opener, opener);
    return end;
}

bool job_disconnect_line(struct job *job, struct plugs *plugs, struct line *line) {
    line_disconnect(line);
    const struct outlet *outlet = outlet_find(plugs, line);
    struct line_end end = line_end_of(line, "");
    return job_delete_plug_rows(job, plugs->store, &end, outlet && outlet->pty ? pty_kind.name : "");
}

static void on_line_ends(struct seat_observer *observer, struct line *line) {
    struct outlet *outlet = outlet_find(CONTAINER_OF(observer, struct plugs, seat_observer), line);
    if (outlet) {
        close_outlet(outlet);
    }
}

static void close_ways_in(struct plugs *plugs, struct seat *seat, const char *opener) {
    for (struct line *line = seat->lines; line < seat->lines + MACHINE_MAX_LINES; line++) {
        if (line->holder && strcmp(line->holder->opener, opener) == 0) {
            line_disconnect(line);
        }
        struct outlet *outlet = outlet_find(plugs, line);
        if (!outlet) {
            continue;
        }
        LIST_EACH(port, &outlet->ports, struct port, link) {
            if (strcmp(port->opener, opener) == 0) {
                port_close(port);
            }
        }
        if (outlet->pty && strcmp(pty_opener(outlet), opener) == 0) {
            pty_close(outlet);
        }
        if (strcmp(outlet->code_opener, opener) == 0) {
            serial_code_withdraw(outlet);
        }
    }
}

/* What a key has opened would give its holder the seat without one. The rows have gone with the key's. */
static void on_key_withdrawn(struct key_observer *observer, const struct grant *grant) {
    struct plugs *plugs = CONTAINER_OF(observer, struct plugs, key_observer);
    if (*grant->seat) {
        struct seat *seat = seats_find(plugs->seats, grant->seat);
        if (seat) {
            close_ways_in(plugs, seat, grant->hash);
        }
    } else {
        LIST_EACH(seat, &plugs->seats->all, struct seat, in_all) {
            if (grant_opens_room(grant, seat->room_id)) {
                close_ways_in(plugs, seat, grant->hash);
            }
        }
    }
    /* These wait for a busy line, or for the host that they call. */
    LIST_EACH(client, &plugs->tcp_plugs, struct tcp_plug, link) {
        if (strcmp(client->plug.opener, grant->hash) == 0) {
            tcp_plug_close(client);
        }
    }
}

void plugs_start(struct plugs *plugs, struct keys *keys, struct metrics *metrics) {
    plugs->seat_observer.line_ends = on_line_ends;
    list_append(&plugs->seats->observers, &plugs->seat_observer.link);
    plugs->key_observer.withdrawn = on_key_withdrawn;
    list_append(&keys->observers, &plugs->key_observer.link);
    metrics_add_count(metrics, "serial_clients", &plugs->tcp_plugs.count, "TCP connections to serial lines.");
}

static bool restore_plug(struct plugs *plugs, const struct plug_row *row, struct failure *failure) {
    struct line *line = line_find(plugs->seats, row->end.seat, row->end.line, failure);
    for (size_t i = 0; line && i < COUNT_OF(stored_kinds); i++) {
        if (strcmp(stored_kinds[i].kind->name, row->kind) != 0) {
            continue;
        }
        bool is_back = stored_kinds[i].restore(plugs, line, row, failure);
        if (is_back && row->bytes.size > 0 && line->holder && line->holder->operations->receive) {
            line->holder->operations->receive(line->holder, buffer_bytes(&row->bytes));
            store_note_plug_bytes(plugs->store, &row->end, row->kind, (struct bytes){0});
        }
        return is_back;
    }
    return line &&
           failure_refuse(failure, FAILURE_INVALID, "stored_plug_unknown", "this version does not know it");
}

bool plugs_open(struct plugs *plugs, const struct plug_rows *stored, struct failure *failure) {
    if (!gateway_open(plugs, failure) || !pty_prepare_folder(plugs->config->pty_folder, failure)) {
        return false;
    }
    serial_codes_restore(plugs, (const void *)stored->codes.data,
                         stored->codes.size / sizeof(struct plug_row));
    ports_restore(plugs, (const void *)stored->ports.data, stored->ports.size / sizeof(struct plug_row));
    const struct plug_row *rows = (const void *)stored->plugs.data;
    for (size_t i = 0; i < stored->plugs.size / sizeof *rows; i++) {
        if (!restore_plug(plugs, &rows[i], failure)) {
            log_line(LOG_LEVEL_WARNING, "seat %s is without its %s: %s", rows[i].end.seat, rows[i].kind,
                     failure->message);
        }
    }
    modems_renumber(plugs);
    return true;
}

void plugs_end_calls(struct plugs *plugs) {
    LIST_EACH(client, &plugs->tcp_plugs, struct tcp_plug, link) {
        if (client->plug.kind == &host_kind && !client->line) {
            tcp_plug_close(client);
        }
    }
}

void plugs_close_connections(struct plugs *plugs) {
    gateway_close(plugs);
    modems_put_away(plugs);
    LIST_EACH(outlet, &plugs->outlets, struct outlet, link) {
        close_outlet(outlet);
    }
    LIST_EACH(client, &plugs->tcp_plugs, struct tcp_plug, link) {
        tcp_plug_close(client);
    }
}

void plugs_stop(struct plugs *plugs) {
    LIST_EACH(seat, &plugs->seats->all, struct seat, in_all) {
        for (size_t i = 0; i < MACHINE_MAX_LINES; i++) {
            fixture_put_away(&seat->lines[i]);
        }
    }
    table_free(&plugs->codes.by_key);
    table_free(&plugs->outlets_by_line);
}

bool plugs_refuse_socket(const struct plugs *plugs, struct failure *failure) {
    return failure_refuse(failure, FAILURE_CONFLICT, "connection_limit_reached",
                          "the server has reached its limit of %zu connections", plugs->sockets->limit);
}
