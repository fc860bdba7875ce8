#include "server/base/sockets.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/base/log.h"

enum { LISTEN_BACKLOG = 1024, SPARE_DESCRIPTORS = 64, LINGERING_AT_ONCE = 16, LINGER_MS = 1000 };

bool address_resolve(const char *host, struct sockaddr_storage *address, struct failure *failure) {
    struct addrinfo *found;
    int error = getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (error) {
        return failure_refuse(failure, FAILURE_INVALID, "host_not_found", "cannot find the host '%s': %s",
                              host, gai_strerror(error));
    }
    /* Of a name's addresses, old terminal programs know only IPv4. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *other = found->ai_next; other; other = other->ai_next) {
        if (other->ai_family == AF_INET && chosen->ai_family != AF_INET) {
            chosen = other;
        }
    }
    *address = (struct sockaddr_storage){0};
    memcpy(address, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

bool address_parse(const char *host_and_port, struct sockaddr_storage *address, struct failure *failure) {
    const char *colon = strrchr(host_and_port, ':');
    size_t digits = colon ? strspn(colon + 1, "0123456789") : 0;
    unsigned long port = digits ? strtoul(colon + 1, NULL, 10) : 0;
    if (digits == 0 || colon[1 + digits] || port > UINT16_MAX || colon == host_and_port) {
        return failure_refuse(failure, FAILURE_INVALID, "not_host_and_port",
                              "'%s' is not HOST:PORT, such as 127.0.0.1:8080", host_and_port);
    }
    int bracket = host_and_port[0] == '[' && colon[-1] == ']';
    char host[256];
    snprintf(host, sizeof host, "%.*s", (int)(colon - host_and_port) - 2 * bracket, host_and_port + bracket);
    if (!address_resolve(host, address, failure)) {
        return false;
    }
    address_set_port(address, port);
    return true;
}

/* The port lies in the same place for IPv4 and IPv6. */
unsigned address_port(const struct sockaddr_storage *address) {
    uint16_t port;
    memcpy(&port, (const char *)address + offsetof(struct sockaddr_in, sin_port), sizeof port);
    return ntohs(port);
}

void address_set_port(struct sockaddr_storage *address, unsigned port) {
    uint16_t stored = htons(port);
    memcpy((char *)address + offsetof(struct sockaddr_in, sin_port), &stored, sizeof stored);
}

void address_format_host(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]) {
    if (uv_ip_name((const struct sockaddr *)address, text, ADDRESS_TEXT_SIZE) != 0) {
        snprintf(text, ADDRESS_TEXT_SIZE, "unknown");
    }
}

void address_format(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]) {
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(address, host);
    snprintf(text, ADDRESS_TEXT_SIZE, address->ss_family == AF_INET6 ? "[%.46s]:%u" : "%.46s:%u", host,
             address_port(address));
}

void address_append_url(const struct sockaddr_storage *address, const char *base_path, struct buffer *url) {
    char text[ADDRESS_TEXT_SIZE];
    address_format(address, text);
    if (strncmp(text, "0.0.0.0:", 8) == 0 || strncmp(text, "[::]:", 5) == 0) {
        snprintf(text, sizeof text, "localhost:%u", address_port(address));
    }
    buffer_printf(url, "http://%s%s/", text, base_path);
}

bool socket_listen(uv_tcp_t *listener, struct sockaddr_storage *address, uv_connection_cb on_connection,
                   struct failure *failure) {
    int error = uv_tcp_bind(listener, (struct sockaddr *)address, 0);
    if (!error) {
        error = uv_listen((uv_stream_t *)listener, LISTEN_BACKLOG, on_connection);
    }
    if (error) {
        char text[ADDRESS_TEXT_SIZE];
        address_format(address, text);
        return failure_refuse(failure, error == UV_EADDRINUSE ? FAILURE_CONFLICT : FAILURE_HOST,
                              "cannot_listen", "cannot listen on %s: %s", text, uv_strerror(error));
    }
    int size = sizeof *address;
    uv_tcp_getsockname(listener, (struct sockaddr *)address, &size);
    return true;
}

