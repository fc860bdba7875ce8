/* A log line for each answer. It names the route and not the address that was asked for, and it leaves out
 * query, headers and body: those hold keys, codes and users' text. */
#pragma once
#include "server/api/request.h"

void request_log(const struct request *request);
/* For a connection that is refused before it has sent a request. */
void request_log_turned_away(struct api *api, const struct exchange *refused);
void request_log_broken_off(const struct request *request); /* Its answer has begun, and cannot go on. */
