/* A request as a route's handler sees it. All of it belongs to the loop.
 *
 * A request owns a job (server/base/job.h), and its handler is the first step. When the job ends, the answer
 * goes out, or the failure in its place. The request lives until then, even if the client has gone.
 *
 *     static bool read_screen(void *text, struct runner *runner, struct failure *failure) { ... }
 *     static bool get_screen(struct request *request) {
 *         return job_on_seat(request_then(request, NULL), request->seat, read_screen, request_answer(request,
 * TEXT));
 *     }
 */
#pragma once
#include "server/api/api.h"
#include "server/host/spool.h"

#define TEXT_TYPE "text/plain; charset=utf-8"
#define BYTES_TYPE "application/octet-stream"

struct request;
typedef bool request_step(struct request *request);

/* A part of the server that makes requests without HTTP, as a console does. They have no connection. */
struct inner_client {
    const struct grant *grant; /* In place of a key; or NULL. */
    void (*take_answer)(struct inner_client *client, struct request *request);
};

struct request {
    struct exchange http;
    struct api *api;
    const struct route *route;
    struct grant grant;
    struct inner_client *inner_client; /* Or NULL. */
    struct seat *seat;                 /* The one that {seat} names. */
    struct room *room;                 /* Likewise for {room}; or the seat's. */
    cJSON *json;                       /* After request_parse_json. */
    void *state;                       /* After request_state. */
    struct failure failure;
    const char *cause; /* Of a refusal, as docs/api.md lists them. */

    struct buffer parameters; /* Names and values, each ended by a NUL. */
    void (*free_state)(void *state);
    struct job job;
    request_step *then, *next_piece;
    struct {
        struct link link;
        uint64_t since;
        bool is_large, has_entered;
    } gate;
    struct large_body {
        struct job job;
        const char *folder;
        struct buffer *in_memory;
        struct spool *spool; /* Or NULL. */
    } large_body;
};

extern const struct http_handler request_handler;

/* These give NULL for what is missing. They are decoded, and valid UTF-8. */
const char *request_parameter(const struct request *request, const char *name); /* {name} in the pattern. */
const char *request_query(const struct request *request, const char *name);
/* 0 or 1 in the query. If it is missing, `flag` stays as it is. */
bool request_read_flag(struct request *request, const char *name, bool *flag);
/* The body, which must be an object with none but these keys (JSON_KEYS). No body is an empty object. */
bool request_parse_json(struct request *request, const char *const *keys);
struct student *request_student(const struct request *request); /* Of its seat, or NULL. */

/* Makes `state`, zeroed, for what the route's steps share. `clean_up` frees what it holds, and may be NULL.
 */
void *request_state(struct request *request, size_t size, void (*clean_up)(void *state));
void request_drop_state(struct request *request); /* Early. The answer does so before it goes out. */
/* Its job, to send away. `then` follows on the loop if that succeeds; NULL answers. */
struct job *request_then(struct request *request, request_step *then);

/* What the trait GROWS_STORE does, for a route of which only some uses add to the store. */
bool request_check_storage(struct request *request, request_step *then);

/* Returns the body to fill, which a step off the loop may be given. `type` lives for ever. */
struct buffer *request_answer(struct request *request, const char *type);
/* For an answer too large to hold: `size` bytes, or BYTES_UNKNOWN, follow what the body has. Whenever that
 * has gone out, `next_piece` is run as a job's first step, puts more into the emptied body, and calls this
 * again. */
void request_answer_in_pieces(struct request *request, size_t size, request_step *next_piece);
bool request_answer_json(struct request *request, unsigned status,
                         cJSON *json); /* Deletes it. Returns true. */
#define request_refuse(request, ...) exchange_refuse(&(request)->http, __VA_ARGS__)
