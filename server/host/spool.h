/* A file with no name, for an upload that is too large to wait in memory. These block. */
#pragma once
#include "core/base/failure.h"
#include "core/base/file_window.h"

struct spool;

/* Makes the spool in `folder` if it is NULL. Fails where the disk is nearly full, so that work is saved. */
bool spool_append(struct spool **spool, const char *folder, struct bytes bytes, struct failure *failure);
struct file_window spool_window(struct spool *spool);
/* What could not be read shows as zeros in a window, so ask this afterwards. */
bool spool_was_readable(const struct spool *spool, struct failure *failure);
bool spool_read(struct spool *spool, struct buffer *content, struct failure *failure); /* Appends all. */
void spool_close(struct spool *spool);                                                 /* Or NULL. */
