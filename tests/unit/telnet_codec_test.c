/* Whatever a peer sends, the codec is memory-safe, answers in proportion, and does not depend on how TCP cuts
 * the stream. */
#include "protocol/telnet_codec.h"

#include "core/base/memory.h"
#include "tests/support/unit.h"

enum { IAC = 255, SB = 250, SE = 240, WILL = 251, ROUNDS = 300, PIECES = 200 };

static uint8_t next_random(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 24;
}

static void append_piece(struct buffer *stream, uint32_t *seed) {
    static const uint8_t options[] = {0, 1, 3, 24, TELNET_OPTION_COM_PORT, 99};
    static const uint8_t data[] = {'\r', '\n', 0, 'x', SE};
    uint8_t value = next_random(seed);
    switch (next_random(seed) % 4) {
    case 0:
        buffer_append(stream, (uint8_t[]){IAC, WILL + value % 4, options[value / 4 % sizeof options]}, 3);
        break;
    case 1:
        /* All commands but the purge, which takes back data that has not been passed on yet. */
        buffer_append(stream, (uint8_t[]){IAC, SB, TELNET_OPTION_COM_PORT, value % 12}, 4);
        for (unsigned size = next_random(seed) % 6; size > 0; size--) {
            buffer_append_u8(stream, next_random(seed) % 24);
        }
        buffer_append(stream, (uint8_t[]){IAC, SE}, 2);
        break;
    case 2: buffer_fill(stream, IAC, 2); break;
    default: buffer_append_u8(stream, data[value % sizeof data]);
    }
}

/* Gives the answers, followed by the data for the guest. */
static struct buffer play(struct bytes stream, size_t piece_size, bool is_client) {
    struct buffer outcome = {0};
    struct telnet_input input = {0};
    struct telnet_codec *codec =
        is_client ? telnet_codec_create_client(&outcome, "tvi950") : telnet_codec_create_server(&outcome);
    for (struct reader reader = {.rest = stream}; reader.rest.size > 0;) {
        assert_true(
            telnet_codec_decode(codec, reader_bytes(&reader, MIN(piece_size, reader.rest.size)), &input));
    }
    struct com_settings settings = telnet_codec_com_port(codec)->client;
    assert_in_range(settings.parity, 0, COM_PARITY_SPACE);
    assert_in_range(settings.stop, 0, COM_STOP_ONE_AND_A_HALF);
    assert_in_range(outcome.size, 1, 3 * stream.size);
    telnet_codec_destroy(codec);
    buffer_append(&outcome, input.data.data, input.data.size);
    buffer_free(&input.data);
    return outcome;
}

TEST(a_stream_means_the_same_in_any_pieces) {
    for (uint32_t round = 0, seed = 1; round < ROUNDS; round++) {
        struct buffer stream = {0};
        for (size_t i = 0; i < PIECES; i++) {
            append_piece(&stream, &seed);
        }
        struct buffer whole = play(buffer_bytes(&stream), stream.size, round % 2);
        struct buffer cut = play(buffer_bytes(&stream), 1 + round % 5, round % 2);
        assert_true(bytes_equal(buffer_bytes(&whole), buffer_bytes(&cut)));
        buffer_free(&stream);
        buffer_free(&whole);
        buffer_free(&cut);
    }
}

TEST(a_client_keeps_a_hosts_line_ends_and_refuses_rfc_2217) {
    static const uint8_t stream[] = {IAC, WILL, TELNET_OPTION_COM_PORT, 'a', '\r', '\n', 'b', '\r', 0, 'c'};
    static const char expected[] = "\xff\xfd\x03\xff\xfe\x2c"
                                   "a\r\nb\rc";
    struct buffer outcome = play((struct bytes){stream, sizeof stream}, 1, true);
    assert_true(bytes_equal(buffer_bytes(&outcome), bytes_of_text(expected)));
    buffer_free(&outcome);
}

#define TEXT(literal) ((struct bytes){(const uint8_t *)(literal), sizeof(literal) - 1})
#define COM(command) "\xff\xfa\x2c" command "\xff\xf0"

struct rig {
    struct telnet_codec *codec;
    struct buffer to_peer;
    struct telnet_input input;
};

static void rig_start(struct rig *rig, bool is_client) {
    *rig = (struct rig){0};
    rig->codec = is_client ? telnet_codec_create_client(&rig->to_peer, NULL)
                           : telnet_codec_create_server(&rig->to_peer);
    buffer_free(&rig->to_peer);
}

