#include "server/rooms/room_file.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/base/memory.h"

#define KEPT_NAME "kept"
#define CONTENTS_NAME "contents"

enum {
    /* A snapshot file can be loaded into any seat, but shares nothing with the others. */
    SNAPSHOT_FILES_LIMIT = 128 * 1024 * 1024,
    SMALL_THINGS_LIMIT = 64 * 1024 * 1024,
    FIELD_LIMIT = 16 * 1024 * 1024,
    PARCEL_LIMIT = 64 * 1024 * 1024,
    PARTS_LIMIT = 4096,
    PIECE_SIZE = 4 * 1024 * 1024,
};

struct known_content {
    struct table_entry entry;
    char hash[2 * CONTENT_HASH_SIZE + 1];
    size_t number;
};

struct member_name {
    char text[32];
};

static struct member_name seat_file_name(size_t number) {
    struct member_name name;
    snprintf(name.text, sizeof name.text, "seat-%zu.lab80", number);
    return name;
}

static struct member_name piece_name(const char *whole, size_t number) {
    struct member_name name;
    snprintf(name.text, sizeof name.text, "%s.%zu", whole, number);
    return name;
}

/* Guests write on in a room that has reached its limit, so there is a margin. */
size_t room_file_limit(uint64_t room_bytes) {
    uint64_t limit = room_bytes + room_bytes / 2 + SNAPSHOT_FILES_LIMIT + SMALL_THINGS_LIMIT;
    return (size_t)MIN(limit, SIZE_MAX / 4); /* It is held in memory, packed and unpacked. */
}

static size_t number_of_content(struct room_file *file, struct bytes content) {
    uint8_t hash[CONTENT_HASH_SIZE];
    struct known_content new = {.number = file->known.count};
    content_hash(content, hash);
    sodium_bin2hex(new.hash, sizeof new.hash, hash, sizeof hash);
    struct table_entry *entry = table_find(&file->known, new.hash);
    if (entry) {
        return CONTAINER_OF(entry, struct known_content, entry)->number;
    }
    struct known_content *known = duplicate(&new, sizeof new);
    table_add(&file->known, &known->entry, known->hash);
    buffer_append(&file->places, (const void *)&known, sizeof(void *));
    buffer_append_u32(&file->contents, content.size);
    buffer_append(&file->contents, content.data, content.size);
    return new.number;
}

static void write_parts(struct room_file *file, const struct parcel *parcel, struct buffer *parts) {
    for (const struct part *part = parcel->parts; part < parcel->parts + parcel->count; part++) {
        buffer_append_u8(parts, strlen(part->kind));
        buffer_append_text(parts, part->kind);
        buffer_append_varint(parts, part->number);
        buffer_append_varint(parts, number_of_content(file, part->content->bytes));
    }
}

static bool read_parts(const struct room_file *file, struct bytes parts, struct parcel *parcel) {
    const struct bytes *contents = (const void *)file->places.data;
    size_t size = 0;
    for (struct reader reader = {.rest = parts}; reader.rest.size > 0;) {
        struct bytes name = reader_bytes(&reader, reader_u8(&reader));
        uint64_t number = reader_varint(&reader), place = reader_varint(&reader);
        if (reader.overrun || name.size >= PART_KIND_SIZE || number > UINT32_MAX ||
            place >= file->places.size / sizeof *contents || parcel->count == PARTS_LIMIT ||
            contents[place].size > PARCEL_LIMIT - size) {
            return false;
        }
        size += contents[place].size;
        char kind[PART_KIND_SIZE] = {0};
        memcpy(kind, name.data, name.size);
        for (const struct part *part = parcel->parts; part < parcel->parts + parcel->count; part++) {
            if (part->number == number && strcmp(part->kind, kind) == 0) {
                return false;
            }
        }
        parcel_add(parcel, kind, (size_t)number, blob_of_static(contents[place]));
    }
    return true;
}

void room_file_transfer_parcel(struct room_file *file, struct parcel *parcel) {
    struct state *state = &file->state;
    struct buffer parts = {0};
    if (!state_is_loading(state)) {
        write_parts(file, parcel, &parts);
    }
    state_buffer(state, "state", &parcel->state, FIELD_LIMIT);
    state_buffer(state, "parts", &parts, FIELD_LIMIT);
    if (state_is_loading(state)) {
        state_require(state, read_parts(file, buffer_bytes(&parts), parcel), "parts");
    }
    buffer_free(&parts);
}

void room_file_transfer_text(struct state *state, const char *name, char *text, size_t size) {
    struct bytes bytes = bytes_of_text(text);
    state_view(state, name, &bytes, size - 1);
    memmove(text, bytes.data, bytes.size);
    text[bytes.size] = '\0';
}

