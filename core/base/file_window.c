#include "core/base/file_window.h"

static struct bytes look_at_bytes(const struct file_window *window, size_t offset) {
    return (struct bytes){(const uint8_t *)window->file + offset, window->size - offset};
}

struct file_window file_window_on(struct bytes file) {
    return (struct file_window){file.size, look_at_bytes, file.data ?: (const uint8_t *)""};
}
