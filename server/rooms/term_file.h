/* A room's assignments in its exported file (docs/formats.md): after the seats, a row of records. They go one
 * at a time, since a term's submissions are many times the size of its seats. */
#pragma once
#include "server/rooms/room_file.h"
#include "server/rooms/tour.h"

struct term_transfer;

/* The tour has the seats in the order of the file, the template first. */
struct term_transfer *term_export_begin(struct room *room, const struct tour *tour, struct room_file *file);
bool term_export_choose_record(struct term_transfer *transfer);          /* False when all are written. */
bool job_export_record(struct job *job, struct term_transfer *transfer); /* The chosen one. */
void term_transfer_free(struct term_transfer *transfer);

/* The room has its students by now, in the order of the file. */
bool job_import_term(struct job *job, struct room *room, struct room_file *file);
