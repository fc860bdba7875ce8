/* A log line for each answer. It names the route and not the address that was asked for, and it leaves out
 * query, headers and body: those hold keys, codes and users' text. */
#pragma once
#include "server/http/request.h"

void request_log(const struct request *request, unsigned status);
/* For a connection that is refused before it has sent a request. */
void request_log_turned_away(struct server *server, const struct sockaddr_storage *peer, unsigned status,
                             const char *reason);
