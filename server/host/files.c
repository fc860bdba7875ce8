#include "server/host/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/memory.h"

enum { READ_CHUNK = 64 * 1024 };

static bool refused(struct failure *failure, const char *path) {
    enum failure_kind kind = errno == ENOENT   ? FAILURE_NOT_FOUND
                             : errno == ENOSPC ? FAILURE_NO_SPACE
                                               : FAILURE_HOST;
    return failure_set(failure, kind, "%s: %s", path, strerror(errno));
}

bool file_read(const char *path, size_t limit, struct buffer *content, struct failure *failure) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return refused(failure, path);
    }
    struct buffer read = {0};
    while (!feof(file) && !ferror(file) && read.size <= limit) {
        size_t count = fread(buffer_extend(&read, READ_CHUNK), 1, READ_CHUNK, file);
        read.size -= READ_CHUNK - count;
    }
    bool good = !ferror(file) || refused(failure, path);
    fclose(file);
    if (good && read.size > limit) {
        good = failure_set(failure, FAILURE_TOO_LARGE, "%s: the file is larger than the limit of %zu bytes",
                           path, limit);
    }
    if (good) {
        buffer_append(content, read.data, read.size);
    }
    buffer_free(&read);
    return good;
}

static bool write_all(FILE *file, struct bytes content) {
    return (content.size == 0 || fwrite(content.data, content.size, 1, file) == 1) && fflush(file) == 0;
}

static bool write_in_place(const char *path, struct bytes content) {
    FILE *file = fopen(path, "wbe");
    if (!file) {
        return false;
    }
    bool written = write_all(file, content);
    return fclose(file) == 0 && written;
}

static bool replace(const char *path, struct bytes content, const struct stat *old) {
    struct buffer name = {0};
    buffer_printf(&name, "%s.%ld.part", path, (long)getpid());
    const char *partial = buffer_text(&name);
    FILE *file = fopen(partial, "wbxe");
    bool good = file != NULL;
    if (good) {
        good = (!old || fchmod(fileno(file), old->st_mode & ACCESSPERMS) == 0) && write_all(file, content) &&
               fdatasync(fileno(file)) == 0;
        good = fclose(file) == 0 && good && rename(partial, path) == 0;
        if (!good) {
            int cause = errno;
            unlink(partial);
            errno = cause;
        }
    }
    buffer_free(&name);
    return good;
}

bool file_write(const char *path, struct bytes content, struct failure *failure) {
    if (strcmp(path, "-") == 0) {
        return write_all(stdout, content) || refused(failure, "standard output");
    }
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace(path, content, NULL) || refused(failure, path);
    }
    if (!S_ISREG(old.st_mode)) { /* Such as /dev/null or a pipe. */
        return write_in_place(path, content) || refused(failure, path);
    }
    char *target = realpath(path, NULL); /* A symbolic link stays one. */
    bool good =
        (target && access(target, W_OK) == 0 && replace(target, content, &old)) || refused(failure, path);
    free(target);
    return good;
}

bool folder_create(const char *path, struct failure *failure) {
    char *parent = duplicate_text(path);
    for (char *slash = strchr(parent, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parent, ACCESSPERMS); /* A failure that matters shows below. */
        *slash = '/';
    }
    free(parent);
    return mkdir(path, ACCESSPERMS) == 0 || errno == EEXIST || refused(failure, path);
}

const char *path_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_has_ending(const char *path, const char *ending) {
    size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}
