/* Disk images, the archives that they come in, and the CP/M file system on them. */
#define ZLIB_CONST
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/media/cpm_files.h"
#include "core/media/disk_image.h"
#include "core/media/diskdefs.h"
#include "core/media/zip_writer.h"
#include "tests/fuzz/target.h"
#include "tests/support/disks.h"

enum { ARCHIVE_LIMIT = 1 << 20, ENTRY_SIZE = 32, SEED_ENTRIES = 8 };

static void use_volume(struct cpm_volume *volume) {
    struct failure failure;
    struct cpm_listing *listing = allocate(sizeof *listing);
    if (cpm_volume_list(volume, listing, &failure)) {
        REQUIRE(listing->free_bytes <= listing->capacity);
        struct archive files = {0};
        cpm_files_get_all(volume, (struct conversion){.mode = CONVERT_IF_TEXT, .set.national = ISO646_GERMAN},
                          "", &files, &failure);
        archive_free(&files);
        struct buffer written = {0}, read = {0};
        append_random(&written, 20 * CPM_RECORD_SIZE, 1);
        if (cpm_volume_put(volume, "NEW.BIN", buffer_bytes(&written), true, &failure)) {
            REQUIRE(cpm_volume_get(volume, "NEW.BIN", &read, &failure));
            REQUIRE(bytes_equal(buffer_bytes(&written), buffer_bytes(&read)));
        }
        if (listing->count > 0) {
            char name[CPM_NAME_TEXT_SIZE];
            cpm_name_text(&listing->files[0].name, name);
            REQUIRE(cpm_name_matches(&listing->files[0].name, name));
            cpm_volume_delete(volume, name, &failure);
        }
        buffer_free(&written);
        buffer_free(&read);
    }
    free(listing);
}

static void use_files(struct floppy_disk *disk) {
    struct cpm_volume volume;
    struct failure failure;
    if (cpm_volume_open(&volume, disk, &failure)) {
        use_volume(&volume);
    }
}

void require_saving_loses_nothing(const struct floppy_disk *disk) {
    struct buffer saved = {0};
    struct failure failure;
    struct state state = state_saver(&saved);
    floppy_disk_save(disk, &state);
    state = state_loader(buffer_bytes(&saved), &failure);
    struct floppy_disk *loaded = floppy_disk_load(&state);
    REQUIRE(loaded && floppy_disk_equal(disk, loaded));
    floppy_disk_destroy(loaded);
    buffer_free(&saved);
}

static void run_image(struct bytes input) {
    struct failure failure;
    struct floppy_disk *disk =
        disk_image_read(input, (const char *const[]){"alphatronic-pc", "ibm-3740", NULL}, &failure);
    if (!disk) {
        return;
    }
    require_saving_loses_nothing(disk);
    for (enum disk_image_type type = DISK_IMAGE_IMD; type <= DISK_IMAGE_RAW; type++) {
        struct buffer file = {0};
        if (disk_image_write(disk, type, &file, &failure) && type != DISK_IMAGE_RAW) {
            struct floppy_disk *again = disk_image_read(buffer_bytes(&file), NULL, &failure);
            REQUIRE(again);
            floppy_disk_destroy(again);
        }
        buffer_free(&file);
    }
    use_files(disk);
    floppy_disk_destroy(disk);
}

static struct buffer image_of(struct floppy_disk *disk, enum disk_image_type type) {
    struct buffer file = {0};
    struct failure failure;
    REQUIRE(disk_image_write(disk, type, &file, &failure));
    floppy_disk_destroy(disk);
    return file;
}

static void add_image_seed(struct archive *seeds, struct floppy_disk *disk, enum disk_image_type type) {
    struct buffer file = image_of(disk, type);
    add_seed(seeds, &file);
}

static void make_imd_seeds(struct archive *seeds) {
    add_image_seed(seeds, odd_disk(), DISK_IMAGE_IMD);
    for (const struct disk_format *format = disk_formats; disk_format_is_floppy(format); format++) {
        add_image_seed(seeds, blank_disk(format->name), DISK_IMAGE_IMD);
    }
}

static void make_edsk_seeds(struct archive *seeds) {
    struct buffer file = image_of(odd_disk(), DISK_IMAGE_EDSK);
    archive_add(seeds, "", buffer_bytes(&file));
    /* The older kind has another signature, and one size for all tracks. */
    enum { SIGNATURE_SIZE = 8, CYLINDERS = 0x30, SIDES = 0x31, TRACK_PAGES = 0x33, FIRST_TRACK_PAGES = 0x34 };
    for (size_t i = 0; i < SIGNATURE_SIZE; i++) {
        file.data[i] = "MV - CPC"[i];
    }
    file.data[CYLINDERS] = file.data[SIDES] = 1;
    file.data[TRACK_PAGES] = file.data[FIRST_TRACK_PAGES];
    add_seed(seeds, &file);
}

