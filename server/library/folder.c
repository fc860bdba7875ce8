#include "server/library/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/host/files.h"

enum { ENTRIES_AT_A_TIME = 1024, FOLDER_FLAGS = O_RDONLY | O_DIRECTORY | O_CLOEXEC };

struct walk {
    struct folder_listing *listing;
    struct stat private;
    struct buffer path;
    bool is_full;
};

int library_compare_names(const char *a, const char *b) {
    int order = strcasecmp(a, b);
    return order ? order : strcmp(a, b);
}

static bool refuse_for_errno(struct failure *failure) {
    return failure_refuse(failure, errno == ENOENT ? FAILURE_NOT_FOUND : FAILURE_CONFLICT,
                          "library_file_unreadable", "it cannot be read: %s", strerror(errno));
}

static bool refuse_kind(mode_t mode, struct failure *failure) {
    return S_ISLNK(mode) ? failure_refuse(failure, FAILURE_CONFLICT, "library_file_is_link",
                                          "it is a symbolic link, and the library follows none")
                         : failure_refuse(failure, FAILURE_CONFLICT, "library_file_not_plain",
                                          "it is neither a plain file nor a folder");
}

static struct folder_entry *add_entry(struct folder_listing *listing, const char *path) {
    if (listing->count % ENTRIES_AT_A_TIME == 0) {
        listing->entries =
            reallocate(listing->entries, (listing->count + ENTRIES_AT_A_TIME) * sizeof *listing->entries);
    }
    listing->entries[listing->count] = (struct folder_entry){.path = duplicate_text(*path ? path : ".")};
    return &listing->entries[listing->count++];
}

static void add_problem(struct walk *walk, const struct failure *problem) {
    add_entry(walk->listing, buffer_text(&walk->path))->problem = duplicate(problem, sizeof *problem);
}

/* Windows hides what it leaves in a folder, so the operator does not know of it. */
static bool is_hidden(const char *name) {
    return *name == '.' || strcasecmp(name, "Thumbs.db") == 0 || strcasecmp(name, "desktop.ini") == 0;
}

static bool walk_folder(struct walk *walk, int folder, unsigned depth, struct failure *failure);

/* NOLINTNEXTLINE(misc-no-recursion): LIBRARY_MAX_DEPTH bounds it. */
static bool visit(struct walk *walk, int folder, const char *name, unsigned depth, struct failure *failure) {
    struct stat status;
    if (!library_check_name(buffer_text(&walk->path), failure)) {
        return false;
    }
    if (fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        return refuse_for_errno(failure);
    }
    if (S_ISDIR(status.st_mode)) {
        return depth < LIBRARY_MAX_DEPTH
                   ? walk_folder(walk, openat(folder, name, FOLDER_FLAGS | O_NOFOLLOW), depth + 1, failure)
                   : failure_refuse(failure, FAILURE_TOO_LARGE, "library_too_deep",
                                    "it lies deeper than the limit of %d folders", LIBRARY_MAX_DEPTH);
    }
    if (!S_ISREG(status.st_mode)) {
        return refuse_kind(status.st_mode, failure);
    }
    add_entry(walk->listing, buffer_text(&walk->path))->stamp = (struct file_stamp){
        status.st_ino, status.st_size, status.st_ctim.tv_sec * UINT64_C(1000000000) + status.st_ctim.tv_nsec};
    return true;
}

/* Takes the descriptor over, which may be -1. */
/* NOLINTNEXTLINE(misc-no-recursion): LIBRARY_MAX_DEPTH bounds it. */
static bool walk_folder(struct walk *walk, int folder, unsigned depth, struct failure *failure) {
    struct stat status;
    DIR *directory = folder >= 0 && fstat(folder, &status) == 0 ? fdopendir(folder) : NULL;
    if (!directory) {
        refuse_for_errno(failure);
        if (folder >= 0) {
            close(folder);
        }
        return false;
    }
    bool is_private = status.st_dev == walk->private.st_dev && status.st_ino == walk->private.st_ino;
    size_t length = walk->path.size;
    for (struct dirent *entry; !is_private && !walk->is_full && (entry = readdir(directory));) {
        if (is_hidden(entry->d_name)) {
            continue;
        }
        walk->is_full = walk->listing->count >= LIBRARY_MAX_ITEMS;
        buffer_printf(&walk->path, "%s%s", length > 0 ? "/" : "", entry->d_name);
        if (!walk->is_full && !visit(walk, folder, entry->d_name, depth, failure)) {
            add_problem(walk, failure);
        }
        walk->path.size = length;
    }
    closedir(directory);
    return !is_private || failure_refuse(failure, FAILURE_INVALID, "library_has_data_folder",
                                         "it is the server's data folder, which holds its keys");
}

