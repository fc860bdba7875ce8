/* Text between the host and CP/M, where lines end with CR LF, the file with 1Ah, and umlauts take the
 * places of brackets. */
#pragma once
#include "core/base/failure.h"
#include "core/base/unicode.h"

enum conversion_mode {
    CONVERT_NOTHING,
    CONVERT_TEXT,
    CONVERT_BY_ENDING, /* Text, if the name's ending and the content both say so. */
};

struct conversion {
    enum conversion_mode mode;
    enum iso646 charset;
    bool is_charset_chosen; /* If not, source code comes back with its brackets, whatever `charset` is. */
};

/* `mode` is "binary", "text" or "auto"; `charset` is "german" or "ascii". NULL leaves either as it is. */
bool conversion_parse(struct conversion *conversion, const char *mode, const char *charset,
                      struct failure *failure);

/* Both append to `output`. The first fails, naming line and character, if the character set lacks one. */
bool convert_to_cpm(struct conversion conversion, const char *name, struct bytes content,
                    struct buffer *output, struct failure *failure);
/* Text becomes UTF-8 with LF. */
void convert_from_cpm(struct conversion conversion, const char *name, struct bytes content,
                      struct buffer *output);
