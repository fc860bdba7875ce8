#include "server/rooms/courses/proof.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "server/rooms/check.h"
#include "server/rooms/courses/json_line.h"
#include "server/rooms/courses/lesson.h"
#include "server/rooms/task_files.h"

struct proof {
    struct course *course;
    const struct lesson *lesson;
    const char *language;
    struct check_list checks;
    struct checkpoint *seat;
    struct sources sources;
    struct check_subject subject;
};

/* A course cannot name an encoding, so only one of the usual remedies is left. */
static void fit_remedy(struct failure *failure) {
    const struct failure_part *last = failure->part_count ? &failure->parts[failure->part_count - 1] : NULL;
    if (last && last->code && strcmp(last->code, "name_the_encoding") == 0) {
        failure->message[last->text.start] = '\0';
        failure->part_count--;
        failure_append(failure, "save_as_utf8", "; save the file as UTF-8");
    }
}

static bool put_files(struct proof *proof, enum file_kind kind) {
    struct failure failure;
    struct buffer folder = {0};
    buffer_printf(&folder, "%s/%s", proof->lesson->folder, file_kind_name(kind));
    bool is_put = task_files_put(proof->seat, &proof->sources, &proof->lesson->files[kind], &failure);
    if (!is_put) {
        fit_remedy(&failure);
        course_note_mistake(proof->course, buffer_text(&folder), 0, &failure);
    }
    buffer_free(&folder);
    return is_put;
}

static bool passes_all(const struct proof *proof) {
    bool passed = true;
    for (size_t i = 0; passed && i < proof->checks.count; i++) {
        struct check_outcome outcome;
        check_run(&proof->checks.checks[i], &proof->subject, &outcome);
        passed = outcome.passed;
        check_outcome_free(&outcome);
    }
    return passed;
}

static const char *text_of(const cJSON *finding, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(finding, key));
}

static void append_indented(struct buffer *details, const char *heading, const char *text) {
    buffer_printf(details, "  %-9s ", heading);
    for (; *text; text++) {
        buffer_append_text(details, *text == '\n' ? "\n            "
                                                  : (char[]){(uint8_t)*text < ' ' ? '?' : *text, 0});
    }
    buffer_append_u8(details, '\n');
}

/* A source that does not assemble is named itself, in place of the check. */
static void note_failed_check(struct proof *proof, size_t index, struct check_outcome *outcome) {
    const cJSON *finding;
    struct failure *failure = &outcome->failure;
    const struct failure_part *cause = &failure->parts[failure->main_part];
    size_t known = proof->course->mistake_count;
    if (strcmp(cause->code, "source_has_errors") == 0) {
        struct buffer name = {0}, path = {0};
        buffer_append(&name, failure->message + cause->arguments[0].start,
                      cause->arguments[0].end - cause->arguments[0].start);
        course_note_mistake(proof->course,
                            lesson_path(proof->course, proof->lesson, FILE_SOLUTION, proof->language,
                                        buffer_text(&name), &path),
                            strtoul(failure->message + cause->arguments[1].start, NULL, 10), failure);
        buffer_free(&name);
        buffer_free(&path);
    } else {
        failure_within(failure, "solution_fails",
                       "the model solution (%s) fails this check: ", proof->language);
        const cJSON *check = cJSON_GetArrayItem(proof->lesson->written_checks, (int)index);
        course_note_mistake(proof->course, COURSE_FILE,
                            json_line_of(buffer_bytes(&proof->course->text), proof->course->json, check),
                            failure);
    }
    if (proof->course->mistake_count == known) {
        return;
    }
    struct buffer *details = &proof->course->mistakes[known].details;
    cJSON_ArrayForEach(finding, outcome->findings) {
        if (cJSON_IsFalse(cJSON_GetObjectItem(finding, "passed"))) {
            append_indented(details, "expected:", text_of(finding, "expected"));
            append_indented(details, "came:", text_of(finding, "came"));
        }
    }
}

static void try_solution(struct proof *proof) {
    for (size_t i = 0; i < proof->checks.count; i++) {
        struct check_outcome outcome;
        check_run(&proof->checks.checks[i], &proof->subject, &outcome);
        if (!outcome.passed) {
            note_failed_check(proof, i, &outcome);
        }
        check_outcome_free(&outcome);
    }
}

static void prove(struct proof *proof) {
    struct failure failure;
    if (!put_files(proof, FILE_STARTER) || proof->checks.count == 0) {
        return;
    }
    if (passes_all(proof)) {
        failure_refuse(&failure, FAILURE_INVALID, "starter_passes",
                       "the starter files pass all these checks, so there is nothing to do");
        course_note_mistake_at(proof->course, proof->lesson->written_checks, &failure);
    } else if (proof->lesson->files[FILE_SOLUTION].count == 0) {
        failure_refuse(&failure, FAILURE_INVALID, "solution_missing",
                       "the lesson has checks, but no files in solution/");
        course_note_mistake(proof->course, proof->lesson->folder, 0, &failure);
    } else if (put_files(proof, FILE_SOLUTION)) {
        try_solution(proof);
    }
}

void lesson_prove(struct course *course, const struct lesson *lesson, const char *language,
                  const struct stock *stock) {
    struct proof proof = {
        .course = course, .lesson = lesson, .language = language, .seat = allocate(sizeof *proof.seat)};
    struct machine *machine = machine_create(&course->config, stock);
    machine_freeze(machine, &proof.seat->machine);
    machine_destroy(machine);
    proof.subject = (struct check_subject){&proof.seat->machine, &proof.sources, stock};
    check_list_read_assigned(&proof.checks, cJSON_GetObjectItem(lesson->definition, "checks"),
                             &(struct failure){0});
    prove(&proof);
    sources_free(&proof.sources);
    checkpoint_destroy(proof.seat);
}