/* A raw image is known by its size, so the input gives that, and what is repeated to fill it. */
static void run_raw(struct bytes input) {
    struct reader reader = {.rest = input};
    size_t size = (size_t)reader_u16(&reader) % 0x2400 * CPM_RECORD_SIZE;
    struct buffer file = {0};
    while (reader.rest.size > 0 && file.size < size) {
        buffer_append(&file, reader.rest.data, MIN(reader.rest.size, size - file.size));
    }
    run_image(buffer_bytes(&file));
    buffer_free(&file);
}

static void make_raw_seeds(struct archive *seeds) {
    for (const struct disk_format *format = disk_formats; disk_format_is_floppy(format); format++) {
        struct buffer seed = {0};
        buffer_append_u16(&seed, disk_format_size(format) / CPM_RECORD_SIZE);
        buffer_fill(&seed, FLOPPY_FILLER, ENTRY_SIZE);
        add_seed(seeds, &seed);
    }
}

enum { TD0_CHECKED_SIZE = 10 };

static uint16_t td0_checksum(const uint8_t *data, size_t size) {
    uint16_t crc = 0;
    for (size_t bit = 0; bit < size * 8; bit++) {
        crc = crc << 1 ^ ((crc >> 15 ^ data[bit / 8] >> (7 - bit % 8)) & 1 ? 0xa097 : 0);
    }
    return crc;
}

/* The input lacks the header's checksum, without which no Teledisk file is recognised. */
static void run_td0(struct bytes input) {
    if (input.size >= TD0_CHECKED_SIZE) {
        struct buffer file = {0};
        buffer_append(&file, input.data, TD0_CHECKED_SIZE);
        buffer_append_u16(&file, td0_checksum(input.data, TD0_CHECKED_SIZE));
        buffer_append(&file, input.data + TD0_CHECKED_SIZE, input.size - TD0_CHECKED_SIZE);
        uint8_t *exact = duplicate(file.data, file.size);
        run_image((struct bytes){exact, file.size});
        free(exact);
        buffer_free(&file);
    }
}

static void make_td0_seeds(struct archive *seeds) {
    /* Two sectors of zeros, whose checksum is 0: one as a run of words, and one as a block. */
    static const char plain[] = "TD\0\0\x15\0\1\x80\0\1"
                                "\0\0\2\0\0\0\0\0\0\0hi"
                                "\2\0\0\0"
                                "\0\0\1\0\0\0\5\0\1\x40\0\0\0"
                                "\0\0\2\0\0\0\5\0\2\1\x40\0\0\xff";
    archive_add(seeds, "", (struct bytes){(const uint8_t *)plain, sizeof plain - 1});
    struct buffer packed = {0};
    buffer_append(&packed, "td\0\0\x15\0\1\0\0\1", TD0_CHECKED_SIZE);
    append_random(&packed, 2000, 1);
    add_seed(seeds, &packed);
    buffer_append(&packed,
                  "td\0\0\x0f\0\1\0\0\1"
                  "\x0c\0\0\0\0\0\xf1\x0f",
                  TD0_CHECKED_SIZE + 8);
    add_seed(seeds, &packed);
}

/* Two short tracks, since a whole turn would leave few of the changes where they matter. */
static void make_hfe_seeds(struct archive *seeds) {
    enum { CYLINDERS = 9, TABLE = 512, TRACK_SIZE = 6144, FIRST_CYLINDER_BLOCKS = 49 };
    struct buffer file = image_of(odd_disk(), DISK_IMAGE_HFE);
    file.data[CYLINDERS] = 2;
    memmove(file.data + 2 * TABLE + TRACK_SIZE, file.data + (2 + FIRST_CYLINDER_BLOCKS) * TABLE, TRACK_SIZE);
    memcpy(file.data + TABLE,
           (uint8_t[]){2, 0, 0, TRACK_SIZE >> 8, 2 + TRACK_SIZE / TABLE, 0, 0, TRACK_SIZE >> 8}, 8);
    file.size = 2 * TABLE + 2 * TRACK_SIZE;
    archive_add(seeds, "", buffer_bytes(&file));
    memcpy(file.data, (uint8_t[]){'H', 'X', 'C', 'H', 'F', 'E', 'V', '3'}, 8);
    add_seed(seeds, &file);
}

