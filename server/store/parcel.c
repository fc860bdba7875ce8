#include "server/store/parcel.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/memory.h"
#include "server/store/database.h"
#include "server/store/track_pool.h"

enum { PARTS_AT_A_TIME = 64 };

void parcel_add(struct parcel *parcel, const char *kind, size_t number, struct blob *content) {
    if (parcel->count % PARTS_AT_A_TIME == 0) {
        parcel->parts = reallocate(parcel->parts, (parcel->count + PARTS_AT_A_TIME) * sizeof *parcel->parts);
    }
    struct part *part = &parcel->parts[parcel->count++];
    *part = (struct part){.number = number, .content = content};
    snprintf(part->kind, sizeof part->kind, "%s", kind);
}

void parcel_add_tracks(struct parcel *parcel, const char *kind, const struct floppy_disk *disk,
                       const struct floppy_disk *previous) {
    struct buffer encoded = {0};
    for (size_t i = 0; i < HARD_DISK_TRACKS; i++) {
        const struct floppy_track *track = disk_track(disk, i);
        if (track == disk_track(previous, i)) {
            continue;
        }
        encoded.size = 0;
        if (track) {
            floppy_track_encode(track, &encoded);
        }
        parcel_add(parcel, kind, i, track ? blob_copy(buffer_bytes(&encoded)) : NULL);
    }
    buffer_free(&encoded);
}

bool part_fill_track(const struct part *part, struct floppy_disk *disk, const struct floppy_disk *original) {
    struct floppy_track *track;
    if (!disk || !track_pool_decode(part->content->bytes, &track)) {
        return false;
    }
    if (!disk_may_have_track(disk, part->number, track)) {
        floppy_track_release(track);
        return false;
    }
    if (floppy_track_equal(track, disk_track(original, part->number))) {
        floppy_track_release(track);
        track = floppy_track_retain(disk_track(original, part->number));
    }
    floppy_track_release(disk->tracks[part->number]);
    disk->tracks[part->number] = track; /* Loading is no change, so the disk keeps its stock name. */
    return true;
}

void parcel_free(struct parcel *parcel) {
    for (size_t i = 0; i < parcel->count; i++) {
        blob_release(parcel->parts[i].content);
    }
    free(parcel->parts);
    buffer_free(&parcel->state);
    *parcel = (struct parcel){0};
}

void content_hash(struct bytes content, uint8_t hash[CONTENT_HASH_SIZE]) {
    crypto_generichash(hash, CONTENT_HASH_SIZE, content.data, content.size, NULL, 0);
}

static void insert_part(const struct part *part, int64_t owner, struct database *database) {
    uint8_t digest[CONTENT_HASH_SIZE];
    content_hash(part->content->bytes, digest);
    struct sql_value hash = sql_bytes((struct bytes){digest, sizeof digest});
    database_run(database, "INSERT OR IGNORE INTO contents (hash, data) VALUES (?, ?)",
                 SQL(hash, sql_bytes(part->content->bytes)));
    database_run(database,
                 "INSERT INTO parts (checkpoint, kind, number, content)"
                 " VALUES (?, ?, ?, (SELECT id FROM contents WHERE hash = ?))",
                 SQL(sql_number(owner), sql_text(part->kind), sql_number(part->number), hash));
}

bool parcel_store(const struct parcel *parcel, const char *name, const char *seat,
                  struct database *database) {
    int64_t id = database_number(database,
                                 "INSERT INTO checkpoints (name, seat, state) VALUES (?, ?, ?)"
                                 " ON CONFLICT (name) DO UPDATE SET state = excluded.state RETURNING id",
                                 SQL(sql_text(name), sql_id(seat), sql_bytes(buffer_bytes(&parcel->state))));
    if (!parcel->is_change) {
        database_run(database, "DELETE FROM parts WHERE checkpoint = ?", SQL(sql_number(id)));
    }
    for (const struct part *part = parcel->parts; part < parcel->parts + parcel->count; part++) {
        if (parcel->is_change) {
            database_run(database, "DELETE FROM parts WHERE checkpoint = ? AND kind = ? AND number = ?",
                         SQL(sql_number(id), sql_text(part->kind), sql_number(part->number)));
        }
        if (part->content) {
            insert_part(part, id, database);
        }
    }
    return !database->failed;
}

bool parcel_load(struct parcel *parcel, const char *name, struct database *database,
                 struct failure *failure) {
    sqlite3_stmt *row =
        database_query(database, "SELECT id, state FROM checkpoints WHERE name = ?", SQL(sql_text(name)));
    if (!database_next(database, row)) {
        return failure_refuse(failure, FAILURE_NOT_FOUND, "nothing_stored", "nothing is stored as '%s'",
                              name);
    }
    row_append(row, 1, &parcel->state);
    for (row = database_query(database,
                              "SELECT kind, number, data FROM parts JOIN contents ON content = contents.id"
                              " WHERE checkpoint = ? ORDER BY kind, number",
                              SQL(sql_number(sqlite3_column_int64(row, 0))));
         database_next(database, row);) {
        parcel_add(parcel, row_text(row, 0), (size_t)sqlite3_column_int64(row, 1),
                   blob_copy(row_bytes(row, 2)));
    }
    return !database->failed;
}
