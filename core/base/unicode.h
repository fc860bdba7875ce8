/* UTF-8, and the national variants of ASCII (ISO 646) that the machines and printers use. */
#pragma once
#include "core/base/buffer.h"

enum { UNICODE_INVALID = -1 };

void utf8_append(struct buffer *buffer, uint32_t code_point);
/* Takes one character off `text`, which is not empty. Gives UNICODE_INVALID for a malformed byte. */
int32_t utf8_take(struct bytes *text);
bool utf8_is_valid(struct bytes text);

enum iso646 { ISO646_ASCII, ISO646_GERMAN, ISO646_FRENCH, ISO646_BRITISH, ISO646_ITALIAN, ISO646_SPANISH };

uint32_t iso646_to_unicode(enum iso646 variant, uint8_t code);
/* ASCII always stands for itself, so `[` can be typed where it shows as an A umlaut. Or UNICODE_INVALID. */
int iso646_from_unicode(enum iso646 variant, uint32_t code_point);

/* The character for 2 x 3 block graphics: bit 0 is top left, bit 1 top right, bit 5 bottom right. */
uint32_t unicode_sextant(unsigned pattern);
