/* Saved state: a tree of named fields (docs/formats.md).
 *
 * A part has one `_transfer` function that names its fields, and that both saves and loads:
 *
 *     void i8251_transfer(struct i8251 *usart, struct state *state) {
 *         state_u8(state, "mode", &usart->mode);
 *         STATE_RANGE(state, "phase", usart->phase, I8251_LAST_PHASE);
 *         event_transfer(&usart->sent, state, "sent");
 *     }
 *
 * Loading always goes into a newly made part, which is thrown away if anything fails. A field that the
 * data lacks keeps its power-on value and an unknown one is ignored, so fields can be added freely;
 * a released name never changes its meaning. The data is untrusted: every field that is used as an
 * index, a divisor or a loop bound needs STATE_RANGE or state_require. Saving never changes the part. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

enum { STATE_MAX_DEPTH = 8 };

struct state {
    struct buffer *output;   /* NULL while loading. */
    struct failure *failure; /* Gets the first fault in loaded data. */
    bool failed;
    unsigned depth;
    struct state_section {
        struct bytes fields; /* Loading. */
        size_t position;     /* Loading: where the next search starts. Saving: where the length goes. */
    } sections[STATE_MAX_DEPTH];
};

struct state state_saver(struct buffer *output);
struct state state_loader(struct bytes data, struct failure *failure);

static inline bool state_is_loading(const struct state *state) {
    return state->output == NULL;
}

/* Fields between the two form a section. A missing section acts as an empty one; then the result is false. */
bool state_enter(struct state *state, const char *name);
bool state_enter_item(struct state *state, const char *name, unsigned index); /* Section "NAME.INDEX". */
void state_leave(struct state *state);

void state_bool(struct state *state, const char *name, bool *value);
void state_u8(struct state *state, const char *name, uint8_t *value);
void state_u16(struct state *state, const char *name, uint16_t *value);
void state_u32(struct state *state, const char *name, uint32_t *value);
void state_u64(struct state *state, const char *name, uint64_t *value);
void state_array(struct state *state, const char *name, void *bytes, size_t size); /* Exactly `size` bytes. */
void state_buffer(struct state *state, const char *name, struct buffer *buffer, size_t limit);
/* Like state_buffer, but loading points `bytes` into the data. */
void state_view(struct state *state, const char *name, struct bytes *bytes, size_t limit);

/* Returns the loaded number, or `value` when saving, when it is missing or when it exceeds `maximum`. */
uint64_t state_number(struct state *state, const char *name, uint64_t value, uint64_t maximum);
/* For an enum or any other integer field from 0 to `maximum`. */
#define STATE_RANGE(state, name, field, maximum)                                                             \
    ((field) = (__typeof__(field))state_number(state, name, field, maximum))

/* Fails the load unless `condition` holds, naming the field. Returns whether the load is still good. */
bool state_require(struct state *state, bool condition, const char *name);

/* Calls `visit` with the content of each field of bytes, in order. Only for data that was just saved. */
void state_visit_arrays(struct bytes data, void (*visit)(void *context, struct bytes array), void *context);
