/* The groups of routes (docs/api.md). Each is a table at the end of the file of its name. */
#pragma once
#include "server/http/router.h"

#define API "/api/v1"
#define SEAT API "/seats/{seat}"

extern const struct route server_routes[];
extern const struct route seat_routes[];
extern const struct route console_routes[];
extern const struct route drive_routes[];
extern const struct route file_routes[];
extern const struct route printer_routes[];
extern const struct route rom_routes[];
extern const struct route serial_routes[];
extern const struct route snapshot_routes[];

/* A last step, after one on the seat. */
bool answer_with_seat(struct request *request);
/* Names a download after the request's seat: `ending` follows its name. On the loop. */
void name_download_after_seat(struct request *request, const char *ending);
