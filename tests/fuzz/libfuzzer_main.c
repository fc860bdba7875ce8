/* Hands libFuzzer the target that TARGET names, after writing its seeds to the folder SEEDS. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/target.h"

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct target *target;

static void write_seeds(const char *folder) {
    struct archive seeds = {0};
    target->make_seeds(&seeds);
    for (size_t i = 0; i < seeds.count; i++) {
        struct buffer path = {0};
        buffer_printf(&path, "%s/seed-%zu", folder, i);
        const struct buffer *seed = &seeds.members[i].content;
        FILE *file = fopen(buffer_text(&path), "wb");
        REQUIRE(file && fwrite(seed->data, seed->size, 1, file) == 1 && fclose(file) == 0);
        buffer_free(&path);
    }
    archive_free(&seeds);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    target = target_find(getenv("TARGET"));
    if (getenv("SEEDS")) {
        write_seeds(getenv("SEEDS"));
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    target->run((struct bytes){data, size});
    return 0;
}
