#include "core/media/tape/kc_signal.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/media/tape/tape.h"

enum { ZERO_PULSE = 208, ONE_PULSE = 417, SEPARATOR_PULSE = 833 };
enum { SYMBOLS_PER_BYTE = 9, BLOCK_SYMBOLS = 1 + KC_BLOCK_SIZE * SYMBOLS_PER_BYTE };

enum { SHORTEST_LEADER_PERIOD = 600, LONGEST_LEADER_PERIOD = 1250, FEWEST_LEADER_PULSES = 40 };
/* In hundredths of the leader's period. */
enum {
    LEADER_TOLERANCE = 25,
    LONG_PULSE = 76,
    SHORTEST_ONE = 75,
    SHORTEST_SEPARATOR = 145,
    LONGEST_SEPARATOR = 300
};

uint8_t kc_checksum(const uint8_t block[KC_RECORD_SIZE]) {
    uint8_t sum = 0;
    for (size_t i = 1; i < KC_RECORD_SIZE; i++) {
        sum += block[i];
    }
    return sum;
}

uint32_t kc_block_pulse(uint16_t leader, const uint8_t block[KC_BLOCK_SIZE], uint32_t index) {
    if (index / 2 < leader) {
        return ONE_PULSE;
    }
    uint32_t symbol = index / 2 - leader;
    if (symbol >= BLOCK_SYMBOLS) {
        return 0;
    }
    if (symbol % SYMBOLS_PER_BYTE == 0) {
        return SEPARATOR_PULSE;
    }
    return block[symbol / SYMBOLS_PER_BYTE] >> (symbol % SYMBOLS_PER_BYTE - 1) & 1 ? ONE_PULSE : ZERO_PULSE;
}

uint64_t kc_block_microseconds(uint16_t leader, const uint8_t block[KC_BLOCK_SIZE]) {
    uint64_t ones = 0;
    for (size_t i = 0; i < KC_BLOCK_SIZE; i++) {
        ones += __builtin_popcount(block[i]);
    }
    return 2 * ((leader + ones) * ONE_PULSE + (KC_BLOCK_SIZE * UINT64_C(8) - ones) * ZERO_PULSE +
                (KC_BLOCK_SIZE + UINT64_C(1)) * SEPARATOR_PULSE);
}

static uint32_t share(const struct kc_decoder *decoder, uint32_t hundredths) {
    return decoder->period * hundredths / 100;
}

static void follow_leader(struct kc_decoder *decoder, uint32_t pulse, uint32_t period) {
    int deviation = (int)period - decoder->period;
    if (decoder->leader_pulses >= FEWEST_LEADER_PULSES && pulse >= share(decoder, LONG_PULSE)) {
        decoder->pulses = 1;
        memset(decoder->block, 0, sizeof decoder->block);
    } else if (period < SHORTEST_LEADER_PERIOD || period > LONGEST_LEADER_PERIOD) {
        decoder->leader_pulses = 0;
    } else if (decoder->leader_pulses > 0 && (uint32_t)abs(deviation) <= share(decoder, LEADER_TOLERANCE)) {
        decoder->period += deviation / 8;
        decoder->leader_pulses += decoder->leader_pulses < UINT16_MAX;
    } else {
        decoder->period = period;
        decoder->leader_pulses = 1;
    }
}

static enum kc_finding end_block(struct kc_decoder *decoder, enum kc_finding finding, struct buffer *tape) {
    if (finding == KC_BROKEN_BLOCK) {
        decoder->block[KC_RECORD_SIZE] = ~kc_checksum(decoder->block);
    }
    if (finding != KC_NOTHING) {
        tape_append(tape, TAPE_KC_BLOCK, MAX(decoder->leader_pulses / 2, KC_BLOCK_LEADER),
                    (struct bytes){decoder->block, KC_BLOCK_SIZE});
    }
    decoder->pulses = decoder->leader_pulses = 0;
    return finding;
}

