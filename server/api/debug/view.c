/* Looking into the machine that is shown. None of this opens the debugger or touches a device. */
#include "core/debug/listing.h"
#include "server/api/debug/inquiry.h"

enum { DEFAULT_LENGTH = 256, ADDRESS_SPACE = 0x10000, DEFAULT_INSTRUCTIONS = 32, MOST_INSTRUCTIONS = 256 };

static const struct cpu *chosen_cpu(struct inquiry *inquiry, const struct runner *runner) {
    unsigned index;
    return debug_read_cpu(inquiry, runner, &index) ? runner_shown(runner)->cpus[index] : NULL;
}

static void add_bytes_at(cJSON *json, const char *key, const struct cpu *cpu, size_t address, size_t length) {
    struct buffer bytes = {0};
    for (size_t i = 0; i < length; i++) {
        buffer_append_u8(&bytes, cpu_peek(cpu, address + i));
    }
    json_add_hex(json, key, buffer_bytes(&bytes));
    buffer_free(&bytes);
}

static bool read_memory(struct inquiry *inquiry, struct runner *runner) {
    const struct cpu *cpu = chosen_cpu(inquiry, runner);
    const char *name = inquiry_query(inquiry, "bank");
    struct memory_bank bank = {.size = ADDRESS_SPACE};
    size_t address = 0;
    if (!cpu || (name && !machine_find_bank(runner_shown(runner), name, &bank, inquiry->failure)) ||
        !debug_require(inquiry, "address") ||
        !debug_read_value(inquiry, "address", cpu, bank.size - 1, &address)) {
        return false;
    }
    size_t length = MIN(DEFAULT_LENGTH, bank.size - address);
    if (!debug_read_value(inquiry, "length", cpu, ADDRESS_SPACE, &length) ||
        !range_check(address, length, bank.size, inquiry->failure)) {
        return false;
    }
    cJSON *json = cJSON_CreateObject();
    json_add_count(json, "address", address);
    if (name) {
        json_add_hex(json, "data", (struct bytes){bank.data + address, length});
    } else {
        add_bytes_at(json, "data", cpu, address, length);
    }
    return inquiry_answer(inquiry, 200, json);
}

struct mapping {
    const char *bank;
    size_t offset;
    bool is_writable;
};

static struct mapping mapping_at(const struct cpu *cpu, size_t address, const struct memory_bank *banks,
                                 size_t count) {
    struct mapping mapping = {.is_writable = cpu_can_poke(cpu, address)};
    for (size_t i = 0; i < count; i++) {
        size_t offset = (uintptr_t)cpu_memory_at(cpu, address) - (uintptr_t)banks[i].data;
        if (offset < banks[i].size) {
            mapping.bank = banks[i].name;
            mapping.offset = offset;
        }
    }
    return mapping;
}

static void add_ranges(cJSON *ranges, const struct cpu *cpu, const struct memory_bank *banks, size_t count) {
    for (size_t start = 0, end; start < ADDRESS_SPACE; start = end) {
        struct mapping first = mapping_at(cpu, start, banks, count);
        for (end = start + CPU_PAGE_SIZE; end < ADDRESS_SPACE; end += CPU_PAGE_SIZE) {
            struct mapping next = mapping_at(cpu, end, banks, count);
            if (next.bank != first.bank || next.is_writable != first.is_writable ||
                (next.bank && next.offset != first.offset + end - start)) {
                break;
            }
        }
        cJSON *range = json_append_object(ranges);
        json_add_count(range, "address", start);
        json_add_count(range, "length", end - start);
        json_add_text(range, "bank", first.bank);
        json_add_count(range, "offset", first.offset);
        cJSON_AddBoolToObject(range, "writable", first.is_writable);
    }
}

static bool list_banks(struct inquiry *inquiry, struct runner *runner) {
    const struct machine *machine = runner_shown(runner);
    const struct part_spec *cpus = machine->config.type->cpus;
    struct memory_bank banks[MACHINE_MAX_BANKS];
    size_t count = machine_banks(machine, banks);
    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "banks");
    for (size_t i = 0; i < count; i++) {
        cJSON *item = json_append_object(list);
        json_add_text(item, "name", banks[i].name);
        json_add_text(item, "cpu", cpus[banks[i].cpu].name);
        json_add_count(item, "size", banks[i].size);
        cJSON_AddBoolToObject(item, "writable", banks[i].is_ram);
    }
    cJSON *maps = cJSON_AddArrayToObject(json, "maps");
    for (size_t i = 0; IS_LISTED(cpus, i); i++) {
        cJSON *map = json_append_object(maps);
        json_add_text(map, "cpu", cpus[i].name);
        add_ranges(cJSON_AddArrayToObject(map, "ranges"), machine->cpus[i], banks, count);
    }
    return inquiry_answer(inquiry, 200, json);
}