static void transfer_snapshot(struct room_file *file, struct snapshot *snapshot) {
    struct state *state = &file->state;
    room_file_transfer_text(state, "name", snapshot->title.name, sizeof snapshot->title.name);
    STATE_RANGE(state, "before", snapshot->title.before, LAST_OCCASION);
    STATE_RANGE(state, "created", snapshot->created, INT64_MAX);
    state_buffer(state, "thumbnail", &snapshot->thumbnail, FIELD_LIMIT);
    state_buffer(state, "text", &snapshot->text, FIELD_LIMIT);
    room_file_transfer_parcel(file, &snapshot->parcel);
}

static void transfer_shelf_item(struct room_file *file, struct shelf_item *item) {
    struct state *state = &file->state;
    STATE_RANGE(state, "kind", item->kind, MEDIUM_TAPE);
    room_file_transfer_text(state, "label", item->label, sizeof item->label);
    room_file_transfer_text(state, "files", item->files, sizeof item->files);
    STATE_RANGE(state, "created", item->created, INT64_MAX);
    room_file_transfer_parcel(file, &item->parcel);
}

static void transfer_result(struct state *state, struct check_result *result) {
    state_bool(state, "passed", &result->passed);
    state_buffer(state, "reason", &result->reason, FIELD_LIMIT);
    state_buffer(state, "screen", &result->screen, FIELD_LIMIT);
}

static void transfer_source(struct state *state, struct source *source) {
    room_file_transfer_text(state, "name", source->name, sizeof source->name);
    state_bool(state, "work", &source->is_work);
    state_buffer(state, "text", &source->text, SOURCES_BYTES_LIMIT);
    state_buffer(state, "notes", &source->notes, SOURCES_BYTES_LIMIT);
}

/* `own` is the seat itself, and is empty if a snapshot file has that. */
static void transfer_seat(struct room_file *file, struct parcel *own, struct belongings *belongings) {
    struct state *state = &file->state;
    state_require(state, state_enter_item(state, "seat", file->seats), "seat");
    room_file_transfer_parcel(file, own);
    STATE_RANGE(state, "snapshots", belongings->snapshots.count, SNAPSHOT_LIMIT);
    for (size_t i = 0; i < belongings->snapshots.count; i++) {
        state_enter_item(state, "snapshot", i);
        transfer_snapshot(file, &belongings->snapshots.items[i]);
        state_leave(state);
    }
    STATE_RANGE(state, "shelf", belongings->shelf.count, SHELF_LIMIT);
    for (size_t i = 0; i < belongings->shelf.count; i++) {
        state_enter_item(state, "item", i);
        transfer_shelf_item(file, &belongings->shelf.items[i]);
        state_leave(state);
    }
    STATE_RANGE(state, "sources", belongings->sources.count, SOURCES_LIMIT);
    for (size_t i = 0; i < belongings->sources.count; i++) {
        state_enter_item(state, "source", i);
        transfer_source(state, &belongings->sources.items[i]);
        state_leave(state);
    }
    STATE_RANGE(state, "results", belongings->results.count, CHECKS_MAX);
    for (size_t i = 0; i < belongings->results.count; i++) {
        state_enter_item(state, "result", i);
        transfer_result(state, &belongings->results.items[i]);
        state_leave(state);
    }
    state_leave(state);
}

static void write_member(struct room_file *file, const char *name, struct buffer *content, bool is_packed) {
    zip_writer_add(&file->zip, &(struct archive_member){(char *)name, *content, is_packed});
    buffer_free(content);
}

void room_file_begin(struct room_file *file, struct bytes index, struct buffer *output) {
    file->zip = (struct zip_writer){.output = output, .modified = time(NULL)};
    file->state = state_saver(&file->kept);
    struct buffer text = {0};
    buffer_append(&text, index.data, index.size);
    write_member(file, ROOM_INDEX_NAME, &text, false);
}

void room_file_add_seat(struct room_file *file, const struct checkpoint *seat,
                        struct belongings *belongings) {
    struct parcel own = {0};
    if (file->snapshot_bytes < SNAPSHOT_FILES_LIMIT) {
        struct buffer snapshot = {0};
        checkpoint_encode_snapshot(seat, &snapshot);
        file->snapshot_bytes += snapshot.size;
        write_member(file, seat_file_name(file->seats).text, &snapshot, true);
    } else {
        checkpoint_pack(seat, NULL, &own);
    }
    transfer_seat(file, &own, belongings);
    parcel_free(&own);
    file->seats++;
}

void room_file_pass_on(struct room_file *file) {
    if (file->kept.size + file->contents.size >= PIECE_SIZE) {
        write_member(file, piece_name(KEPT_NAME, file->pieces).text, &file->kept, false);
        write_member(file, piece_name(CONTENTS_NAME, file->pieces).text, &file->contents, false);
        file->pieces++;
    }
}

void room_file_end(struct room_file *file) {
    state_number(&file->state, "pieces", file->pieces, UINT32_MAX);
    write_member(file, KEPT_NAME, &file->kept, false);
    write_member(file, CONTENTS_NAME, &file->contents, false);
    zip_writer_end(&file->zip);
}

