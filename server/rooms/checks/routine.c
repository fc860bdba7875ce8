#include "server/rooms/checks/routine.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/base/memory.h"
#include "core/cpu/debug.h"
#include "server/rooms/checks/fields.h"

enum {
    MOST_ENTRIES = 32,
    MOST_BYTES = 1024,
    LONGEST_NAME = 64,
    STACK_SIZE = 0x400,
    JUMP_SIZE = 3,
    OPCODE_JUMP = 0xC3
};
/* What a routine is not given is not zero, so that it cannot pass by luck. */
enum { JUNK = 0xA5A5, JUNK_FLAGS = 0xD7 };

static const cJSON *item_of(const cJSON *json, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(json, key);
}

/* "4660", "1234h" or "0x1234". */
static bool parse_number(const char *text, uint16_t *value) {
    char *end;
    size_t length = strlen(text);
    bool ends_with_h = length > 0 && tolower((uint8_t)text[length - 1]) == 'h';
    unsigned long number = strtoul(text, &end, ends_with_h || strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    *value = number;
    return end == text + length - ends_with_h && number <= UINT16_MAX;
}

/* With no program, a label is taken on trust. */
static bool read_place(const char *text, const struct program *program, uint16_t *value,
                       struct failure *failure) {
    *value = 0;
    if (isdigit((uint8_t)*text) || !*text || strlen(text) > LONGEST_NAME) {
        return (*text && parse_number(text, value)) ||
               failure_refuse(failure, FAILURE_INVALID, "place_invalid",
                              "'%.64s' is neither a label nor a number up to 0FFFFh", text);
    }
    for (size_t i = 0; program && i < program->assembly.label_count; i++) {
        if (strcasecmp(program->assembly.labels[i].name, text) == 0) {
            *value = program->assembly.labels[i].value;
            return true;
        }
    }
    return !program || failure_refuse(failure, FAILURE_NOT_FOUND, "label_missing", "%s has no label '%s'",
                                      program->name, text);
}

static bool read_value(const cJSON *registers, const cJSON *item, const struct program *program,
                       uint16_t *value, struct failure *failure) {
    size_t number = 0;
    if (cJSON_IsString(item)) {
        return read_place(item->valuestring, program, value, failure);
    }
    bool is_read = json_get_number(registers, item->string, 0, UINT16_MAX, &number, failure);
    *value = number;
    return is_read;
}

static bool read_bytes(const cJSON *memory, const cJSON *item, struct buffer *bytes,
                       struct failure *failure) {
    const char *text = "";
    if (cJSON_IsString(item) && !field_read_escaped(memory, item->string, FIELD_TEXT_MAX, &text, failure)) {
        return false;
    }
    field_unescape(text, bytes);
    bool is_good = true;
    for (const cJSON *byte = cJSON_IsArray(item) ? item->child : NULL; byte; byte = byte->next) {
        is_good = is_good && cJSON_IsNumber(byte) && byte->valuedouble == (uint8_t)byte->valueint;
        buffer_append_u8(bytes, byte->valueint);
    }
    return (is_good && bytes->size > 0 && bytes->size <= MOST_BYTES) ||
           failure_refuse(failure, FAILURE_INVALID, "memory_bytes_invalid",
                          "the memory at '%.64s' must be a text or a list of 1 to %d bytes", item->string,
                          MOST_BYTES);
}

enum purpose { VALIDATE, GIVE, EXPECT };

struct visit {
    enum purpose purpose;
    const struct program *program;
    struct cpu *cpu;
    struct findings *findings;
};

static void expect_same(const struct visit *visit, const char *what, const char *name, const char *expected,
                        const char *came) {
    if (!findings_add(visit->findings, what, name, bytes_of_text(expected), bytes_of_text(came),
                      strcmp(expected, came) == 0)) {
        failure_refuse(findings_fail(visit->findings), FAILURE_CONFLICT, "value_differs",
                       "%s should be %.100s, but is %.100s", name, expected, came);
    }
}

static bool refuse_name(const struct visit *visit, const char *name, struct failure *failure) {
    return failure_refuse(failure, FAILURE_INVALID, "register_unknown",
                          "the %s has no register or flag '%.64s'", cpu_describe(visit->cpu)->name, name);
}

static bool visit_register(const struct visit *visit, const cJSON *registers, const cJSON *item,
                           struct failure *failure) {
    uint16_t value;
    bool is_read = read_value(registers, item, visit->program, &value, failure);
    if (!is_read || visit->purpose == VALIDATE) {
        return is_read;
    }
    const struct cpu_register *which = cpu_find_register(visit->cpu, item->string);
    if (!which) {
        return refuse_name(visit, item->string, failure);
    }
    if (value > which->maximum) {
        return failure_refuse(failure, FAILURE_INVALID, "register_too_small", "%s cannot hold %u",
                              which->name, value);
    }
    if (visit->purpose == GIVE) {
        return cpu_set_register(visit->cpu, which, value);
    }
    char texts[2][32];
    const uint16_t values[] = {value, cpu_get_register(visit->cpu, which)};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        snprintf(texts[i], sizeof texts[i], which->maximum > UINT8_MAX ? "%04Xh (%u)" : "%02Xh (%u)",
                 values[i], values[i]);
    }
    expect_same(visit, "register", which->name, texts[0], texts[1]);
    return true;
}

