/* One seat's work, or the whole class's, as a zip file. */
#include "server/api/answers.h"
#include "server/rooms/collecting.h"

static bool get_work(struct request *request) {
    struct tour tour = {0};
    struct conversion conversion = {0};
    if (!conversion_parse(&conversion, request_query(request, "mode"), NULL, &request->failure)) {
        return false;
    }
    if (request->seat) {
        tour_of_seat(&tour, request->seat);
    } else if (!tour_of_room(&tour, request->room, request_query(request, "seats"), false,
                             &request->failure)) {
        tour_free(&tour);
        return false;
    }
    (request->seat ? name_download_after_seat : name_download_after_room)(request, ".zip");
    return answer_in_pieces(request,
                            collecting_begin(tour, !request->seat, conversion.mode, request->api->stock,
                                             request_answer(request, "application/zip")));
}

const struct route work_routes[] = {
    {"GET", ROOM "/work.zip", ROLE_TUTOR, IS_LARGE, BODY_NONE, get_work},
    {"GET", SEAT "/work.zip", ROLE_OWNER, IS_LARGE, BODY_NONE, get_work},
    {0},
};