struct sockaddr_storage socket_peer(const uv_tcp_t *socket) {
    struct sockaddr_storage address = {0};
    int size = sizeof address;
    uv_tcp_getpeername(socket, (struct sockaddr *)&address, &size);
    return address;
}

struct lingering {
    uv_tcp_t socket;
    uv_timer_t timer;
    size_t discarded;
};

static size_t lingering_count; /* They live on the spare descriptors. */

static void free_lingering(uv_handle_t *timer) {
    free(CONTAINER_OF(timer, struct lingering, timer));
}

static void close_timer(uv_handle_t *socket) {
    uv_close((uv_handle_t *)&CONTAINER_OF(socket, struct lingering, socket)->timer, free_lingering);
}

static void end_lingering(uv_timer_t *timer) {
    lingering_count--;
    uv_timer_stop(timer);
    uv_close((uv_handle_t *)&CONTAINER_OF(timer, struct lingering, timer)->socket, close_timer);
}

static void discard(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer) {
    enum { MOST_DISCARDED = 256 * 1024 }; /* A flood is left unread, since nobody pays for reading it. */
    (void)buffer;
    struct lingering *lingering = CONTAINER_OF(socket, struct lingering, socket);
    if (size < 0) {
        end_lingering(&lingering->timer);
    } else if ((lingering->discarded += size) > MOST_DISCARDED) {
        uv_read_stop(socket);
    }
}

void socket_say_farewell(uv_tcp_t *socket, const char *text) {
    uv_buf_t bytes = uv_buf_init((char *)text, strlen(text));
    uv_os_fd_t descriptor;
    if (uv_try_write((uv_stream_t *)socket, &bytes, 1) < 0 || lingering_count == LINGERING_AT_ONCE ||
        uv_fileno((uv_handle_t *)socket, &descriptor) != 0 ||
        (descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) < 0) {
        return;
    }
    shutdown(descriptor, SHUT_WR);
    struct lingering *lingering = allocate(sizeof *lingering);
    lingering_count++;
    uv_tcp_init(socket->loop, &lingering->socket);
    uv_timer_init(socket->loop, &lingering->timer);
    uv_timer_start(&lingering->timer, end_lingering, LINGER_MS, 0);
    if (uv_tcp_open(&lingering->socket, descriptor) == 0) {
        uv_read_start((uv_stream_t *)&lingering->socket, socket_lend_buffer, discard);
    } else {
        close(descriptor);
    }
}

static void free_handle(uv_handle_t *handle) {
    free(handle);
}

void socket_turn_away(uv_stream_t *listener, const char *farewell) {
    uv_tcp_t *socket = allocate(sizeof *socket);
    uv_tcp_init(listener->loop, socket);
    if (uv_accept(listener, (uv_stream_t *)socket) == 0) {
        socket_say_farewell(socket, farewell);
    }
    uv_close((uv_handle_t *)socket, free_handle);
}

void socket_lend_buffer(uv_handle_t *handle, size_t suggested_size, uv_buf_t *buffer) {
    static char shared[64 * 1024];
    (void)handle;
    (void)suggested_size;
    *buffer = uv_buf_init(shared, sizeof shared);
}

void socket_budget_init(struct socket_budget *budget, size_t wanted) {
    struct rlimit descriptors;
    getrlimit(RLIMIT_NOFILE, &descriptors);
    /* No higher than needed either: libwebsockets sizes its tables by this. */
    descriptors.rlim_cur = MIN(descriptors.rlim_max, wanted + SPARE_DESCRIPTORS);
    setrlimit(RLIMIT_NOFILE, &descriptors);
    budget->limit = (size_t)MAX(descriptors.rlim_cur, SPARE_DESCRIPTORS + 1) - SPARE_DESCRIPTORS;
    if (budget->limit < wanted) {
        log_line(LOG_LEVEL_INFO, "the host's limit on open files allows only %zu connections", budget->limit);
    }
}

bool socket_budget_take(struct socket_budget *budget) {
    if (budget->open >= budget->limit) {
        return false;
    }
    budget->open++;
    return true;
}

void socket_budget_give_back(struct socket_budget *budget) {
    budget->open--;
}
