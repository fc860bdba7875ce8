/* The server's side of Telnet (RFC 854 and 856) for a serial line: character mode, and binary in each
 * direction in which the client agrees. */
#pragma once
#include "core/base/buffer.h"

struct telnet_codec;

struct telnet_input {
    struct buffer data; /* For the guest. */
    bool has_break;
};

/* Everything for the client is appended to `to_client`, which outlives the codec; first come the offers. */
struct telnet_codec *telnet_codec_create(struct buffer *to_client);
void telnet_codec_destroy(struct telnet_codec *codec); /* Accepts NULL. */

/* False if the client has broken the protocol, and is to be disconnected. */
bool telnet_codec_decode(struct telnet_codec *codec, struct bytes received, struct telnet_input *input);
/* True if the last byte was a CR that still lacks its LF or NUL: flush when the guest has gone quiet. */
bool telnet_codec_encode(struct telnet_codec *codec, struct bytes from_guest);
void telnet_codec_flush(struct telnet_codec *codec);
