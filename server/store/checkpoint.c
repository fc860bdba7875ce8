#include "server/store/checkpoint.h"

#include <stdlib.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/machines/snapshot.h"
#include "core/machines/stock.h"
#include <string.h>

void checkpoint_destroy(struct checkpoint *checkpoint) {
    if (checkpoint) {
        frozen_machine_free(&checkpoint->machine);
        paper_roll_free(&checkpoint->printout);
        blob_release(checkpoint->origin.given);
        free(checkpoint);
    }
}

void checkpoint_transfer_surroundings(struct checkpoint *checkpoint, struct state *state) {
    struct origin *origin = &checkpoint->origin;
    struct bytes given = origin->given ? origin->given->bytes : (struct bytes){0};
    struct bytes label = bytes_of_text(checkpoint->tape_label);
    state_array(state, "held_keys", checkpoint->held_keys.bits, sizeof checkpoint->held_keys.bits);
    state_view(state, "tape_label", &label, sizeof checkpoint->tape_label - 1);
    state_view(state, "given", &given, ORIGIN_GIVEN_LIMIT);
    state_bool(state, "untouched", &origin->is_untouched);
    bool is_as_given = !origin->is_typed_on && !state_is_loading(state);
    state_bool(state, "memory_as_given", &is_as_given);
    if (state_is_loading(state)) {
        origin->is_typed_on = !is_as_given;
        memmove(checkpoint->tape_label, label.data, label.size);
        origin->given = given.size ? blob_copy(given) : NULL;
    }
}

static void transfer_host_part(struct checkpoint *checkpoint, struct bytes *printed, struct state *state) {
    state_view(state, "printout", printed, SNAPSHOT_UNPACKED_LIMIT);
    checkpoint_transfer_surroundings(checkpoint, state);
}

void checkpoint_encode_snapshot(const struct checkpoint *checkpoint, struct buffer *file) {
    struct buffer printed = {0};
    paper_roll_read(&checkpoint->printout, &printed);
    struct bytes view = buffer_bytes(&printed);
    struct checkpoint saved = *checkpoint; /* Saving changes nothing, but shares its code with loading. */
    struct buffer host_part = {0};
    struct state state = state_saver(&host_part);
    transfer_host_part(&saved, &view, &state);
    snapshot_encode(&checkpoint->machine, buffer_bytes(&host_part), file);
    buffer_free(&host_part);
    buffer_free(&printed);
}

struct checkpoint *checkpoint_decode_snapshot(struct bytes file, size_t printout_limit,
                                              struct failure *failure) {
    struct checkpoint *checkpoint = allocate(sizeof *checkpoint);
    struct buffer host_part = {0};
    bool good = snapshot_decode(file, &checkpoint->machine, &host_part, failure);
    if (good) {
        struct bytes printed = {0};
        struct state state = state_loader(buffer_bytes(&host_part), failure);
        transfer_host_part(checkpoint, &printed, &state);
        good =
            !state.failed &&
            (printed.size - MIN(printed.size, PAPER_ROLL_RESERVE) <= printout_limit ||
             failure_refuse(failure, FAILURE_TOO_LARGE, "snapshot_printout_too_large",
                            "the snapshot's printout is larger than the limit of %zu bytes", printout_limit));
        if (good) {
            paper_roll_append(&checkpoint->printout, printed);
        }
    }
    buffer_free(&host_part);
    if (!good) {
        if (failure->kind == FAILURE_NOT_FOUND) { /* It names a machine or setting that this release lacks. */
            failure->kind = FAILURE_INVALID;
        }
        checkpoint_destroy(checkpoint);
        return NULL;
    }
    stock_name_old_disks(&checkpoint->machine);
    return checkpoint;
}
