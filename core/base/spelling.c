#include "core/base/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

#include "core/base/memory.h"

enum { LONGEST_WORD = 40, SHORTEST_START = 4 };

static bool differ(char a, char b) {
    return tolower((unsigned char)a) != tolower((unsigned char)b);
}

/* A slip adds, drops or changes a letter, or swaps two neighbours. */
static size_t count_slips(const char *a, size_t a_size, const char *b, size_t b_size) {
    unsigned char slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                slips[i][j] = i + j;
                continue;
            }
            int fewest = MIN(slips[i - 1][j], slips[i][j - 1]) + 1;
            fewest = MIN(fewest, slips[i - 1][j - 1] + differ(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && !differ(a[i - 1], b[j - 2]) && !differ(a[i - 2], b[j - 1])) {
                fewest = MIN(fewest, slips[i - 2][j - 2] + 1);
            }
            slips[i][j] = fewest;
        }
    }
    return slips[a_size][b_size];
}

const char *spelling_nearest(const char *typed, const char *const *words) {
    size_t size = strlen(typed);
    const char *nearest = NULL;
    size_t fewest = SIZE_MAX;
    for (; *words && size <= LONGEST_WORD; words++) {
        size_t word_size = strnlen(*words, LONGEST_WORD);
        size_t slips = count_slips(typed, size, *words, word_size);
        size_t shared = MIN(size, word_size);
        bool starts_alike = shared >= SHORTEST_START && strncasecmp(typed, *words, shared) == 0;
        if (slips < fewest && (slips <= (word_size + 1) / 3 || starts_alike)) {
            nearest = *words;
            fewest = slips;
        }
    }
    return nearest;
}
