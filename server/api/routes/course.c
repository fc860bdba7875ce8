/* Courses: those that come with lab80, and putting one into a room or onto a lone learner's seat. */
#include <string.h>

#include "core/media/zip_writer.h"
#include "server/api/answers.h"
#include "server/rooms/assignment.h"
#include "server/rooms/courses/shipped.h"

static const char *label_of(const cJSON *definition) {
    const char *label = cJSON_GetStringValue(cJSON_GetObjectItem(definition, "course"));
    return label ? label : "";
}

static void add_learner(cJSON *learners, const struct term *term, const struct seat *seat,
                        const char *course) {
    size_t length = strlen(course), lessons = 0, passed = 0;
    LIST_EACH(assignment, &term->assignments, struct assignment, link) {
        const char *label = label_of(assignment->definition);
        if (strncmp(label, course, length) == 0 && label[length] == '/') {
            const struct progress *progress = &standing_view(assignment, seat->id)->row.progress;
            lessons++;
            passed += progress->count > 0 && progress->passed == progress->count;
        }
    }
    if (lessons > 0) {
        cJSON *json = json_append_object(learners);
        json_add_text(json, "seat", seat->id);
        cJSON_AddNumberToObject(json, "passed", (double)passed);
    }
}

static bool get_courses(struct request *request) {
    cJSON *list = shipped_courses_describe(), *course;
    cJSON_ArrayForEach(course, list) {
        cJSON_AddArrayToObject(course, "learners");
    }
    LIST_EACH(seat, &request->api->seats->all, struct seat, in_all) {
        bool is_own = !*seat->room_id && request->grant.role >= ROLE_OWNER &&
                      grant_opens_seat(&request->grant, seat->id, "");
        const struct term *term = is_own ? term_find(request->api->rooms, seat->id) : NULL;
        cJSON_ArrayForEach(course, (term ? list : NULL)) {
            add_learner(cJSON_GetObjectItem(course, "learners"), term, seat,
                        cJSON_GetObjectItem(course, "name")->valuestring);
        }
    }
    return request_answer_json(request, 200, list);
}

struct course_visit {
    struct course course;
    struct bytes upload;
    struct buffer zip; /* To download. */
    char language[3];
    const char *owner;
    bool is_draft;
    size_t next, added;
    struct assignment_order order; /* It borrows from a lesson. */
};

static void free_visit(void *state) {
    struct course_visit *visit = state;
    course_free(&visit->course);
    buffer_free(&visit->zip);
}

static struct course_visit *course_visit_of(struct request *request) {
    return request_state(request, sizeof(struct course_visit), free_visit);
}

static bool pack(void *data, struct failure *failure) {
    struct course_visit *visit = data;
    return archive_write_zip(&visit->course.files, 0, &visit->zip, failure);
}

static bool answer_with_zip(struct request *request) {
    struct course_visit *visit = course_visit_of(request);
    buffer_append(request_answer(request, "application/zip"), visit->zip.data, visit->zip.size);
    return true;
}

static bool get_zip(struct request *request) {
    struct course_visit *visit = course_visit_of(request);
    return shipped_course_load(&visit->course, request_parameter(request, "course"), &request->failure) &&
           job_in_pool(request_then(request, answer_with_zip), pack, visit);
}

