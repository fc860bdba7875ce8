/* Turns a picture into frames, in the format of docs/frames.md.
 *
 * One encoder makes one sequence of frames for any number of viewers. A viewer must get every frame of
 * it in order, beginning with a catch-up frame. One that has missed frames gets another catch-up frame
 * and then goes on with the sequence. A frame has no header, number or length of its own.
 *
 * An encoder holds a copy of the pixels, so keep one only while somebody watches. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/picture.h"

struct frame_encoder;

struct frame_encoder *frame_encoder_create(void);
void frame_encoder_destroy(struct frame_encoder *encoder); /* NULL is allowed. */

/* Appends the next frame of the sequence and clears the picture's changed_lines. If nothing has changed,
 * appends nothing and returns false. The picture may change its size, or be replaced, between calls. */
bool frame_encode(struct frame_encoder *encoder, struct picture *picture, struct buffer *frame);

/* Appends a frame that takes any viewer to where the last frame_encode left the sequence. It stays good,
 * for any number of viewers, until frame_encode next returns true. Before the first frame it is empty. */
void frame_encode_catch_up(const struct frame_encoder *encoder, struct buffer *frame);
