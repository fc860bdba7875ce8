#include "server/store/checkpoint.h"

#include <stdlib.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/machines/snapshot.h"

void checkpoint_destroy(struct checkpoint *checkpoint) {
    if (checkpoint) {
        frozen_machine_free(&checkpoint->machine);
        paper_roll_free(&checkpoint->printout);
        free(checkpoint);
    }
}

static void transfer_host_part(struct state *state, struct bytes *printed, struct key_set *held_keys) {
    state_view(state, "printout", printed, SNAPSHOT_UNPACKED_LIMIT);
    state_array(state, "held_keys", held_keys->bits, sizeof held_keys->bits);
}

void checkpoint_encode_snapshot(const struct checkpoint *checkpoint, struct buffer *file) {
    struct buffer printed = {0};
    paper_roll_read(&checkpoint->printout, &printed);
    struct bytes view = buffer_bytes(&printed);
    struct key_set held_keys = checkpoint->held_keys;
    struct buffer host_part = {0};
    struct state state = state_saver(&host_part);
    transfer_host_part(&state, &view, &held_keys);
    snapshot_encode(&checkpoint->machine, buffer_bytes(&host_part), file);
    buffer_free(&host_part);
    buffer_free(&printed);
}

struct checkpoint *checkpoint_decode_snapshot(struct bytes file, struct failure *failure) {
    struct checkpoint *checkpoint = allocate(sizeof *checkpoint);
    struct buffer host_part = {0};
    bool good = snapshot_decode(file, &checkpoint->machine, &host_part, failure);
    if (good) {
        struct bytes printed = {0};
        struct state state = state_loader(buffer_bytes(&host_part), failure);
        transfer_host_part(&state, &printed, &checkpoint->held_keys);
        paper_roll_append(&checkpoint->printout, printed);
        good = !state.failed;
    }
    buffer_free(&host_part);
    if (!good) {
        checkpoint_destroy(checkpoint);
        return NULL;
    }
    return checkpoint;
}
