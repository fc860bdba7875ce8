/* The alphatronic PC's 8259 and its two periodic sources. These cost events only while they are unmasked;
 * otherwise the chip learns of their edges when it is next touched. */
#include "core/base/memory.h"
#include "core/machines/alphatronic_pc/board.h"

enum { TIMER_PERIOD = 96000, TIMER_HALF_PERIOD = TIMER_PERIOD / 2 }; /* 24 ms; the duty cycle is a guess. */

static void drive_cpu(struct alphatronic_pc *pc) {
    z80_set_interrupt(&pc->z80, i8259_is_requesting(&pc->pic));
}

void alphatronic_pc_set_interrupt(struct alphatronic_pc *pc, enum alphatronic_pc_interrupt input,
                                  bool level) {
    i8259_set_input(&pc->pic, input, level);
    drive_cpu(pc);
}

/* The input has changed at least once, so if it is high now, it has risen. */
static void pass_edges(struct alphatronic_pc *pc, enum alphatronic_pc_interrupt input, bool level) {
    i8259_set_input(&pc->pic, input, false);
    i8259_set_input(&pc->pic, input, level);
}

static void catch_up(struct alphatronic_pc *pc, uint64_t now) {
    if (now >= pc->timer_changes_at) {
        uint64_t half_periods = now / TIMER_HALF_PERIOD;
        pass_edges(pc, INTERRUPT_TIMER, half_periods % 2 == 0);
        pc->timer_changes_at = (half_periods + 1) * TIMER_HALF_PERIOD;
    }
    if (now >= pc->vsync_changes_at) {
        struct mc6845_pin vsync = alphatronic_pc_vsync(pc, now);
        pass_edges(pc, INTERRUPT_VSYNC, vsync.level);
        pc->vsync_changes_at = vsync.changes_at;
    }
}

static void follow_sources(struct alphatronic_pc *pc) {
    uint64_t timer = pc->pic.mask >> INTERRUPT_TIMER & 1 ? NEVER : pc->timer_changes_at;
    uint64_t vsync = pc->pic.mask >> INTERRUPT_VSYNC & 1 ? NEVER : pc->vsync_changes_at;
    event_schedule(&pc->periodic_edge, MIN(timer, vsync));
    drive_cpu(pc);
}

static void on_periodic_edge(void *board, uint64_t now) {
    catch_up(board, now);
    follow_sources(board);
}

void alphatronic_pc_interrupts_init(struct alphatronic_pc *pc) {
    i8259_init(&pc->pic);
    event_init(&pc->periodic_edge, &pc->z80.cpu.events, on_periodic_edge, pc);
}

void alphatronic_pc_retime_vsync(struct alphatronic_pc *pc) {
    uint64_t now = pc->z80.cpu.now;
    catch_up(pc, now);
    struct mc6845_pin vsync = alphatronic_pc_vsync(pc, now);
    i8259_set_input(&pc->pic, INTERRUPT_VSYNC, vsync.level);
    pc->vsync_changes_at = vsync.changes_at;
    follow_sources(pc);
}

uint8_t alphatronic_pc_pic_read(struct alphatronic_pc *pc, uint8_t port) {
    struct cpu *cpu = &pc->z80.cpu;
    uint64_t next_edge = MIN(pc->timer_changes_at, pc->vsync_changes_at);
    if (!pc->pic.polls && cpu->now < next_edge) {
        cpu_access_is_steady(cpu, next_edge);
        return i8259_read(&pc->pic, port & 1);
    }
    catch_up(pc, cpu->now);
    uint8_t value = i8259_read(&pc->pic, port & 1);
    follow_sources(pc);
    return value;
}

void alphatronic_pc_pic_write(struct alphatronic_pc *pc, uint8_t port, uint8_t value) {
    catch_up(pc, pc->z80.cpu.now);
    i8259_write(&pc->pic, port & 1, value);
    follow_sources(pc);
}

uint8_t alphatronic_pc_acknowledge(void *board) {
    struct alphatronic_pc *pc = board;
    uint8_t byte = i8259_acknowledge(&pc->pic);
    drive_cpu(pc);
    return byte;
}
