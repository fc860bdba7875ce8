/* What the lab bench must know of a machine: how programs are started on it, and its examples. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "core/base/embedded.h"
#include "core/machines/machine_type.h"
#include "server/api/answers.h"

static const struct embedded_file *find_file(const char *name, const char *ending) {
    char path[128];
    snprintf(path, sizeof path, "bench/%s%s", name, ending);
    return embedded_find(firmware_files, path);
}

static void move_items(cJSON *from, cJSON *to, const char *key) {
    cJSON *list = cJSON_GetObjectItem(from, key);
    while (cJSON_GetArraySize(list) > 0) {
        cJSON_AddItemToArray(cJSON_GetObjectItem(to, key), cJSON_DetachItemFromArray(list, 0));
    }
}

static cJSON *read_part(const char *name, const char *ending) {
    const struct embedded_file *file = find_file(name, ending);
    return file ? cJSON_Parse((const char *)file->data) : NULL;
}

/* `german` has the translation of each comment, which runs from "; " or "REM " to the end of its line. */
static void translate_comments(const char *text, const cJSON *german, struct buffer *translated) {
    while (*text) {
        char line[128];
        size_t length = strcspn(text, "\n");
        assert(length < sizeof line);
        snprintf(line, sizeof line, "%.*s", (int)length, text);
        char *mark = strstr(line, "; ") ?: strstr(line, "REM ");
        const char *comment = mark ? strchr(mark, ' ') + 1 : line + length;
        const char *words = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(german, comment));
        buffer_printf(translated, "%.*s%s\n", (int)(comment - line), line, words ?: comment);
        text += length + (text[length] == '\n');
    }
}

/* An example's `file` gives way to its name on a disk and its texts. */
static void fill_in_example(cJSON *example, const cJSON *german) {
    cJSON *path = cJSON_DetachItemFromObject(example, "file");
    const struct embedded_file *file = find_file(path->valuestring, "");
    assert(file);
    json_add_text(example, "name", strrchr(file->name, '/') + 1);
    json_add_text(example, "text", (const char *)file->data);
    struct buffer translated = {0};
    translate_comments((const char *)file->data, german, &translated);
    json_add_text(example, "german_text", buffer_text(&translated));
    buffer_free(&translated);
    cJSON_Delete(path);
}

static cJSON *describe_bench(const struct machine_type *type) {
    cJSON *bench = cJSON_CreateObject();
    cJSON_AddArrayToObject(bench, "targets");
    cJSON *examples = cJSON_AddArrayToObject(bench, "examples");
    cJSON *machines = read_part("machines", ".json");
    cJSON *item;
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(machines, type->name)) {
        cJSON *part = read_part(item->valuestring, "/bench.json");
        move_items(part, bench, "targets");
        move_items(part, bench, "examples");
        cJSON_Delete(part);
    }
    cJSON_Delete(machines);
    cJSON *german = read_part("german", ".json");
    cJSON_ArrayForEach(item, examples) {
        fill_in_example(item, german);
    }
    cJSON_Delete(german);
    return bench;
}

static bool get_bench(struct request *request) {
    const char *name = request_parameter(request, "machine");
    for (const struct machine_type *const *type = machine_types; *type; type++) {
        if (strcmp((*type)->name, name) == 0) {
            return request_answer_json(request, 200, describe_bench(*type));
        }
    }
    return request_refuse(request, 404, "no_such_machine", "there is no such machine");
}

const struct route bench_routes[] = {
    {"GET", API "/machines/{machine}/bench", ROLE_VIEWER, VISITORS_BENCH, BODY_NONE, get_bench},
    {0},
};
