#include "server/api/gate.h"

#include "server/api/route.h"

#define PATIENCE (10 * SECOND) /* For earlier downloads to be read. */

enum { TICK_MS = 5 };

static bool has_free_place(const struct account *account, bool large) {
    unsigned places = account->shares.requests;
    return places == 0 || account->gate.working[large] < (large ? account->shares.places : places);
}

/* An upload was charged before its body was read. */
static bool lacks_memory(const struct request *request) {
    return request->route->traits & IS_LARGE && exchange_body_size(&request->http) <= SMALL_BODY &&
           account_is_full(request->job.account, SHARE_MEMORY, 0, 0);
}

static void let_in(struct request *request, uint64_t now) {
    struct account *account = request->job.account;
    request->gate.has_entered = true;
    account->gate.working[request->gate.is_large]++;
    account_spend(account, SHARE_REQUESTS, REQUEST_COST + exchange_body_size(&request->http), now);
}

static void serve(struct api *api, struct account *account) {
    uint64_t now = uv_hrtime();
    bool is_stopping = api->loop->is_stopping;
    LIST_EACH(request, &account->gate.waiting, struct request, gate.link) {
        if (!is_stopping && account_wait(account, SHARE_REQUESTS, now) > 0) {
            break;
        }
        bool may_enter = is_stopping || has_free_place(account, request->gate.is_large);
        bool is_refused = may_enter && !is_stopping && lacks_memory(request);
        if (!may_enter || (is_refused && now < request->gate.since + PATIENCE)) {
            continue;
        }
        list_remove(&account->gate.waiting, &request->gate.link);
        let_in(request, now);
        bool is_good = is_refused ? http_refuse_for_memory(&request->http) : job_is_wanted(&request->job);
        job_return_soon(&request->job, is_good ? NULL : &request->failure);
    }
    if (account->gate.waiting.count == 0) {
        list_remove(&api->gates, &account->gate.link);
    }
}

static void tick(uv_timer_t *timer) {
    struct api *api = CONTAINER_OF(timer, struct api, gate_timer);
    LIST_EACH(account, &api->gates, struct account, gate.link) {
        serve(api, account);
    }
    if (api->gates.count == 0) {
        uv_timer_stop(timer);
    }
}

bool gate_enter(struct job *job) {
    struct request *request = CONTAINER_OF(job, struct request, job);
    struct api *api = request->api;
    struct account *account = job->account;
    uint64_t now = request->gate.since = uv_hrtime();
    if (!account || api->loop->is_stopping) {
        return true;
    }
    request->gate.is_large = request->route->traits & IS_LARGE ||
                             exchange_body_size(&request->http) > SMALL_BODY ||
                             request_query(request, "library");
    if (account->gate.waiting.count == 0 && has_free_place(account, request->gate.is_large) &&
        account_wait(account, SHARE_REQUESTS, now) == 0 && !lacks_memory(request)) {
        let_in(request, now);
        return true;
    }
    if (account->gate.waiting.count == 0) {
        list_append(&api->gates, &account->gate.link);
    }
    list_append(&account->gate.waiting, &request->gate.link);
    if (!uv_is_active((uv_handle_t *)&api->gate_timer)) {
        uv_timer_start(&api->gate_timer, tick, TICK_MS, TICK_MS);
    }
    return job_leave(job);
}

bool gate_enter_for(struct job *job, struct account *account) {
    if (job->account) {
        return true;
    }
    if (!exchange_charge_to(&CONTAINER_OF(job, struct request, job)->http, account)) {
        return false;
    }
    job->account = account;
    return gate_enter(job);
}

void gate_leave(struct request *request) {
    struct account *account = request->job.account;
    if (request->gate.has_entered) {
        account->gate.working[request->gate.is_large]--;
        if (account->gate.waiting.count > 0) { /* In the next turn, when this one's answer is charged. */
            uv_timer_start(&request->api->gate_timer, tick, 0, TICK_MS);
        }
    }
}

void gates_start(struct api *api) {
    uv_timer_init(&api->loop->uv, &api->gate_timer);
}

void gates_stop(struct api *api) {
    tick(&api->gate_timer);
    uv_close((uv_handle_t *)&api->gate_timer, NULL);
}
