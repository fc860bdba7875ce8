/* `lab80 course`: checks a course, and packs it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "core/base/memory.h"
#include "core/machines/stock.h"
#include "core/media/zip_writer.h"
#include "server/cli/command.h"
#include "server/host/files.h"
#include "server/host/folder.h"
#include "server/rooms/courses/proof.h"

static void print_help(void) {
    puts(
        "Usage: lab80 course check COURSE\n"
        "       lab80 course pack COURSE -o FILE.zip\n\n"
        "COURSE is a folder with " COURSE_FILE
        ", or a zip of one. 'check' names the file and line of each mistake.\n"
        "In each language, it runs each lesson's model solution through its checks, which the starter files\n"
        "alone must not pass. 'pack' does the same, and then writes the zip that a teacher can put into a "
        "room.");
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool load(struct course *course, const char *path, struct failure *failure) {
    if (is_folder(path)) {
        return folder_read(path, COURSE_SIZE_LIMIT, &course->files, failure);
    }
    struct buffer zip = {0};
    bool is_loaded =
        file_read(path, COURSE_SIZE_LIMIT, &zip, failure) &&
        (course_unpack(course, buffer_bytes(&zip), failure) || failure_prefix(failure, "%s", path));
    buffer_free(&zip);
    return is_loaded;
}

/* Nothing is run before all languages can be read. */
static void examine(struct course *course) {
    if (!course_open(course)) {
        return;
    }
    for (size_t i = 0; i < course->language_count; i++) {
        course_read_lessons(course, course->languages[i]);
    }
    if (course->mistake_count > 0) {
        return;
    }
    struct stock *stock = stock_create();
    for (size_t i = 0; i < course->language_count; i++) {
        course_read_lessons(course, course->languages[i]);
        for (size_t j = 0; j < course->lesson_count; j++) {
            lesson_prove(course, &course->lessons[j], course->languages[i], stock);
        }
    }
    stock_destroy(stock);
}

static void print_verdict(struct course *course, const char *path) {
    const char *separator = !is_folder(path) ? ": " : path[strlen(path) - 1] == '/' ? "" : "/";
    for (struct mistake *mistake = course->mistakes; mistake < course->mistakes + course->mistake_count;
         mistake++) {
        fprintf(stderr, "%s%s%s\n%s", path, separator, mistake->failure.message,
                buffer_text(&mistake->details));
    }
    if (course->mistake_count == 0) {
        size_t checks = 0;
        for (size_t i = 0; i < course->lesson_count; i++) {
            checks += cJSON_GetArraySize(course->lessons[i].written_checks);
        }
        printf("%s: no mistakes (lessons: %zu, checks: %zu, languages: %zu)\n", path, course->lesson_count,
               checks, course->language_count);
    }
}

static bool pack(const struct course *course, const char *path, struct failure *failure) {
    struct buffer zip = {0};
    bool is_packed = archive_write_zip(&course->files, time(NULL), &zip, failure) &&
                     file_write(path, buffer_bytes(&zip), failure);
    buffer_free(&zip);
    return is_packed;
}

static enum exit_status work(const char *path, const char *output) {
    struct course *course = allocate(sizeof *course);
    struct failure failure;
    bool is_loaded = load(course, path, &failure);
    if (is_loaded) {
        examine(course);
        print_verdict(course, path);
    }
    enum exit_status status = course->mistake_count > 0 ? EXIT_FAILED
                              : is_loaded && (!output || pack(course, output, &failure))
                                  ? EXIT_DONE
                                  : command_failed(&failure);
    course_free(course);
    free(course);
    return status;
}

static enum exit_status run(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "check") == 0) {
        return work(argv[2], NULL);
    }
    if (argc == 5 && strcmp(argv[1], "pack") == 0 && strcmp(argv[3], "-o") == 0) {
        return path_has_ending(argv[4], ".zip")
                   ? work(argv[2], argv[4])
                   : command_misused("course", "the output's name ends in .zip, and '%s' does not", argv[4]);
    }
    return command_misused("course", "say 'check COURSE' or 'pack COURSE -o FILE.zip'");
}

const struct command course_command = {
    .name = "course",
    .summary = "check a course, or pack it",
    .print_help = print_help,
    .run = run,
};
