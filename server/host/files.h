/* Whole files of the host. These block, so the event loop never calls them. Failures name the file. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

bool file_read(const char *path, size_t limit, struct buffer *content, struct failure *failure);
/* The old content or the new, never a mixture. "-" is standard output. */
bool file_write(const char *path, struct bytes content, struct failure *failure);
/* Waits until no other lab80 is changing the file. What cannot be locked is passed over. */
int file_lock(const char *path);
void file_unlock(int lock);
bool paths_are_same_file(const char *a, const char *b);
bool folder_create(const char *path, struct failure *failure); /* With its parents, if missing. */
const char *path_base_name(const char *path);
bool path_has_ending(const char *path, const char *ending); /* ".png", in either case. */
