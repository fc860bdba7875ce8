#include <string.h>

#include "core/base/events.h"
#include "core/base/packed_file.h"
#include "core/base/state.h"
#include "core/base/unicode.h"
#include "tests/support/unit.h"

struct part {
    uint8_t index;
    uint64_t time;
    uint8_t memory[3];
};

static void transfer(struct part *part, struct state *state) {
    state_enter(state, "part");
    STATE_RANGE(state, "index", part->index, 7);
    state_u64(state, "time", &part->time);
    state_array(state, "memory", part->memory, sizeof part->memory);
    state_leave(state);
}

static struct buffer saved(struct part part) {
    struct buffer data = {0};
    struct state state = state_saver(&data);
    transfer(&part, &state);
    return data;
}

static bool load(struct bytes data, struct part *part, struct failure *failure) {
    struct state state = state_loader(data, failure);
    transfer(part, &state);
    return !state.failed;
}

TEST(fields_have_the_documented_encoding) {
    static const char expected[] = "\4part\2\x1f\0\0\0\5index\0\5\4time\0\xac\2\6memory\1\3\0\0\0abc";
    struct buffer data = saved((struct part){5, 300, {'a', 'b', 'c'}});
    assert_int_equal(data.size, sizeof expected - 1);
    assert_memory_equal(data.data, expected, data.size);
    buffer_free(&data);
}

TEST(fields_load_by_name_in_any_order_and_missing_ones_keep_their_value) {
    struct buffer data = {0};
    struct state state = state_saver(&data);
    state_enter(&state, "part");
    state_number(&state, "time", UINT64_MAX, UINT64_MAX);
    state_number(&state, "from_the_future", 1, 1);
    state_number(&state, "index", 3, 7);
    state_leave(&state);
    struct part part = {.memory = {9}};
    struct failure failure;
    assert_true(load(buffer_bytes(&data), &part, &failure));
    assert_true(part.index == 3 && part.time == UINT64_MAX && part.memory[0] == 9);
    buffer_free(&data);
}

TEST(a_value_out_of_range_or_cut_short_fails_the_load) {
    struct buffer data = saved((struct part){.index = 8});
    struct part part = {0};
    struct failure failure;
    assert_false(load(buffer_bytes(&data), &part, &failure));
    assert_string_equal(failure.message, "the saved state is damaged at 'index'");
    assert_int_equal(part.index, 0);
    buffer_free(&data);

    data = saved(part);
    for (size_t size = 1; size < data.size; size++) {
        assert_false(load((struct bytes){data.data, size}, &part, &failure));
    }
    buffer_free(&data);
}

TEST(a_packed_file_names_what_is_wrong_with_it) {
    struct packed_kind kind = {"sign", "test file", 2, 100};
    struct buffer file = {0};
    struct buffer content = {0};
    struct failure failure;
    packed_file_write(&kind, bytes_of_text("content"), &file);
    assert_true(packed_file_read(&kind, buffer_bytes(&file), &content, &failure));
    assert_string_equal(buffer_text(&content), "content");

    assert_false(packed_file_read(&kind, (struct bytes){file.data, file.size - 1}, &content, &failure));
    assert_string_equal(failure.message, "the test file is truncated or damaged");
    assert_false(packed_file_read(&kind, bytes_of_text("other"), &content, &failure));
    assert_string_equal(failure.message, "the file is not a lab80 test file");
    kind.content_limit = 6;
    assert_false(packed_file_read(&kind, buffer_bytes(&file), &content, &failure));
    assert_int_equal(failure.kind, FAILURE_TOO_LARGE);
    kind.version = 1;
    assert_false(packed_file_read(&kind, buffer_bytes(&file), &content, &failure));
    assert_non_null(strstr(failure.message, "needs a newer lab80"));
    buffer_free(&file);
    buffer_free(&content);
}

struct named_event {
    struct event event;
    char name;
    struct buffer *log;
};

static void log_event(void *context, uint64_t now) {
    struct named_event *named = context;
    buffer_printf(named->log, "%c%u ", named->name, (unsigned)now);
}

TEST(events_fire_by_time_and_then_by_registration) {
    struct event_queue queue;
    struct buffer log = {0};
    struct named_event events[4];
    event_queue_init(&queue);
    for (int i = 0; i < 4; i++) {
        events[i] = (struct named_event){.name = (char)('a' + i), .log = &log};
        event_init(&events[i].event, &queue, log_event, &events[i]);
    }
    event_schedule(&events[3].event, 5);
    event_schedule(&events[2].event, 20);
    event_schedule(&events[1].event, 10);
    event_schedule(&events[0].event, 20);
    event_schedule(&events[3].event, 30);
    assert_int_equal(queue.next_due, 10);
    event_queue_fire(&queue, 29);
    assert_string_equal(buffer_text(&log), "b10 a20 c20 ");
    event_cancel(&events[3].event);
    assert_int_equal(queue.next_due, NEVER);
    buffer_free(&log);
}

TEST(utf8_is_strict_and_messages_stay_printable) {
    struct buffer text = {0};
    utf8_append(&text, 0xe4);
    utf8_append(&text, unicode_sextant(0x15));
    utf8_append(&text, unicode_sextant(0x3e));
    assert_string_equal(buffer_text(&text), "ä▌\U0001FB3B");
    assert_true(utf8_is_valid(buffer_bytes(&text)));
    assert_false(utf8_is_valid(bytes_of_text("\xc0\xaf")));
    assert_false(utf8_is_valid(bytes_of_text("\xed\xa0\x80")));
    assert_false(utf8_is_valid(bytes_of_text("\xe2\x82")));
    buffer_free(&text);

    struct failure failure;
    failure_set(&failure, FAILURE_INVALID, "no file '%s'", "ä\xff\x1b[");
    assert_string_equal(failure.message, "no file 'ä?"
                                         "?['");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_have_the_documented_encoding),
        cmocka_unit_test(fields_load_by_name_in_any_order_and_missing_ones_keep_their_value),
        cmocka_unit_test(a_value_out_of_range_or_cut_short_fails_the_load),
        cmocka_unit_test(a_packed_file_names_what_is_wrong_with_it),
        cmocka_unit_test(events_fire_by_time_and_then_by_registration),
        cmocka_unit_test(utf8_is_strict_and_messages_stay_printable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
