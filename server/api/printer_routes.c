#include <stdlib.h>
#include <string.h>

#include "core/media/printer/sheet.h"
#include "server/api/routes.h"
#include "server/host/printout_file.h"
#include "server/server.h"
#include "server/workers/runner.h"

struct printing {
    struct paper_roll roll;
    enum iso646 national;
    bool is_busy;
    struct buffer bytes;
    enum printout_format format;
    size_t sheet; /* From 1; 0 is all. */
    request_step *render;
};

static void free_printing(void *scratch) {
    struct printing *printing = scratch;
    paper_roll_free(&printing->roll);
    buffer_free(&printing->bytes);
}

static bool copy_roll(struct request *request, struct runner *runner) {
    struct printing *printing = request->scratch;
    printing->roll = paper_roll_copy(&runner->printout);
    printing->national = runner->machine->national;
    printing->is_busy = runner->machine->printer_busy;
    return true;
}

static struct printout unroll(struct printing *printing) {
    paper_roll_read(&printing->roll, &printing->bytes);
    return (struct printout){buffer_bytes(&printing->bytes), printing->national};
}

static bool render_in_background(struct request *request) {
    return request_in_background(request, ((struct printing *)request->scratch)->render, NULL);
}

static bool render_summary(struct request *request) {
    struct printing *printing = request->scratch;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "size", (double)printing->roll.size);
    cJSON_AddNumberToObject(json, "limit", (double)request->server->config->limits.printout_bytes);
    cJSON_AddBoolToObject(json, "busy", printing->is_busy);
    cJSON_AddNumberToObject(json, "sheets", (double)printout_sheet_count(unroll(printing)));
    return request_answer_json(request, 200, json);
}

static bool get_printer(struct request *request) {
    struct printing *printing = request_scratch(request, sizeof *printing, free_printing);
    printing->render = render_summary;
    return request_on_seat(request, copy_roll, render_in_background);
}

static bool render_file(struct request *request) {
    static const char *const types[] = {
        [PRINTOUT_RAW] = "application/octet-stream",
        [PRINTOUT_TEXT] = "text/plain; charset=utf-8",
        [PRINTOUT_PDF] = "application/pdf",
        [PRINTOUT_PNG] = "image/png",
    };
    struct printing *printing = request->scratch;
    struct buffer *file = request_answer(request, types[printing->format]);
    return printing->sheet
               ? printout_encode_sheet_png(unroll(printing), printing->sheet, file, &request->failure)
               : printout_encode(unroll(printing), printing->format, file, &request->failure);
}

static bool get_file(struct request *request) {
    struct printing *printing = request_scratch(request, sizeof *printing, free_printing);
    const char *ending = strrchr(request->route->pattern, '.');
    printout_format_of(ending, &printing->format, &request->failure);
    const char *sheet = request_query(request, "sheet");
    if (sheet) {
        printing->sheet = sheet[strspn(sheet, "0123456789")] ? 0 : strtoul(sheet, NULL, 10);
        if (printing->sheet == 0 || printing->format != PRINTOUT_PNG) {
            return request_refuse(request, 400, "'sheet' is a number from 1, and only for printer.png");
        }
    }
    name_download_after_seat(request, ending);
    printing->render = render_file;
    return request_on_seat(request, copy_roll, render_in_background);
}

static bool tear_off(struct request *request, struct runner *runner) {
    (void)request;
    runner_tear_off_paper(runner);
    return true;
}

/* Not a change that the store may refuse: on a full disk, this is a way to make room. */
static bool delete_printout(struct request *request) {
    return request_on_seat(request, tear_off, NULL);
}

const struct route printer_routes[] = {
    {"GET", SEAT "/printer", ROLE_VIEWER, BODY_NONE, get_printer},
    {"GET", SEAT "/printer.raw", ROLE_VIEWER, BODY_NONE, get_file},
    {"GET", SEAT "/printer.txt", ROLE_VIEWER, BODY_NONE, get_file},
    {"GET", SEAT "/printer.pdf", ROLE_VIEWER, BODY_NONE, get_file},
    {"GET", SEAT "/printer.png", ROLE_VIEWER, BODY_NONE, get_file},
    {"DELETE", SEAT "/printer", ROLE_OWNER, BODY_NONE, delete_printout},
    {0},
};
