/* Tapes of the alphatronic PC's BASIC. A program is ten bytes D3h, a name of six, its lines, and zeros until
 * there are ten in a row. A CAS file holds just these bytes. */
#pragma once
#include "core/media/tape/tape.h"

extern const struct tape_family cas_tapes;
