/* LZSS with adaptive Huffman codes, which is Teledisk's "advanced compression". */
#pragma once
#include "core/base/buffer.h"

/* The stream has no end mark, so the bits that pad it may add a few bytes. Stops once past `limit`. */
void lzhuf_unpack(struct bytes packed, size_t limit, struct buffer *output);
