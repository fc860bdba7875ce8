#include "server/host/folder.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

#include "server/host/files.h"

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_file(const FTSENT *entry, const char *folder, size_t *left, struct archive *files,
                     struct failure *failure) {
    if (files->count == ARCHIVE_MAX_MEMBERS || (uint64_t)entry->fts_statp->st_size > *left) {
        return failure_set(failure, FAILURE_TOO_LARGE, "%s holds too many files or bytes", folder);
    }
    const char *name = entry->fts_path + strlen(folder);
    struct buffer content = {0};
    bool is_read = file_read(entry->fts_path, *left, &content, failure);
    *left -= is_read ? content.size : 0;
    archive_take(files, name + strspn(name, "/"), &content);
    return is_read;
}

bool folder_read(const char *path, size_t limit, struct archive *files, struct failure *failure) {
    FTS *walk = fts_open((char *const[]){(char *)path, NULL}, FTS_LOGICAL, by_name);
    bool is_read = walk || failure_set(failure, FAILURE_HOST, "%s: %s", path, strerror(errno));
    for (FTSENT *entry; is_read && (entry = fts_read(walk));) {
        if (entry->fts_level > 0 && entry->fts_name[0] == '.') {
            fts_set(walk, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_F) {
            is_read = add_file(entry, path, &limit, files, failure);
        } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS) {
            is_read =
                failure_set(failure, FAILURE_HOST, "%s: %s", entry->fts_path, strerror(entry->fts_errno));
        }
    }
    if (walk) {
        fts_close(walk);
    }
    return is_read;
}
