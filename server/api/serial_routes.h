/* What the routes of V.24 lines share. */
#pragma once
#include "server/api/routes.h"

#define LINE SEAT "/lines/{line}"

struct line *requested_line(struct request *request); /* NULL with the failure set. */
/* Not once the server has begun to close its ports, or the seat has been removed. */
bool may_change_lines(struct request *request);
