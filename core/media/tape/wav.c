#include "core/media/tape/wav.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

enum { FORMAT_PCM = 1, FORMAT_FLOAT = 3, FORMAT_EXTENSIBLE = 0xfffe, SUBFORMAT_OFFSET = 24 };
enum { RIFF_HEADER_SIZE = 12, LOWEST_RATE = 6000, HIGHEST_RATE = 384000, MOST_CHANNELS = 8 };
enum { MICROSECONDS = 1000000 };
enum { CHUNK_HEADER_SIZE = 8 };
enum { MOST_PULSES = 20 * 1000 * 1000 }; /* Over an hour of the highest tone. */

/* The tones lie between 500 and 2,600 Hz. */
enum { HUM_HZ = 120, SMOOTHING_HZ = 6500, ENVELOPE_HZ = 40, LONGEST_SMOOTHING = HIGHEST_RATE / SMOOTHING_HZ };
#define HYSTERESIS 0.3 /* Of the mean level around the edge. */
#define SQUELCH 0.05   /* Of the mean level of the whole recording. */

struct sound {
    unsigned format, channels, rate, sample_size;
    const struct file_window *file;
    size_t data_offset, data_size, frames;
};

bool is_wav(struct bytes file) {
    return file.size >= RIFF_HEADER_SIZE && bytes_start_with(file, "RIFF") &&
           memcmp(file.data + 8, "WAVE", 4) == 0;
}

static void read_format(struct bytes chunk, struct sound *sound) {
    struct reader reader = {.rest = chunk};
    sound->format = reader_u16(&reader);
    sound->channels = reader_u16(&reader);
    sound->rate = reader_u32(&reader);
    reader_bytes(&reader, 6); /* Bytes a second and a frame follow from the rest. */
    sound->sample_size = (reader_u16(&reader) + 7) / 8;
    if (sound->format == FORMAT_EXTENSIBLE && chunk.size >= SUBFORMAT_OFFSET + 2) {
        sound->format = chunk.data[SUBFORMAT_OFFSET] | chunk.data[SUBFORMAT_OFFSET + 1] << 8;
    }
}

/* Recorders that were cut off leave the size of the data at 0 or too large. */
static void find_chunks(struct sound *sound) {
    const struct file_window *file = sound->file;
    struct reader reader = {0};
    for (size_t at = RIFF_HEADER_SIZE; file->size - at >= CHUNK_HEADER_SIZE && !sound->data_size;) {
        if (reader.rest.size < FILE_WINDOW_SIZE / 2) {
            reader.rest = file->look(file, at);
        }
        struct bytes id = reader_bytes(&reader, 4);
        size_t claimed = reader_u32(&reader);
        at += CHUNK_HEADER_SIZE;
        bool is_data = bytes_start_with(id, "data");
        size_t size = is_data && !claimed ? file->size - at : MIN(claimed, file->size - at);
        if (is_data) {
            sound->data_offset = at;
            sound->data_size = size;
        } else if (bytes_start_with(id, "fmt ")) {
            read_format((struct bytes){reader.rest.data, MIN(size, reader.rest.size)}, sound);
        }
        size = MIN(size + (claimed & 1), file->size - at);
        reader_bytes(&reader, MIN(size, reader.rest.size));
        at += size;
    }
}

static bool open_sound(struct sound *sound, struct failure *failure) {
    find_chunks(sound);
    if (!sound->format || !sound->data_size) {
        return failure_refuse(failure, FAILURE_INVALID, "wav_empty", "the WAV file holds no sound");
    }
    bool is_pcm = sound->format == FORMAT_PCM && sound->sample_size >= 1 && sound->sample_size <= 4;
    bool is_float = sound->format == FORMAT_FLOAT && (sound->sample_size == 4 || sound->sample_size == 8);
    if (!is_pcm && !is_float) {
        return failure_refuse(failure, FAILURE_INVALID, "wav_encoding_unknown",
                              "the WAV file has encoding %u with %u bits: save it as uncompressed PCM",
                              sound->format, sound->sample_size * 8);
    }
    if (sound->rate < LOWEST_RATE || sound->rate > HIGHEST_RATE || sound->channels < 1 ||
        sound->channels > MOST_CHANNELS) {
        return failure_refuse(failure, FAILURE_INVALID, "wav_out_of_range",
                              "the WAV file has %u channels at %u Hz: it may have 1 to %d at %d to %d Hz",
                              sound->channels, sound->rate, MOST_CHANNELS, LOWEST_RATE, HIGHEST_RATE);
    }
    sound->frames = sound->data_size / sound->sample_size / sound->channels;
    return true;
}

