/* `lab80 disk`: disk images and the files on them, without a machine. */
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "core/media/cpm_files.h"
#include "core/media/disk_capture.h"
#include "core/media/diskdefs.h"
#include "server/cli/command.h"
#include "server/host/files.h"
#include "server/host/image_file.h"
#include "server/host/local_time.h"
#include "server/host/text_encoding.h"

struct job {
    const char *image;
    char **operands; /* After the image; NULL ends them. */
    struct format_choice choice;
    const char *diskdefs_path, *type_name, *label, *new_name;
    struct cpm_import import;
    bool has_user, may_replace;

    struct diskdefs diskdefs;
    const struct disk_format *stated;
    struct disk_image opened;
    struct cpm_volume volume;
    bool is_rehearsal; /* `get` writes nothing yet. */
    bool is_rehearsed; /* Its notes have been printed. */
    struct failure failure;
    bool is_wrong_call;
};

static void print_help(void) {
    puts(
        "Usage: lab80 disk new IMAGE\n"
        "       lab80 disk ls IMAGE\n"
        "       lab80 disk put IMAGE FILE...\n"
        "       lab80 disk get IMAGE NAME [FILE or FOLDER]\n"
        "       lab80 disk rm IMAGE NAME...\n"
        "       lab80 disk convert IMAGE NEW_IMAGE\n\n"
        "Reads raw, IMD, EDSK, HFE, DMK, TD0, CopyQM and AnaDisk images, also zipped or gzipped, whatever\n"
        "they are called. Writes IMD (.imd), EDSK (.dsk), HFE (.hfe) and raw (.img). What fails leaves the\n"
        "image as it was.\n"
        "A NAME may contain * and ?, and start with a user area, as in 3:*.BAS. Otherwise it is in area 0.\n"
        "The FILE - is standard "
        "output.\n\n"
        "  --format FORMAT    of a new disk (the first below), or of an image whose format cannot be proven\n"
        "  --diskdefs FILE    more formats, in the notation of cpmtools\n"
        "  --type TYPE        imd, edsk, hfe or raw, if the new image's ending does not say it\n"
        "  --label TEXT       the comment of a new IMD image\n"
        "  --mode MODE        binary (the default), text, or auto for whatever is text\n"
        "  --text             the same as --mode text\n"
        "  --charset CHARSET  of text on the disk; by default ascii for source code, and german for the "
        "rest\n"
        "  --encoding NAME    of the text that is put, such as windows-1252; by default UTF-8\n"
        "  --user NUMBER      the user area, from 0 to 15\n"
        "  --as NAME          put the file under another name\n"
        "  --unzip            put the files inside an archive: zip, LBR, ARC, squeezed and others\n"
        "  --replace          overwrite what exists\n\n"
        "Formats:");
    for (const struct disk_format *format = disk_formats; format->name; format++) {
        if (format->source != FORMAT_OWN && format[-1].source == FORMAT_OWN) {
            puts("\nFormats of other systems:");
        }
        printf("  %-18s %s\n", format->name, format->title);
    }
}

static bool blame_image(struct job *job) {
    return failure_prefix(&job->failure, "%s", job->image);
}

static bool choose_formats(struct job *job) {
    struct buffer text = {0};
    const char *path = job->diskdefs_path;
    bool is_good =
        !path || (file_read(path, DISKDEFS_MAX_SIZE, &text, &job->failure) &&
                  (diskdefs_read(&job->diskdefs, buffer_bytes(&text), job->choice.stated, &job->failure) ||
                   failure_prefix(&job->failure, "%s", path)));
    buffer_free(&text);
    job->choice.added = job->diskdefs.formats;
    if (is_good && job->choice.stated) {
        job->stated = disk_format_stated(&job->choice, &job->failure);
        job->is_wrong_call = !job->stated;
    }
    return is_good && !job->is_wrong_call;
}

static bool open_volume(struct job *job) {
    return image_file_open(&job->opened, job->image, &job->choice, &job->failure) &&
           (disk_image_volume(&job->opened, &job->volume, &job->failure) || blame_image(job));
}

