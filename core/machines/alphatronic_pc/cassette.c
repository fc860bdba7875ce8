/* The alphatronic PC's cassette interface. Hardware turns the 8251's bits into tones and back, so the
 * recorder deals in bytes. TxD reaches the V.24 connector all the while. */
#include "core/machines/alphatronic_pc/board.h"

enum { CYCLES_PER_MS = ALPHATRONIC_PC_HZ / 1000, MOVING_CYCLES = 1500 * CYCLES_PER_MS };

static bool motor_runs(const struct alphatronic_pc *pc) {
    return pc->latch1 & LATCH1_MOTOR;
}

static bool has_byte(const void *board) {
    const struct alphatronic_pc *pc = board;
    return motor_runs(pc) && tape_deck_has_byte(&pc->machine->recorder);
}

static uint8_t take(void *board) {
    struct alphatronic_pc *pc = board;
    pc->machine->recorder.playing_until = pc->z80.cpu.now + MOVING_CYCLES;
    return tape_deck_take_byte(&pc->machine->recorder);
}

static void send(void *board, uint8_t byte) {
    struct alphatronic_pc *pc = board;
    uint64_t now = pc->z80.cpu.now;
    serial_line_send(&pc->machine->lines[0], byte);
    if (motor_runs(pc)) {
        tape_deck_record_byte(&pc->machine->recorder, byte, (now - pc->tape_written_at) / CYCLES_PER_MS);
        pc->machine->recorder.recording_until = now + MOVING_CYCLES;
        pc->tape_written_at = now;
    }
}

static uint8_t signals(const void *board) {
    const struct alphatronic_pc *pc = board;
    return pc->machine->lines[0].peer_signals | SERIAL_CTS;
}

static void configure(void *board, struct serial_format format, uint8_t guest_signals) {
    struct alphatronic_pc *pc = board;
    pc->machine->lines[0].format = format;
    pc->machine->lines[0].guest_signals = guest_signals;
}

struct i8251_far_end alphatronic_pc_cassette(struct alphatronic_pc *pc) {
    return (struct i8251_far_end){pc, has_byte, take, send, signals, configure};
}

void alphatronic_pc_motor_changed(struct alphatronic_pc *pc) {
    struct tape_deck *recorder = &pc->machine->recorder;
    uint64_t now = pc->z80.cpu.now;
    tape_deck_end_recording(recorder);
    if (motor_runs(pc)) {
        tape_deck_begin_loading(recorder);
    }
    pc->tape_written_at = now;
    recorder->playing_until = 0;
    recorder->recording_until = motor_runs(pc) ? now + MOVING_CYCLES : 0; /* The leader may be on its way. */
}
