#include "protocol/telnet_codec.h"

#include <stddef.h>
#include <stdlib.h>

#include <libtelnet.h>

#include "core/base/memory.h"

/* libtelnet inflates the rest of a call's bytes once a client has asked for compression. */
enum { PIECE_SIZE = 256 };

struct telnet_codec {
    telnet_t *telnet;
    struct buffer *to_client;
    struct telnet_input *input; /* While decoding. */
    bool client_sends_binary, we_send_binary;
    bool received_cr, sent_cr;
    bool is_broken;
};

static const telnet_telopt_t options[] = {
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_ECHO, TELNET_WILL, TELNET_DONT},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

static void take_data(struct telnet_codec *codec, const char *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bool ends_line = codec->received_cr && (data[i] == '\0' || data[i] == '\n');
        codec->received_cr = data[i] == '\r' && !codec->client_sends_binary;
        if (!ends_line) {
            buffer_append_u8(&codec->input->data, data[i]);
        }
    }
}

static void on_event(telnet_t *telnet, telnet_event_t *event, void *context) {
    (void)telnet;
    struct telnet_codec *codec = context;
    if (codec->is_broken) {
        return;
    }
    switch (event->type) {
    case TELNET_EV_DATA: take_data(codec, event->data.buffer, event->data.size); break;
    case TELNET_EV_SEND: buffer_append(codec->to_client, event->data.buffer, event->data.size); break;
    case TELNET_EV_IAC: codec->input->has_break |= event->iac.cmd == TELNET_BREAK; break;
    case TELNET_EV_WILL:
    case TELNET_EV_WONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY) {
            codec->client_sends_binary = event->type == TELNET_EV_WILL;
        }
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY) {
            codec->we_send_binary = event->type == TELNET_EV_DO;
            codec->sent_cr = false;
        }
        break;
    /* After an overlong subnegotiation, which gives a warning, the rest of it would come out as data. */
    case TELNET_EV_WARNING:
    case TELNET_EV_ERROR:
    case TELNET_EV_COMPRESS: codec->is_broken = true; break;
    default: break;
    }
}

struct telnet_codec *telnet_codec_create(struct buffer *to_client) {
    struct telnet_codec *codec = allocate(sizeof *codec);
    codec->to_client = to_client;
    codec->telnet = telnet_init(options, on_event, 0, codec);
    if (!codec->telnet) {
        abort();
    }
    telnet_negotiate(codec->telnet, TELNET_WILL, TELNET_TELOPT_ECHO);
    telnet_negotiate(codec->telnet, TELNET_WILL, TELNET_TELOPT_SGA);
    telnet_negotiate(codec->telnet, TELNET_DO, TELNET_TELOPT_SGA);
    telnet_negotiate(codec->telnet, TELNET_WILL, TELNET_TELOPT_BINARY);
    telnet_negotiate(codec->telnet, TELNET_DO, TELNET_TELOPT_BINARY);
    return codec;
}

void telnet_codec_destroy(struct telnet_codec *codec) {
    if (codec) {
        telnet_free(codec->telnet);
        free(codec);
    }
}

bool telnet_codec_decode(struct telnet_codec *codec, struct bytes received, struct telnet_input *input) {
    codec->input = input;
    for (size_t done = 0; done < received.size && !codec->is_broken; done += PIECE_SIZE) {
        telnet_recv(codec->telnet, (const char *)received.data + done, MIN(received.size - done, PIECE_SIZE));
    }
    codec->input = NULL;
    return !codec->is_broken;
}

void telnet_codec_flush(struct telnet_codec *codec) {
    if (codec->sent_cr) {
        buffer_append_u8(codec->to_client, '\0');
        codec->sent_cr = false;
    }
}

bool telnet_codec_encode(struct telnet_codec *codec, struct bytes from_guest) {
    for (size_t i = 0; i < from_guest.size; i++) {
        uint8_t byte = from_guest.data[i];
        if (byte != '\n') {
            telnet_codec_flush(codec);
        }
        buffer_fill(codec->to_client, byte, byte == TELNET_IAC ? 2 : 1);
        codec->sent_cr = byte == '\r' && !codec->we_send_binary;
    }
    return codec->sent_cr;
}
