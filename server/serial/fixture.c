#include "server/serial/fixture.h"

#include <stdlib.h>

#include "server/serial/stored_plugs.h"
#include "server/server.h"

struct fixture *fixture_create(size_t size, struct line *line, const char *kind,
                               const struct plug_operations *operations, struct failure *failure) {
    struct fixture *fixture = allocate(size);
    fixture->plug =
        (struct plug){.operations = operations, .sharing = PLUG_EXCLUSIVE, .kind = kind, .is_fixture = true};
    fixture->line = line;
    if (!line_plug(line, &fixture->plug, failure)) {
        free(fixture);
        return NULL;
    }
    return fixture;
}

void fixture_destroy(struct fixture *fixture) {
    if (fixture->other) {
        fixture->other->other = NULL;
    }
    line_unplug(&fixture->plug);
    buffer_free(&fixture->last_bytes);
    free(fixture);
}

void fixture_remove(struct fixture *fixture) {
    plug_unstore(fixture->line, fixture->plug.kind);
    fixture_destroy(fixture);
}

bool fixture_keeps(struct fixture *fixture, struct bytes from_guest) {
    if (!fixture->line->seat->server->is_stopping) {
        return false;
    }
    if (fixture->last_bytes.size < PLUG_BACKLOG_LIMIT) {
        buffer_append(&fixture->last_bytes, from_guest.data, from_guest.size);
    }
    return true;
}

void fixture_shelve(struct line *line) {
    if (!line->holder || !line->holder->is_fixture) {
        return;
    }
    struct fixture *fixture = CONTAINER_OF(line->holder, struct fixture, plug);
    if (fixture->last_bytes.size > 0) {
        plug_store_bytes(line, fixture->plug.kind, buffer_bytes(&fixture->last_bytes));
    }
    fixture_destroy(fixture);
}
