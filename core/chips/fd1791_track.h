/* Tracks as the FD1791's type III commands see them: as MFM bytes, with marks, CRCs and gaps. */
#pragma once
#include "core/media/floppy_drive.h"

#define FD1791_RECORDING ((struct floppy_recording){.is_mfm = true})

enum { FD1791_ID_BYTES = 6, FD1791_CRC_BYTES = 2, FD1791_BYTES_FROM_ID_TO_DATA = 38 };
enum { FD1791_TRACK_BYTES = 6250, FD1791_WRITES_CRC = 0xf7 };

/* Cylinder, side, sector, size code and CRC. */
void fd1791_spell_id(const struct floppy_sector *sector, uint8_t bytes[FD1791_ID_BYTES]);
/* What passes that head from index to index. */
void fd1791_spell_track(const struct floppy_drive *drive, unsigned side, uint8_t bytes[FD1791_TRACK_BYTES]);
/* The track that Write track makes of these bytes; NULL if it has no ID. */
struct floppy_track *fd1791_parse_track(struct bytes written);