enum kc_finding kc_decode(struct kc_decoder *decoder, uint16_t microseconds, struct buffer *tape) {
    uint32_t period = decoder->previous + microseconds;
    decoder->previous = microseconds;
    if (decoder->pulses == 0) {
        follow_leader(decoder, microseconds, period);
        return KC_NOTHING;
    }
    if (++decoder->pulses % 2) {
        return KC_NOTHING;
    }
    unsigned symbol = decoder->pulses / 2 - 1;
    unsigned byte = symbol / SYMBOLS_PER_BYTE, place = symbol % SYMBOLS_PER_BYTE;
    bool is_separator = period >= share(decoder, SHORTEST_SEPARATOR);
    if (is_separator != (place == 0) || period > share(decoder, LONGEST_SEPARATOR)) {
        return end_block(decoder, byte >= 2 ? KC_BROKEN_BLOCK : KC_NOTHING, tape);
    }
    if (place > 0 && period >= share(decoder, SHORTEST_ONE)) {
        decoder->block[byte] |= 1 << (place - 1);
    }
    /* The last separator is not waited for: many recordings lack the edge that closes it. */
    return symbol == BLOCK_SYMBOLS - 2 ? end_block(decoder, KC_BLOCK, tape) : KC_NOTHING;
}

void kc_decoder_transfer(struct kc_decoder *decoder, struct state *state) {
    state_u16(state, "previous", &decoder->previous);
    state_u16(state, "period", &decoder->period);
    state_u16(state, "leader_pulses", &decoder->leader_pulses);
    STATE_RANGE(state, "pulses", decoder->pulses, 2 * (BLOCK_SYMBOLS - 1) - 1);
    state_array(state, "block", decoder->block, sizeof decoder->block);
}

/* In pulses. A lost block leaves at least so many behind; a foreign signal is longer than any block. */
enum { LOST_BLOCK = 1200, FOREIGN_SIGNAL = 3000, SEGMENT_PULSES = 4096, STEADY_TONE = 200 };

static uint16_t pulse_at(struct bytes pulses, size_t index) {
    return pulses.data[2 * index] | pulses.data[2 * index + 1] << 8;
}

/* Every computer's signal has a leader and then something else. Hiss, speech and a bare leader have not. */
static bool is_foreign_signal(struct bytes pulses, size_t first, size_t end) {
    size_t steady = 0, changes = 0;
    for (size_t i = first + 2; i < end; i++) {
        int before = pulse_at(pulses, i - 2), pulse = pulse_at(pulses, i);
        bool is_same = abs(pulse - before) * 100 <= before * LEADER_TOLERANCE;
        changes += steady >= STEADY_TONE && !is_same;
        steady = is_same || steady >= STEADY_TONE ? steady + 1 : 0;
    }
    return end >= first + FOREIGN_SIGNAL && changes >= STEADY_TONE;
}

static void keep_foreign_signal(struct bytes pulses, size_t first, size_t end, struct buffer *tape) {
    if (is_foreign_signal(pulses, first, end)) {
        for (; first < end && tape->size <= TAPE_MAX_SIZE; first += SEGMENT_PULSES) {
            tape_append(tape, TAPE_PULSES, 0,
                        (struct bytes){pulses.data + 2 * first, 2 * MIN(end - first, SEGMENT_PULSES)});
        }
    }
}

static void add_lost_block(uint8_t number, struct buffer *tape) {
    uint8_t block[KC_BLOCK_SIZE] = {number, [KC_RECORD_SIZE] = 0xff};
    tape_append(tape, TAPE_KC_BLOCK, KC_BLOCK_LEADER, (struct bytes){block, sizeof block});
}

void kc_read_signal(struct bytes pulses, struct buffer *tape) {
    struct kc_decoder decoder = {0};
    struct buffer found = {0};
    size_t count = pulses.size / 2, unexplained = 0;
    uint8_t last_number = KC_LAST_BLOCK;
    enum kc_finding last_finding = KC_BLOCK;
    /* Two more long pulses break off a block that the recording ends in. */
    for (size_t i = 0; i < count + 2 && tape->size <= TAPE_MAX_SIZE; i++) {
        size_t leader = decoder.leader_pulses, length = leader + decoder.pulses;
        enum kc_finding finding = kc_decode(&decoder, i < count ? pulse_at(pulses, i) : UINT16_MAX, &found);
        if (finding == KC_NOTHING) {
            continue;
        }
        size_t start = MIN(MAX(i - length, unexplained), count);
        uint8_t number = decoder.block[0];
        bool skips_one =
            last_number != KC_LAST_BLOCK && number > last_number + 1 && leader / 2 < KC_LONG_LEADER;
        if (skips_one && last_finding == KC_BLOCK && start >= unexplained + LOST_BLOCK) {
            add_lost_block(last_number + 1, tape);
        } else {
            keep_foreign_signal(pulses, unexplained, start, tape);
        }
        buffer_append(tape, found.data, found.size);
        buffer_free(&found);
        unexplained = i + 1;
        last_number = number;
        last_finding = finding;
    }
    keep_foreign_signal(pulses, unexplained, count, tape);
}
