#include "server/api/routes.h"
#include "server/server.h"
#include "server/workers/runner.h"

static void free_checkpoint(void *scratch) {
    checkpoint_destroy(*(struct checkpoint **)scratch);
}

static struct checkpoint **checkpoint_of(struct request *request) {
    return request_scratch(request, sizeof(void *), free_checkpoint);
}

static bool freeze(struct request *request, struct runner *runner) {
    *checkpoint_of(request) = runner_freeze(runner);
    return true;
}

static bool encode(struct request *request) {
    checkpoint_encode_snapshot(*checkpoint_of(request), request_answer(request, "application/octet-stream"));
    return true;
}

static bool encode_in_background(struct request *request) {
    name_download_after_seat(request, ".lab80");
    return request_in_background(request, encode, NULL);
}

static bool get_snapshot(struct request *request) {
    return request_on_seat(request, freeze, encode_in_background);
}

static bool decode(struct request *request) {
    const struct checkpoint *checkpoint = *checkpoint_of(request) =
        checkpoint_decode_snapshot(buffer_bytes(&request->body), &request->failure);
    if (!checkpoint) { /* Also where it names a machine that this server lacks. */
        request->response.status = request->failure.kind == FAILURE_NOT_FOUND ? 400 : 0;
        return false;
    }
    size_t limit = request->server->config->limits.printout_bytes;
    return checkpoint->printout.size <= limit + PAPER_ROLL_RESERVE ||
           request_refuse(request, 413, "the snapshot's printout is larger than the limit of %zu bytes",
                          limit);
}

static bool restore(struct request *request, struct runner *runner) {
    return runner_restore(runner, *checkpoint_of(request), &request->failure);
}

static bool restore_on_seat(struct request *request) {
    return request_change_seat(request, restore, answer_with_seat);
}

static bool put_snapshot(struct request *request) {
    return request_in_background(request, decode, restore_on_seat);
}

const struct route snapshot_routes[] = {
    {"GET", SEAT "/snapshot", ROLE_OWNER, BODY_NONE, get_snapshot},
    {"PUT", SEAT "/snapshot", ROLE_OWNER, SNAPSHOT_BODY_LIMIT, put_snapshot},
    {0},
};
