/* A printout as a file to download. This can take seconds, so the event loop never calls it. */
#pragma once
#include "core/base/failure.h"
#include "core/media/printer/mx80.h"

enum { PRINTOUT_PDF_SHEET_LIMIT = 1000, PRINTOUT_PNG_SHEET_LIMIT = 20 };

enum printout_format { PRINTOUT_RAW, PRINTOUT_TEXT, PRINTOUT_PDF, PRINTOUT_PNG };

/* By the ending of a name: .raw, .txt, .pdf or .png. */
bool printout_format_of(const char *name, enum printout_format *format, struct failure *failure);
/* A PNG shows all sheets, one below the other. */
bool printout_encode(struct printout printout, enum printout_format format, struct buffer *file,
                     struct failure *failure);
/* One sheet, counted from 1, as far as it has come out of the printer. */
bool printout_encode_sheet_png(struct printout printout, size_t sheet, struct buffer *file,
                               struct failure *failure);