static bool visit_flag(const struct visit *visit, const cJSON *flags, const cJSON *item,
                       struct failure *failure) {
    bool is_set = false, is_read = json_get_bool(flags, item->string, &is_set, failure);
    if (!is_read || visit->purpose == VALIDATE) {
        return is_read;
    }
    int bit = cpu_find_flag(visit->cpu, item->string);
    if (bit < 0) {
        return refuse_name(visit, item->string, failure);
    }
    const struct cpu_register *f = cpu_find_register(visit->cpu, "F");
    unsigned all = cpu_get_register(visit->cpu, f);
    if (visit->purpose == GIVE) {
        return cpu_set_register(visit->cpu, f, (all & ~(1U << bit)) | (unsigned)is_set << bit);
    }
    const char *name = cpu_describe(visit->cpu)->flag_names[bit];
    bool came = all >> bit & 1;
    if (!findings_add(visit->findings, "flag", name, bytes_of_text(is_set ? "1" : "0"),
                      bytes_of_text(came ? "1" : "0"), came == is_set)) {
        failure_refuse(findings_fail(visit->findings), FAILURE_CONFLICT, "flag_differs",
                       "the flag %s should be %d", name, is_set);
    }
    return true;
}

static void show_memory(struct bytes bytes, bool is_text, struct buffer *shown) {
    for (size_t i = 0; !is_text && i < bytes.size; i++) {
        buffer_printf(shown, i > 0 ? " %02X" : "%02X", bytes.data[i]);
    }
    if (is_text) {
        field_escape(bytes, shown);
    }
}

static bool visit_memory(const struct visit *visit, const cJSON *memory, const cJSON *item,
                         struct failure *failure) {
    uint16_t address;
    struct buffer bytes = {0}, expected = {0}, came = {0};
    bool is_good =
        read_place(item->string, visit->program, &address, failure) &&
        read_bytes(memory, item, &bytes, failure) &&
        (visit->purpose != GIVE || program_poke(visit->cpu, address, buffer_bytes(&bytes), failure));
    if (is_good && visit->purpose == EXPECT) {
        show_memory(buffer_bytes(&bytes), cJSON_IsString(item), &expected);
        for (size_t i = 0; i < bytes.size; i++) {
            bytes.data[i] = cpu_peek(visit->cpu, address + i);
        }
        show_memory(buffer_bytes(&bytes), cJSON_IsString(item), &came);
        expect_same(visit, "memory", item->string, buffer_text(&expected), buffer_text(&came));
    }
    buffer_free(&bytes);
    buffer_free(&expected);
    buffer_free(&came);
    return is_good;
}

static bool visit_state(const struct visit *visit, const cJSON *state, struct failure *failure) {
    static const struct {
        const char *key;
        bool (*visit)(const struct visit *, const cJSON *, const cJSON *, struct failure *);
    } parts[] = {{"registers", visit_register}, {"flags", visit_flag}, {"memory", visit_memory}};
    if (state && !json_check_keys(state, JSON_KEYS("registers", "flags", "memory"), failure)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const cJSON *part, *item;
        if (!field_read_object(state, parts[i].key, MOST_ENTRIES, &part, failure)) {
            return false;
        }
        cJSON_ArrayForEach(item, part) {
            if (!parts[i].visit(visit, part, item, failure)) {
                return false;
            }
        }
    }
    return true;
}

struct limits {
    size_t t_states, least_t_states, bytes; /* 0 for none. */
};

static bool read_limits(const cJSON *routine, struct limits *limits, struct failure *failure) {
    *limits = (struct limits){0};
    return json_get_number(routine, "t_states", 1, INT32_MAX, &limits->t_states, failure) &&
           json_get_number(routine, "least_t_states", 1, limits->t_states ? limits->t_states : INT32_MAX,
                           &limits->least_t_states, failure) &&
           json_get_number(routine, "bytes", 1, UINT16_MAX, &limits->bytes, failure);
}

