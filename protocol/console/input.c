#include "protocol/console/input.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/unicode.h"

enum { DELETE = 0x7f, LARGEST_NUMBER = 65535, SIXEL_FEATURE = 4, PASTE_BEGINS = 200, SHIFT_BIT = 1 };
enum { VT100_CLASS = 1, SIXEL_GEOMETRY = 2, XTERM_IMAGE_LIMIT = 1000 };
enum { ESCAPE_PATIENCE_MS = 50, SEQUENCE_PATIENCE_MS = 500, PASTE_PATIENCE_MS = 3000 };

static const uint8_t paste_end[] = {TERMINAL_ESCAPE, '[', '2', '0', '1', '~'};

static const char *const keys_by_letter['Z' + 1] = {
    ['A'] = "ArrowUp", ['B'] = "ArrowDown", ['C'] = "ArrowRight", ['D'] = "ArrowLeft", ['F'] = "End",
    ['H'] = "Home",    ['P'] = "F1",        ['Q'] = "F2",         ['R'] = "F3",        ['S'] = "F4",
};

static const char *const keys_by_number[] = {
    [1] = "Home",     [2] = "Insert", [3] = "Delete", [4] = "End",  [5] = "PageUp",
    [6] = "PageDown", [7] = "Home",   [8] = "End",    [11] = "F1",  [12] = "F2",
    [13] = "F3",      [14] = "F4",    [15] = "F5",    [17] = "F6",  [18] = "F7",
    [19] = "F8",      [20] = "F9",    [21] = "F10",   [23] = "F11", [24] = "F12",
};

bool terminal_is_key(const struct terminal_event *event, const char *key) {
    return event->kind == TERMINAL_KEY && strcmp(event->key, key) == 0;
}

static bool give(struct terminal_event *event, struct terminal_event given) {
    *event = given;
    return true;
}

static bool give_character(struct terminal_event *event, uint32_t character) {
    return give(event, (struct terminal_event){.kind = TERMINAL_CHARACTER, .character = character});
}

/* `modifiers` is 1 plus their bits. */
static bool give_key(struct terminal_event *event, const char *key, unsigned modifiers) {
    bool is_shifted = modifiers > 0 && (modifiers - 1) & SHIFT_BIT;
    return key &&
           give(event, (struct terminal_event){.kind = TERMINAL_KEY, .key = key, .is_shifted = is_shifted});
}

static bool give_size(struct terminal_event *event, const unsigned numbers[3]) {
    struct terminal_event size = {.height = numbers[1], .width = numbers[2]};
    switch (numbers[0]) {
    case 4: size.kind = TERMINAL_WINDOW_PIXELS; break;
    case 6: size.kind = TERMINAL_CELL_PIXELS; break;
    case 8: size.kind = TERMINAL_WINDOW_CELLS; break;
    default: return false;
    }
    return size.width > 0 && size.height > 0 && give(event, size);
}

static void end_number(struct key_sequence *sequence) {
    unsigned last = COUNT_OF(sequence->numbers) - 1;
    unsigned *number = &sequence->numbers[MIN(sequence->count, last)];
    sequence->has_sixel |= sequence->count > 0 && *number == SIXEL_FEATURE;
    sequence->count = MIN(sequence->count + 1, last);
    sequence->numbers[last] = 0;
}

static bool end_sequence(struct terminal_decoder *decoder, uint8_t final, struct terminal_event *event) {
    struct key_sequence *sequence = &decoder->sequence;
    const unsigned *numbers = sequence->numbers;
    end_number(sequence);
    decoder->state = AT_REST;
    if (sequence->is_private && final == 'S') {
        /* xterm tells its window only as the largest image that it would show, which has a limit. */
        return numbers[0] == SIXEL_GEOMETRY && numbers[1] == 0 && numbers[2] < XTERM_IMAGE_LIMIT &&
               numbers[3] < XTERM_IMAGE_LIMIT &&
               give(event, (struct terminal_event){
                               .kind = TERMINAL_WINDOW_PIXELS, .width = numbers[2], .height = numbers[3]});
    }
    if (sequence->is_private) {
        /* A VT100 lists no features. tmux answers as one with Sixel, even in a terminal that has none. */
        return final == 'c' && sequence->has_sixel && numbers[0] != VT100_CLASS &&
               give(event, (struct terminal_event){.kind = TERMINAL_HAS_SIXEL});
    }
    switch (final) {
    case '[': decoder->state = IN_LINUX_KEY; return false;
    case 'n': return give(event, (struct terminal_event){.kind = TERMINAL_READY});
    case 't': return give_size(event, numbers);
    case 'M': return sequence->introducer == 'O' && give_character(event, '\r'); /* The keypad's. */
    case '~':
        decoder->state = numbers[0] == PASTE_BEGINS ? IN_PASTE : AT_REST;
        return numbers[0] < COUNT_OF(keys_by_number) &&
               give_key(event, keys_by_number[numbers[0]], numbers[1]);
    default:
        return final < COUNT_OF(keys_by_letter) &&
               give_key(event, keys_by_letter[final], numbers[sequence->introducer == '[']);
    }
}

static bool take_in_sequence(struct terminal_decoder *decoder, uint8_t byte, struct terminal_event *event) {
    struct key_sequence *sequence = &decoder->sequence;
    if (byte >= '@') {
        return end_sequence(decoder, byte, event);
    }
    if (byte >= '0' && byte <= '9') {
        unsigned *number = &sequence->numbers[sequence->count];
        *number = MIN(*number * 10 + byte - '0', LARGEST_NUMBER);
    } else if (byte == ';') {
        end_number(sequence);
    } else {
        sequence->is_private = true;
    }
    return false;
}

