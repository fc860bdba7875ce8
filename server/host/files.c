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

static void append_folder_of(const char *path, struct buffer *name) {
    buffer_printf(name, "%s%.*s", *path == '/' ? "" : "./", (int)(path_base_name(path) - path), path);
}

/* Its name does not grow with the target's, and passes over what a killed process has left. */
static FILE *create_beside(const char *path, struct buffer *name) {
    for (unsigned number = 0;; number++) {
        name->size = 0;
        append_folder_of(path, name);
        buffer_printf(name, ".lab80-%u.part", number);
        FILE *file = fopen(buffer_text(name), "wbxe");
        if (file || errno != EEXIST) {
            return file;
        }
    }
}

static bool keep_rights(int file, const struct stat *old) {
    /* Only root may give a file away, and others only to their own groups. */
    bool is_owned_as_before =
        fchown(file, old->st_uid, old->st_gid) == 0 || fchown(file, (uid_t)-1, old->st_gid) == 0;
    (void)is_owned_as_before;
    return fchmod(file, old->st_mode & ACCESSPERMS) == 0;
}

/* So that the new name survives a power cut, where the folder allows it. */
static void sync_folder_of(const char *path) {
    struct buffer name = {0};
    append_folder_of(path, &name);
    int folder = open(buffer_text(&name), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    buffer_free(&name);
}

static bool replace(const char *path, struct bytes content, const struct stat *old) {
    struct buffer name = {0};
    FILE *file = create_beside(path, &name);
    const char *partial = buffer_text(&name);
    bool good = file != NULL;
    if (good) {
        good = (!old || keep_rights(fileno(file), old)) && write_all(file, content) &&
               fdatasync(fileno(file)) == 0;
        good = fclose(file) == 0 && good && rename(partial, path) == 0;
        if (good) {
            sync_folder_of(path);
        } else {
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

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool paths_are_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && is_same_file(&first, &second);
}

int file_lock(const char *path) {
    struct flock whole = {.l_type = F_WRLCK}; /* Not by flock(), which a script around us may be holding. */
    for (;;) {
        struct stat locked, named;
        int file = stat(path, &named) == 0 && S_ISREG(named.st_mode) ? open(path, O_RDWR | O_CLOEXEC) : -1;
        /* Whoever had the lock before may have put a new file in its place. */
        if (file < 0 || fcntl(file, F_OFD_SETLKW, &whole) != 0 || fstat(file, &locked) != 0 ||
            stat(path, &named) != 0 || is_same_file(&locked, &named)) {
            return file;
        }
        close(file);
    }
}

void file_unlock(int lock) {
    if (lock >= 0) {
        close(lock);
    }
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
