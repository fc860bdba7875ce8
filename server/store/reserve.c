#include "server/store/reserve.h"

#include <fcntl.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/base/memory.h"

enum { SMALLEST_PIECE = 4096 };

void reserve_open(struct reserve *reserve, int folder) {
    int flags = O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC;
    *reserve = (struct reserve){.file = openat(folder, RESERVE_FILE, flags, S_IRUSR | S_IWUSR)};
}

void reserve_take(struct reserve *reserve) {
    off_t held = reserve->is_whole ? RESERVE_SIZE : 0;
    for (off_t piece = RESERVE_SIZE; piece >= SMALLEST_PIECE && held < RESERVE_SIZE; piece /= 2) {
        held += posix_fallocate(reserve->file, held, piece) == 0 ? piece : 0;
    }
    reserve->is_whole = held == RESERVE_SIZE;
}

void reserve_release(struct reserve *reserve) {
    if (ftruncate(reserve->file, 0) == 0) {
        reserve->is_whole = false;
    }
}

uint64_t reserve_free_bytes(const struct reserve *reserve) {
    struct statvfs disk;
    if (fstatvfs(reserve->file, &disk) != 0 || disk.f_blocks == 0) {
        return UINT64_MAX;
    }
    return (uint64_t)disk.f_bavail * disk.f_frsize;
}

void reserve_close(struct reserve *reserve) {
    if (reserve->file >= 0) {
        close(reserve->file);
    }
}
