#include "server/http/page.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "core/base/embedded.h"
#include "protocol/url.h"
#include "server/host/files.h"
#include "server/server.h"

extern const struct embedded_file web_files[];

/* Styles may be inline because xterm.js and CodeMirror insert theirs. */
static const char POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' blob: data:; font-src 'self'; connect-src 'self'; manifest-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

static const struct embedded_file *find_file(const char *path) {
    return embedded_find(web_files, strcmp(path, "/") == 0 ? "index.html" : path + 1);
}

bool page_has(const char *path) {
    return !*path || find_file(path);
}

static const char *type_of(const char *name) {
    static const struct {
        const char *ending, *type;
    } types[] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".txt", "text/plain; charset=utf-8"},
        {".json", "application/json"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (path_has_ending(name, types[i].ending)) {
            return types[i].type;
        }
    }
    return "application/octet-stream";
}

/* The page's addresses are relative, so the base path needs its final slash. */
static bool add_final_slash(struct request *request) {
    struct buffer location = {0};
    buffer_printf(&location, ".%s/", strrchr(request->server->config->base_path, '/'));
    request_add_header(request, "Location", buffer_text(&location));
    buffer_free(&location);
    request->response.status = 308;
    return true;
}

static bool get_file(struct request *request) {
    if (!*request->path) {
        return add_final_slash(request);
    }
    const struct embedded_file *file = find_file(request->path);
    char tag[32];
    snprintf(tag, sizeof tag, "\"%zx-%lx\"", file->size, crc32(0, file->data, file->size));
    request_add_header(request, "ETag", tag);
    request_add_header(request, "Cache-Control", "no-cache");
    request_add_header(request, "Content-Security-Policy", POLICY);
    request_add_header(request, "Referrer-Policy", "no-referrer");
    request->response.has_own_policy = true;
    if (header_has_item(request_header(request, "If-None-Match"), tag)) {
        request->response.status = 304;
    } else {
        request_answer(request, type_of(file->name));
        request->response.lasting_body = (struct bytes){file->data, file->size};
    }
    return true;
}

const struct route page_route = {"GET", "", ROLE_NONE, BODY_NONE, get_file};
