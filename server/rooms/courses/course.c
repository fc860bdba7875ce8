#include "server/rooms/courses/course.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "server/config/settings.h"
#include "server/host/text_encoding.h"
#include "server/rooms/checks/habits.h"
#include "server/rooms/courses/json_line.h"
#include "server/rooms/courses/lesson.h"

enum { JSON_SIZE_LIMIT = 512 * 1024, NAME_LIMIT = 40, SUMMARY_LIMIT = 1000 };

static void free_lessons(struct course *course) {
    while (course->lesson_count > 0) {
        lesson_free(&course->lessons[--course->lesson_count]);
    }
}

void course_free(struct course *course) {
    free_lessons(course);
    archive_free(&course->files);
    buffer_free(&course->text);
    cJSON_Delete(course->json);
    for (size_t i = 0; i < course->mistake_count; i++) {
        buffer_free(&course->mistakes[i].details);
    }
    free(course->mistakes);
}

bool course_unpack(struct course *course, struct bytes zip, struct failure *failure) {
    struct archive all = {0};
    bool is_read = archive_is_zip(zip) ? archive_read_zip(&all, zip, COURSE_SIZE_LIMIT, failure)
                                       : failure_refuse(failure, FAILURE_INVALID, "course_not_zip",
                                                        "a course comes as a zip file");
    const char *top = NULL;
    for (size_t index = 0; is_read && index < all.count; index++) {
        struct archive_member *file = &all.members[index];
        for (char *slash = file->name; (slash = strchr(slash, '\\'));) {
            *slash = '/';
        }
        if (strcmp(archive_member_base_name(file), COURSE_FILE) == 0 &&
            (!top || strlen(file->name) < strlen(top))) {
            top = file->name;
        }
    }
    size_t length = top ? strlen(top) - strlen(COURSE_FILE) : 0;
    for (size_t i = 0; top && i < all.count; i++) {
        if (strncmp(all.members[i].name, top, length) == 0) {
            archive_take(&course->files, all.members[i].name + length, &all.members[i].content);
        }
    }
    archive_free(&all);
    return is_read;
}

const struct archive_member *course_file(const struct course *course, const char *path) {
    for (size_t i = 0; i < course->files.count; i++) {
        if (strcmp(course->files.members[i].name, path) == 0) {
            return &course->files.members[i];
        }
    }
    return NULL;
}

bool course_note_mistake(struct course *course, const char *path, unsigned line, struct failure *failure) {
    if (line > 0) {
        failure_prefix(failure, "%.150s:%u", path, line);
    } else {
        failure_prefix(failure, "%.150s", path);
    }
    failure->kind = FAILURE_INVALID;
    for (size_t i = 0; i < course->mistake_count; i++) {
        if (strcmp(course->mistakes[i].failure.message, failure->message) == 0) {
            return false;
        }
    }
    if (course->mistake_count < MISTAKES_LIMIT) {
        course->mistakes =
            reallocate(course->mistakes, (course->mistake_count + 1) * sizeof *course->mistakes);
        course->mistakes[course->mistake_count++] = (struct mistake){.failure = *failure};
    }
    return false;
}

bool course_note_mistake_at(struct course *course, const cJSON *item, struct failure *failure) {
    if (course->mistake_count == MISTAKES_LIMIT) {
        return false;
    }
    unsigned line = json_line_of(buffer_bytes(&course->text), course->json, json_find_culprit(item, failure));
    return course_note_mistake(course, COURSE_FILE, line, failure);
}

static bool is_language_code(const char *text) {
    return text && strlen(text) == 2 && strspn(text, "abcdefghijklmnopqrstuvwxyz") == 2;
}

const cJSON *course_translate(const struct course *course, const cJSON *value, const char *language,
                              struct failure *failure) {
    bool is_translated = false;
    for (size_t i = 0; cJSON_IsObject(value) && i < course->language_count; i++) {
        is_translated |= cJSON_GetObjectItemCaseSensitive(value, course->languages[i]) != NULL;
    }
    const cJSON *chosen = is_translated ? cJSON_GetObjectItemCaseSensitive(value, language) : value;
    if (is_translated && !chosen) {
        failure_refuse(failure, FAILURE_INVALID, "translation_missing", "'%.60s' lacks the language '%s'",
                       value->string, language);
    }
    return chosen;
}

/* The parser's own words give the line again, with the column. */
static unsigned line_named_in(const struct failure *failure) {
    const struct failure_part *last = &failure->parts[failure->part_count - 1];
    return strcmp(last->code, "at_line_and_column") == 0
               ? strtoul(failure->message + last->arguments[0].start, NULL, 10)
               : 0;
}

