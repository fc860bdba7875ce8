#include "server/api/request.h"

#include <stdlib.h>
#include <string.h>

#include "server/api/admission.h"
#include "server/api/gate.h"
#include "server/api/large_body.h"
#include "server/api/request_log.h"
#include "server/api/semantics.h"
#include "server/base/refusal.h"

const char *request_parameter(const struct request *request, const char *name) {
    return pairs_find(&request->parameters, name, NULL);
}

const char *request_query(const struct request *request, const char *name) {
    return pairs_find(&request->http.query, name, NULL);
}

struct student *request_student(const struct request *request) {
    return request->seat ? student_of_seat(request->api->rooms, request->seat) : NULL;
}

bool request_read_flag(struct request *request, const char *name, bool *flag) {
    const char *value = request_query(request, name);
    if (!value) {
        return true;
    }
    *flag = strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
    return *flag || strcmp(value, "0") == 0 || strcmp(value, "false") == 0 ||
           request_refuse(request, 400, "flag_invalid", "'%s' must be 0 or 1", name);
}

bool request_parse_json(struct request *request, const char *const *keys) {
    request->json = request->http.body.size
                        ? json_parse_object(buffer_bytes(&request->http.body), &request->failure)
                        : cJSON_CreateObject();
    return request->json && json_check_keys(request->json, keys, &request->failure);
}

void *request_state(struct request *request, size_t size, void (*clean_up)(void *state)) {
    if (!request->state) {
        request->state = allocate(size);
        request->free_state = clean_up;
    }
    return request->state;
}

void request_drop_state(struct request *request) {
    if (request->state && request->free_state) {
        request->free_state(request->state);
    }
    free(request->state);
    request->state = NULL;
}

struct buffer *request_answer(struct request *request, const char *type) {
    request->http.response.type = type;
    request->http.response.body.size = 0;
    return &request->http.response.body;
}

void request_answer_in_pieces(struct request *request, size_t size, request_step *next_piece) {
    request->http.response.bytes_to_follow = size;
    request->next_piece = next_piece;
}

bool request_answer_json(struct request *request, unsigned status, cJSON *json) {
    request->http.response.status = status;
    json_print_and_delete(json, request_answer(request, "application/json"));
    buffer_append_u8(&request->http.response.body, '\n');
    return true;
}

static bool take_step(struct job *job) {
    struct request *request = CONTAINER_OF(job, struct request, job);
    return request->then(request);
}

struct job *request_then(struct request *request, request_step *then) {
    request->then = then;
    return job_then(&request->job, then ? take_step : NULL);
}

static unsigned status_of(enum failure_kind kind) {
    switch (kind) {
    case FAILURE_INVALID: return 400;
    case FAILURE_NOT_FOUND: return 404;
    case FAILURE_CONFLICT:
    case FAILURE_EXISTS: return 409;
    case FAILURE_TOO_LARGE: return 413;
    case FAILURE_TOO_OFTEN: return 429;
    case FAILURE_UNREACHABLE: return 502;
    case FAILURE_UNAVAILABLE: return 503;
    case FAILURE_NO_SPACE: return 507;
    default: return 500;
    }
}

static cJSON *describe_refusal(const struct failure *failure) {
    return refusal_add_fields(cJSON_CreateObject(), failure);
}

static void answer_with_failure(struct request *request) {
    struct response *response = &request->http.response;
    unsigned status = response->status;
    if (status < 400) { /* Nothing of the answer that was under way may stay. */
        status = status_of(request->failure.kind);
        response->headers.size = 0;
    }
    response->lasting_body = (struct bytes){0};
    response->bytes_to_follow = 0;
    cJSON *json = describe_refusal(&request->failure);
    const char *cause = request->failure.kind == FAILURE_EXISTS ? "exists" : request->cause;
    if (cause) {
        json_add_text(json, "cause", cause);
    }
    request_answer_json(request, status, json);
}

