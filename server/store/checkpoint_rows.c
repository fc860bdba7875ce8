/* A checkpoint in the store: one row of state, and a part for each ROM, track and page (docs/formats.md). */
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/packed_file.h"
#include "core/base/state.h"
#include "core/machines/stock.h"
#include "server/store/checkpoint.h"

static const struct packed_kind state_kind = {"lab80 checkpoint\x1a", "checkpoint", 1, 16 * 1024 * 1024};
static const char PRINTOUT_KIND[] = "printout";
static const char TAPE_KIND[] = "tape";

struct kind {
    char text[64];
};

static struct kind rom_kind(const struct machine_type *type, size_t socket, bool is_users) {
    struct kind kind;
    snprintf(kind.text, sizeof kind.text, "%s/%s", is_users ? "user-rom" : "rom", type->roms[socket].name);
    return kind;
}

static struct kind disk_kind(const struct machine_type *type, size_t drive) {
    struct kind kind;
    snprintf(kind.text, sizeof kind.text, "disk/%s", type->drives[drive].name);
    return kind;
}

/* Of a disk, all but its tracks. */
static void transfer_disk(struct floppy_disk **disk, const char *drive, struct state *state) {
    bool is_loading = state_is_loading(state);
    if (!is_loading && !*disk) {
        return;
    }
    if (state_enter(state, drive) && is_loading) {
        *disk = floppy_disk_load(state);
    } else if (!is_loading) {
        struct floppy_disk bare = **disk;
        memset(bare.tracks, 0, sizeof bare.tracks);
        floppy_disk_save(&bare, state);
    }
    state_leave(state);
}

static void transfer_state(struct checkpoint *checkpoint, struct state *state) {
    struct frozen_machine *machine = &checkpoint->machine;
    frozen_machine_transfer(machine, state);
    if (state->failed) {
        return;
    }
    state_array(state, "held_keys", checkpoint->held_keys.bits, sizeof checkpoint->held_keys.bits);
    state_enter(state, "disks");
    for (size_t i = 0; IS_LISTED(machine->config.type->drives, i); i++) {
        transfer_disk(&machine->disks[i], machine->config.type->drives[i].name, state);
    }
    state_leave(state);
}

struct rows {
    struct database *database;
    int64_t checkpoint;
};

static void delete_part(struct rows rows, const char *kind, size_t number) {
    database_run(rows.database, "DELETE FROM parts WHERE checkpoint = ? AND kind = ? AND number = ?",
                 SQL(sql_number(rows.checkpoint), sql_text(kind), sql_number(number)));
}

static void insert_part(struct rows rows, const char *kind, size_t number, struct bytes content) {
    uint8_t digest[crypto_generichash_BYTES];
    crypto_generichash(digest, sizeof digest, content.data, content.size, NULL, 0);
    struct sql_value hash = sql_bytes((struct bytes){digest, sizeof digest});
    database_run(rows.database, "INSERT OR IGNORE INTO contents (hash, data) VALUES (?, ?)",
                 SQL(hash, sql_bytes(content)));
    database_run(rows.database,
                 "INSERT INTO parts (checkpoint, kind, number, content)"
                 " VALUES (?, ?, ?, (SELECT id FROM contents WHERE hash = ?))",
                 SQL(sql_number(rows.checkpoint), sql_text(kind), sql_number(number), hash));
}

static void store_blob(struct rows rows, const char *kind, size_t number, const struct blob *blob,
                       const struct blob *previous) {
    if (previous && previous != blob) {
        delete_part(rows, kind, number);
    }
    if (blob && previous != blob) {
        insert_part(rows, kind, number, blob->bytes);
    }
}

static const struct blob *rom_of(const struct frozen_machine *machine, size_t socket, bool is_users) {
    return (machine->config.roms[socket] != NULL) == is_users ? machine->roms[socket] : NULL;
}

static const struct blob *page_of(const struct paper_roll *printout, size_t number) {
    return number < printout->page_count ? printout->pages[number] : NULL;
}

static void store_tracks(struct rows rows, const char *kind, const struct floppy_disk *disk,
                         const struct floppy_disk *previous) {
    struct buffer encoded = {0};
    for (size_t i = 0; i < FLOPPY_MAX_TRACKS; i++) {
        const struct floppy_track *track = disk ? disk->tracks[i] : NULL;
        const struct floppy_track *old = previous ? previous->tracks[i] : NULL;
        if (old && old != track) {
            delete_part(rows, kind, i);
        }
        if (track && old != track) {
            encoded.size = 0;
            floppy_track_encode(track, &encoded);
            insert_part(rows, kind, i, buffer_bytes(&encoded));
        }
    }
    buffer_free(&encoded);
}

static int64_t store_state(const struct checkpoint *checkpoint, const char *name, const char *seat,
                           struct database *database) {
    struct checkpoint view = *checkpoint; /* Saving changes nothing, but shares its code with loading. */
    struct buffer fields = {0};
    struct buffer packed = {0};
    struct state state = state_saver(&fields);
    transfer_state(&view, &state);
    packed_file_write(&state_kind, buffer_bytes(&fields), &packed);
    int64_t id = 0;
    for (sqlite3_stmt *row =
             database_query(database,
                            "INSERT INTO checkpoints (name, seat, state) VALUES (?, ?, ?)"
                            " ON CONFLICT (name) DO UPDATE SET state = excluded.state RETURNING id",
                            SQL(sql_text(name), sql_id(seat), sql_bytes(buffer_bytes(&packed))));
         database_next(database, row);) {
        id = sqlite3_column_int64(row, 0);
    }
    buffer_free(&packed);
    buffer_free(&fields);
    return id;
}

