/* A seat of an exported room, with its belongings. A script changes the members before they are zipped. */
#include <stdlib.h>

#include "core/machines/machine_disks.h"
#include "core/machines/stock.h"
#include "server/rooms/room_file.h"
#include "tests/fuzz/fields.h"
#include "tests/fuzz/samples.h"
#include "tests/support/disks.h"

enum { MOST_CHANGES = 3, UNPACKED_LIMIT = 16 << 20 };

static struct checkpoint *sample_checkpoint(const struct stock *stock) {
    struct machine_config config;
    REQUIRE(machine_config_init(&config, "ct80", &(struct failure){0}));
    struct machine *machine = machine_create(&config, stock);
    machine_insert_disk(machine, 0, odd_disk());
    struct checkpoint *checkpoint = allocate(sizeof *checkpoint);
    machine_freeze(machine, &checkpoint->machine);
    machine_destroy(machine);
    return checkpoint;
}

static void make_original(struct archive *members, const struct stock *stock) {
    struct checkpoint *checkpoint = sample_checkpoint(stock);
    struct belongings *belongings = allocate(sizeof *belongings);
    belongings->snapshots.count = belongings->sources.count = belongings->results.count = 1;
    checkpoint_pack(checkpoint, NULL, &belongings->snapshots.items[0].parcel);
    struct room_file file = {0};
    struct buffer zip = {0};
    room_file_begin(&file, bytes_of_text("{}"), &zip);
    room_file_add_seat(&file, checkpoint, belongings);
    room_file_end(&file);
    REQUIRE(archive_read_zip(members, buffer_bytes(&zip), UNPACKED_LIMIT, &(struct failure){0}));
    buffer_free(&zip);
    room_file_free(&file);
    belongings_free(belongings);
    free(belongings);
    checkpoint_destroy(checkpoint);
}

static struct buffer zip_with_changes(const struct archive *original, struct reader *script,
                                      unsigned changes) {
    struct archive members = {0};
    for (size_t i = 0; i < original->count; i++) {
        archive_add(&members, original->members[i].name, buffer_bytes(&original->members[i].content));
        members.members[i].is_packed = true;
    }
    struct buffer *contents = &archive_find(&members, "contents")->content;
    for (; changes > 0; changes--) {
        if (reader_u8(script) % 2) {
            fields_change(&archive_find(&members, "kept")->content, script, NULL);
        } else {
            size_t place = reader_u32(script) % contents->size;
            contents->data[place] = reader_u8(script);
        }
    }
    struct buffer zip = {0};
    struct zip_writer writer = {.output = &zip};
    zip_writer_add_all(&writer, &members);
    zip_writer_end(&writer);
    archive_free(&members);
    return zip;
}

static void run_room_file(struct bytes input) {
    static struct archive original;
    static struct stock *stock;
    if (!stock) {
        stock = stock_create();
        make_original(&original, stock);
    }
    struct reader script = {.rest = input};
    unsigned changes = reader_u8(&script) % (MOST_CHANGES + 1);
    struct buffer zip = zip_with_changes(&original, &script, changes);
    struct room_file file = {0};
    struct belongings *belongings = allocate(sizeof *belongings);
    struct failure failure = {0};
    struct checkpoint *seat =
        room_file_open(&file, buffer_bytes(&zip), UNPACKED_LIMIT, &(struct bytes){0}, &failure)
            ? room_file_take_seat(&file, belongings, stock, &failure)
            : NULL;
    REQUIRE(seat || (changes > 0 && failure.message[0] != '\0'));
    checkpoint_destroy(seat);
    belongings_free(belongings);
    free(belongings);
    room_file_free(&file);
    buffer_free(&zip);
}

static void make_scripts(struct archive *seeds) {
    add_random_seeds(seeds, 100, 32);
}

const struct target room_file_targets[] = {
    {"room-file", make_scripts, run_room_file, 150},
    {0},
};