static void feed(struct rig *rig, struct bytes received) {
    assert_true(telnet_codec_decode(rig->codec, received, &rig->input));
}

static void take(struct buffer *buffer, struct bytes expected) {
    assert_int_equal(buffer->size, expected.size);
    assert_true(bytes_equal(buffer_bytes(buffer), expected));
    buffer_free(buffer);
}

TEST(a_synch_drops_data_but_no_command_up_to_the_mark_that_ends_the_urgent_data) {
    struct rig rig;
    rig_start(&rig, false);
    feed(&rig, TEXT("p\xff\xf2q"));
    take(&rig.input.data, TEXT("pq"));
    rig.input.precedes_urgent_byte = true;
    feed(&rig, TEXT("r\xff\xf4s\xff\xf2t\xff\xf7\xff\xfb\x63"));
    rig.input.precedes_urgent_byte = false;
    feed(&rig, TEXT("u\xff\xf2v"));
    take(&rig.input.data, TEXT("\3v"));
    take(&rig.to_peer, TEXT("\xff\xfe\x63"));
    telnet_codec_destroy(rig.codec);
}

TEST(only_the_server_has_the_control_functions) {
    for (int is_client = 0; is_client <= 1; is_client++) {
        struct rig rig;
        rig_start(&rig, is_client);
        feed(&rig, TEXT("p\xff\xf4q\xff\xf7\xff\xf8\xff\xf6\xff\xf6\xff\xf5\xff\xf9\xff\xf1\xff\x01r"));
        assert_int_equal(rig.input.actions.purges_to_guest, !is_client);
        take(&rig.input.data, is_client ? TEXT("pqr") : TEXT("\3q\b\x18r"));
        take(&rig.to_peer, is_client ? TEXT("") : TEXT("\r\n[lab80: yes]\r\n"));
        telnet_codec_destroy(rig.codec);
    }
}

TEST(a_cr_before_the_change_to_binary_swallows_nothing_after_it) {
    struct rig rig;
    rig_start(&rig, false);
    feed(&rig, TEXT("\r\xff\xfb\0\0"));
    take(&rig.input.data, TEXT("\r\0"));
    telnet_codec_destroy(rig.codec);
}

TEST(notices_wait_while_the_client_has_suspended) {
    struct rig rig;
    rig_start(&rig, false);
    feed(&rig, TEXT("\xff\xfb\x2c" COM("\x08") COM("\x08")));
    telnet_codec_show_guest(rig.codec, (struct com_settings){0}, SERIAL_RTS);
    take(&rig.to_peer, TEXT("\xff\xfd\x2c" COM("\x6b\xb0")));
    feed(&rig, TEXT(COM("\x09")));
    take(&rig.to_peer, TEXT(COM("\x6b\x92")));
    telnet_codec_destroy(rig.codec);
}

TEST(a_modem_mask_of_0_stops_the_first_notice_too) {
    struct rig rig;
    rig_start(&rig, false);
    feed(&rig, TEXT(COM("\x0b\0")));
    telnet_codec_show_guest(rig.codec, (struct com_settings){0}, 0);
    take(&rig.to_peer, TEXT(COM("\x6f\0")));
    telnet_codec_destroy(rig.codec);
}

TEST(flow_control_by_dsr_replaces_that_by_cts_in_both_directions) {
    struct rig rig;
    rig_start(&rig, false);
    feed(&rig, TEXT(COM("\5\3") COM("\5\x13")));
    buffer_free(&rig.to_peer);
    feed(&rig, TEXT(COM("\5\0") COM("\5\x0d")));
    take(&rig.to_peer, TEXT(COM("\x69\x13") COM("\x69\x12")));
    telnet_codec_destroy(rig.codec);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stream_means_the_same_in_any_pieces),
        cmocka_unit_test(a_client_keeps_a_hosts_line_ends_and_refuses_rfc_2217),
        cmocka_unit_test(a_synch_drops_data_but_no_command_up_to_the_mark_that_ends_the_urgent_data),
        cmocka_unit_test(only_the_server_has_the_control_functions),
        cmocka_unit_test(a_cr_before_the_change_to_binary_swallows_nothing_after_it),
        cmocka_unit_test(notices_wait_while_the_client_has_suspended),
        cmocka_unit_test(a_modem_mask_of_0_stops_the_first_notice_too),
        cmocka_unit_test(flow_control_by_dsr_replaces_that_by_cts_in_both_directions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