static struct buffer *find_member(const struct room_file *file, const char *name, struct failure *failure) {
    struct archive_member *member = archive_find(&file->archive, name);
    if (!member) {
        failure_refuse(failure, FAILURE_INVALID, "export_incomplete",
                       "this is no whole exported room: it lacks %s", name);
    }
    return member ? &member->content : NULL;
}

bool room_file_has_belongings(const struct room_file *file) {
    return archive_find(&file->archive, KEPT_NAME) != NULL;
}

/* The numbered pieces come first, and the one with the plain name last. */
static bool join_pieces(struct room_file *file, const char *name, struct buffer *whole,
                        struct failure *failure) {
    for (size_t i = 0; i <= file->pieces; i++) {
        struct buffer *piece = find_member(file, i < file->pieces ? piece_name(name, i).text : name, failure);
        if (!piece) {
            return false;
        }
        buffer_append(whole, piece->data, piece->size);
        buffer_free(piece);
    }
    return true;
}

static bool open_belongings(struct room_file *file, struct failure *failure) {
    struct state last = state_loader(buffer_bytes(find_member(file, KEPT_NAME, failure)), failure);
    file->pieces = (size_t)state_number(&last, "pieces", 0, UINT16_MAX);
    if (last.failed || !join_pieces(file, KEPT_NAME, &file->kept, failure) ||
        !join_pieces(file, CONTENTS_NAME, &file->contents, failure)) {
        return false;
    }
    struct reader reader = {.rest = buffer_bytes(&file->contents)};
    while (reader.rest.size > 0 && !reader.overrun) {
        struct bytes content = reader_bytes(&reader, reader_u32(&reader));
        buffer_append(&file->places, &content, sizeof content);
    }
    file->state = state_loader(buffer_bytes(&file->kept), failure);
    return !reader.overrun || failure_refuse(failure, FAILURE_INVALID, "export_file_cut_short",
                                             "the file '%s' is cut short", CONTENTS_NAME);
}

bool room_file_open(struct room_file *file, struct bytes input, size_t limit, struct bytes *index,
                    struct failure *failure) {
    if (!archive_is_zip(input)) {
        return failure_refuse(failure, FAILURE_INVALID, "not_an_exported_room",
                              "this is not an exported room");
    }
    int most_members = ARCHIVE_MAX_MEMBERS + 2 * (int)MIN(limit / PIECE_SIZE, UINT16_MAX);
    const struct buffer *text = archive_read_large_zip(&file->archive, input, limit, most_members, failure)
                                    ? find_member(file, ROOM_INDEX_NAME, failure)
                                    : NULL;
    if (text && text->size > ROOM_INDEX_LIMIT) {
        return failure_refuse(failure, FAILURE_TOO_LARGE, "export_index_too_large",
                              "%s is larger than %d bytes", ROOM_INDEX_NAME, ROOM_INDEX_LIMIT);
    }
    *index = text ? buffer_bytes(text) : (struct bytes){0};
    return text && (!room_file_has_belongings(file) || open_belongings(file, failure));
}

static bool check_belongings(const struct belongings *belongings, const struct stock *stock,
                             struct failure *failure) {
    bool good = true;
    for (size_t i = 0; good && i < belongings->snapshots.count; i++) {
        struct checkpoint *checkpoint =
            checkpoint_unpack(&belongings->snapshots.items[i].parcel, stock, failure);
        good = checkpoint != NULL;
        checkpoint_destroy(checkpoint);
    }
    for (size_t i = 0; good && i < belongings->shelf.count; i++) {
        struct medium medium = {0};
        good = shelf_item_unpack(&belongings->shelf.items[i], &medium, failure);
        medium_free(&medium);
    }
    return good;
}

struct checkpoint *room_file_take_seat(struct room_file *file, struct belongings *belongings,
                                       const struct stock *stock, struct failure *failure) {
    struct parcel own = {0};
    if (room_file_has_belongings(file)) {
        file->state.failure = failure;
        transfer_seat(file, &own, belongings);
    }
    struct member_name name = seat_file_name(file->seats++);
    struct checkpoint *seat = NULL;
    if (!file->state.failed && check_belongings(belongings, stock, failure)) {
        const struct buffer *snapshot = find_member(file, name.text, failure);
        seat = own.state.size > 0 ? checkpoint_unpack(&own, stock, failure)
               : snapshot         ? checkpoint_decode_snapshot(buffer_bytes(snapshot), SIZE_MAX, failure)
                                  : NULL;
    }
    if (!seat) {
        failure_prefix(failure, "%s", name.text);
        failure->kind = FAILURE_INVALID;
    }
    parcel_free(&own);
    return seat;
}

void room_file_free(struct room_file *file) {
    for (size_t i = 0; i < file->known.count; i++) {
        free(((void **)file->places.data)[i]);
    }
    table_free(&file->known);
    archive_free(&file->archive);
    zip_writer_free(&file->zip);
    buffer_free(&file->kept);
    buffer_free(&file->contents);
    buffer_free(&file->places);
}
