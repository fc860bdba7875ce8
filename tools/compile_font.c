/* Turns fonts drawn as text into ROM bytes on standard output.
 *
 *     compile_font [--lsb] [--first CODE] [--height LINES] --count GLYPHS --stride BYTES FILE...
 *
 * A file is made of strips. "@41" starts one at that hexadecimal code, and each line after it is one
 * scan line of up to 16 glyphs side by side: words of up to eight '#' (ink) and '.'. Lines that start
 * with ';' are comments. Later strips replace earlier ones, so a national set lists only its differences.
 * The leftmost pixel is bit 7, or bit 0 with --lsb. With --height, lower glyphs are centred in that many
 * lines. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GLYPHS = 1024, MAX_STRIDE = 16, GLYPH_WIDTH = 8 };

struct font {
    unsigned long first, count, stride, height;
    bool leftmost_is_bit_0;
    unsigned long strip_code, strip_line;
    unsigned char rows[MAX_GLYPHS][MAX_STRIDE], heights[MAX_GLYPHS];
};

/* Returns what is wrong with the line, or NULL. */
static const char *add_scan_line(struct font *font, char *line) {
    if (font->strip_line >= font->stride) {
        return "the strip has too many lines";
    }
    unsigned long glyph = font->strip_code - font->first;
    for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n"), glyph++) {
        if (glyph >= font->count) {
            return "a glyph lies outside the font";
        }
        if (strlen(word) > GLYPH_WIDTH || word[strspn(word, "#.")] != '\0') {
            return "a glyph's line is up to eight '#' and '.'";
        }
        unsigned bits = 0;
        for (unsigned x = 0; word[x]; x++) {
            bits |= (unsigned)(word[x] == '#') << (font->leftmost_is_bit_0 ? x : GLYPH_WIDTH - 1 - x);
        }
        memset(&font->rows[glyph][font->strip_line], 0, MAX_STRIDE - font->strip_line);
        font->rows[glyph][font->strip_line] = bits;
        font->heights[glyph] = font->strip_line + 1;
    }
    font->strip_line++;
    return NULL;
}

static bool add_file(struct font *font, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        return false;
    }
    char line[256];
    const char *fault = NULL;
    for (unsigned number = 1; !fault && fgets(line, sizeof line, file); number++) {
        if (line[0] == '@') {
            font->strip_code = strtoul(line + 1, NULL, 16);
            font->strip_line = 0;
        } else if (line[0] != ';' && line[0] != '\n' && (fault = add_scan_line(font, line)) != NULL) {
            fprintf(stderr, "%s:%u: %s\n", path, number, fault);
        }
    }
    fclose(file);
    return fault == NULL;
}

int main(int argc, char **argv) {
    static struct font font;
    int next = 1;
    for (; next + 1 < argc && argv[next][0] == '-'; next++) {
        const char *option = argv[next];
        if (strcmp(option, "--lsb") == 0) {
            font.leftmost_is_bit_0 = true;
        } else if (strcmp(option, "--first") == 0) {
            font.first = strtoul(argv[++next], NULL, 0);
        } else if (strcmp(option, "--count") == 0) {
            font.count = strtoul(argv[++next], NULL, 0);
        } else if (strcmp(option, "--height") == 0) {
            font.height = strtoul(argv[++next], NULL, 0);
        } else if (strcmp(option, "--stride") == 0) {
            font.stride = strtoul(argv[++next], NULL, 0);
        }
    }
    if (font.count == 0 || font.count > MAX_GLYPHS || font.stride == 0 || font.stride > MAX_STRIDE ||
        font.height > font.stride) {
        fputs("usage: compile_font [--lsb] [--first CODE] [--height LINES] --count GLYPHS --stride BYTES "
              "FILE...\n",
              stderr);
        return 2;
    }
    for (; next < argc; next++) {
        if (!add_file(&font, argv[next])) {
            return 1;
        }
    }
    for (unsigned long glyph = 0; glyph < font.count; glyph++) {
        unsigned long margin =
            font.height > font.heights[glyph] ? (font.height - font.heights[glyph]) / 2 : 0;
        for (unsigned long line = 0; line < font.stride; line++) {
            putchar(line < margin ? 0 : font.rows[glyph][line - margin]);
        }
    }
    return fflush(stdout) == 0 ? 0 : 1;
}
