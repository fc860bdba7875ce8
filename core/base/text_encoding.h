/* Text files as people save them, turned into UTF-8. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

/* Appends the file's text without its byte-order mark. It may be UTF-8, UTF-16 or UTF-32; what is none of
 * them is taken as Windows-1252. Line ends stay. Fails, naming the line, on what is no text in any of them.
 */
bool text_decode(struct bytes file, struct buffer *utf8, struct failure *failure);
/* Whether text_decode takes it as UTF-16 or UTF-32. */
bool text_is_wide(struct bytes file);
