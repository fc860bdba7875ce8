#include "core/debug/expression.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

static int64_t value_of(const struct cpu_rig *rig, const char *text) {
    struct failure failure;
    int64_t value = 0;
    if (!expression_calculate(text, &rig->cpu, &value, &failure)) {
        fail_msg("%s: %s", text, failure.message);
    }
    return value;
}

TEST(expressions_have_their_values) {
    /* clang-format off */
    static const struct { const char *text; int64_t value; } cases[] = {
        {"255", 255}, {"0FFh", 255}, {"0xff", 255}, {"$FF", 255}, {"0b101", 5}, {"0Bh", 11}, {"'A'", 65},
        {"1 + 2 * 3", 7}, {"(1 + 2) * 3", 9}, {"10 - 3 - 2", 5}, {"7 / 2", 3}, {"7 % 4", 3}, {"1 << 4 >> 1", 8},
        {"-1 < 0", 1}, {"!5", 0}, {"~0", -1}, {"2 <= 2 && 3 >= 4 || 1 != 2", 1}, {"6 ^ 3 | 8", 13},
        {"hl & 0FFh == 34h", 1}, {"H = 12h", 1}, {"bc'", 7}, {"[HL]", 0xcd}, {"word [HL]", 0xabcd},
        {"[HL + 1] - 1", 0xaa}, {"flag_z + flag_pv * 2 + flag_c * 4", 3}, {"cycles", 0},
        {"1 / 0 + 1 % 0", 0}, {"(1 << 63) / -1 < 0", 1}, {"1 << 64", 0}, {"1 << -1", 0}, {"-(1 << 63) < 0", 1},
    };
    /* clang-format on */
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0));
    cpu_rig_set(rig, "HL", 0x1234);
    cpu_rig_set(rig, "BC'", 7);
    cpu_rig_set(rig, "F", 0x44);
    cpu_rig_place(rig, 0x1234, BYTES(0xcd, 0xab));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (value_of(rig, cases[i].text) != cases[i].value) {
            fail_msg("%s has another value", cases[i].text);
        }
    }
    free(rig);
}

TEST(errors_name_their_column) {
    static const char *const cases[][2] = {
        {"", "column 1: a number or a name is missing at the end"},
        {"A ==", "column 5: a number or a name is missing at the end"},
        {"A B", "column 3: an operator is missing"},
        {"(A + 1", "column 7: ')' is missing at the end"},
        {"[HL)", "column 4: ']' is missing"},
        {"1 + 12x", "column 5: '12x' is not a number like 255, 0FFh or 0xFF"},
        {"99999999999999999999", "column 1: '99999999999999999999' is not a number like 255, 0FFh or 0xFF"},
        {"A + IX", "column 5: there is no register, flag or symbol 'IX'"},
        {"value", "column 1: there is no register, flag or symbol 'value'"},
        {"FFh", "column 1: there is no register, flag or symbol 'FFh'; a hexadecimal number is written like "
                "0FFh or 0xFF"},
    };
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(0));
    cpu_rig_set(rig, "F", 1);
    assert_int_equal(value_of(rig, "flag_cy"), 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct failure failure;
        int64_t value;
        assert_false(expression_calculate(cases[i][0], &rig->cpu, &value, &failure));
        assert_string_equal(failure.message, cases[i][1]);
    }
    free(rig);
}

TEST(any_text_gives_a_value_or_a_column) {
    static const char alphabet[] = "1$'()[]+-*/%<>=!&|~ \xc3";
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0));
    uint64_t seed = 1;
    for (unsigned round = 0; round < 20000; round++) {
        char text[9] = {0};
        for (size_t i = 0; i <= round % (sizeof text - 1); i++) {
            text[i] = alphabet[cpu_rig_random(&seed) % (sizeof alphabet - 1)];
        }
        struct failure failure;
        int64_t value;
        assert_true(expression_calculate(text, &rig->cpu, &value, &failure) ||
                    strstr(failure.message, "column "));
    }
    char deepest[EXPRESSION_MAX_LENGTH + 1] = {0};
    memset(deepest, '-', EXPRESSION_MAX_LENGTH);
    deepest[EXPRESSION_MAX_LENGTH - 1] = '1';
    assert_int_equal(value_of(rig, deepest), -1);
    free(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_values),
        cmocka_unit_test(errors_name_their_column),
        cmocka_unit_test(any_text_gives_a_value_or_a_column),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
