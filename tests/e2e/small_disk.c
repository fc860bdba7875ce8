/* Preloaded, this makes the folder SMALL_DISK behave like a file system of SMALL_DISK_BYTES, for hosts on
 * which a test may mount none. A file takes up its length, in whole blocks. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define ORIGINAL(function) ((__typeof__(function) *)dlsym(RTLD_NEXT, #function))

enum { BLOCK_SIZE = 4096 };

static off64_t blocks_of(off64_t bytes) {
    return (bytes + BLOCK_SIZE - 1) / BLOCK_SIZE;
}

/* The kernel also names the folder of a file that is unlinked. */
static bool is_inside(int descriptor, const char *folder) {
    char link[32], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 && strncmp(path, folder, strlen(folder)) == 0;
}

/* False if the file is not on the small disk. */
static bool measure(int descriptor, struct stat *file, off64_t *free_blocks) {
    char *roots[] = {getenv("SMALL_DISK"), NULL};
    const char *capacity = getenv("SMALL_DISK_BYTES");
    if (!roots[0] || !capacity || fstat(descriptor, file) != 0 || !S_ISREG(file->st_mode)) {
        return false;
    }
    *free_blocks = blocks_of(strtoll(capacity, NULL, 10));
    FTS *walk = fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    for (const FTSENT *entry; (entry = fts_read(walk));) {
        if (entry->fts_info == FTS_F) {
            *free_blocks -= blocks_of(entry->fts_statp->st_size);
        }
    }
    fts_close(walk);
    return is_inside(descriptor, roots[0]);
}

/* If the file may not be that long, errno says so. */
static bool has_room(int descriptor, off64_t length) {
    struct stat file;
    off64_t free_blocks;
    if (measure(descriptor, &file, &free_blocks) &&
        blocks_of(length) - blocks_of(file.st_size) > free_blocks) {
        errno = ENOSPC;
        return false;
    }
    return true;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved. */

/* SQLite writes with this one. */
ssize_t pwrite64(int descriptor, const void *data, size_t size, off64_t offset) {
    return has_room(descriptor, offset + (off64_t)size) ? ORIGINAL(pwrite64)(descriptor, data, size, offset)
                                                        : -1;
}

int posix_fallocate(int descriptor, off_t offset, off_t size) {
    return has_room(descriptor, offset + size) ? ORIGINAL(posix_fallocate)(descriptor, offset, size) : ENOSPC;
}

int fstatvfs(int descriptor, struct statvfs *disk) {
    int result = ORIGINAL(fstatvfs)(descriptor, disk);
    struct stat file;
    off64_t free_blocks;
    if (result == 0 && measure(descriptor, &file, &free_blocks)) {
        disk->f_frsize = BLOCK_SIZE;
        disk->f_bavail = disk->f_bfree = free_blocks;
    }
    return result;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
