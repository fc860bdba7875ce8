/* Lists of names in the encodings that Excel saves without saying which. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

/* As text_decode, but takes code page 850 or Mac OS Roman where that gives likelier names than Windows-1252.
 * `utf8` is empty before. */
bool code_page_decode_names(struct bytes file, struct buffer *utf8, struct failure *failure);
