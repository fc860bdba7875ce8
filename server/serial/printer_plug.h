/* A daisy-wheel printer on a V.24 line, such as the Gabriele 8008 or the TRD 7020. It prints plain text on
 * the seat's paper, and drops CTS while that is full. */
#pragma once
#include "server/serial/line.h"

#define PRINTER_KIND "printer"

bool printer_plug_connect(struct line *line, struct failure *failure); /* It stays until line_disconnect. */
bool printer_plug_restore(struct line *line, struct failure *failure); /* Without storing it. */