/* For each frame in turn. `seen` is empty at first, and keeps what the window shows from the next on. */
static double sample_of(const struct sound *sound, size_t frame, unsigned channel, struct bytes *seen) {
    size_t frame_size = (size_t)sound->channels * sound->sample_size;
    if (seen->size < frame_size) {
        *seen = sound->file->look(sound->file, sound->data_offset + frame * frame_size);
    }
    const uint8_t *bytes = seen->data + (size_t)channel * sound->sample_size;
    *seen = (struct bytes){seen->data + frame_size, seen->size - frame_size};
    uint64_t bits = 0;
    for (unsigned i = 0; i < sound->sample_size; i++) {
        bits = bits >> 8 | (uint64_t)bytes[i] << 56;
    }
    if (sound->format == FORMAT_PCM) {
        return (double)(int64_t)(sound->sample_size == 1 ? bits ^ UINT64_C(1) << 63 : bits) / 0x1p63;
    }
    union {
        uint32_t bits;
        float value;
    } single = {bits >> 32};
    union {
        uint64_t bits;
        double value;
    } twice = {bits};
    double value = sound->sample_size == 4 ? single.value : twice.value;
    return fabs(value) < 0x1p32 ? value : 0; /* Which also catches NaN. */
}

/* Takes out the offset and hum, and averages away the hiss. */
struct filter {
    double offset, offset_share;
    double window[LONGEST_SMOOTHING], sum;
    unsigned length, next;
};

static struct filter filter_for(const struct sound *sound) {
    return (struct filter){.offset_share = 2 * M_PI * HUM_HZ / sound->rate,
                           .length = MAX(sound->rate / SMOOTHING_HZ, 1)};
}

static double filter_sample(struct filter *filter, double sample) {
    double centred = sample - filter->offset;
    filter->offset = fabs(centred) < 1e-12 ? sample : filter->offset + centred * filter->offset_share;
    filter->sum += centred - filter->window[filter->next];
    filter->window[filter->next] = centred;
    filter->next = filter->next + 1 < filter->length ? filter->next + 1 : 0;
    return filter->sum;
}

static double mean_level(const struct sound *sound, unsigned channel) {
    struct filter filter = filter_for(sound);
    struct bytes seen = {0};
    double sum = 0;
    for (size_t frame = 0; frame < sound->frames; frame++) {
        sum += fabs(filter_sample(&filter, sample_of(sound, frame, channel, &seen)));
    }
    return sum / (double)MAX(sound->frames, 1);
}

static void add_pulse(struct buffer *pulses, const struct sound *sound, double frames) {
    buffer_append_u16(pulses, (uint16_t)MIN(frames * MICROSECONDS / sound->rate + 0.5, UINT16_MAX));
}

/* An edge counts once the signal is well past zero, and is dated from where it last crossed zero. */
static void find_edges(const struct sound *sound, unsigned channel, double squelch, struct buffer *pulses) {
    struct filter filter = filter_for(sound);
    struct bytes seen = {0};
    double envelope = squelch, envelope_share = 2 * M_PI * ENVELOPE_HZ / sound->rate;
    double previous = 0, crossed_at = 0, edge_at = 0, direction = 1;
    for (size_t frame = 0; frame < sound->frames && pulses->size / 2 < MOST_PULSES; frame++) {
        double value = filter_sample(&filter, sample_of(sound, frame, channel, &seen));
        envelope += (MAX(fabs(value), squelch) - envelope) * envelope_share;
        if ((value < 0) != (previous < 0)) {
            crossed_at = (double)frame + previous / (previous - value);
        }
        previous = value;
        if (value * direction > MAX(envelope * HYSTERESIS, squelch)) {
            add_pulse(pulses, sound, crossed_at - edge_at);
            edge_at = crossed_at;
            direction = -direction;
        }
    }
    add_pulse(pulses, sound, (double)sound->frames + 1 - edge_at);
}