static void add_name(cJSON *json, const char *key, const struct symbol *symbol) {
    struct buffer name = {0};
    if (symbol) {
        buffer_append(&name, symbol->name.data, symbol->name.size);
    }
    json_add_text(json, key, symbol ? buffer_text(&name) : NULL);
    buffer_free(&name);
}

/* Returns the address of the next. */
static uint16_t add_instruction(cJSON *list, const struct cpu *cpu, const struct symbols *symbols,
                                uint16_t address) {
    static const char *const flows[] = {
        [FLOW_ONWARD] = "onward", [FLOW_JUMP] = "jump",     [FLOW_CALL] = "call",
        [FLOW_RETURN] = "return", [FLOW_REPEAT] = "repeat", [FLOW_HALT] = "halt"};
    struct disassembly instruction = cpu_disassemble(cpu, address);
    struct buffer symbolic = {0};
    listing_spell(&instruction, symbols, &symbolic);
    cJSON *item = json_append_object(list);
    json_add_count(item, "address", address);
    add_bytes_at(item, "bytes", cpu, address, instruction.length);
    json_add_text(item, "text", instruction.text);
    json_add_text(item, "symbolic", buffer_text(&symbolic));
    add_name(item, "label", symbols_at(symbols, address));
    json_add_text(item, "flow", flows[instruction.flow]);
    cJSON_AddItemToObject(item, "target",
                          instruction.has_address ? cJSON_CreateNumber(instruction.address)
                                                  : cJSON_CreateNull());
    buffer_free(&symbolic);
    return address + instruction.length;
}

static bool disassemble(struct inquiry *inquiry, struct runner *runner) {
    const struct cpu *cpu = chosen_cpu(inquiry, runner);
    size_t address = cpu ? cpu_get_pc(cpu) : 0;
    size_t before = 0;
    size_t count = DEFAULT_INSTRUCTIONS;
    if (!cpu || !debug_read_value(inquiry, "address", cpu, UINT16_MAX, &address) ||
        !debug_read_value(inquiry, "before", cpu, LISTING_MAX_BEFORE, &before) ||
        !debug_read_value(inquiry, "count", cpu, MOST_INSTRUCTIONS, &count)) {
        return false;
    }
    struct symbols symbols = symbols_seen_by(cpu);
    cJSON *json = cJSON_CreateArray();
    uint16_t next = listing_start(cpu, &symbols, address, before);
    while (next != address) {
        next = add_instruction(json, cpu, &symbols, next);
    }
    for (size_t i = 0; i < count; i++) {
        next = add_instruction(json, cpu, &symbols, next);
    }
    symbols_free(&symbols);
    return inquiry_answer(inquiry, 200, json);
}

static bool list_symbols(struct inquiry *inquiry, struct runner *runner) {
    const struct cpu *cpu = chosen_cpu(inquiry, runner);
    if (!cpu) {
        return false;
    }
    struct symbols symbols = symbols_seen_by(cpu);
    cJSON *json = cJSON_CreateArray();
    for (size_t i = 0; i < symbols.count; i++) {
        cJSON *item = json_append_object(json);
        add_name(item, "name", &symbols.all[i]);
        json_add_count(item, "address", symbols.all[i].address);
    }
    symbols_free(&symbols);
    return inquiry_answer(inquiry, 200, json);
}

static bool evaluate(struct inquiry *inquiry, struct runner *runner) {
    const struct cpu *cpu = chosen_cpu(inquiry, runner);
    int64_t value;
    if (!cpu || !debug_require(inquiry, "expression") ||
        !expression_calculate(inquiry_query(inquiry, "expression"), cpu, &value, inquiry->failure)) {
        return false;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "value", (double)value);
    return inquiry_answer(inquiry, 200, json);
}

struct chip_list {
    cJSON *chips, *fields;
};

static void add_chip(void *context, const char *title) {
    struct chip_list *list = context;
    cJSON *chip = json_append_object(list->chips);
    json_add_text(chip, "title", title);
    list->fields = cJSON_AddArrayToObject(chip, "fields");
}

