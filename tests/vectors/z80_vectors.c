/* Runs a file of single-instruction Z80 cases (docs/cpu.md), each both in a sprint and carefully. */
#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "core/base/memory.h"
#include "core/cpu/z80.h"

enum { MAX_LINE = 1 << 16, MAX_REPORTS = 20 };

#define FIELD(key, member)                                                                                   \
    { key, offsetof(struct z80_registers, member), sizeof(((struct z80_registers *)NULL)->member) }

static const struct field {
    const char *key;
    size_t offset, size;
} fields[] = {
    FIELD("pc", pc),
    FIELD("sp", sp),
    FIELD("a", a),
    FIELD("f", f),
    FIELD("ix", ix),
    FIELD("iy", iy),
    FIELD("af_", af_alternate),
    FIELD("bc_", bc_alternate),
    FIELD("de_", de_alternate),
    FIELD("hl_", hl_alternate),
    FIELD("wz", wz),
    FIELD("i", i),
    FIELD("r", r),
    FIELD("q", q),
    FIELD("im", interrupt_mode),
    FIELD("iff1", iff1),
    FIELD("iff2", iff2),
    FIELD("ei", after_ei),
    FIELD("p", after_ld_a_ir),
    FIELD("bc", bc),
    FIELD("de", de),
    FIELD("hl", hl),
};

struct rig {
    struct z80 z80;
    uint8_t memory[0x10000], expected_memory[0x10000];
    const cJSON *next_port;
    uint64_t started;
    char fault[120];
};

static void expect(struct rig *rig, const char *what, long found, long expected) {
    if (found != expected && !rig->fault[0]) {
        snprintf(rig->fault, sizeof rig->fault, "%s is %lXh, not %lXh", what, found, expected);
    }
}

static int number_of(const cJSON *item) {
    return cJSON_IsNumber(item) ? item->valueint : -1;
}

static int element(const cJSON *array, int index) {
    return number_of(cJSON_GetArrayItem(array, index));
}

/* BC, DE and HL are given by their halves. */
static int register_in(const cJSON *state, const char *key) {
    const cJSON *whole = cJSON_GetObjectItemCaseSensitive(state, key);
    if (whole || strlen(key) != 2) {
        return number_of(whole);
    }
    return register_in(state, (char[]){key[0], 0}) * 256 + register_in(state, (char[]){key[1], 0});
}

static int check_port(struct rig *rig, uint16_t port, char direction) {
    const cJSON *access = rig->next_port;
    const char *expected_direction = cJSON_GetStringValue(cJSON_GetArrayItem(access, 2));
    expect(rig, "the port", port, element(access, 0));
    expect(rig, "the direction", direction, expected_direction ? *expected_direction : 0);
    expect(rig, "the port's T-state", rig->z80.cpu.now - rig->started, element(access, 3));
    rig->next_port = access ? access->next : NULL;
    return element(access, 1);
}

static uint8_t port_in(void *rig, uint16_t port) {
    return check_port(rig, port, 'r');
}

static void port_out(void *rig, uint16_t port, uint8_t value) {
    expect(rig, "the output", value, check_port(rig, port, 'w'));
}

static void store_cells(uint8_t *memory, const cJSON *state) {
    const cJSON *cell;
    cJSON_ArrayForEach(cell, cJSON_GetObjectItem(state, "ram")) {
        memory[element(cell, 0) & 0xFFFF] = element(cell, 1);
    }
}

static void run_case(struct rig *rig, const cJSON *test, const struct cpu_tracer *tracer) {
    const cJSON *initial = cJSON_GetObjectItem(test, "initial"), *final = cJSON_GetObjectItem(test, "final");
    const cJSON *ports = cJSON_GetObjectItem(test, "ports");
    struct cpu *cpu = &rig->z80.cpu;
    uint8_t *registers = (uint8_t *)&rig->z80.registers;
    z80_reset(&rig->z80);
    for (const struct field *field = fields; field < fields + COUNT_OF(fields); field++) {
        if (field->size == 1) {
            registers[field->offset] = register_in(initial, field->key);
        } else {
            *(uint16_t *)(registers + field->offset) = register_in(initial, field->key);
        }
    }
    if (!tracer) { /* These only delay interrupts, and would keep the instruction from sprinting. */
        rig->z80.registers.after_ei = rig->z80.registers.after_ld_a_ir = false;
    }
    store_cells(rig->memory, initial);
    store_cells(rig->expected_memory, initial);
    store_cells(rig->expected_memory, final);
    rig->next_port = ports ? ports->child : NULL;
    rig->started = cpu->now;
    cpu->tracer = tracer;

    cpu_run(cpu, cpu->now + 1);

    for (const struct field *field = fields; field < fields + COUNT_OF(fields); field++) {
        int value = field->size == 1 ? registers[field->offset] : *(uint16_t *)(registers + field->offset);
        expect(rig, field->key, value, register_in(final, field->key));
    }
    expect(rig, "the length", cpu->now - rig->started, number_of(cJSON_GetObjectItem(test, "tstates")));
    expect(rig, "a port access left out", rig->next_port != NULL, false);
    if (memcmp(rig->memory, rig->expected_memory, sizeof rig->memory) != 0) {
        for (size_t address = 0; address < sizeof rig->memory; address++) {
            expect(rig, "a byte of memory", rig->memory[address], rig->expected_memory[address]);
            rig->memory[address] = rig->expected_memory[address];
        }
    }
}

static bool passes(struct rig *rig, const char *line, unsigned long number, bool reports) {
    static const struct cpu_tracer silent_tracer = {0};
    cJSON *test = cJSON_Parse(line);
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(test, "name"));
    snprintf(rig->fault, sizeof rig->fault, "%s", name ? "" : "not a case in JSON");
    if (name) {
        run_case(rig, test, NULL);
        run_case(rig, test, &silent_tracer);
    }
    if (rig->fault[0] && reports) {
        printf("line %lu (%s): %s\n", number, name ? name : "no name", rig->fault);
    }
    cJSON_Delete(test);
    return !rig->fault[0];
}

int main(int argc, char **argv) {
    gzFile file = argc == 2 ? gzopen(argv[1], "rb") : NULL;
    if (!file) {
        fprintf(stderr, "cannot read '%s'; name a file with VECTORS=FILE\n", argc == 2 ? argv[1] : "");
        return EXIT_FAILURE;
    }
    static struct rig rig;
    z80_init(&rig.z80, (struct cpu_bus){.context = &rig, .in = port_in, .out = port_out});
    cpu_map_read(&rig.z80.cpu, 0, sizeof rig.memory, rig.memory);
    cpu_map_write(&rig.z80.cpu, 0, sizeof rig.memory, rig.memory);

    static char line[MAX_LINE];
    unsigned long passed = 0, failed = 0;
    for (unsigned long number = 1; gzgets(file, line, sizeof line); number++) {
        if (line[strspn(line, " \r\n")]) {
            ++*(passes(&rig, line, number, failed < MAX_REPORTS) ? &passed : &failed);
        }
    }
    if (gzclose(file) != Z_OK) {
        printf("%s is cut short or damaged\n", argv[1]);
        failed++;
    }
    printf("%lu passed, %lu failed\n", passed, failed);
    return passed > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