static void add_to_paste(struct terminal_decoder *decoder, const void *bytes, size_t size) {
    if (decoder->paste.size <= TERMINAL_PASTE_LIMIT) {
        buffer_append(&decoder->paste, bytes, size);
    }
}

static bool end_paste(struct terminal_decoder *decoder, struct terminal_event *event) {
    decoder->state = AT_REST;
    decoder->matched = 0;
    return decoder->paste.size > TERMINAL_PASTE_LIMIT
               ? give(event, (struct terminal_event){.kind = TERMINAL_LONG_PASTE})
               : give(event,
                      (struct terminal_event){.kind = TERMINAL_PASTE, .text = buffer_bytes(&decoder->paste)});
}

static bool take_in_paste(struct terminal_decoder *decoder, uint8_t byte, struct terminal_event *event) {
    if (byte != paste_end[decoder->matched]) {
        add_to_paste(decoder, paste_end, decoder->matched);
        decoder->matched = 0;
    }
    if (byte != paste_end[decoder->matched]) {
        add_to_paste(decoder, &byte, 1);
        return false;
    }
    return ++decoder->matched == sizeof paste_end && end_paste(decoder, event);
}

static bool take_in_utf8(struct terminal_decoder *decoder, uint8_t byte, struct terminal_event *event) {
    decoder->pending[decoder->pending_size++] = byte;
    uint8_t first = decoder->pending[0];
    unsigned size = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;
    decoder->state = decoder->pending_size < size ? IN_UTF8 : AT_REST;
    if (decoder->state == IN_UTF8) {
        return false;
    }
    int32_t character = utf8_take(&(struct bytes){decoder->pending, size});
    return character == UNICODE_INVALID ? give(event, (struct terminal_event){.kind = TERMINAL_NOT_UTF8})
                                        : give_character(event, character);
}

static bool take_at_rest(struct terminal_decoder *decoder, uint8_t byte, struct terminal_event *event) {
    if (byte == TERMINAL_ESCAPE) {
        decoder->state = AFTER_ESCAPE;
        return false;
    }
    if (byte == DELETE) {
        return give_key(event, "Backspace", 0);
    }
    decoder->pending_size = 0;
    decoder->follows_return = byte == '\r';
    return take_in_utf8(decoder, byte, event);
}

static bool take(struct terminal_decoder *decoder, uint8_t byte, struct terminal_event *event) {
    enum { F1_NUMBER = 11 };
    switch (decoder->state) {
    case IN_UTF8: return take_in_utf8(decoder, byte, event);
    case IN_SEQUENCE: return take_in_sequence(decoder, byte, event);
    case IN_PASTE: return take_in_paste(decoder, byte, event);
    case AFTER_ESCAPE:
        decoder->state = IN_SEQUENCE;
        decoder->sequence = (struct key_sequence){.introducer = byte};
        return false;
    case IN_LINUX_KEY:
        decoder->state = AT_REST;
        return byte >= 'A' && byte <= 'E' && give_key(event, keys_by_number[F1_NUMBER + byte - 'A'], 0);
    default: return take_at_rest(decoder, byte, event);
    }
}

static bool breaks_off(const struct terminal_decoder *decoder, uint8_t byte) {
    switch (decoder->state) {
    case IN_UTF8: return (byte & 0xc0) != 0x80;
    case AFTER_ESCAPE: return byte != '[' && byte != 'O';
    case IN_SEQUENCE:
    case IN_LINUX_KEY: return byte < ' ' || byte >= DELETE;
    default: return false;
    }
}

bool terminal_decode(struct terminal_decoder *decoder, struct bytes *input, struct terminal_event *event) {
    if (decoder->state != IN_PASTE) {
        buffer_free(&decoder->paste);
    }
    while (input->size > 0) {
        uint8_t byte = input->data[0];
        if (breaks_off(decoder, byte) && terminal_decoder_give_up(decoder, event)) {
            return true;
        }
        *input = (struct bytes){input->data + 1, input->size - 1};
        /* Some clients send Enter as CR LF or CR NUL. A Ctrl-J of its own comes later. */
        bool is_filler = decoder->follows_return && (byte == '\n' || byte == '\0');
        decoder->follows_return = false;
        if (!is_filler && take(decoder, byte, event)) {
            return true;
        }
    }
    return false;
}

unsigned terminal_decoder_patience_ms(const struct terminal_decoder *decoder) {
    switch (decoder->state) {
    case AT_REST: return decoder->follows_return ? ESCAPE_PATIENCE_MS : 0;
    case AFTER_ESCAPE: return ESCAPE_PATIENCE_MS;
    case IN_PASTE: return PASTE_PATIENCE_MS;
    default: return SEQUENCE_PATIENCE_MS;
    }
}

bool terminal_decoder_give_up(struct terminal_decoder *decoder, struct terminal_event *event) {
    unsigned state = decoder->state;
    decoder->state = AT_REST;
    decoder->follows_return = false;
    switch (state) {
    case IN_UTF8: return give(event, (struct terminal_event){.kind = TERMINAL_NOT_UTF8});
    case AFTER_ESCAPE: return give_character(event, TERMINAL_ESCAPE);
    case IN_PASTE: return end_paste(decoder, event);
    default: return false;
    }
}

void terminal_decoder_free(struct terminal_decoder *decoder) {
    buffer_free(&decoder->paste);
    *decoder = (struct terminal_decoder){0};
}