bool checkpoint_store(const struct checkpoint *checkpoint, const struct checkpoint *previous,
                      const char *name, const char *seat, struct database *database) {
    static const struct checkpoint nothing;
    struct rows rows = {database, store_state(checkpoint, name, seat, database)};
    if (!previous) {
        database_run(database, "DELETE FROM parts WHERE checkpoint = ?", SQL(sql_number(rows.checkpoint)));
        previous = &nothing;
    }
    const struct frozen_machine *machine = &checkpoint->machine;
    const struct machine_type *type = machine->config.type;
    for (size_t i = 0; IS_LISTED(type->roms, i); i++) {
        for (int is_users = 0; is_users <= 1; is_users++) {
            store_blob(rows, rom_kind(type, i, is_users).text, 0, rom_of(machine, i, is_users),
                       rom_of(&previous->machine, i, is_users));
        }
    }
    for (size_t i = 0; IS_LISTED(type->drives, i); i++) {
        store_tracks(rows, disk_kind(type, i).text, machine->disks[i], previous->machine.disks[i]);
    }
    store_blob(rows, TAPE_KIND, 0, machine->tape, previous->machine.tape);
    for (size_t i = 0; i < MAX(checkpoint->printout.page_count, previous->printout.page_count); i++) {
        store_blob(rows, PRINTOUT_KIND, i, page_of(&checkpoint->printout, i),
                   page_of(&previous->printout, i));
    }
    return !database->failed;
}

static bool load_track(struct frozen_machine *machine, size_t drive, int64_t number, struct bytes content,
                       const struct stock *stock) {
    struct floppy_track *track;
    if (!machine->disks[drive] || number < 0 || number >= FLOPPY_MAX_TRACKS ||
        !floppy_track_decode(content, &track)) {
        return false;
    }
    const char *name = machine_config_stock(&machine->config, machine->config.type->drives[drive].stock);
    const struct floppy_disk *original = name ? stock_disk(stock, name) : NULL;
    if (original && floppy_track_equal(track, original->tracks[number])) {
        floppy_track_release(track);
        track = floppy_track_retain(original->tracks[number]);
    }
    floppy_disk_set_track(machine->disks[drive], number, track);
    return true;
}

static bool load_part(struct checkpoint *checkpoint, const char *kind, int64_t number, struct bytes content,
                      const struct stock *stock, struct failure *failure) {
    struct frozen_machine *machine = &checkpoint->machine;
    const struct machine_type *type = machine->config.type;
    for (size_t i = 0; IS_LISTED(type->drives, i); i++) {
        if (strcmp(kind, disk_kind(type, i).text) == 0 && load_track(machine, i, number, content, stock)) {
            return true;
        }
    }
    for (size_t i = 0; IS_LISTED(type->roms, i); i++) {
        for (int is_users = 0; is_users <= 1; is_users++) {
            if (strcmp(kind, rom_kind(type, i, is_users).text) == 0) {
                return frozen_machine_fit_rom(machine, type->roms[i].name, content, is_users, failure);
            }
        }
    }
    if (strcmp(kind, TAPE_KIND) == 0 && number == 0 && content.size <= TAPE_MAX_SIZE) {
        machine->tape = blob_copy(content);
        return true;
    }
    if (strcmp(kind, PRINTOUT_KIND) == 0 && content.size <= PAPER_ROLL_PAGE_SIZE &&
        checkpoint->printout.size == (size_t)number * PAPER_ROLL_PAGE_SIZE) {
        paper_roll_append(&checkpoint->printout, content);
        return true;
    }
    return failure_set(failure, FAILURE_HOST, "part %lld of %s is damaged", (long long)number, kind);
}

static bool load_state(struct checkpoint *checkpoint, struct bytes packed, struct failure *failure) {
    struct buffer fields = {0};
    bool good = packed_file_read(&state_kind, packed, &fields, failure);
    if (good) {
        struct state state = state_loader(buffer_bytes(&fields), failure);
        transfer_state(checkpoint, &state);
        good = !state.failed;
    }
    buffer_free(&fields);
    return good;
}

struct checkpoint *checkpoint_load(const char *name, const struct stock *stock, struct database *database,
                                   struct failure *failure) {
    sqlite3_stmt *row =
        database_query(database, "SELECT id, state FROM checkpoints WHERE name = ?", SQL(sql_text(name)));
    if (!database_next(database, row)) {
        failure_set(failure, FAILURE_NOT_FOUND, "nothing is stored as '%s'", name);
        return NULL;
    }
    struct checkpoint *checkpoint = allocate(sizeof *checkpoint);
    bool good = load_state(checkpoint, row_bytes(row, 1), failure);
    for (row = database_query(database,
                              "SELECT kind, number, data FROM parts JOIN contents ON content = contents.id"
                              " WHERE checkpoint = ? ORDER BY kind, number",
                              SQL(sql_number(sqlite3_column_int64(row, 0))));
         good && database_next(database, row);) {
        good = load_part(checkpoint, row_text(row, 0), sqlite3_column_int64(row, 1), row_bytes(row, 2), stock,
                         failure);
    }
    if (!good || database->failed) {
        checkpoint_destroy(checkpoint);
        return NULL;
    }
    return checkpoint;
}

bool checkpoint_delete(const char *name, struct database *database) {
    return database_run(database, "DELETE FROM checkpoints WHERE name = ?", SQL(sql_text(name)));
}
