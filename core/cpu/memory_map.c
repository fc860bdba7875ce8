/* The page table. */
#include "core/base/memory.h"
#include "core/cpu/model.h"

const uint8_t cpu_open_bus[CPU_PAGE_SIZE] = {[0 ... CPU_PAGE_MASK] = CPU_OPEN_BUS};

struct page_range {
    unsigned first, end;
    uint64_t bits;
};

static struct page_range begin_change(struct cpu *cpu, uint16_t address, size_t size) {
    if (!cpu->in_access) { /* A handler says itself whether it has changed anything. */
        cpu_wake(cpu);
    }
    cpu->map.loan.size = 0;
    unsigned first = address >> CPU_PAGE_BITS;
    unsigned count = MIN(size >> CPU_PAGE_BITS, CPU_PAGES - first);
    uint64_t bits = count == CPU_PAGES ? UINT64_MAX : ((UINT64_C(1) << count) - 1) << first;
    return (struct page_range){first, first + count, bits};
}

void cpu_map_read(struct cpu *cpu, uint16_t address, size_t size, const uint8_t *memory) {
    struct page_range range = begin_change(cpu, address, size);
    for (unsigned page = range.first; page < range.end; page++) {
        cpu->map.read[page] = memory ? memory + (page - range.first) * CPU_PAGE_SIZE : NULL;
    }
    cpu->map.read_handlers &= ~range.bits;
    cpu->map.known_runs = 0;
    cpu->sprint.size = 0;
    cpu->sprint.is_disturbed = true;
}

void cpu_map_write(struct cpu *cpu, uint16_t address, size_t size, uint8_t *memory) {
    struct page_range range = begin_change(cpu, address, size);
    for (unsigned page = range.first; page < range.end; page++) {
        cpu->map.mapped_write[page] = memory ? memory + (page - range.first) * CPU_PAGE_SIZE : NULL;
        cpu->map.write[page] = cpu->idle.phase == IDLE_CIRCLING ? NULL : cpu->map.mapped_write[page];
    }
    cpu->map.write_handlers &= ~range.bits;
}

void cpu_map_handlers(struct cpu *cpu, uint16_t address, size_t size, bool reads, bool writes) {
    struct page_range range = begin_change(cpu, address, size);
    if (reads) {
        cpu_map_read(cpu, address, size, NULL);
        cpu->map.read_handlers |= range.bits;
    }
    if (writes) {
        cpu_map_write(cpu, address, size, NULL);
        cpu->map.write_handlers |= range.bits;
    }
}

static bool is_followed_by_next(const struct cpu_memory_map *map, unsigned page) {
    return map->read[page] && map->read[page] + CPU_PAGE_SIZE == map->read[page + 1];
}

static void find_run(struct cpu_memory_map *map, unsigned page) {
    unsigned first = page, last = page;
    while (first > 0 && is_followed_by_next(map, first - 1)) {
        first--;
    }
    while (last < CPU_PAGES - 1 && is_followed_by_next(map, last)) {
        last++;
    }
    map->run_first[page] = first;
    map->run_last[page] = last;
    map->known_runs |= UINT64_C(1) << page;
}

/* A sprint ends where its code does, so that a tapped instruction is left to the careful step. */
static void leave_out_taps(struct sprint *sprint, const struct cpu_taps *taps, uint16_t pc) {
    for (size_t i = 0; i < taps->count; i++) {
        size_t position = taps->addresses[i] - sprint->origin;
        if (position < sprint->size && taps->addresses[i] >= pc) {
            sprint->size = position;
        } else if (position < sprint->size) {
            sprint->code += position + 1;
            sprint->origin += position + 1;
            sprint->size -= position + 1;
        }
    }
}

bool cpu_find_code(struct cpu *cpu, uint16_t pc) {
    struct cpu_memory_map *map = &cpu->map;
    unsigned page = pc >> CPU_PAGE_BITS;
    if (!map->read[page]) {
        return false;
    }
    if (!(map->known_runs >> page & 1)) {
        find_run(map, page);
    }
    unsigned first = map->run_first[page];
    cpu->sprint.code = map->read[first];
    cpu->sprint.origin = first * CPU_PAGE_SIZE;
    cpu->sprint.size = (map->run_last[page] + 1 - first) * CPU_PAGE_SIZE - (CPU_LONGEST_INSTRUCTION - 1);
    if (cpu->taps) {
        leave_out_taps(&cpu->sprint, cpu->taps, pc);
    }
    cpu->sprint.code_end = cpu->sprint.code + cpu->sprint.size;
    return pc - cpu->sprint.origin < cpu->sprint.size;
}
