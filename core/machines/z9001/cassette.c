/* The Z 9001's cassette interface and beeper. Both hang on one flip-flop, which CTC 0 toggles; each edge from
 * the tape strobes the first PIO. */
#include "core/base/memory.h"
#include "core/machines/z9001/board.h"

enum { MICROSECONDS = 1000000 };
/* A loader pauses between blocks for less than this. */
#define BLOCK_PAUSE Z9001_MS(300)
/* After so long without listening, the machine is taken to load something anew. */
#define FRESH_START Z9001_MS(600)

static void schedule_edge(struct z9001 *kc, uint64_t now) {
    uint64_t pulse = tape_deck_next_pulse(&kc->machine->recorder);
    event_schedule(&kc->tape_edge, pulse ? now + pulse * Z9001_HZ / MICROSECONDS : NEVER);
}

static void pass_edge(void *board, uint64_t now) {
    struct z9001 *kc = board;
    tape_deck_take_pulse(&kc->machine->recorder);
    kc->machine->recorder.playing_until = now + BLOCK_PAUSE;
    z80pio_strobe(&kc->system);
    schedule_edge(kc, now);
}

void z9001_cassette_init(struct z9001 *kc) {
    event_init(&kc->tape_edge, &kc->z80.cpu.events, pass_edge, kc);
}

/* There is no motor control, so the tape runs while its edges would interrupt. */
void z9001_cassette_changed(struct z9001 *kc) {
    uint64_t now = kc->z80.cpu.now;
    bool listens = kc->system.interrupts && kc->system.mode != Z80PIO_BITS;
    if (listens && !kc->is_listening && now >= kc->listened_at + FRESH_START) {
        tape_deck_begin_loading(&kc->machine->recorder);
    }
    if (listens != kc->is_listening) {
        kc->is_listening = listens;
        kc->listened_at = now;
    }
    if (!listens || !kc->machine->recorder.plays) {
        event_cancel(&kc->tape_edge);
    } else if (!event_is_scheduled(&kc->tape_edge)) {
        schedule_edge(kc, now);
    }
}

bool z9001_cassette_is_in_use(const struct z9001 *kc, uint64_t now) {
    return kc->is_listening || tape_deck_is_moving(&kc->machine->recorder, now);
}

/* A timer that runs by itself makes a tone. One that interrupts is restarted at each zero, so then the
 * flip-flop's level is passed on. */
void z9001_update_beeper(struct z9001 *kc, uint64_t now) {
    struct tone tone = {.at = now};
    if (z9001_system_bits(kc) & SYSTEM_BEEPER) {
        uint64_t half_period = z80ctc_period(&kc->ctc, CTC_SOUND);
        bool is_tone = half_period && !(kc->ctc.channels[CTC_SOUND].control & Z80CTC_INTERRUPT);
        tone.millihertz = is_tone ? Z9001_HZ * UINT64_C(500) / half_period : 0;
        tone.volume = is_tone || !kc->flip_flop ? UINT8_MAX : 0;
    }
    machine_sound(kc->machine, tone);
}

void z9001_toggle_flip_flop(struct z9001 *kc, uint64_t count, uint64_t at) {
    struct tape_deck *recorder = &kc->machine->recorder;
    uint64_t cycles = count == 1 ? MIN(at - kc->toggled_at, Z9001_HZ) : Z9001_HZ;
    kc->flip_flop ^= count & 1;
    kc->toggled_at = at;
    bool is_audible = z9001_system_bits(kc) & SYSTEM_BEEPER;
    if (tape_deck_record_pulse(recorder, cycles * MICROSECONDS / Z9001_HZ) && !is_audible) {
        recorder->recording_until = at + BLOCK_PAUSE;
    }
    if (kc->ctc.channels[CTC_SOUND].control & Z80CTC_INTERRUPT) {
        z9001_update_beeper(kc, at);
    }
}

void z9001_cassette_transfer(struct z9001 *kc, struct state *state) {
    state_bool(state, "flip_flop", &kc->flip_flop);
    state_bool(state, "is_listening", &kc->is_listening);
    STATE_RANGE(state, "toggled_at", kc->toggled_at, LATEST_TIME);
    STATE_RANGE(state, "listened_at", kc->listened_at, LATEST_TIME);
    event_transfer(&kc->tape_edge, state, "tape_edge");
}