static bool may_write(struct job *job, const char *path) {
    return job->may_replace || access(path, F_OK) != 0 ||
           failure_set(&job->failure, FAILURE_CONFLICT, "%s exists; --replace overwrites it", path);
}

static bool write_new_image(struct job *job, const char *path) {
    struct disk_image_origin origin = {.comment =
                                           job->label ? (struct buffer){0} : job->opened.origin.comment};
    job->is_wrong_call = !image_file_type(&origin.type, path, job->type_name, &job->failure);
    if (job->is_wrong_call || !may_write(job, path)) {
        return false;
    }
    const struct disk_format *format = job->opened.proof.format;
    if (origin.type == DISK_IMAGE_RAW && !job->opened.disk && format && !disk_format_is_floppy(format)) {
        return file_write(path, buffer_bytes(&job->opened.raw), &job->failure);
    }
    struct floppy_disk *disk = disk_image_floppy(&job->opened, &job->failure);
    if (disk && job->stated && !disk_is_hard(disk)) {
        capture_tidy(disk, format);
    }
    if (disk && job->label) {
        floppy_disk_set_label(disk, job->label);
    }
    bool is_done = disk ? image_file_write(path, disk, &origin, &job->failure) : blame_image(job);
    floppy_disk_destroy(disk);
    return is_done;
}

static bool make_new(struct job *job) {
    const struct disk_format *format = job->stated ? job->stated : disk_formats;
    if (format->is_fat8) {
        return failure_set(&job->failure, FAILURE_INVALID, "disks of the format %s can only be read",
                           format->name);
    }
    disk_image_create(&job->opened, format);
    return write_new_image(job, job->image);
}

static bool convert(struct job *job) {
    return image_file_open(&job->opened, job->image, &job->choice, &job->failure) &&
           write_new_image(job, job->operands[0]);
}

/* Ends the line. */
static void print_stamps(const struct cpm_file *file) {
    for (enum cpm_stamp stamp = 0; stamp < CPM_STAMP_COUNT; stamp++) {
        if (file->stamps[stamp] > 0) {
            char time[LOCAL_MINUTE_SIZE];
            local_minute_text(file->stamps[stamp], time);
            printf("  %s %s", cpm_stamp_names[stamp], time);
        }
    }
    putchar('\n');
}

static bool list(struct job *job) {
    struct cpm_listing listing;
    if (!open_volume(job)) {
        return false;
    }
    if (!cpm_volume_list(&job->volume, &listing, &job->failure)) {
        return blame_image(job);
    }
    unsigned count = 0;
    for (const struct cpm_file *file = listing.files; file < listing.files + listing.count; file++) {
        if (!job->has_user || file->name.user == job->import.user) {
            char name[CPM_NAME_TEXT_SIZE];
            cpm_name_text(&file->name, name);
            printf("%-15s %7u%s%s", name, file->size, file->is_read_only ? "  read-only" : "",
                   file->is_system ? "  system" : "");
            print_stamps(file);
            count++;
        }
    }
    printf("%u file%s, %u of %u KB free, format %s\n", count, count == 1 ? "" : "s",
           listing.free_bytes / 1024, listing.capacity / 1024, job->volume.format->name);
    return true;
}

static bool put(struct job *job) {
    if (job->new_name && job->operands[1]) {
        job->is_wrong_call = true;
        return failure_set(&job->failure, FAILURE_INVALID, "--as names one file, not several");
    }
    struct archive files = {0};
    bool is_done = open_volume(job);
    job->volume.now = local_seconds();
    for (char **path = job->operands; is_done && *path; path++) {
        struct buffer content = {0};
        is_done = file_read(*path, CPM_FILES_MAX_SIZE, &content, &job->failure) &&
                  cpm_files_add(&files, job->new_name ? job->new_name : path_base_name(*path),
                                buffer_bytes(&content), job->import, &job->failure);
        buffer_free(&content);
    }
    is_done = is_done &&
              (cpm_files_put(&job->volume, &files, job->may_replace, &job->failure) || blame_image(job)) &&
              image_file_save(&job->opened, job->image, &job->failure);
    archive_free(&files);
    return is_done;
}

