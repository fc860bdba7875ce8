/* Sound files as pulses: the times from each edge to the next, as words of microseconds. */
#pragma once
#include "core/base/failure.h"
#include "core/base/file_window.h"

bool is_wav(struct bytes file);
/* Reads PCM and floating point at any usual rate, from the loudest channel. */
bool wav_read_pulses(const struct file_window *file, struct buffer *pulses, struct failure *failure);

struct wav_writer {
    struct buffer *file; /* With none, it only counts. */
    uint64_t microseconds;
    bool is_high;
    int64_t filled, sum; /* Of the sample under way. */
};

size_t wav_file_size(uint64_t microseconds); /* With pulses of that length in all. */
struct wav_writer wav_begin(struct buffer *file, uint64_t microseconds);
void wav_write_pulse(struct wav_writer *writer, uint32_t microseconds);
void wav_end(struct wav_writer *writer);
