#include "server/serial/cable.h"

#include "server/seats/seat.h"
#include "server/serial/fixture.h"
#include "server/serial/stored_plugs.h"

struct cable_end {
    struct fixture fixture;
    struct cable_end *other;
};

static struct cable_end *end_of(const struct plug *plug) {
    return CONTAINER_OF(plug, struct cable_end, fixture.plug);
}

static void receive(struct plug *plug, struct bytes bytes) {
    struct cable_end *end = end_of(plug);
    struct line *far_end = end->other->fixture.line;
    if (fixture_keeps(&end->fixture, bytes)) {
        return;
    }
    if (byte_queue_size(&far_end->to_guest) >= PLUG_BACKLOG_LIMIT) {
        plug_count_loss(plug, bytes.size);
    } else {
        line_send(far_end, bytes);
    }
    plug_set_full(plug, !line_has_room(far_end));
}

static void has_room(struct plug *plug) {
    plug_set_full(&end_of(plug)->other->fixture.plug, false);
}

static void state_changed(struct plug *plug) {
    struct plug *other = &end_of(plug)->other->fixture.plug;
    if (line_is_known(plug->line)) {
        plug_set_signals(other, SERIAL_CTS | (line_state(plug->line)->guest_signals & ~SERIAL_RTS));
        plug_set_settings(other, line_settings(plug->line));
    }
}

static void unplugged(struct plug *plug) {
    struct cable_end *end = end_of(plug);
    struct line *far_end = end->other->fixture.line;
    fixture_remove(&end->other->fixture);
    fixture_remove(&end->fixture);
    if (!line_is_drained(far_end)) {
        line_purge(far_end);
    }
}

static const struct plug_operations operations = {
    .receive = receive, .has_room = has_room, .state_changed = state_changed, .unplugged = unplugged};

bool cable_restore(struct line *one, struct line *other, struct failure *failure) {
    if (one == other) {
        return failure_set(failure, FAILURE_INVALID, "a cable needs two different lines");
    }
    struct fixture *first = fixture_create(sizeof(struct cable_end), one, CABLE_KIND, &operations, failure);
    if (!first) {
        return false;
    }
    struct fixture *second =
        fixture_create(sizeof(struct cable_end), other, CABLE_KIND, &operations, failure);
    if (!second) {
        fixture_destroy(first);
        return failure_prefix(failure, "at the other end");
    }
    end_of(&first->plug)->other = end_of(&second->plug);
    end_of(&second->plug)->other = end_of(&first->plug);
    state_changed(&first->plug);
    state_changed(&second->plug);
    line_announce(one);
    line_announce(other);
    return true;
}

bool cable_connect(struct line *one, struct line *other, struct failure *failure) {
    if (!cable_restore(one, other, failure)) {
        return false;
    }
    plug_store(one, CABLE_KIND, other);
    plug_store(other, CABLE_KIND, one);
    return true;
}

struct line *cable_far_end(const struct line *line) {
    const struct plug *plug = line->holder;
    const struct cable_end *other = plug && plug->operations == &operations ? end_of(plug)->other : NULL;
    return other ? other->fixture.line : NULL;
}
