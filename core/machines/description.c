#include "core/machines/description.h"

#include <stdio.h>

static void write_legend(char *legend, size_t size, uint32_t code_point) {
    struct buffer text = {0};
    utf8_append(&text, code_point);
    snprintf(legend, size, "%s", buffer_text(&text));
    buffer_free(&text);
}

void key_spec_add_legends(struct key_spec *key, enum iso646 glyphs, uint8_t plain, uint8_t shifted) {
    bool is_letter = plain >= 'a' && plain <= 'z';
    write_legend(key->label, sizeof key->label, iso646_to_unicode(glyphs, is_letter ? shifted : plain));
    if (!is_letter) {
        write_legend(key->shifted_label, sizeof key->shifted_label, iso646_to_unicode(glyphs, shifted));
    }
}
