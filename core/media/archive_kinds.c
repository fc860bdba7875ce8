#include "core/media/archive_kinds.h"

#include "core/media/archive_unpack.h"

void archive_old_name(struct bytes stored, char name[OLD_NAME_SIZE]) {
    enum { TYPE_LETTERS = 3 };
    size_t length = 0, end = stored.size;
    for (size_t i = 0; i < end && length < OLD_NAME_SIZE - 1; i++) {
        char letter = (char)(stored.data[i] & 0x7f);
        if (letter < ' ' || letter == '[') {
            break;
        }
        if (letter == '.' && i + 1 + TYPE_LETTERS < end) {
            end = i + 1 + TYPE_LETTERS;
        }
        if (letter != ' ') {
            name[length++] = letter;
        }
    }
    name[length - (length > 0 && name[length - 1] == '.')] = '\0';
}

bool archive_past_limit(struct failure *failure) {
    return failure_refuse(failure, FAILURE_TOO_LARGE, "archive_too_large",
                          "the archive unpacks to more than the limit of %zu KB",
                          (size_t)UNPACK_MAX_SIZE / 1024);
}

bool archive_too_many(struct failure *failure) {
    return failure_refuse(failure, FAILURE_TOO_LARGE, "archive_too_many_files",
                          "the archive has more than the limit of %d files", ARCHIVE_MAX_MEMBERS);
}

bool archive_may_grow(const struct archive *archive, uint64_t total, size_t limit, struct failure *failure) {
    return (total <= limit || archive_past_limit(failure)) &&
           (archive->count != ARCHIVE_MAX_MEMBERS || archive_too_many(failure));
}

bool archive_damaged(struct failure *failure, const char *kind, const char *member,
                     const struct reason *fault) {
    failure_refuse(failure, FAILURE_INVALID, "archive_member_damaged", "the %s file is damaged: %s ", kind,
                   member);
    return failure_append_reason(failure, fault);
}
