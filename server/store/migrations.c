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

    "CREATE TABLE rooms ("
    "  id TEXT PRIMARY KEY, name TEXT NOT NULL, size INTEGER NOT NULL, created INTEGER NOT NULL,"
    "  code TEXT NOT NULL UNIQUE, joinable INTEGER NOT NULL, frozen INTEGER NOT NULL,"
    "  message TEXT NOT NULL, checks TEXT NOT NULL, template TEXT NOT NULL);"

    "CREATE TABLE students ("
    "  seat TEXT PRIMARY KEY REFERENCES seats ON DELETE CASCADE, room TEXT NOT NULL REFERENCES rooms,"
    "  code TEXT NOT NULL UNIQUE, joined INTEGER NOT NULL);"
    "CREATE INDEX students_by_room ON students (room);"
    "CREATE INDEX seats_by_room ON seats (room);"

    "ALTER TABLE grants ADD link TEXT;"
    "ALTER TABLE grants ADD label TEXT;"
    "ALTER TABLE grants ADD created INTEGER;",

    "CREATE TABLE plugs ("
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, line TEXT NOT NULL, kind TEXT NOT NULL,"
    "  far_seat TEXT, far_line TEXT, bytes BLOB, PRIMARY KEY (seat, line, kind)) WITHOUT ROWID;"

    "CREATE TABLE serial_codes ("
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, line TEXT NOT NULL, code TEXT NOT NULL UNIQUE,"
    "  PRIMARY KEY (seat, line)) WITHOUT ROWID;",

    "CREATE TABLE named_snapshots ("
    "  id TEXT PRIMARY KEY, seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, name TEXT NOT NULL,"
    "  created INTEGER NOT NULL, thumbnail BLOB, text TEXT NOT NULL);"
    "CREATE INDEX named_snapshots_by_seat ON named_snapshots (seat);",

    "ALTER TABLE ports ADD link TEXT;"
    "ALTER TABLE plugs ADD link TEXT;"
    "ALTER TABLE plugs ADD far_link TEXT;"
    "CREATE TRIGGER drop_what_a_link_opened AFTER DELETE ON grants WHEN old.link NOT NULL BEGIN"
    "  DELETE FROM ports WHERE seat = old.seat AND link = old.link;"
    "  DELETE FROM plugs WHERE old.link IN (link, far_link); END;",

    /* What no link had opened is given to its seat's newest key, so that a new code or token ends it. */
    "DROP TRIGGER drop_what_a_link_opened;"
    "ALTER TABLE grants ADD opener TEXT REFERENCES grants ON DELETE CASCADE;"
    "ALTER TABLE ports ADD opener TEXT REFERENCES grants ON DELETE CASCADE;"
    "ALTER TABLE plugs ADD opener TEXT REFERENCES grants ON DELETE CASCADE;"
    "ALTER TABLE plugs ADD far_opener TEXT REFERENCES grants ON DELETE CASCADE;"
    "ALTER TABLE serial_codes ADD opener TEXT REFERENCES grants ON DELETE CASCADE;"
    "UPDATE grants SET opener = (SELECT hash FROM grants AS g WHERE g.seat = grants.seat AND g.link IS NULL"
    "  ORDER BY created DESC) WHERE link NOT NULL;"
    "UPDATE ports SET opener = (SELECT hash FROM grants AS g WHERE g.seat = ports.seat"
    "  AND g.link IS ports.link ORDER BY created DESC);"
    "UPDATE plugs SET opener = (SELECT hash FROM grants AS g WHERE g.seat = plugs.seat"
    "  AND g.link IS plugs.link ORDER BY created DESC),"
    "  far_opener = (SELECT hash FROM grants AS g WHERE g.seat = plugs.far_seat"
    "  AND g.link IS plugs.far_link ORDER BY created DESC) WHERE kind != 'printer';"
    "ALTER TABLE ports DROP link;"
    "ALTER TABLE plugs DROP link;"
    "ALTER TABLE plugs DROP far_link;"
    "CREATE INDEX grants_by_opener ON grants (opener);"
    "CREATE INDEX ports_by_opener ON ports (opener);"
    "CREATE INDEX plugs_by_opener ON plugs (opener);"
    "CREATE INDEX plugs_by_far_opener ON plugs (far_opener);"
    "CREATE INDEX serial_codes_by_opener ON serial_codes (opener);",

    "ALTER TABLE students ADD identifier TEXT NOT NULL DEFAULT '';",

    "CREATE TABLE shelf ("
    "  id TEXT PRIMARY KEY, seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, kind TEXT NOT NULL,"
    "  label TEXT NOT NULL, created INTEGER NOT NULL, hash BLOB NOT NULL);"
    "CREATE INDEX shelf_by_seat ON shelf (seat);"
    "CREATE TRIGGER drop_shelved_parcel AFTER DELETE ON shelf"
    "  BEGIN DELETE FROM checkpoints WHERE name = 'shelf/' || old.id; END;"
    "ALTER TABLE named_snapshots ADD occasion TEXT;"
    "CREATE TRIGGER drop_snapshots_parcel AFTER DELETE ON named_snapshots"
    "  BEGIN DELETE FROM checkpoints WHERE name = 'snapshot/' || old.id; END;"
    "ALTER TABLE rooms ADD is_partial INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE rooms ADD last_run TEXT;"
    "CREATE TABLE results ("
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, number INTEGER NOT NULL,"
    "  passed INTEGER NOT NULL, reason TEXT NOT NULL, screen TEXT NOT NULL, PRIMARY KEY (seat, number));",

    "CREATE TABLE sources ("
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, name TEXT NOT NULL, revision INTEGER NOT NULL,"
    "  is_work INTEGER NOT NULL, text BLOB NOT NULL, notes BLOB NOT NULL, PRIMARY KEY (seat, name));"
    "ALTER TABLE shelf ADD files TEXT NOT NULL DEFAULT '';",

    "CREATE TABLE exhibits (name TEXT PRIMARY KEY, details TEXT NOT NULL);"
    "CREATE TRIGGER drop_exhibits_parcel AFTER DELETE ON exhibits"
    "  BEGIN DELETE FROM checkpoints WHERE name = 'exhibit/' || old.name; END;"
    "CREATE TABLE seal (secret BLOB NOT NULL);"
    "INSERT INTO seal VALUES (randomblob(32));",

    "CREATE TABLE assignments ("
    "  id TEXT PRIMARY KEY, owner TEXT NOT NULL, definition TEXT NOT NULL, revision INTEGER NOT NULL);"
    "CREATE INDEX assignments_by_owner ON assignments (owner);"
    "CREATE TRIGGER drop_rooms_assignments AFTER DELETE ON rooms"
    "  BEGIN DELETE FROM assignments WHERE owner = old.id; END;"
    "CREATE TRIGGER drop_seats_assignments AFTER DELETE ON seats"
    "  BEGIN DELETE FROM assignments WHERE owner = old.id; END;"
    "CREATE TABLE assignment_files ("
    "  assignment TEXT NOT NULL REFERENCES assignments ON DELETE CASCADE, kind TEXT NOT NULL,"
    "  name TEXT NOT NULL, data BLOB NOT NULL, PRIMARY KEY (assignment, kind, name));"
    "CREATE TABLE standings ("
    "  assignment TEXT NOT NULL REFERENCES assignments ON DELETE CASCADE,"
    "  seat TEXT NOT NULL REFERENCES seats ON DELETE CASCADE, closed INTEGER NOT NULL,"
    "  extension INTEGER, has_starter INTEGER, checked INTEGER, passed INTEGER, tried INTEGER,"
    "  judged INTEGER, mark INTEGER, comment TEXT, PRIMARY KEY (seat, assignment));"
    "CREATE INDEX standings_by_assignment ON standings (assignment);"
    "CREATE TABLE submissions ("
    "  id TEXT PRIMARY KEY, assignment TEXT NOT NULL, seat TEXT NOT NULL, created INTEGER NOT NULL,"
    "  is_automatic INTEGER NOT NULL, revision INTEGER, points INTEGER, results TEXT,"
    "  FOREIGN KEY (seat, assignment) REFERENCES standings ON DELETE CASCADE);"
    "CREATE INDEX submissions_by_standing ON submissions (seat, assignment);"
    "CREATE TRIGGER drop_submissions_parcels AFTER DELETE ON submissions"
    "  BEGIN DELETE FROM checkpoints WHERE name IN ('submission/' || old.id, 'sources/' || old.id); END;"
    "CREATE TABLE line_comments ("
    "  submission TEXT NOT NULL REFERENCES submissions ON DELETE CASCADE, file TEXT NOT NULL,"
    "  line INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (submission, file, line));"
    "CREATE TABLE submission_copies (seat TEXT PRIMARY KEY REFERENCES seats ON DELETE CASCADE);"
    "ALTER TABLE grants ADD staff TEXT;",

    /* The content comes last, so that the rest of a row is read without it. */
    "CREATE TABLE library ("
    "  name TEXT PRIMARY KEY, description TEXT NOT NULL, kind TEXT NOT NULL, tape_format TEXT NOT NULL,"
    "  files TEXT NOT NULL, content BLOB NOT NULL);",

    /* All that is known of an earlier message's time is that it came after its room. */
    "ALTER TABLE rooms ADD message_sent INTEGER NOT NULL DEFAULT 0;"
    "UPDATE rooms SET message_sent = created * 1000;",
};

const size_t migration_count = COUNT_OF(migrations);