static bool has_lesson(const struct term *term, const char *label) {
    if (term) {
        LIST_EACH(assignment, &term->assignments, struct assignment, link) {
            if (strcmp(label_of(assignment->definition), label) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* A lone learner has no teacher to hide anything for, and sees all results at once. */
static void open_to_learner(cJSON *definition) {
    cJSON *check;
    cJSON_ArrayForEach(check, cJSON_GetObjectItem(definition, "checks")) {
        cJSON_DeleteItemFromObject(check, "hidden");
    }
    cJSON_AddTrueToObject(definition, "released");
}

/* A lesson that is there already stays as it is, so a course that stopped half-way can be put in again. */
static bool add_next_lesson(struct request *request) {
    struct course_visit *visit = course_visit_of(request);
    while (visit->next < visit->course.lesson_count) {
        struct lesson *lesson = &visit->course.lessons[visit->next++];
        if (!has_lesson(term_find(request->api->rooms, visit->owner), label_of(lesson->definition))) {
            cJSON_AddBoolToObject(lesson->definition, "draft", visit->is_draft);
            if (request->seat) {
                open_to_learner(lesson->definition);
            }
            visit->order.definition = lesson->definition;
            memcpy(visit->order.files, lesson->files, sizeof lesson->files);
            visit->added++;
            return job_add_assignment(request_then(request, add_next_lesson), request->api->rooms,
                                      visit->owner, &visit->order);
        }
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "added", (double)visit->added);
    cJSON_AddNumberToObject(json, "kept", (double)(visit->course.lesson_count - visit->added));
    return request_answer_json(request, 200, json);
}

static bool refuse_first_mistake(const struct course *course, struct failure *failure) {
    *failure = course->mistakes[0].failure;
    return false;
}

static bool read_lessons(void *data, struct failure *failure) {
    struct course_visit *visit = data;
    return course_read_lessons(&visit->course, visit->language) ||
           refuse_first_mistake(&visit->course, failure);
}

static bool suits(const struct course *course, const struct machine_config *config, struct failure *failure) {
    if (config->type != course->config.type) {
        return failure_refuse(failure, FAILURE_CONFLICT, "course_for_other_machine",
                              "the course is for the %s, and not for the %s", course->config.type->title,
                              config->type->title);
    }
    const cJSON *setting;
    cJSON_ArrayForEach(setting, cJSON_GetObjectItem(course->json, "settings")) {
        const char *needed = machine_config_get(&course->config, setting->string);
        if (needed && !machine_config_is(config, setting->string, needed)) {
            return failure_refuse(failure, FAILURE_CONFLICT, "course_needs_setting",
                                  "the course needs the setting %s=%s", setting->string, needed);
        }
    }
    return true;
}

static bool choose_language(struct request *request, struct course_visit *visit) {
    const char *wanted = request_query(request, "language");
    for (size_t i = 0; i < visit->course.language_count; i++) {
        if (!wanted || strcmp(wanted, visit->course.languages[i]) == 0) {
            memcpy(visit->language, visit->course.languages[i], sizeof visit->language);
            return true;
        }
    }
    return request_refuse(request, 400, "course_lacks_language",
                          "the course is not written in the language '%.20s'", wanted);
}

static bool open_course(struct request *request) {
    struct course_visit *visit = course_visit_of(request);
    if (!request->seat && !room_is_there(request->room, &request->failure)) {
        return false;
    }
    const struct seat *seat = request->seat ? request->seat : request->room->template;
    return (course_open(&visit->course) || refuse_first_mistake(&visit->course, &request->failure)) &&
           suits(&visit->course, &seat->config, &request->failure) && choose_language(request, visit) &&
           job_in_pool(request_then(request, add_next_lesson), read_lessons, visit);
}

static bool unpack(void *data, struct failure *failure) {
    struct course_visit *visit = data;
    return course_unpack(&visit->course, visit->upload, failure);
}

static bool take_course(struct request *request, const char *owner) {
    struct course_visit *visit = course_visit_of(request);
    const char *name = request_query(request, "name");
    visit->owner = owner;
    if (name) {
        return shipped_course_load(&visit->course, name, &request->failure) && open_course(request);
    }
    visit->upload = buffer_bytes(&request->http.body);
    return job_in_pool(request_then(request, open_course), unpack, visit);
}

static bool post_to_room(struct request *request) {
    struct course_visit *visit = course_visit_of(request);
    visit->is_draft = true;
    return request_read_flag(request, "draft", &visit->is_draft) && take_course(request, request->room->id);
}

static bool post_to_seat(struct request *request) {
    return *request->seat->room_id
               ? request_refuse(request, 409, "course_belongs_in_room",
                                "this seat is in a room, so the course goes into the room")
               : take_course(request, request->seat->id);
}

const struct route course_routes[] = {
    {"GET", API "/courses", ROLE_VIEWER, PLAIN, BODY_NONE, get_courses},
    {"GET", API "/courses/{course}/course.zip", ROLE_TEACHER, PLAIN, BODY_NONE, get_zip},
    {"POST", ROOM "/courses", ROLE_TEACHER, GROWS_STORE | IS_LARGE, COURSE_SIZE_LIMIT, post_to_room},
    {"POST", SEAT "/courses", ROLE_OWNER, GROWS_STORE | IS_LARGE | NO_STUDENTS, COURSE_SIZE_LIMIT,
     post_to_seat},
    {0},
};
