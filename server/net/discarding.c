/* Reads and drops what a client still sends after its last answer, such as the body of a refused upload. Many
 * clients look at the answer only when all is sent. No account pays for this, so all connections take turns
 * at a few reads each millisecond. */
#include "server/net/connection_parts.h"

enum { DISCARD_MS = 5000, READS_PER_MS = 4 };

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer);

static void read_on(struct connection *connection) {
    uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
}

static void tick(uv_timer_t *timer) {
    struct discarding *discarding = CONTAINER_OF(timer, struct discarding, timer);
    discarding->reads = 0;
    if (discarding->paused.count == 0) {
        uv_timer_stop(timer);
    }
    for (int i = 0; i < READS_PER_MS && discarding->paused.count > 0; i++) {
        read_on(CONTAINER_OF(list_take_first(&discarding->paused), struct connection, in_paused));
    }
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer) {
    (void)buffer;
    struct connection *connection = CONTAINER_OF(socket, struct connection, socket);
    struct discarding *discarding = &connection->http->discarding;
    if (size < 0) {
        connection_close(connection);
    } else if (size > 0 && ++discarding->reads >= READS_PER_MS) {
        uv_read_stop(socket);
        list_append(&discarding->paused, &connection->in_paused);
        if (!uv_is_active((uv_handle_t *)&discarding->timer)) {
            uv_timer_start(&discarding->timer, tick, 1, 1);
        }
    }
}

void connection_discard_input(struct connection *connection) {
    connection->phase = PHASE_DISCARDING;
    uv_shutdown(&connection->shutdown, (uv_stream_t *)&connection->socket, NULL);
    connection_allow(connection, DISCARD_MS);
    read_on(connection);
}