static int compare_entries(const void *a, const void *b) {
    return library_compare_names(((const struct folder_entry *)a)->path,
                                 ((const struct folder_entry *)b)->path);
}

static int compare_in_any_case(const void *a, const void *b) {
    return strcasecmp(((const struct folder_entry *)a)->path, ((const struct folder_entry *)b)->path);
}

/* Among the first entries. To Windows, LADDER.IMD and ladder.imd are one name. */
static struct folder_entry *find_described(struct folder_entry *entries, size_t count, const char *path) {
    struct folder_entry wanted = {.path = duplicate_text(path)};
    wanted.path[strlen(path) - strlen(DESCRIPTION_ENDING)] = '\0';
    struct folder_entry *found = bsearch(&wanted, entries, count, sizeof wanted, compare_entries);
    found = found ? found : bsearch(&wanted, entries, count, sizeof wanted, compare_in_any_case);
    free(wanted.path);
    return found;
}

/* Moves each description to the file that it describes, which sorts before it. */
static void attach_descriptions(struct folder_listing *listing) {
    size_t kept = 0;
    for (size_t i = 0; i < listing->count; i++) {
        struct folder_entry entry = listing->entries[i];
        bool is_text = !entry.problem && path_has_ending(entry.path, DESCRIPTION_ENDING);
        struct folder_entry *described = is_text ? find_described(listing->entries, kept, entry.path) : NULL;
        if (described && !described->description_path) {
            described->description_stamp = entry.stamp;
            described->description_path = entry.path;
            continue;
        }
        const char *name = path_base_name(entry.path);
        if (is_text && !described && strchr(name, '.') != strrchr(name, '.')) {
            entry.problem = allocate(sizeof *entry.problem);
            failure_refuse(entry.problem, FAILURE_INVALID, "library_describes_nothing",
                           "it is named like a description, but its folder has no file of that name");
        }
        listing->entries[kept++] = entry;
    }
    listing->count = kept;
}

void library_folder_list(const char *folder, const char *private, struct folder_listing *listing) {
    struct walk walk = {.listing = listing};
    struct failure failure;
    stat(private, &walk.private);
    if (!walk_folder(&walk, open(folder, FOLDER_FLAGS), 0, &failure)) {
        add_problem(&walk, &failure);
    } else if (walk.is_full) {
        failure_refuse(&failure, FAILURE_TOO_LARGE, "library_too_large",
                       "the folder has more than the limit of %d files, and the rest is passed over",
                       LIBRARY_MAX_ITEMS);
        add_problem(&walk, &failure);
    }
    buffer_free(&walk.path);
    if (listing->count > 0) {
        qsort(listing->entries, listing->count, sizeof *listing->entries, compare_entries);
        attach_descriptions(listing);
    }
}

void folder_listing_free(struct folder_listing *listing) {
    for (size_t i = 0; i < listing->count; i++) {
        free(listing->entries[i].path);
        free(listing->entries[i].description_path);
        free(listing->entries[i].problem);
    }
    free(listing->entries);
    *listing = (struct folder_listing){0};
}

/* Step by step, since O_NOFOLLOW looks only at the last part of a path. A pipe must not keep it waiting. */
static int open_below(const char *folder, const char *path) {
    int descriptor = open(folder, FOLDER_FLAGS);
    char *copy = duplicate_text(path);
    for (char *rest = copy; rest && descriptor >= 0;) {
        const char *name = strsep(&rest, "/");
        int flags = rest ? FOLDER_FLAGS : O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
        int inner = openat(descriptor, name, flags | O_NOFOLLOW), error = errno;
        close(descriptor);
        descriptor = inner;
        errno = error;
    }
    free(copy);
    return descriptor;
}

static bool read_plain_file(int descriptor, size_t limit, struct buffer *content, struct failure *failure) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return refuse_for_errno(failure);
    }
    if (!S_ISREG(status.st_mode)) {
        return refuse_kind(status.st_mode, failure);
    }
    if ((uint64_t)status.st_size > limit) {
        return failure_refuse(failure, FAILURE_TOO_LARGE, "library_file_too_large",
                              "it is larger than the limit of %zu bytes", limit);
    }
    /* A plain file gives all that is asked for, up to its end. */
    size_t wanted = (size_t)status.st_size;
    ssize_t size = read(descriptor, buffer_extend(content, wanted + 1), wanted);
    content->size = MAX(size, 0);
    return size >= 0 || refuse_for_errno(failure);
}

bool library_folder_read(const char *folder, const char *path, size_t limit, struct buffer *content,
                         struct failure *failure) {
    int descriptor = open_below(folder, path);
    if (descriptor < 0) {
        return errno == ELOOP ? refuse_kind(S_IFLNK, failure) : refuse_for_errno(failure);
    }
    content->size = 0;
    bool is_read = read_plain_file(descriptor, limit, content, failure);
    close(descriptor);
    return is_read;
}
