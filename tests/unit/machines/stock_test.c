#include <inttypes.h>

#include "core/base/embedded.h"
#include "core/machines/stock.h"
#include "core/media/floppy_disk.h"
#include "tests/support/unit.h"

TEST(later_releases_will_know_each_stock_disk) {
    struct stock *stock = stock_create();
    unsigned disks = 0, unknown = 0;
    for (const struct embedded_file *file = firmware_files; file->name; file++) {
        const struct floppy_disk *disk = stock_disk(stock, file->name);
        disks += disk != NULL;
        if (disk && !stock_has_had(file->name, disk)) {
            print_error("add to core/machines/stock_history.c: {\"%s\", 0x%016" PRIx64 "},\n", file->name,
                        stock_fingerprint(disk));
            unknown++;
        }
    }
    stock_destroy(stock);
    assert_true(disks > 0);
    assert_int_equal(unknown, 0);
}

TEST(any_change_makes_a_disk_the_users) {
    static const char name[] = "alphatronic-p2/system.imd";
    struct stock *stock = stock_create();
    const struct floppy_disk *original = stock_disk(stock, name);
    assert_false(stock_has_had("alphatronic-p2/blank.imd", original));
    struct floppy_disk *changed[] = {floppy_disk_copy(original), floppy_disk_copy(original),
                                     floppy_disk_copy(original)};
    floppy_disk_protect(changed[0], true);
    floppy_disk_set_label(changed[1], "Mine");
    floppy_disk_write(changed[2], floppy_track_index(39, 1), 15, (uint8_t[256]){0}, 0);
    for (size_t i = 0; i < sizeof changed / sizeof(struct floppy_disk *); i++) {
        assert_false(stock_has_had(name, changed[i]));
        floppy_disk_destroy(changed[i]);
    }
    stock_destroy(stock);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_releases_will_know_each_stock_disk),
        cmocka_unit_test(any_change_makes_a_disk_the_users),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
