/* Changes saved state field by field, so that its structure stays whole and the change reaches its owner. */
#pragma once
#include "core/base/buffer.h"

/* Makes the change that the script's next bytes describe. Fields named `spared` stay; it may be NULL. */
void fields_change(struct buffer *state, struct reader *script, const char *spared);
/* Names, on standard error, the fields that differ in two states that have the same ones. */
void fields_print_difference(struct bytes one, struct bytes other);
