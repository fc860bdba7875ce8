/* Whole files of the host. These block, so the event loop never calls them. Failures name the file. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

bool file_read(const char *path, size_t limit, struct buffer *content, struct failure *failure);
/* The old content or the new, never a mixture. "-" is standard output. */
bool file_write(const char *path, struct bytes content, struct failure *failure);
bool folder_create(const char *path, struct failure *failure); /* With its parents, if missing. */
const char *path_base_name(const char *path);
bool path_has_ending(const char *path, const char *ending); /* ".png", in either case. */
