#include "server/api/routes/tape_download.h"

#include <strings.h>

#include "core/media/tape/tape_sound.h"

enum { PIECE_SIZE = 256 * 1024 };

struct tape_download {
    const struct tape_family *family;
    struct blob *tape;
    const char *format;
    struct buffer *file;
    struct tape_sound sound;
    size_t written;
};

static void free_download(void *download) {
    blob_release(((struct tape_download *)download)->tape);
}

static bool encode(void *data, struct failure *failure) {
    struct tape_download *download = data;
    struct bytes tape = download->tape->bytes;
    return strcasecmp(download->format, "wav") == 0
               ? tape_sound_begin(&download->sound, tape, download->file, failure)
               : tape_write(download->family, tape, download->format, download->file, failure);
}

static bool write_piece(void *sound, struct failure *failure) {
    (void)failure;
    tape_sound_write(sound, PIECE_SIZE);
    return true;
}

static bool next_piece(struct request *request);

static bool announce_rest(struct request *request) {
    struct tape_download *download = request->state;
    download->written += download->file->size;
    if (download->sound.size > 0) {
        request_answer_in_pieces(request, download->sound.size - download->written, next_piece);
    }
    return true;
}

static bool next_piece(struct request *request) {
    struct tape_download *download = request->state;
    return job_in_pool(request_then(request, announce_rest), write_piece, &download->sound);
}

bool answer_with_tape(struct request *request, const struct tape_family *family, struct blob *tape,
                      const char *format) {
    struct tape_download model = {.family = family,
                                  .tape = blob_retain(tape),
                                  .format = format,
                                  .file = request_answer(request, BYTES_TYPE)};
    request_drop_state(request);
    struct tape_download *download = request_state(request, sizeof model, free_download);
    *download = model;
    return job_in_pool(request_then(request, announce_rest), encode, download);
}
