#include "core/machines/snapshot.h"

#include "core/base/packed_file.h"
#include "core/base/state.h"
#include <string.h>

static const struct packed_kind snapshot_kind = {"lab80 snapshot\x1a", "snapshot", 1,
                                                 SNAPSHOT_UNPACKED_LIMIT};

static void transfer_rom(struct frozen_machine *frozen, size_t index, struct state *state) {
    const struct rom_spec *socket = &frozen->config.type->roms[index];
    if (!state_is_loading(state) && !frozen->roms[index]) {
        return;
    }
    struct bytes image = frozen->roms[index] ? frozen->roms[index]->bytes : (struct bytes){0};
    bool is_users = frozen->config.roms[index] != NULL;
    bool present = state_enter(state, socket->name);
    state_view(state, "image", &image, socket->size);
    state_bool(state, "is_users", &is_users);
    state_leave(state);
    if (state_is_loading(state) && present && !state->failed) {
        state->failed = !frozen_machine_fit_rom(frozen, socket->name, image, is_users, state->failure);
    }
}

static void transfer_disk(struct frozen_machine *frozen, size_t index, struct state *state) {
    if (!state_is_loading(state) && !frozen->disks[index]) {
        return;
    }
    bool present = state_enter(state, frozen->config.type->drives[index].name);
    if (!state_is_loading(state)) {
        floppy_disk_save(frozen->disks[index], state);
    } else if (present) {
        frozen->disks[index] = floppy_disk_load(state);
    }
    state_leave(state);
}

static void transfer_tape(struct frozen_machine *frozen, struct state *state) {
    if (!state_is_loading(state) && !frozen->tape) {
        return;
    }
    struct bytes segments = frozen->tape ? frozen->tape->bytes : (struct bytes){0};
    bool present = state_enter(state, "tape");
    state_view(state, "segments", &segments, TAPE_MAX_SIZE);
    state_leave(state);
    if (state_is_loading(state) && present && frozen->config.type->recorder) {
        frozen->tape = blob_copy(segments);
    }
}

void snapshot_transfer(struct frozen_machine *frozen, struct state *state) {
    frozen_machine_transfer(frozen, state);
    if (state->failed) {
        return;
    }
    state_enter(state, "roms");
    for (size_t i = 0; IS_LISTED(frozen->config.type->roms, i); i++) {
        transfer_rom(frozen, i, state);
    }
    state_leave(state);
    state_enter(state, "disks");
    for (size_t i = 0; IS_LISTED(frozen->config.type->drives, i); i++) {
        transfer_disk(frozen, i, state);
    }
    state_leave(state);
    transfer_tape(frozen, state);
}

void snapshot_encode(const struct frozen_machine *frozen, struct bytes extra, struct buffer *file) {
    struct frozen_machine view = *frozen; /* Saving changes nothing, but shares its code with loading. */
    struct buffer content = {0};
    struct state state = state_saver(&content);
    snapshot_transfer(&view, &state);
    state_view(&state, "host", &extra, SNAPSHOT_UNPACKED_LIMIT);
    packed_file_write(&snapshot_kind, buffer_bytes(&content), file);
    buffer_free(&content);
}

bool snapshot_decode(struct bytes file, struct frozen_machine *frozen, struct buffer *extra,
                     struct failure *failure) {
    *frozen = (struct frozen_machine){0};
    struct buffer content = {0};
    bool good = packed_file_read(&snapshot_kind, file, &content, failure);
    if (good) {
        struct state state = state_loader(buffer_bytes(&content), failure);
        snapshot_transfer(frozen, &state);
        struct bytes host = {0};
        state_view(&state, "host", &host, SNAPSHOT_UNPACKED_LIMIT);
        good = !state.failed;
        if (good && extra && host.size > 0) { /* It may be most of the content, so it is not copied. */
            memmove(content.data, host.data, host.size);
            *extra = (struct buffer){content.data, host.size, content.capacity};
            content = (struct buffer){0};
        }
    }
    if (!good) {
        frozen_machine_free(frozen);
    }
    buffer_free(&content);
    return good;
}
