/* A route is one row of a table at the end of its file. Its admission, `GET routes` and the roles in the
 * OpenAPI document all follow from that row. */
#pragma once
#include "server/api/request.h"

#define API "/api/v1"
#define SEAT API "/seats/{seat}"
#define ROOM API "/rooms/{room}"

enum { VISITOR_TRAITS_SHIFT = 24 };

enum route_trait {
    PLAIN = 0,
    GROWS_STORE = 1 << 0,     /* Refused once a seat or a room has used up its storage. */
    WHILE_FROZEN = 1 << 1,    /* Open to a student in a frozen room, as every GET is. */
    NO_LINKS = 1 << 2,        /* It deals in keys or codes, which would outlast a shared link. */
    NO_STUDENTS = 1 << 3,     /* Closed to students and shared links. */
    IS_INPUT = 1 << 4,        /* A student is told if a teacher does it. */
    MAY_ONLY_CREATE = 1 << 5, /* Its handler obeys 'If-None-Match: *'. */
    IS_LOGGED = 1 << 6,       /* It makes or removes a seat or a room. */
    STORES_LATER = 1 << 7, /* What it grants is stored after its answer, so the store must be in its place. */
    IS_LARGE = 1 << 16,    /* It may hold megabytes, or work for long. An account has one such at a time. */
    READS_SPOOL = 1 << 17, /* It takes a large body from its file, by upload_read_tape. */

    /* A route with none of these is closed to visitors, and to everyone at a visitor's seat. One that has
     * any must write nothing to the store. */
    VISITORS = VISITOR_PLAYS << VISITOR_TRAITS_SHIFT,
    VISITORS_BENCH = VISITOR_HAS_BENCH << VISITOR_TRAITS_SHIFT, /* If their exhibit allows the bench. */
    VISITORS_UPLOAD = VISITOR_UPLOADS << VISITOR_TRAITS_SHIFT,  /* If it allows uploads. */
};

enum { BODY_NONE = 0, BODY_JSON = SMALL_BODY, BODY_SNAPSHOT = 32 * 1024 * 1024 };
#define BODY_ROOM SIZE_MAX /* Follows from limits.room_bytes. */

struct route {
    const char *method; /* NULL ends a table. GET serves HEAD too. */
    /* A segment in braces is a parameter. The key must open what {seat} or {room} names. */
    const char *pattern;
    enum role role; /* The least that may use it. ROLE_NONE needs no key. */
    unsigned traits;
    size_t body_limit;
    request_step *handle;
};

extern const struct route *const route_tables[]; /* NULL ends it. The first route that fits is taken. */

size_t route_body_limit(const struct route *route, const struct server_config *config);
cJSON *describe_routes(const struct server_config *config);
