#pragma once
#include "core/base/failure.h"
#include "core/media/printer/mx80.h"

/* Each page is a picture of the dots, with the text laid invisibly over it for selecting and searching. */
bool printout_encode_pdf(struct printout printout, size_t sheets, struct buffer *file,
                         struct failure *failure);
