/* A null-modem cable between two lines. It crosses the data, DTR to DSR, and a break. CTS says that the other
 * line's queue has room, and is not the other guest's RTS: the two machines have clocks of their own, and a
 * guest that raises RTS for one character at a time would hardly be seen doing so. */
#pragma once
#include "server/serial/line.h"

#define CABLE_KIND "cable"

/* Fails if either line is occupied. The cable is stored, and stays until line_disconnect at either end. */
bool cable_connect(struct line *one, struct line *other, struct failure *failure);
bool cable_restore(struct line *one, struct line *other, struct failure *failure); /* Without storing it. */
struct line *cable_far_end(const struct line *line);                               /* Or NULL. */
