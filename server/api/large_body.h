/* A body that is larger than its account's share of memory waits in a file until its turn has come. */
#pragma once
#include "server/api/request.h"

void large_body_set_aside(struct exchange *exchange); /* For the HTTP handler. */
/* Before the route's handler: all of the body is then in the spool if the route READS_SPOOL, and else in
 * memory. */
bool large_body_prepare(struct request *request, request_step *then);
void large_body_free(struct request *request);
