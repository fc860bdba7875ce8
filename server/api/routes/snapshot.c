#include "server/api/answers.h"
#include "server/rooms/seal.h"
#include "server/seats/way_back.h"

struct snapshot_file {
    struct checkpoint *checkpoint;
    struct buffer *file;
    size_t printout_limit;
    struct way_back way_back;

    /* At a visitor's seat. */
    struct packed_checkpoint *exhibited;
    struct seal_key key;
    bool needs_seal;
};

static void free_file(void *snapshot) {
    checkpoint_destroy(((struct snapshot_file *)snapshot)->checkpoint);
    packed_checkpoint_release(((struct snapshot_file *)snapshot)->exhibited);
}

static struct snapshot_file *begin(struct request *request) {
    struct snapshot_file *snapshot = request_state(request, sizeof *snapshot, free_file);
    const struct visitor *visitor = request_visitor(request);
    if (visitor && !snapshot->exhibited) {
        snapshot->exhibited = packed_checkpoint_retain(visitor->start);
        snapshot->key = seal_key_of(visitor->exhibit);
        snapshot->needs_seal = !(request->seat->transient.rights & VISITOR_UPLOADS);
    }
    return snapshot;
}

static bool encode(void *data, struct failure *failure) {
    (void)failure;
    const struct snapshot_file *snapshot = data;
    checkpoint_encode_snapshot(snapshot->checkpoint, snapshot->file);
    if (snapshot->exhibited) {
        seal_append(&snapshot->key, snapshot->file);
    }
    return true;
}

static bool download(struct request *request) {
    name_download_after_seat(request, ".lab80");
    begin(request)->file = request_answer(request, BYTES_TYPE);
    return job_in_pool(request_then(request, NULL), encode, begin(request));
}

static bool get_snapshot(struct request *request) {
    return job_copy_seat(request_then(request, download), request->seat, &begin(request)->checkpoint);
}

static bool decode(void *data, struct failure *failure) {
    struct snapshot_file *snapshot = data;
    if (snapshot->needs_seal && !seal_check(&snapshot->key, buffer_bytes(snapshot->file), failure)) {
        return false;
    }
    snapshot->checkpoint =
        checkpoint_decode_snapshot(buffer_bytes(snapshot->file), snapshot->printout_limit, failure);
    if (snapshot->checkpoint && snapshot->exhibited) {
        packed_checkpoint_share_tracks(snapshot->exhibited, snapshot->checkpoint);
    }
    return snapshot->checkpoint != NULL;
}

static bool restore(void *data, struct runner *runner, struct failure *failure) {
    struct snapshot_file *snapshot = data;
    way_back_keep(&snapshot->way_back, BEFORE_LOAD, NULL);
    return runner_restore(runner, snapshot->checkpoint, failure);
}

static bool restore_on_seat(struct request *request) {
    struct snapshot_file *snapshot = begin(request);
    return job_change_seat(request_then(request, answer_with_seat), request->seat, &snapshot->way_back,
                           restore, snapshot);
}

static bool put_snapshot(struct request *request) {
    struct snapshot_file *snapshot = begin(request);
    snapshot->file = &request->http.body;
    snapshot->printout_limit = seat_printout_limit(request->seat);
    return request_read_undo(request, &snapshot->way_back) &&
           job_in_pool(request_then(request, restore_on_seat), decode, snapshot);
}

const struct route snapshot_routes[] = {
    {"GET", SEAT "/snapshot", ROLE_OWNER, VISITORS | IS_LARGE, BODY_NONE, get_snapshot},
    {"PUT", SEAT "/snapshot", ROLE_OWNER, GROWS_STORE | VISITORS | IS_LARGE, BODY_SNAPSHOT, put_snapshot},
    {0},
};
