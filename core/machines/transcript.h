/* What a plain 80 x 24 terminal on a V.24 console would show. It places the cursor as a TeleVideo or
 * a VT52 does, and passes over other escape sequences. */
#pragma once
#include "core/base/picture.h"
#include "core/base/unicode.h"

enum { TRANSCRIPT_COLUMNS = 80, TRANSCRIPT_ROWS = 24 };

struct state;
struct transcript;

struct transcript *transcript_create(void); /* Free with free(). */
void transcript_write(struct transcript *transcript, struct bytes bytes);
void transcript_read_text(const struct transcript *transcript, enum iso646 national,
                          struct screen_text *text);
void transcript_transfer(struct transcript *transcript, struct state *state);
