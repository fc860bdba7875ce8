/* What comes over a line: stream messages, Telnet with RFC 2217, and a guest's codes for printer and console.
 */
#include <stdlib.h>

#include "core/machines/transcript.h"
#include "core/media/printer/printout_text.h"
#include "core/media/printer/sheet.h"
#include "protocol/stream_message.h"
#include "protocol/telnet_codec.h"
#include "server/host/printout_file.h"
#include "tests/fuzz/target.h"

#define SEED(seeds, literal)                                                                                 \
    archive_add(seeds, "", (struct bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

static void run_message(struct bytes input) {
    struct client_message message;
    struct failure failure;
    if (client_message_decode(input, &message, &failure) && message.data.size > 0) {
        REQUIRE(message.data.data > input.data &&
                message.data.data + message.data.size == input.data + input.size);
    }
    REQUIRE(message.name);
}

static void make_message_seeds(struct archive *seeds) {
    SEED(seeds, "\x01");
    SEED(seeds, "\x02\0data");
    SEED(seeds, "\x03\0\1\0\0\0");
    SEED(seeds, "\x10text");
    SEED(seeds, "\x11\5\1");
    SEED(seeds, "\x12\1\0\1\0\1");
}

/* The first byte chooses the side, and the size of the pieces in which the rest arrives. */
static void run_telnet(struct bytes input) {
    struct reader reader = {.rest = input};
    uint8_t manner = reader_u8(&reader);
    struct buffer to_peer = {0};
    struct telnet_codec *codec =
        manner & 1 ? telnet_codec_create_client(&to_peer, "vt100") : telnet_codec_create_server(&to_peer);
    for (bool is_good = true; is_good && reader.rest.size > 0;) {
        struct bytes piece = reader_bytes(&reader, MIN(reader.rest.size, 1U + manner / 2));
        struct telnet_input decoded = {.precedes_urgent_byte = piece.data[0] == '!'};
        is_good = telnet_codec_decode(codec, piece, &decoded);
        if (is_good) {
            telnet_codec_encode(codec, piece);
            telnet_codec_show_guest(codec, (struct com_settings){.baud = piece.data[0]}, piece.data[0] & 7);
        }
        REQUIRE(decoded.break_at <= decoded.data.size);
        buffer_free(&decoded.data);
    }
    telnet_codec_flush(codec);
    REQUIRE(to_peer.size <= 64 + 32 * input.size);
    telnet_codec_destroy(codec);
    buffer_free(&to_peer);
}

static void make_telnet_seeds(struct archive *seeds) {
    SEED(seeds, "\x10\xff\xfb\0\xff\xfd\0\xff\xfd\1\xff\xfd\3text\r\0\r\n\xff\xff\xff\xf3");
    SEED(seeds, "\x41\xff\xfd\x18\xff\xfa\x18\1\xff\xf0\xff\xfb\1login: ");
    for (uint8_t command = 0; command <= 12; command++) {
        struct buffer seed = {0};
        buffer_append_text(&seed, "\x06\xff\xfb\x2c\xff\xfd\x2c\xff\xfa\x2c");
        buffer_append_u8(&seed, command);
        buffer_fill(&seed, 3, command == 1 ? 4 : 1);
        buffer_append_text(&seed, "\xff\xf0");
        add_seed(seeds, &seed);
    }
}

static void print_character(void *sheet, const struct mx80_character *character) {
    sheet_print_character(sheet, character);
}

static void print_dots(void *sheet, unsigned x, unsigned y, uint8_t pins) {
    sheet_print_dots(sheet, x, y, pins);
}

static bool turn_sheet(void *sheet, struct mx80_sheet done) {
    REQUIRE(done.height <= MX80_LONGEST_FORM);
    sheet_turn(sheet, done.height);
    return true;
}

static void run_printer(struct bytes input) {
    enum { COARSE_DOTS_PER_INCH = 18 };
    struct printout printout = {input, input.size % (ISO646_SPANISH + 1)};
    struct buffer output = {0};
    printout_to_text(printout, &output);
    REQUIRE(utf8_is_valid(buffer_bytes(&output)));
    struct sheet *sheet = sheet_create(COARSE_DOTS_PER_INCH);
    mx80_play(printout, &(struct mx80_paper){sheet, print_character, print_dots, .sheet_done = turn_sheet});
    sheet_destroy(sheet);
    buffer_free(&output);
}

/* Apart, because a sheet takes a thousand times as long as its codes. */
static void run_printout_file(struct bytes input) {
    struct printout printout = {input, ISO646_GERMAN};
    struct buffer file = {0};
    struct failure failure;
    if (printout_sheet_count(printout) <= 2) {
        printout_encode(printout, input.size % 2 ? PRINTOUT_PDF : PRINTOUT_PNG, &file, &failure);
    }
    buffer_free(&file);
}

static void make_printer_seeds(struct archive *seeds) {
    SEED(seeds, "\033@\033E\033G\0334\016wide\024\017small\022\033-\1_\b|\033S\0up\033T\r\n\033R\2[]\f.");
    SEED(seeds, "\033C\0\2\033N\1\033A\x08\0333\x18\033J\x40\033K\3\0abc\033L\2\0de\n\033Q\x10\177\030");
    SEED(seeds, "\033C\4\033D\4\x08\0\ta\tb\033B\1\2\0\vc\033W\1d\0330\0331\0332\033O");
}

static void run_transcript(struct bytes input) {
    struct transcript *transcript = transcript_create();
    struct screen_text *text = allocate(sizeof *text);
    transcript_write(transcript, input);
    transcript_read_text(transcript, ISO646_GERMAN, text);
    REQUIRE(text->columns <= SCREEN_TEXT_MAX_COLUMNS && text->rows <= SCREEN_TEXT_MAX_ROWS);
    free(text);
    free(transcript);
}

const struct target line_targets[] = {
    {"stream-message", make_message_seeds, run_message, 2000},
    {"telnet", make_telnet_seeds, run_telnet, 20000},
    {"printer", make_printer_seeds, run_printer, 5000},
    {"printout-file", make_printer_seeds, run_printout_file, 6},
    {"transcript", make_printer_seeds, run_transcript, 1000},
    {0},
};
