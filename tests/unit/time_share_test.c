#include "server/workers/time_share.h"

#include "tests/support/unit.h"

TEST(time_is_charged_by_the_share_and_cannot_be_saved_up) {
    uint64_t used = MIN(uv_hrtime() / 2, 100 * SECOND);
    struct time_share small = {.percent = 1}, large = {.percent = 400};
    assert_false(time_share_is_used_up(&small));
    time_share_spend(&small, uv_hrtime() - used);
    time_share_spend(&large, uv_hrtime() - used);
    assert_true(time_share_is_used_up(&small));
    assert_false(time_share_is_used_up(&large));
    assert_false(time_share_is_used_up(NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(time_is_charged_by_the_share_and_cannot_be_saved_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