static void add_field(void *context, const char *name, const char *value) {
    struct chip_list *list = context;
    cJSON *field = json_append_object(list->fields);
    json_add_text(field, "name", name);
    json_add_text(field, "value", value);
}

static bool inspect_chips(struct inquiry *inquiry, struct runner *runner) {
    const struct machine *machine = runner_shown(runner);
    struct chip_list list = {cJSON_CreateArray(), NULL};
    if (machine->config.type->board->inspect) {
        machine->config.type->board->inspect(machine->board, &(struct inspector){&list, add_chip, add_field});
    }
    return inquiry_answer(inquiry, 200, list.chips);
}

static bool read_io_log(struct inquiry *inquiry, struct runner *runner) {
    const struct machine *machine = runner_shown(runner);
    const struct io_log *log = runner_debugger(runner) ? runner_debugger(runner)->log : NULL;
    uint64_t since = 0;
    if (!debug_read_u64(inquiry, "since", machine->cpus[0], INT64_MAX, &since)) {
        return false;
    }
    uint64_t end = log ? io_log_end_at(log, moment_of(machine)) : 0;
    cJSON *json = cJSON_CreateObject();
    json_add_count(json, "next", end);
    cJSON *entries = cJSON_AddArrayToObject(json, "entries");
    for (uint64_t number = log ? MAX(since, log->first) : 0; number < end; number++) {
        const struct io_access *access = io_log_entry(log, number);
        cJSON *item = json_append_object(entries);
        json_add_count(item, "number", number);
        json_add_text(item, "cpu", machine->config.type->cpus[access->cpu].name);
        json_add_count(item, "cycles", access->cycles);
        json_add_count(item, "pc", access->pc);
        json_add_text(item, "kind", access->is_out ? "out" : "in");
        json_add_count(item, "port", access->port);
        json_add_count(item, "value", access->value);
        json_add_count(item, "count", access->count);
    }
    return inquiry_answer(inquiry, 200, json);
}

static bool read_profile(struct inquiry *inquiry, struct runner *runner) {
    const struct profile *profile = runner_debugger(runner) ? runner_debugger(runner)->profile : NULL;
    unsigned cpu = 0;
    size_t address = 0, length = 0x10000;
    if (!debug_read_cpu(inquiry, runner, &cpu) ||
        !debug_read_value(inquiry, "address", runner_machine(runner)->cpus[cpu], UINT16_MAX, &address) ||
        !debug_read_value(inquiry, "length", runner_machine(runner)->cpus[cpu], 0x10000, &length)) {
        return false;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "full", profile && profile->is_full);
    cJSON *entries = cJSON_AddArrayToObject(json, "entries");
    for (size_t i = 0; profile && i < PROFILE_SLOTS; i++) {
        const struct profile_entry *entry = &profile->slots[i];
        if (entry->count > 0 && entry->place.cpu == cpu && entry->place.address - address < length) {
            cJSON *item = json_append_object(entries);
            json_add_count(item, "address", entry->place.address);
            json_add_count(item, "opcode", entry->place.opcode);
            json_add_count(item, "count", entry->count);
            json_add_count(item, "t_states", entry->t_states);
        }
    }
    return inquiry_answer(inquiry, 200, json);
}

static bool get_memory(struct request *request) {
    return inquire(request, read_memory, NULL);
}

static bool get_banks(struct request *request) {
    return inquire(request, list_banks, NULL);
}

static bool get_disassembly(struct request *request) {
    return inquire(request, disassemble, NULL);
}

static bool get_symbols(struct request *request) {
    return inquire(request, list_symbols, NULL);
}

static bool get_value(struct request *request) {
    return inquire(request, evaluate, NULL);
}

static bool get_chips(struct request *request) {
    return inquire(request, inspect_chips, NULL);
}

static bool get_io_log(struct request *request) {
    return inquire(request, read_io_log, NULL);
}

static bool get_profile(struct request *request) {
    return inquire(request, read_profile, NULL);
}

const struct route debug_view_routes[] = {
    {"GET", DEBUG "/memory", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_memory},
    {"GET", DEBUG "/banks", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_banks},
    {"GET", DEBUG "/disassembly", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_disassembly},
    {"GET", DEBUG "/symbols", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_symbols},
    {"GET", DEBUG "/evaluate", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_value},
    {"GET", DEBUG "/chips", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_chips},
    {"GET", DEBUG "/io", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_io_log},
    {"GET", DEBUG "/profile", ROLE_OWNER, VISITORS_BENCH, BODY_NONE, get_profile},
    {0},
};
