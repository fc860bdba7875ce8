/* A seat's files, cassette, printout and screen as members of an archive. It takes long, so not on the loop.
 */
#pragma once
#include "core/media/archive.h"
#include "core/media/cpm_text.h"
#include "server/store/checkpoint.h"

/* `folder` is empty or ends with a slash. What cannot be read is explained in the file problems.txt. */
void work_add(struct archive *archive, const char *folder, const struct checkpoint *seat,
              const struct stock *stock, enum conversion_mode mode);
void work_add_problem(struct archive *archive, const char *folder, const char *problem);
