/* How many bytes of the store a seat or a room takes. */
#pragma once
#include <stdint.h>

struct database;

/* Content that several seats of a room have counts once: for the template, or else for the seat that had it
 * first. So a room's figure is the sum of its seats', and each is found without looking at the others. */
uint64_t seat_rows_measure(struct database *database, const char *seat, const char *room);
uint64_t room_rows_measure(struct database *database, const char *room); /* What it has beside its seats. */