bool routine_is_valid(const cJSON *routine, struct failure *failure) {
    const char *call = NULL;
    const struct visit visit = {.purpose = VALIDATE};
    return json_check_keys(routine,
                           JSON_KEYS("call", "given", "expect", "t_states", "least_t_states", "bytes"),
                           failure) &&
           json_get_text(routine, "call", LONGEST_NAME, &call, failure) &&
           (!call || read_place(call, NULL, &(uint16_t){0}, failure)) &&
           read_limits(routine, &(struct limits){0}, failure) &&
           visit_state(&visit, item_of(routine, "given"), failure) &&
           visit_state(&visit, item_of(routine, "expect"), failure);
}

/* The routine returns to a jump to itself, and its stack lies below that. */
static uint16_t return_address(const struct program *program) {
    return MIN(program->assembly.address + program->assembly.size + STACK_SIZE,
               program->target->last + 1U - JUMP_SIZE);
}

static void set_if_there(struct cpu *cpu, const char *name, uint16_t value) {
    const struct cpu_register *which = cpu_find_register(cpu, name);
    if (which) {
        cpu_set_register(cpu, which, value & which->maximum);
    }
}

bool routine_enter(const cJSON *routine, const struct program *program, struct trial *trial,
                   struct failure *failure) {
    static const char *const general[] = {"A", "BC", "DE", "HL", "IX"}, *const enables[] = {"IFF1", "IFF2",
                                                                                            "IE"};
    struct cpu *cpu = trial->machine->cpus[0];
    const char *call = cJSON_GetStringValue(item_of(routine, "call"));
    uint16_t entry = cpu_get_pc(cpu), back = return_address(program);
    const uint8_t frame[] = {back, back >> 8, OPCODE_JUMP, back, back >> 8};
    if ((call && !read_place(call, program, &entry, failure)) ||
        !program_poke(cpu, back - 2, (struct bytes){frame, sizeof frame}, failure)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(general); i++) {
        set_if_there(cpu, general[i], JUNK);
    }
    for (size_t i = 0; i < COUNT_OF(enables); i++) {
        set_if_there(cpu, enables[i], 0);
    }
    set_if_there(cpu, "F", JUNK_FLAGS);
    set_if_there(cpu, "SP", back - 2);
    set_if_there(cpu, "PC", entry);
    return visit_state(&(struct visit){GIVE, program, cpu, NULL}, item_of(routine, "given"), failure);
}

/* A bound of 0 is none. */
static bool is_within(struct findings *findings, const char *what, size_t least, size_t most, size_t figure) {
    char expected[64], came[32];
    if (least && most) {
        snprintf(expected, sizeof expected, "%zu … %zu", least, most);
    } else {
        snprintf(expected, sizeof expected, most ? "≤ %zu" : "≥ %zu", most ? most : least);
    }
    snprintf(came, sizeof came, "%zu", figure);
    return (!least && !most) ||
           findings_add(findings, what, NULL, bytes_of_text(expected), bytes_of_text(came),
                        figure >= least && (!most || figure <= most));
}

void routine_judge(const cJSON *routine, const struct program *program, struct trial *trial) {
    struct cpu *cpu = trial->machine->cpus[0];
    struct findings *findings = &trial->findings;
    struct failure failure;
    uint64_t start = cpu->now;
    trial_stop_at(trial, return_address(program), (struct bytes){0});
    if (trial_run(trial) != TRIAL_STOPPED || cpu_get_sp(cpu) != return_address(program)) {
        failure_refuse(
            findings_fail(findings), FAILURE_CONFLICT, "routine_did_not_return",
            "the routine did not return; look for a missing RET, an endless loop, or a PUSH without its POP");
        return;
    }
    if (!visit_state(&(struct visit){EXPECT, program, cpu, findings}, item_of(routine, "expect"), &failure)) {
        *findings_fail(findings) = failure;
    }
    struct limits limits;
    size_t t_states = (size_t)(cpu->now - start), size = program->assembly.size;
    read_limits(routine, &limits, &failure);
    bool is_in_time = is_within(findings, "t_states", limits.least_t_states, limits.t_states, t_states);
    if (t_states < limits.least_t_states) {
        failure_refuse(findings_fail(findings), FAILURE_CONFLICT, "routine_too_fast",
                       "the routine takes %zu T-states, and must take at least %zu", t_states,
                       limits.least_t_states);
    } else if (!is_in_time) {
        failure_refuse(findings_fail(findings), FAILURE_CONFLICT, "routine_too_slow",
                       "the routine takes %zu T-states, and may take %zu", t_states, limits.t_states);
    }
    if (!is_within(findings, "bytes", 0, limits.bytes, size)) {
        failure_refuse(findings_fail(findings), FAILURE_CONFLICT, "program_too_long",
                       "the program has %zu bytes, and may have %zu", size, limits.bytes);
    }
}
