#include "server/rooms/own_files.h"

bool disk_read_file(struct floppy_disk *disk, const char *name, struct buffer *content) {
    struct failure ignored;
    struct cpm_volume volume;
    return disk && cpm_volume_open(&volume, disk, &ignored) &&
           cpm_volume_get(&volume, name, content, &ignored);
}

bool disk_has_file(struct floppy_disk *disk, const char *name, struct bytes content) {
    struct buffer found = {0};
    bool has = disk_read_file(disk, name, &found) && bytes_equal(buffer_bytes(&found), content);
    buffer_free(&found);
    return has;
}

bool disk_has_own_files(struct floppy_disk *disk, struct floppy_disk *given, struct floppy_disk *coming) {
    if (!disk || (given && floppy_disk_equal(disk, given)) || (coming && floppy_disk_equal(disk, coming))) {
        return false;
    }
    struct failure ignored;
    struct cpm_volume volume;
    struct cpm_listing listing;
    if (!cpm_volume_open(&volume, disk, &ignored) || !cpm_volume_list(&volume, &listing, &ignored)) {
        return true;
    }
    bool has_own = false;
    for (size_t i = 0; i < listing.count && !has_own; i++) {
        char name[CPM_NAME_TEXT_SIZE];
        cpm_name_text(&listing.files[i].name, name);
        struct buffer content = {0};
        has_own = !cpm_volume_get(&volume, name, &content, &ignored) ||
                  !(disk_has_file(given, name, buffer_bytes(&content)) ||
                    disk_has_file(coming, name, buffer_bytes(&content)));
        buffer_free(&content);
    }
    return has_own;
}
