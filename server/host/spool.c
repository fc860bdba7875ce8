#include "server/host/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/base/memory.h"

enum { LEFT_FREE = 64 * 1024 * 1024 };

struct spool {
    int file, error;
    size_t size;
    uint8_t seen[FILE_WINDOW_SIZE];
};

static bool refuse(int error, struct failure *failure) {
    return error == ENOSPC || error == EDQUOT
               ? failure_refuse(failure, FAILURE_NO_SPACE, "no_space_for_upload",
                                "the server's disk is too full for an upload of this size")
               : failure_refuse(failure, FAILURE_HOST, "upload_not_held",
                                "the server cannot hold the upload in its data folder: %s", strerror(error));
}

static struct spool *create(const char *folder, struct failure *failure) {
    struct buffer path = {0};
    buffer_printf(&path, "%s/upload-XXXXXX", folder);
    int file = mkostemp((char *)buffer_text(&path), O_CLOEXEC);
    struct spool *spool = NULL;
    if (file < 0) {
        refuse(errno, failure);
    } else {
        unlink(buffer_text(&path));
        spool = allocate(sizeof *spool);
        spool->file = file;
    }
    buffer_free(&path);
    return spool;
}

bool spool_append(struct spool **spool, const char *folder, struct bytes bytes, struct failure *failure) {
    if (!*spool && !(*spool = create(folder, failure))) {
        return false;
    }
    struct statvfs disk;
    if (fstatvfs((*spool)->file, &disk) == 0 && disk.f_blocks > 0 &&
        (uint64_t)disk.f_bavail * disk.f_frsize < LEFT_FREE + bytes.size) {
        return refuse(ENOSPC, failure);
    }
    while (bytes.size > 0) {
        ssize_t size = write((*spool)->file, bytes.data, bytes.size);
        if (size < 0) {
            return refuse(errno, failure);
        }
        (*spool)->size += size;
        bytes = (struct bytes){bytes.data + size, bytes.size - size};
    }
    return true;
}

static struct bytes look(const struct file_window *window, size_t offset) {
    struct spool *spool = (struct spool *)window->file;
    size_t wanted = MIN(sizeof spool->seen, spool->size - offset);
    ssize_t size = pread(spool->file, spool->seen, wanted, (off_t)offset);
    if (size != (ssize_t)wanted) {
        spool->error = size < 0 ? errno : EIO;
        memset(spool->seen, 0, wanted);
    }
    return (struct bytes){spool->seen, wanted};
}

struct file_window spool_window(struct spool *spool) {
    return (struct file_window){spool->size, look, spool};
}

bool spool_was_readable(const struct spool *spool, struct failure *failure) {
    return spool->error == 0 || refuse(spool->error, failure);
}

bool spool_read(struct spool *spool, struct buffer *content, struct failure *failure) {
    struct file_window window = spool_window(spool);
    for (size_t offset = 0; offset < spool->size; offset += FILE_WINDOW_SIZE) {
        struct bytes part = look(&window, offset);
        buffer_append(content, part.data, part.size);
    }
    return spool_was_readable(spool, failure);
}

void spool_close(struct spool *spool) {
    if (spool) {
        close(spool->file);
        free(spool);
    }
}