static void add_literal(struct buffer *seed, const char *literal, size_t size, size_t padded_size) {
    buffer_append(seed, literal, size);
    buffer_fill(seed, 0, padded_size - size);
}

#define ADD_PADDED(seed, literal, padded_size) add_literal(seed, literal, sizeof(literal) - 1, padded_size)

static void make_dmk_seeds(struct archive *seeds) {
    struct buffer seed = {0};
    ADD_PADDED(&seed, "\0\1\0\x08\x10", 16);
    ADD_PADDED(&seed, "\x80\x80", 128);
    ADD_PADDED(&seed, "\xfe\0\0\1\2\xca\x6f\x4e\x4e\xa1\xa1\xa1\xfb data", 0x800 - 128);
    add_seed(seeds, &seed);
}

static void make_anadisk_seeds(struct archive *seeds) {
    struct buffer seed = {0};
    for (uint8_t i = 0; i < 6; i++) {
        buffer_append(&seed, (uint8_t[]){i / 3, 0, i / 3, 0, 1 + i % 3, 0, 128, 0}, 8);
        append_random(&seed, 128, i);
    }
    add_seed(seeds, &seed);
}

enum { COPYQM_HEADER_SIZE = 133 };

/* The header's last byte is set so that its sum is right. */
static void run_copyqm(struct bytes input) {
    if (input.size >= COPYQM_HEADER_SIZE) {
        uint8_t *file = duplicate(input.data, input.size), sum = 0;
        for (size_t i = 0; i < COPYQM_HEADER_SIZE - 1; i++) {
            sum += file[i];
        }
        file[COPYQM_HEADER_SIZE - 1] = -sum;
        run_image((struct bytes){file, input.size});
        free(file);
    }
}

static void make_copyqm_seeds(struct archive *seeds) {
    struct buffer seed = {0};
    ADD_PADDED(&seed, "CQ\x14\0\1", 0x10);
    ADD_PADDED(&seed, "\2\0\1", 0x5a - 0x10);
    ADD_PADDED(&seed, "\2\3", COPYQM_HEADER_SIZE - 0x5a);
    ADD_PADDED(&seed, "\4\0data\x04\xfc\xe5", 9);
    add_seed(seeds, &seed);
}

static void run_diskdefs(struct bytes input) {
    struct diskdefs diskdefs = {0};
    struct failure failure;
    bool is_good = diskdefs_read(&diskdefs, input, NULL, &failure);
    for (size_t i = 0; is_good && i < MIN(diskdefs.count, 3); i++) {
        struct disk_image image;
        struct cpm_volume volume;
        disk_image_create(&image, &diskdefs.formats[i]);
        REQUIRE(disk_image_volume(&image, &volume, &failure));
        use_volume(&volume);
        disk_prove((struct disk_medium){.raw = &image.raw},
                   &(struct format_choice){.added = diskdefs.formats}, &failure);
        floppy_disk_destroy(disk_image_floppy(&image, &failure));
        disk_image_close(&image);
    }
    diskdefs_free(&diskdefs);
}

static void make_diskdefs_seeds(struct archive *seeds) {
    add_text_seed(
        seeds,
        "diskdef a\nseclen 128\ntracks 8\nsectrk 26\nblocksize 1024\nmaxdir 64\nskew 6\nboottrk 2\nend\n");
    add_text_seed(
        seeds, "diskdef b\nseclen 512\ntracks 10\nsectrk 4\nblocksize 2048\nmaxdir 48\ndirblks 2\nbootsec 3\n"
               "skewtab 0,2,1,3\nsides outback\nlogicalextents 1\noffset 1trk\nend # comment\n");
}

/* The input is the directory's first sector, and then the FAT. */
static void run_fat8(struct bytes input) {
    enum { SECTOR = 256, SYSTEM_TRACK = 20 * 16 * SECTOR, FAT = 13 };
    struct failure failure;
    struct buffer raw = {0};
    buffer_fill(&raw, 0xff, SYSTEM_TRACK + 16 * SECTOR);
    struct reader reader = {.rest = input};
    sector_data_take(&reader, raw.data + SYSTEM_TRACK, SECTOR);
    for (size_t copy = FAT; copy < 16; copy++) {
        sector_data_take(&(struct reader){.rest = reader.rest}, raw.data + SYSTEM_TRACK + copy * SECTOR,
                         MIN(reader.rest.size, SECTOR));
    }
    use_volume(&(struct cpm_volume){.raw = &raw, .format = disk_format_find("disk-basic-160", &failure)});
    buffer_free(&raw);
}

