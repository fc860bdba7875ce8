/* The files of a user's own CP/M. The first byte chooses the machine, and each file follows its size. */
#include <stdio.h>
#include <string.h>

#include "core/machines/own_system/own_system.h"
#include "core/media/floppy_disk.h"
#include "tests/fuzz/samples.h"

enum { JUMP = 0xc3, PAGE = 256, MOST_FILES = 4 };

static void run_own_system(struct bytes input) {
    struct reader reader = {.rest = input};
    struct machine_config config;
    struct failure failure = {0};
    REQUIRE(machine_config_init(&config, sample_machine_type(reader_u8(&reader))->name, &failure));
    struct archive files = {0};
    while (reader.rest.size > 0 && files.count < MOST_FILES) {
        char name[16];
        snprintf(name, sizeof name, "FILE%zu.COM", files.count);
        size_t size = reader_u16(&reader);
        archive_add(&files, name, reader_bytes(&reader, MIN(size, reader.rest.size)));
    }
    enum cpm_version version = CPM_UNSTATED;
    struct floppy_disk *disk = own_system_make(&config, &files, &version, &failure);
    REQUIRE(disk ? version != CPM_UNSTATED : failure.message[0] != '\0');
    floppy_disk_destroy(disk);
    archive_free(&files);
}

/* These parts are zeros, but for the marks that own_system/parts.c knows them by. */
static uint8_t *add_file(struct buffer *seed, uint16_t size) {
    buffer_append_u16(seed, size);
    return memset(buffer_extend(seed, size), 0, size);
}

static void put_text(uint8_t *place, const char *text) {
    memcpy(place, text, strlen(text) + 1);
}

static void add_movcpm(struct buffer *seed) {
    enum { CCP_SIZE = 0x800, SYSTEM_SIZE = 0x1600 };
    uint8_t *file = add_file(seed, PAGE + SYSTEM_SIZE + SYSTEM_SIZE / 8);
    uint8_t *code = file + PAGE, *bits = code + SYSTEM_SIZE;
    put_text(file, "vers 2.2");
    code[0] = code[3] = code[CCP_SIZE + 6] = JUMP;
    code[6] = 127;
    code[CCP_SIZE + 8] = CCP_SIZE / PAGE;
    bits[0] = 0x24;
    bits[(CCP_SIZE + 8) / 8] = 0x80;
}

static uint8_t *add_relocatable(struct buffer *seed, uint16_t size) {
    uint8_t *file = add_file(seed, PAGE + size + size / 8);
    file[2] = size / PAGE;
    return file + PAGE;
}

static void add_cpm3(struct buffer *seed) {
    put_text(add_relocatable(seed, 0x2e00), "CP/M Error On");
    uint8_t *resident = add_relocatable(seed, 0x600);
    resident[6] = JUMP;
    resident[0x5a1] = 0x31;
    uint8_t *ccp = add_file(seed, 2 * PAGE);
    ccp[0] = JUMP;
    put_text(ccp + 16, "LOADER PROFILE.SUB");
}

static void make_own_system_seeds(struct archive *seeds) {
    for (uint8_t machine = 0; machine_types[machine]; machine++) {
        for (enum cpm_version version = CPM_2; version <= CPM_3; version++) {
            struct buffer seed = {0};
            buffer_append_u8(&seed, machine);
            (version == CPM_2 ? add_movcpm : add_cpm3)(&seed);
            add_seed(seeds, &seed);
        }
    }
}

const struct target own_system_targets[] = {
    {"own-system", make_own_system_seeds, run_own_system, 100},
    {0},
};
