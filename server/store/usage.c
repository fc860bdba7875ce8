#include "server/store/usage.h"

#include "server/store/database.h"

uint64_t seat_rows_measure(struct database *database, const char *seat, const char *room) {
    /* A part's row is counted at about its size, since snapshots that share all their content still take
     * room. */
    return database_number(
        database,
        "WITH template AS (SELECT template AS seat FROM rooms WHERE id = ?2),"
        " given AS (SELECT content FROM parts WHERE checkpoint IN"
        "  (SELECT id FROM checkpoints WHERE seat IN template)),"
        " used AS (SELECT content, count(*) AS uses, min(checkpoint) AS first FROM parts"
        "  WHERE checkpoint IN (SELECT id FROM checkpoints WHERE seat = ?1) GROUP BY content)"
        " SELECT (SELECT total(length(state)) FROM checkpoints WHERE seat = ?1)"
        " + (SELECT total(24 * uses + CASE WHEN ?1 NOT IN template AND (content IN given OR ?2 IS"
        "   (SELECT room FROM parts JOIN checkpoints ON checkpoint = checkpoints.id JOIN seats ON seat = "
        "seats.id"
        "    WHERE parts.content = used.content AND checkpoint < first ORDER BY checkpoint DESC LIMIT 1))"
        "  THEN 0 ELSE (SELECT length(data) FROM contents WHERE id = content) END) FROM used)"
        " + (SELECT total(length(text) + length(notes)) FROM sources WHERE seat = ?1)"
        " + (SELECT total(length(thumbnail) + length(text)) FROM named_snapshots WHERE seat = ?1)"
        " + (SELECT total(length(results)) FROM submissions WHERE seat = ?1)"
        " + (SELECT total(length(text)) FROM line_comments JOIN submissions ON submission = id WHERE seat = "
        "?1)",
        SQL(sql_text(seat), sql_text(room)));
}

uint64_t room_rows_measure(struct database *database, const char *room) {
    return database_number(
        database,
        "SELECT length(checks) + (SELECT total(length(definition)) FROM assignments WHERE owner = ?1)"
        " + (SELECT total(length(data)) FROM assignment_files JOIN assignments ON assignment = assignments.id"
        "  WHERE owner = ?1) FROM rooms WHERE id = ?1",
        SQL(sql_text(room)));
}
