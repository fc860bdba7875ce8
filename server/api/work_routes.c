/* One seat's work, or the whole class's, as a zip file. */
#include <stdlib.h>
#include <time.h>

#include "protocol/student_name.h"
#include "server/api/routes.h"
#include "server/rooms/tour.h"
#include "server/rooms/work.h"
#include "server/server.h"

enum { WORK_LIMIT = 256 * 1024 * 1024 };

struct collection {
    struct tour tour;
    struct conversion conversion;
    struct archive archive;
};

static void free_collection(void *scratch) {
    struct collection *collection = scratch;
    tour_free(&collection->tour);
    archive_free(&collection->archive);
}

static bool is_in_use(const struct visit *visit, const char *folder) {
    for (const struct visit *earlier = visit->tour->visits; earlier < visit; earlier++) {
        if (student_names_equal(earlier->name, folder)) {
            return true;
        }
    }
    return false;
}

/* Turns the visit's name into that of its folder, with the slash. */
static void name_folder(struct visit *visit) {
    struct buffer folder = {0};
    student_name_as_folder(visit->name, &folder);
    size_t size = folder.size;
    buffer_append_text(&folder, "/");
    for (int number = 2; is_in_use(visit, buffer_text(&folder)); number++) {
        folder.size = size;
        buffer_printf(&folder, " (%d)/", number);
    }
    free(visit->name);
    visit->name = duplicate_text(buffer_text(&folder));
    buffer_free(&folder);
}

static bool pack(struct request *request) {
    struct collection *collection = request->scratch;
    struct archive *archive = &collection->archive;
    size_t size = 0, counted = 0;
    TOUR_EACH(visit, &collection->tour) {
        name_folder(visit);
        const char *folder = request->seat ? "" : visit->name;
        if (visit->copy) {
            work_add(archive, folder, visit->copy, request->server->stock, collection->conversion.mode);
        } else {
            work_add_problem(archive, folder, visit->change.call.failure.message);
        }
        while (counted < archive->count) {
            size += archive->members[counted++].content.size;
        }
        if (size > WORK_LIMIT) {
            return request_refuse(request, 413,
                                  "the work is larger than %d MiB; collect it in parts with 'seats'",
                                  WORK_LIMIT >> 20);
        }
    }
    return archive_write_zip(archive, time(NULL), request_answer(request, "application/zip"),
                             &request->failure);
}

static bool pack_in_background(struct request *request) {
    return request_in_background(request, pack, NULL);
}

static bool get_work(struct request *request) {
    struct collection *collection = request_scratch(request, sizeof *collection, free_collection);
    if (!conversion_parse(&collection->conversion, request_query(request, "mode"), NULL, &request->failure) ||
        !tour_begin(&collection->tour, request, false)) {
        return false;
    }
    (request->seat ? name_download_after_seat : name_download_after_room)(request, ".zip");
    return tour_copy_seats(&collection->tour, pack_in_background);
}

const struct route work_routes[] = {
    {"GET", ROOM "/work.zip", ROLE_TEACHER, BODY_NONE, get_work},
    {"GET", SEAT "/work.zip", ROLE_VIEWER, BODY_NONE, get_work},
    {0},
};