/* `ls` shows all user areas, so a pattern that names none may seem to mean all of them. */
static void tell_of_other_areas(const struct job *job, const struct cpm_listing *listing, const char *name) {
    if (job->has_user || strchr(name, ':')) {
        return;
    }
    struct buffer pattern = {0};
    for (unsigned user = 1; user <= CPM_LAST_USER; user++) {
        unsigned count = 0;
        pattern.size = 0;
        cpm_name_in_area(name, user, &pattern);
        for (unsigned i = 0; i < listing->count; i++) {
            count += cpm_name_fits_pattern(&listing->files[i].name, buffer_text(&pattern));
        }
        if (count > 0) {
            fprintf(stderr, "lab80: '%s' means user area 0, and leaves out %u file%s of area %u; say '%s'\n",
                    name, count, count == 1 ? "" : "s", user, buffer_text(&pattern));
        }
    }
    buffer_free(&pattern);
}

/* Calls `act` for each file that the name stands for. Only wildcards need a sound directory. */
static bool for_each_match(struct job *job, const char *name,
                           bool (*act)(struct job *job, const char *name)) {
    struct buffer full_name = {0};
    const char *pattern = cpm_name_in_area(name, job->import.user, &full_name);
    struct cpm_listing listing;
    bool is_done = false;
    if (!strpbrk(pattern, "*?")) {
        is_done = act(job, pattern);
    } else if (cpm_volume_list(&job->volume, &listing, &job->failure) || blame_image(job)) {
        if (!job->is_rehearsed) {
            tell_of_other_areas(job, &listing, name);
        }
        failure_set(&job->failure, FAILURE_NOT_FOUND, "%s: no file matches %s", job->image, pattern);
        for (unsigned i = 0; i < listing.count; i++) {
            char text[CPM_NAME_TEXT_SIZE];
            cpm_name_text(&listing.files[i].name, text);
            if (cpm_name_fits_pattern(&listing.files[i].name, pattern)) {
                is_done = act(job, text);
                if (!is_done) {
                    break;
                }
            }
        }
    }
    buffer_free(&full_name);
    return is_done;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool get_one(struct job *job, const char *name) {
    const char *target = job->operands[1] ? job->operands[1] : ".";
    struct buffer path = {0}, content = {0};
    buffer_append_text(&path, target);
    if (is_folder(target)) {
        buffer_printf(&path, "/%s", path_base_name(cpm_name_without_area(name)));
    }
    const char *file = buffer_text(&path);
    bool is_done = (cpm_files_get(&job->volume, name, job->import.conversion, &content, &job->failure) ||
                    blame_image(job)) &&
                   (!paths_are_same_file(file, job->image) ||
                    failure_set(&job->failure, FAILURE_CONFLICT, "%s is the image itself", file)) &&
                   (job->is_rehearsal ? !is_folder(target) || may_write(job, file)
                                      : file_write(file, buffer_bytes(&content), &job->failure));
    buffer_free(&path);
    buffer_free(&content);
    return is_done;
}

static bool get(struct job *job) {
    if (strpbrk(job->operands[0], "*?") && job->operands[1] && !is_folder(job->operands[1])) {
        return failure_set(&job->failure, FAILURE_INVALID, "%s is no folder, and a pattern needs one",
                           job->operands[1]);
    }
    job->is_rehearsal = true;
    bool can_be_done = open_volume(job) && for_each_match(job, job->operands[0], get_one);
    job->is_rehearsal = false;
    job->is_rehearsed = true;
    return can_be_done && for_each_match(job, job->operands[0], get_one);
}

static bool remove_one(struct job *job, const char *name) {
    return cpm_volume_delete(&job->volume, name, &job->failure) || blame_image(job);
}

static bool remove_files(struct job *job) {
    bool is_done = open_volume(job);
    for (char **name = job->operands; is_done && *name; name++) {
        is_done = for_each_match(job, *name, remove_one);
    }
    return is_done && image_file_save(&job->opened, job->image, &job->failure);
}

static const struct action {
    const char *name, *operands;
    int least, most;     /* Operands after the image. */
    const char *options; /* By their letters in `options`; --diskdefs applies to all. */
    bool (*run)(struct job *job);
    bool changes_image;
} actions[] = {
    {"new", "IMAGE", 0, 0, "fylr", make_new, true},
    {"ls", "IMAGE", 0, 0, "fu", list, false},
    {"put", "IMAGE FILE...", 1, INT_MAX, "fmtceuazr", put, true},
    {"get", "IMAGE NAME [FILE or FOLDER]", 1, 2, "fmtcur", get, false},
    {"rm", "IMAGE NAME...", 1, INT_MAX, "fu", remove_files, true},
    {"convert", "IMAGE NEW_IMAGE", 1, 1, "fylr", convert, false},
};

static const struct option options[] = {
    {"format", required_argument, NULL, 'f'},
    {"diskdefs", required_argument, NULL, 'd'},
    {"type", required_argument, NULL, 'y'},
    {"label", required_argument, NULL, 'l'},
    {"mode", required_argument, NULL, 'm'},
    {"text", no_argument, NULL, 't'},
    {"charset", required_argument, NULL, 'c'},
    {"encoding", required_argument, NULL, 'e'},
    {"user", required_argument, NULL, 'u'},
    {"as", required_argument, NULL, 'a'},
    {"unzip", no_argument, NULL, 'z'},
    {"replace", no_argument, NULL, 'r'},
    {0},
};

static bool take_option(struct job *job, int letter) {
    switch (letter) {
    case 'f': job->choice.stated = optarg; break;
    case 'd': job->diskdefs_path = optarg; break;
    case 'm': return conversion_parse(&job->import.conversion, optarg, NULL, &job->failure);
    case 'c': return conversion_parse(&job->import.conversion, NULL, optarg, &job->failure);
    case 'e': job->import.conversion.encoding = optarg; return text_check_encoding(optarg, &job->failure);
    case 'u': job->has_user = true; return cpm_user_parse(&job->import.user, optarg, &job->failure);
    case 't': job->import.conversion.mode = CONVERT_TEXT; break;
    case 'y': job->type_name = optarg; break;
    case 'l': job->label = optarg; break;
    case 'a': job->new_name = optarg; break;
    case 'z': job->import.unpacks = true; break;
    default: job->may_replace = true; break;
    }
    return true;
}

/* argv[0] is the action's name. */
static enum exit_status run_action(const struct action *action, int argc, char **argv) {
    struct job job = {.import.conversion = {.origin = CHARSET_OF_ENDING, .decode = text_decode}};
    for (int letter, index = 0; (letter = getopt_long(argc, argv, ":", options, &index)) != -1;) {
        if (letter == ':' || letter == '?') {
            return command_misused("disk", letter == ':' ? "%s needs a value" : "unknown option '%s'",
                                   argv[optind - 1]);
        }
        if (letter != 'd' && !strchr(action->options, letter)) {
            return command_misused("disk", "--%s does not apply to %s", options[index].name, action->name);
        }
        if (!take_option(&job, letter)) {
            return command_misused("disk", "%s", job.failure.message);
        }
    }
    int count = argc - optind - 1;
    if (count < action->least || count > action->most) {
        return command_misused("disk", "%s needs %s", action->name, action->operands);
    }
    job.image = argv[optind];
    job.operands = argv + optind + 1;
    int lock = action->changes_image ? file_lock(job.image) : -1;
    bool is_done = choose_formats(&job) && action->run(&job);
    file_unlock(lock);
    disk_image_close(&job.opened);
    diskdefs_free(&job.diskdefs);
    if (is_done) {
        return EXIT_DONE;
    }
    return job.is_wrong_call ? command_misused("disk", "%s", job.failure.message)
                             : command_failed(&job.failure);
}

static enum exit_status run_disk(int argc, char **argv) {
    for (size_t i = 0; argc > 1 && i < COUNT_OF(actions); i++) {
        if (strcmp(argv[1], actions[i].name) == 0) {
            return run_action(&actions[i], argc - 1, argv + 1);
        }
    }
    return command_misused("disk", "choose new, ls, put, get, rm or convert");
}

const struct command disk_command = {
    .name = "disk",
    .summary = "make and convert disk images, and copy files to and from them",
    .print_help = print_help,
    .run = run_disk,
    .text_options = (const char *const[]){"--label", "--as", NULL},
};
