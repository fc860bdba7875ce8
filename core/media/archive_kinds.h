/* The archives and packed files of CP/M's time, behind archive_unpack.h. A reader adds members to an empty
 * archive, under the names that they had on their disk, and fails once they exceed `limit` together. */
#pragma once
#include "core/media/archive.h"

bool lbr_recognise(struct bytes file);
bool lbr_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure);

bool arc_recognise(struct bytes file); /* CP/M's ARK is the same. */
bool arc_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure);

bool lha_recognise(struct bytes file); /* Also CP/M's PMA. */
bool lha_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure);

/* One file that is squeezed (.?Q?), crunched (.?Z?) or packed by CRLZH (.?Y?). */
bool squeezed_recognise(struct bytes file);
bool squeezed_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure);

/* For readers. */
enum { OLD_NAME_SIZE = 16 };
/* "NAME.TYP" without attribute bits and padding, up to a NUL, a note in brackets or a time stamp. */
void archive_old_name(struct bytes stored, char name[OLD_NAME_SIZE]);
bool archive_past_limit(struct failure *failure);
bool archive_too_many(struct failure *failure);
/* Before adding a member, with which the members come to `total` bytes. */
bool archive_may_grow(const struct archive *archive, uint64_t total, size_t limit, struct failure *failure);
bool archive_damaged(struct failure *failure, const char *kind, const char *member,
                     const struct reason *fault);
