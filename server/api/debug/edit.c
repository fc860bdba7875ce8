/* Changing registers and memory. All of a request is checked before any of it is done. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/cpu/debug.h"
#include "server/api/debug/inquiry.h"

enum { MEMORY_BODY_LIMIT = 256 * 1024, MOST_EDITS = 40 };

struct edits {
    unsigned cpu;
    struct edit all[MOST_EDITS];
    size_t count;
    struct buffer data;
};

static void free_edits(void *edits) {
    buffer_free(&((struct edits *)edits)->data);
}

static bool add_edit(struct inquiry *inquiry, struct runner *runner, struct edit edit, const char *name) {
    struct edits *edits = inquiry->state;
    if (edits->count == MOST_EDITS) {
        return failure_refuse(inquiry->failure, FAILURE_INVALID, "too_many_registers",
                              "more registers are named than there are");
    }
    edit.cpu = edits->cpu;
    snprintf(edit.name, sizeof edit.name, "%s", name);
    edits->all[edits->count++] = edit;
    return edit_check(&edit, runner_shown(runner), inquiry->failure);
}

static bool apply_edits(struct inquiry *inquiry, struct runner *runner) {
    const struct edits *edits = inquiry->state;
    if (!debug_branch(inquiry, runner)) {
        return false;
    }
    for (size_t i = 0; i < edits->count; i++) {
        debugger_edit(runner_debugger(runner), &edits->all[i]);
    }
    debugging_note_edit(runner);
    return true;
}

static bool read_object(struct inquiry *inquiry, const char *key, const cJSON **first) {
    const cJSON *object = cJSON_GetObjectItemCaseSensitive(inquiry->json, key);
    *first = object ? object->child : NULL;
    return !object || cJSON_IsObject(object) ||
           failure_refuse(inquiry->failure, FAILURE_INVALID, "field_not_object", "'%s' must be an object",
                          key);
}

static bool add_flags(struct inquiry *inquiry, struct runner *runner, const struct cpu *cpu,
                      const cJSON *flag) {
    const struct edits *edits = inquiry->state;
    const struct cpu_register *flags = cpu_find_register(cpu, "F");
    uint64_t bits = cpu_get_register(cpu, flags);
    for (size_t i = 0; i < edits->count; i++) {
        bits = cpu_find_register(cpu, edits->all[i].name) == flags ? edits->all[i].value : bits;
    }
    for (; flag; flag = flag->next) {
        int bit = cpu_find_flag(cpu, flag->string);
        if (bit < 0) {
            return failure_refuse(inquiry->failure, FAILURE_INVALID, "no_such_flag",
                                  "the %s has no flag '%.40s'", cpu_describe(cpu)->name, flag->string);
        }
        if (!cJSON_IsBool(flag)) {
            return failure_refuse(inquiry->failure, FAILURE_INVALID, "flag_not_boolean",
                                  "the flag %s must be true or false", flag->string);
        }
        bits = cJSON_IsTrue(flag) ? bits | 1U << bit : bits & ~(1U << bit);
    }
    return add_edit(inquiry, runner, (struct edit){EDIT_REGISTER, .value = bits}, flags->name);
}

static bool change_registers(struct inquiry *inquiry, struct runner *runner) {
    struct edits *edits = inquiry->state;
    const cJSON *item;
    const cJSON *flag;
    if (!debug_read_cpu(inquiry, runner, &edits->cpu) || !read_object(inquiry, "registers", &item) ||
        !read_object(inquiry, "flags", &flag)) {
        return false;
    }
    const struct cpu *cpu = runner_shown(runner)->cpus[edits->cpu];
    for (uint64_t value = 0; item; item = item->next) {
        const struct cpu_register *which = cpu_find_register(cpu, item->string);
        if (!json_read_value(item, cpu, which ? which->maximum : UINT16_MAX, &value, inquiry->failure) ||
            !add_edit(inquiry, runner, (struct edit){EDIT_REGISTER, .value = value}, item->string)) {
            return false;
        }
    }
    return (!flag || add_flags(inquiry, runner, cpu, flag)) && apply_edits(inquiry, runner) &&
           answer_with_debugger(inquiry, runner);
}

static bool patch_registers(struct request *request) {
    inquiry_state(inquiry_of(request), sizeof(struct edits), free_edits);
    return request_parse_json(request, JSON_KEYS("cpu", "registers", "flags", "discard")) &&
           inquire(request, change_registers, NULL);
}

static bool read_data(struct inquiry *inquiry, struct buffer *data) {
    const char *text = "";
    if (!json_get_text(inquiry->json, "data", MEMORY_BODY_LIMIT, &text, inquiry->failure)) {
        return false;
    }
    for (const char *next = text; *(next += strspn(next, " ")); next += 2) {
        if (!isxdigit((unsigned char)next[0]) || !isxdigit((unsigned char)next[1])) {
            return failure_refuse(inquiry->failure, FAILURE_INVALID, "byte_not_hexadecimal",
                                  "data: column %d: a byte is two hexadecimal digits",
                                  (int)(next - text) + 1);
        }
        buffer_append_u8(data, strtoul((const char[]){next[0], next[1], '\0'}, NULL, 16));
    }
    return true;
}

static bool write_memory(struct inquiry *inquiry, struct runner *runner) {
    struct edits *edits = inquiry->state;
    const char *bank = NULL;
    size_t address = 0;
    size_t start = SIZE_MAX;
    if (!debug_read_cpu(inquiry, runner, &edits->cpu) ||
        !json_get_text(inquiry->json, "bank", EDIT_NAME_SIZE - 1, &bank, inquiry->failure)) {
        return false;
    }
    const struct cpu *cpu = runner_shown(runner)->cpus[edits->cpu];
    if (!debug_read_value(inquiry, "address", cpu, bank ? UINT32_MAX : UINT16_MAX, &address) ||
        !debug_read_value(inquiry, "start", cpu, UINT16_MAX, &start)) {
        return false;
    }
    struct edit write = {bank ? EDIT_BANK : EDIT_MEMORY, .value = address,
                         .data = buffer_bytes(&edits->data)};
    bool starts = start != SIZE_MAX;
    if (!add_edit(inquiry, runner, write, bank ? bank : "") ||
        (starts && !add_edit(inquiry, runner, (struct edit){EDIT_REGISTER, .value = start}, "PC")) ||
        !apply_edits(inquiry, runner)) {
        return false;
    }
    if (starts) {
        debugger_arrive(runner_debugger(runner), edits->cpu);
    }
    return answer_with_debugger(inquiry, runner);
}

static bool put_memory(struct request *request) {
    struct edits *edits = inquiry_state(inquiry_of(request), sizeof *edits, free_edits);
    return request_parse_json(request, JSON_KEYS("cpu", "bank", "address", "data", "start", "discard")) &&
           debug_require(inquiry_of(request), "address") && debug_require(inquiry_of(request), "data") &&
           read_data(inquiry_of(request), &edits->data) && inquire(request, write_memory, NULL);
}

const struct route debug_edit_routes[] = {
    {"PATCH", DEBUG "/registers", ROLE_OWNER, VISITORS_BENCH, BODY_JSON, patch_registers},
    {"PUT", DEBUG "/memory", ROLE_OWNER, VISITORS_BENCH, MEMORY_BODY_LIMIT, put_memory},
    {0},
};
