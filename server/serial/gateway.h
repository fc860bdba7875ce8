/* One TCP port for all seats. It asks a caller for a serial code, and then is that code's line. */
#pragma once
#include "server/base/json.h"

#define GATEWAY_KIND "gateway"

struct gateway;
struct server;

bool gateway_open(struct server *server, struct failure *failure); /* If it is configured. */
void gateway_close(struct server *server);
cJSON *gateway_describe(const struct gateway *gateway); /* Its protocol, host and port. */
