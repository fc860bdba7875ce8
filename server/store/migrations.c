#include "server/store/migrations.h"

#include "core/base/memory.h"

/* Only ever append: users' stores have had the steps that are here. */
const char *const migrations[] = {
    "CREATE TABLE seats ("
    "  id TEXT PRIMARY KEY, name TEXT NOT NULL, room TEXT, machine TEXT NOT NULL,"
    "  settings TEXT NOT NULL, created INTEGER NOT NULL);"

    "CREATE TABLE grants ("
    "  hash TEXT PRIMARY KEY, role TEXT NOT NULL,"
    "  seat TEXT REFERENCES seats ON DELETE CASCADE, room TEXT) WITHOUT ROWID;"
    "CREATE INDEX grants_by_seat ON grants (seat);"

    "CREATE TABLE ports ("
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, line TEXT NOT NULL, protocol TEXT NOT NULL,"
    "  port INTEGER NOT NULL, PRIMARY KEY (seat, line, protocol)) WITHOUT ROWID;"

    "CREATE TABLE checkpoints ("
    "  id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE,"
    "  seat TEXT REFERENCES seats ON DELETE CASCADE, state BLOB NOT NULL);"
    "CREATE INDEX checkpoints_by_seat ON checkpoints (seat);"

    "CREATE TABLE contents (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, data BLOB NOT NULL);"

    "CREATE TABLE parts ("
    "  checkpoint INTEGER NOT NULL REFERENCES checkpoints ON DELETE CASCADE,"
    "  kind TEXT NOT NULL, number INTEGER NOT NULL, content INTEGER NOT NULL REFERENCES contents,"
    "  PRIMARY KEY (checkpoint, kind, number)) WITHOUT ROWID;"
    "CREATE INDEX parts_by_content ON parts (content);"
    "CREATE TRIGGER drop_unused_content AFTER DELETE ON parts"
    "  WHEN NOT EXISTS (SELECT 1 FROM parts WHERE content = old.content)"
    "  BEGIN DELETE FROM contents WHERE id = old.content; END;",
};

const size_t migration_count = COUNT_OF(migrations);