static void answer(struct job *job, bool succeeded) {
    struct request *request = CONTAINER_OF(job, struct request, job);
    struct response *response = &request->http.response;
    if (!succeeded || !http_may_answer(request->api->http, &request->http)) {
        answer_with_failure(request);
    }
    response->status = semantics_status(request, response->status ? response->status
                                                 : response->type ? 200
                                                                  : 204);
    if (request->seat && !request->job.is_abandoned) {
        request->seat->is_measured = false;
    }
    gate_leave(request);
    request_log(request);
    if (request->inner_client) {
        request->inner_client->take_answer(request->inner_client, request);
    }
    if (response->bytes_to_follow == 0) { /* A client may take long to read. */
        request_drop_state(request);
    }
    http_answer(request->api->http, &request->http);
}

static struct request *request_of(struct exchange *exchange) {
    return CONTAINER_OF(exchange, struct request, http);
}

static struct exchange *create(struct http_handler *handler) {
    struct request *request = allocate(sizeof *request);
    request->api = CONTAINER_OF(handler, struct api, handler);
    request->http.failure = &request->failure;
    request->job = (struct job){.loop = request->api->loop, .failure = &request->failure, .done = answer};
    return &request->http;
}

static bool admit(struct exchange *exchange) {
    return request_admit(request_of(exchange));
}

static bool admit_and_start(struct request *request) {
    if (!request_admit_again(request)) {
        return false;
    }
    if (request->route->traits & IS_INPUT) {
        student_note_input(request_student(request), &request->grant);
    }
    return request->route->handle(request);
}

bool request_check_storage(struct request *request, request_step *then) {
    if (!request->room) {
        return then(request);
    }
    struct seat *payer = request->grant.role <= ROLE_OWNER && request_student(request) ? request->seat : NULL;
    return job_check_storage(request_then(request, then), request->room, payer,
                             exchange_body_size(&request->http));
}

static bool prepare_body(struct request *request) {
    return large_body_prepare(request, admit_and_start);
}

static bool check_storage(struct request *request) {
    return request->route->traits & GROWS_STORE ? request_check_storage(request, prepare_body)
                                                : prepare_body(request);
}

static bool begin(struct job *job) {
    return gate_enter(request_then(CONTAINER_OF(job, struct request, job), check_storage));
}

static bool client_has_gone(struct job *job) {
    const struct request *request = CONTAINER_OF(job, struct request, job);
    return !request->inner_client && http_client_has_gone(&request->http);
}

static void handle(struct exchange *exchange, bool is_good) {
    struct request *request = request_of(exchange);
    if (is_good) {
        request->job.account = exchange->account;
        request->job.is_abandoned = strcmp(request->route->method, "GET") == 0 ? client_has_gone : NULL;
        job_start(&request->job, begin);
    } else {
        answer(&request->job, false);
    }
}

static void send_piece(struct job *job, bool succeeded) {
    struct request *request = CONTAINER_OF(job, struct request, job);
    if (!succeeded && !http_client_has_gone(&request->http)) {
        request_log_broken_off(request);
    }
    http_answer_more(request->api->http, &request->http, succeeded && request->http.response.body.size > 0);
}

static bool make_piece(struct job *job) {
    struct request *request = CONTAINER_OF(job, struct request, job);
    request->http.response.body.size = 0;
    return request_admit_again(request) && request->next_piece(request); /* Its key may have ended. */
}

static void go_on(struct exchange *exchange) {
    request_of(exchange)->job.done = send_piece;
    job_start(&request_of(exchange)->job, make_piece);
}

static void destroy(struct exchange *exchange) {
    struct request *request = request_of(exchange);
    request_drop_state(request);
    exchange_free(exchange);
    large_body_free(request);
    seat_release(request->seat);
    room_release(request->room);
    cJSON_Delete(request->json);
    buffer_free(&request->parameters);
    free(request);
}

static void turn_away(struct http_handler *handler, const struct exchange *refused, struct buffer *body) {
    request_log_turned_away(CONTAINER_OF(handler, struct api, handler), refused);
    json_print_and_delete(describe_refusal(refused->failure), body);
}

const struct http_handler request_handler = {create,  admit,    large_body_set_aside, handle, go_on,
                                             destroy, turn_away};
