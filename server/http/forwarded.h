/* Who sent a request that came through proxies. */
#pragma once
#include "server/http/request.h"

/* If `peer` is a trusted proxy, it becomes the last address in X-Forwarded-For that is none. */
void forwarded_find_client(struct request *request);