bool wav_read_pulses(const struct file_window *file, struct buffer *pulses, struct failure *failure) {
    struct sound sound = {.file = file};
    if (!open_sound(&sound, failure)) {
        return false;
    }
    unsigned loudest = 0;
    double level = 0;
    for (unsigned channel = 0; channel < sound.channels; channel++) {
        double mean = mean_level(&sound, channel);
        if (mean > level) {
            level = mean;
            loudest = channel;
        }
    }
    find_edges(&sound, loudest, level * SQUELCH, pulses);
    return pulses->size / 2 < MOST_PULSES || failure_refuse(failure, FAILURE_TOO_LARGE, "wav_too_long",
                                                            "the recording is too long: cut it into parts");
}

enum { WRITTEN_RATE = 44100, WRITTEN_HEADER_SIZE = 44, SILENCE = 0x80, AMPLITUDE = 96, CLOSING_PULSE = 1000 };
enum { CLOSING_SILENCE = WRITTEN_RATE / 10 };

static void write_header(struct buffer *file, uint32_t samples) {
    buffer_append_text(file, "RIFF");
    buffer_append_u32(file, WRITTEN_HEADER_SIZE - 8 + samples);
    buffer_append_text(file, "WAVEfmt ");
    buffer_append_u32(file, 16);
    buffer_append_u16(file, FORMAT_PCM);
    buffer_append_u16(file, 1); /* One channel of one byte. */
    buffer_append_u32(file, WRITTEN_RATE);
    buffer_append_u32(file, WRITTEN_RATE);
    buffer_append_u16(file, 1);
    buffer_append_u16(file, 8);
    buffer_append_text(file, "data");
    buffer_append_u32(file, samples);
}

static size_t sample_count(uint64_t microseconds) {
    return (size_t)((microseconds + CLOSING_PULSE) * WRITTEN_RATE / MICROSECONDS);
}

size_t wav_file_size(uint64_t microseconds) {
    size_t samples = sample_count(microseconds);
    return WRITTEN_HEADER_SIZE + samples + samples % 2 + CLOSING_SILENCE;
}

struct wav_writer wav_begin(struct buffer *file, uint64_t microseconds) {
    write_header(file, wav_file_size(microseconds) - WRITTEN_HEADER_SIZE);
    return (struct wav_writer){.file = file, .is_high = true};
}

/* Times are in millionths of a sample. One that an edge falls into gets the mean of both levels. */
void wav_write_pulse(struct wav_writer *writer, uint32_t microseconds) {
    int level = writer->is_high ? AMPLITUDE : -AMPLITUDE;
    writer->microseconds += microseconds;
    for (int64_t left = writer->file ? (int64_t)microseconds * WRITTEN_RATE : 0; left > 0;) {
        int64_t part = MIN(left, MICROSECONDS - writer->filled);
        writer->sum += level * part;
        writer->filled += part;
        left -= part;
        if (writer->filled == MICROSECONDS) {
            buffer_append_u8(writer->file, SILENCE + writer->sum / MICROSECONDS);
            writer->filled = writer->sum = 0;
        }
    }
    writer->is_high = !writer->is_high;
}

void wav_end(struct wav_writer *writer) {
    size_t samples = sample_count(writer->microseconds);
    wav_write_pulse(writer, CLOSING_PULSE); /* So that the last pulse ends in an edge. */
    buffer_fill(writer->file, SILENCE, CLOSING_SILENCE + samples % 2);
}