static void make_fat8_seeds(struct archive *seeds) {
    struct buffer seed = {0};
    ADD_PADDED(&seed, "ONE      \x80\1\xff\xff\xff\xff\xffTWO      \0\3\xff\xff\xff\xff\xff\xff", 256);
    ADD_PADDED(&seed, "\xfe\2\xc3\xc0\xff", 5);
    add_seed(seeds, &seed);
}

static void run_archive(struct bytes input) {
    struct failure failure;
    struct archive files = {0};
    if (archive_is_zip(input) && archive_read_zip(&files, input, ARCHIVE_LIMIT, &failure)) {
        for (size_t i = 0; i < files.count; i++) {
            REQUIRE(utf8_is_valid(bytes_of_text(archive_member_base_name(&files.members[i]))));
        }
    }
    archive_free(&files);
    cpm_files_add(&files, "a.zip", input,
                  (struct cpm_import){.conversion.mode = CONVERT_IF_TEXT, .unpacks = true}, &failure);
    archive_free(&files);
    run_image(input);
}

static void make_archive_seeds(struct archive *seeds) {
    struct buffer image = image_of(odd_disk(), DISK_IMAGE_IMD), file = {0};
    struct archive files = {0};
    struct failure failure;
    archive_add(&files, "disks/odd.imd", buffer_bytes(&image));
    archive_add(&files, "user3/read.txt", bytes_of_text("Grüße\n"));
    REQUIRE(archive_write_zip(&files, 0, &file, &failure));
    add_seed(seeds, &file);

    enum { GZIP_WINDOW = 16 + MAX_WBITS };
    z_stream stream = {.next_in = image.data, .avail_in = image.size, .avail_out = 2 * image.size};
    stream.next_out = buffer_extend(&file, stream.avail_out);
    REQUIRE(deflateInit2(&stream, 1, Z_DEFLATED, GZIP_WINDOW, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
    file.size = stream.total_out;
    deflateEnd(&stream);
    add_seed(seeds, &file);
    archive_free(&files);
    buffer_free(&image);
}

/* The first byte chooses the format, and the rest is the start of the directory. */
static void run_directory(struct bytes input) {
    struct reader reader = {.rest = input};
    const struct disk_format *format = disk_formats;
    for (unsigned left = reader_u8(&reader); left > 0; left--) {
        format = format[1].name ? format + 1 : disk_formats;
    }
    if (!disk_format_is_floppy(format)) {
        return;
    }
    struct buffer raw = {0};
    buffer_fill(&raw, FLOPPY_FILLER, disk_format_system_size(format));
    buffer_append(&raw, reader.rest.data, reader.rest.size);
    struct floppy_disk *disk = disk_format_create(format, buffer_bytes(&raw));
    use_files(disk);
    disk->format = NULL;
    use_files(disk);
    floppy_disk_destroy(disk);
    buffer_free(&raw);
}

static void make_directory_seeds(struct archive *seeds) {
    for (unsigned format = 0; disk_formats[format].name; format++) {
        struct buffer seed = {0};
        buffer_append_u8(&seed, format);
        for (unsigned i = 0; i < SEED_ENTRIES; i++) {
            buffer_printf(&seed, "%cFILE%u   TXT", i / 6, i / 2);
            buffer_append(&seed, (uint8_t[]){i % 2, 0, 0, 8, 10 + i}, 5);
            buffer_fill(&seed, 0, 15);
        }
        add_seed(seeds, &seed);
    }
}

const struct target disk_targets[] = {
    {"imd", make_imd_seeds, run_image, 2000},
    {"edsk", make_edsk_seeds, run_image, 5000},
    {"td0", make_td0_seeds, run_td0, 2000},
    {"hfe", make_hfe_seeds, run_image, 300},
    {"dmk", make_dmk_seeds, run_image, 2000},
    {"anadisk", make_anadisk_seeds, run_image, 2000},
    {"copyqm", make_copyqm_seeds, run_copyqm, 2000},
    {"diskdefs", make_diskdefs_seeds, run_diskdefs, 1000},
    {"fat8", make_fat8_seeds, run_fat8, 1000},
    {"raw", make_raw_seeds, run_raw, 100},
    {"archive", make_archive_seeds, run_archive, 5000},
    {"cpm-directory", make_directory_seeds, run_directory, 2000},
    {0},
};
