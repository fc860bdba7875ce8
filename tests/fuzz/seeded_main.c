/* Usage: fuzzer [TARGET [ROUNDS [FIRST]]]
 * Runs a target on the same mutations every time. It needs no libFuzzer, so gcc can build it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "tests/fuzz/target.h"
#include "tests/support/disks.h"

/* An input needs milliseconds; this only ends one that would never end. */
enum { HANG_CPU_SECONDS = 20, HEADER_SIZE = 256, LONGEST_PIECE = 32 };

static void mutate(struct buffer *input, uint32_t *random) {
    static const uint8_t edges[] = {0, 1, 0x7f, 0x80, 0xfe, 0xff};
    size_t span = next_random(random) % 3 == 0 ? MIN(input->size, HEADER_SIZE) : input->size;
    size_t at = next_random(random) % span;
    size_t size = 1 + next_random(random) % MIN(input->size - at, LONGEST_PIECE);
    uint32_t value = next_random(random) >> 4;
    switch ((next_random(random) >> 8) % 8) {
    case 0: input->data[at] ^= 1 << value % 8; break;
    case 1: memset(input->data + at, edges[value % sizeof edges], MIN(size, 4)); break;
    case 2: memmove(input->data + at, input->data + value % (input->size - size + 1), size); break;
    case 3:
        memmove(input->data + at, input->data + at + size, input->size - at - size);
        input->size -= size;
        break;
    case 4:
        buffer_extend(input, size);
        memmove(input->data + at + size, input->data + at, input->size - at - size);
        break;
    case 5: input->size = value % 4 == 0 ? at : input->size; break;
    default: input->data[at] = value;
    }
}

static void run_round(const struct target *target, const struct archive *seeds, unsigned round) {
    const struct buffer *seed = &seeds->members[round % seeds->count].content;
    struct buffer input = {0};
    buffer_append(&input, seed->data, seed->size);
    uint32_t random = round * UINT32_C(2654435761);
    for (unsigned left = round < seeds->count ? 0 : 1 + next_random(&random) % 6; left && input.size;
         left--) {
        mutate(&input, &random);
    }
    uint8_t *exact = duplicate(input.data, input.size);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = HANG_CPU_SECONDS}, NULL);
    target->run((struct bytes){exact, input.size});
    free(exact);
    buffer_free(&input);
}

int main(int argc, char **argv) {
    const struct target *target = target_find(argc > 1 ? argv[1] : NULL);
    unsigned rounds = argc > 2 ? strtoul(argv[2], NULL, 10) : target->test_rounds;
    unsigned first = argc > 3 ? strtoul(argv[3], NULL, 10) : 0;
    struct archive seeds = {0};
    target->make_seeds(&seeds);
    for (unsigned round = first; round < first + rounds; round++) {
        printf("round %u\n", round);
        fflush(stdout);
        run_round(target, &seeds, round);
    }
    archive_free(&seeds);
    return EXIT_SUCCESS;
}