static bool parse(struct course *course) {
    const struct archive_member *file = course_file(course, COURSE_FILE);
    struct failure failure;
    if (!file) {
        failure_refuse(&failure, FAILURE_INVALID, "course_file_missing", "the course lacks this file");
    } else if (file->content.size > JSON_SIZE_LIMIT) {
        failure_refuse(&failure, FAILURE_TOO_LARGE, "course_file_too_large", "the file has more than %d KB",
                       JSON_SIZE_LIMIT / 1024);
    } else if (text_decode_unicode(buffer_bytes(&file->content), &course->text, &failure)) {
        course->json = json_parse_object(buffer_bytes(&course->text), &failure);
    }
    return course->json || course_note_mistake(course, COURSE_FILE, line_named_in(&failure), &failure);
}

static bool read_name(struct course *course, struct failure *failure) {
    return json_require(course->json, "name", failure) &&
           json_get_text(course->json, "name", NAME_LIMIT, &course->name, failure) &&
           ((*course->name && !course->name[strspn(course->name, "abcdefghijklmnopqrstuvwxyz0123456789-")]) ||
            failure_refuse(failure, FAILURE_INVALID, "course_name_invalid",
                           "a course's name has only small letters, digits and hyphens"));
}

static bool read_languages(struct course *course, struct failure *failure) {
    const cJSON *list = NULL, *item;
    if (!json_require(course->json, "languages", failure) ||
        !json_get_array(course->json, "languages", &list, failure)) {
        return false;
    }
    cJSON_ArrayForEach(item, list) {
        if (course->language_count < COURSE_LANGUAGES_LIMIT && is_language_code(cJSON_GetStringValue(item))) {
            course->languages[course->language_count++] = item->valuestring;
        }
    }
    return (course->language_count > 0 && course->language_count == (size_t)cJSON_GetArraySize(list)) ||
           failure_refuse(failure, FAILURE_INVALID, "languages_invalid",
                          "'languages' must list 1 to %d codes such as \"en\"", COURSE_LANGUAGES_LIMIT);
}

static bool read_phrase(const struct course *course, const char *key, struct failure *failure) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(course->json, key);
    for (size_t i = 0; item && i < course->language_count; i++) {
        const cJSON *text = course_translate(course, item, course->languages[i], failure);
        if (!text || !json_get_text(text == item ? course->json : item, text->string, SUMMARY_LIMIT,
                                    &(const char *){0}, failure)) {
            return false;
        }
    }
    return true;
}

static bool read_title(struct course *course, struct failure *failure) {
    return json_require(course->json, "title", failure) && read_phrase(course, "title", failure) &&
           read_phrase(course, "summary", failure);
}

static bool read_machine(struct course *course, struct failure *failure) {
    return settings_read_machine(&course->config, course->json, failure);
}

static bool count_lessons(struct course *course, struct failure *failure) {
    const cJSON *list = NULL;
    return json_require(course->json, "lessons", failure) &&
           json_get_array(course->json, "lessons", &list, failure) &&
           ((list->child && cJSON_GetArraySize(list) <= LESSONS_LIMIT) ||
            failure_refuse(failure, FAILURE_INVALID, "lessons_invalid", "a course has 1 to %d lessons",
                           LESSONS_LIMIT));
}

bool course_open(struct course *course) {
    static const struct {
        const char *key;
        bool (*read)(struct course *course, struct failure *failure);
    } parts[] = {{"name", read_name},
                 {"languages", read_languages},
                 {"title", read_title},
                 {"machine", read_machine},
                 {"lessons", count_lessons}};
    habits_load();
    struct failure failure;
    if (!parse(course)) {
        return false;
    }
    if (!json_check_keys(course->json,
                         JSON_KEYS("name", "title", "summary", "languages", "machine", "settings", "lessons"),
                         &failure)) {
        return course_note_mistake_at(course, course->json, &failure);
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (!parts[i].read(course, &failure)) {
            const cJSON *item = cJSON_GetObjectItemCaseSensitive(course->json, parts[i].key);
            const cJSON *settings = cJSON_GetObjectItemCaseSensitive(course->json, "settings");
            item = parts[i].read == read_machine && course->config.type && settings ? settings : item;
            if (item) {
                course_note_mistake_at(course, item, &failure);
            } else {
                course_note_mistake(course, COURSE_FILE, 1, &failure);
            }
        }
    }
    return course->mistake_count == 0;
}

bool course_read_lessons(struct course *course, const char *language) {
    free_lessons(course);
    const cJSON *json;
    cJSON_ArrayForEach(json, cJSON_GetObjectItemCaseSensitive(course->json, "lessons")) {
        struct lesson *lesson = &course->lessons[course->lesson_count++];
        *lesson = (struct lesson){0};
        lesson_read(lesson, course, json, language);
    }
    return course->mistake_count == 0;
}
