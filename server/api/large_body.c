#include "server/api/large_body.h"

#include "server/api/route.h"
#include <stdlib.h>

static bool write_piece(void *data, struct failure *failure) {
    struct large_body *body = data;
    return spool_append(&body->spool, body->folder, buffer_bytes(body->in_memory), failure);
}

static bool read_back(void *data, struct failure *failure) {
    struct large_body *body = data;
    bool is_written = write_piece(body, failure);
    body->in_memory->size = 0;
    bool is_read = is_written && spool_read(body->spool, body->in_memory, failure);
    spool_close(body->spool);
    body->spool = NULL;
    return is_read;
}

static void read_more(struct job *job, bool succeeded) {
    struct request *request = CONTAINER_OF(job, struct request, large_body.job);
    request->http.bytes_set_aside += request->http.body.size;
    buffer_free(&request->http.body);
    http_read_more(request->api->http, &request->http, succeeded);
}

static bool write_in_pool(struct job *job) {
    return job_may_go_on(job) && job_in_pool(job, write_piece, CONTAINER_OF(job, struct large_body, job));
}

void large_body_set_aside(struct exchange *exchange) {
    struct request *request = CONTAINER_OF(exchange, struct request, http);
    struct large_body *body = &request->large_body;
    body->folder = request->api->config->data;
    body->in_memory = &exchange->body;
    body->job = (struct job){.loop = request->api->loop,
                             .failure = &request->failure,
                             .account = exchange->account,
                             .done = read_more};
    job_start(&body->job, write_in_pool);
}

bool large_body_prepare(struct request *request, request_step *then) {
    if (!request->large_body.spool) {
        return then(request);
    }
    bool stays = request->route->traits & READS_SPOOL;
    return job_in_pool(request_then(request, then), stays ? write_piece : read_back, &request->large_body);
}

static void close_spool(uv_work_t *work) {
    spool_close(work->data);
}

static void free_work(uv_work_t *work, int status) {
    (void)status;
    free(work);
}

/* Not on the loop, since the kernel frees all of the file's pages then. Nor as a job: the server may stop. */
void large_body_free(struct request *request) {
    if (request->large_body.spool) {
        uv_work_t *work = duplicate(&(uv_work_t){.data = request->large_body.spool}, sizeof *work);
        uv_queue_work(&request->api->loop->uv, work, close_spool, free_work);
    }
}
