/* What many routes read and answer alike. */
#pragma once
#include "server/api/route.h"
#include "server/api/views/views.h"
#include "server/host/csv.h"

struct file_in_pieces;
struct room_opening;

/* A last step, after one on the seat. */
bool answer_with_seat(struct request *request);
bool answer_with_new_seat(struct request *request, const struct seat_order *order);
struct visitor *request_visitor(const struct request *request); /* Of its seat, or NULL. */
/* With `undo=0` in the query, the change keeps no automatic snapshot. */
bool request_read_undo(struct request *request, struct way_back *way_back);
bool request_read_shelf_item(struct request *request, struct way_back *way_back); /* The JSON's "shelf". */
/* Names a download after the request's seat: `ending` follows its name. On the loop. */
void name_download_after_seat(struct request *request, const char *ending);
/* The same two for the request's room. */
bool answer_with_room(struct request *request);
void name_download_after_room(struct request *request, const char *ending);
cJSON *describe_new_room(struct request *request, const struct room_opening *opening); /* With its token. */
struct tour *request_tour(struct request *request); /* As the request's state. */
/* Starts a CSV file named after the room, with the separator that the query asks for. */
bool answer_with_table(struct request *request, const char *ending, struct csv_writer *writer);
/* A last step. The file, whose piece is the answer's body, becomes the request's state. */
bool answer_in_pieces(struct request *request, struct file_in_pieces *file);
