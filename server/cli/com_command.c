/* `lab80 com`: a CP/M program on a bare CPU, with just enough of a system for CPU exercisers. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/cpu/debug.h"
#include "core/cpu/i8085.h"
#include "core/cpu/z80.h"
#include "server/cli/command.h"
#include "server/host/files.h"

/* A HALT at each of the two entries hands over to the host. */
enum { PROGRAM_START = 0x100, SYSTEM_CALL = 0xFE06, WARM_BOOT = 0xFF03, STACK_TOP = 0xFEFE };
enum { OPCODE_HALT = 0x76, OPCODE_JUMP = 0xC3, OPCODE_RETURN = 0xC9 };
enum { CALL_EXIT = 0, CALL_PRINT_CHARACTER = 2, CALL_PRINT_STRING = 9 };
enum { SLICE_T_STATES = 1 << 24 };

struct bare_computer {
    union {
        struct cpu cpu;
        struct z80 z80;
        struct i8085 i8085;
    };
    uint8_t memory[0x10000];
};

static void print_help(void) {
    puts("Usage: lab80 com [--cpu z80|8085] FILE\n\n"
         "Runs a .COM file on a bare CPU with 64 KB of memory, as fast as it can: for CPU exercisers.\n"
         "The system calls are 0 (exit), 2 (print a character) and 9 (print a string). Ports read FFh.\n"
         "The program ends by returning or by jumping to address 0.\n\n"
         "  --cpu z80|8085  the processor (default: z80)");
}

static void place_jump(uint8_t *place, uint16_t target) {
    memcpy(place, (uint8_t[]){OPCODE_JUMP, target & 0xFF, target >> 8}, 3);
}

static void load(struct bare_computer *computer, struct bytes program) {
    struct cpu *cpu = &computer->cpu;
    uint8_t *memory = computer->memory;
    cpu_map_read(cpu, 0, sizeof computer->memory, memory);
    cpu_map_write(cpu, 0, sizeof computer->memory, memory);
    memcpy(memory + PROGRAM_START, program.data, program.size);
    place_jump(memory, WARM_BOOT);
    place_jump(memory + 5, SYSTEM_CALL);
    memory[WARM_BOOT] = memory[SYSTEM_CALL] = OPCODE_HALT;
    memory[SYSTEM_CALL + 1] = OPCODE_RETURN;
    cpu_set_register(cpu, cpu_find_register(cpu, "SP"), STACK_TOP); /* It holds the return address 0. */
    cpu_set_register(cpu, cpu_find_register(cpu, "PC"), PROGRAM_START);
}

static bool serve_call(const struct bare_computer *computer, unsigned call, struct failure *failure) {
    uint16_t de = cpu_get_register(&computer->cpu, cpu_find_register(&computer->cpu, "DE"));
    const uint8_t *text = computer->memory + de;
    if (call == CALL_PRINT_CHARACTER) {
        putchar(de & 0xFF);
    } else if (call == CALL_PRINT_STRING) {
        const uint8_t *end = memchr(text, '$', sizeof computer->memory - de);
        if (!end) {
            return failure_set(failure, FAILURE_INVALID, "the string at %04Xh does not end with '$'", de);
        }
        fwrite(text, 1, end - text, stdout);
    } else {
        return failure_set(failure, FAILURE_INVALID,
                           "the program makes system call %u, but a bare CPU has only 0, 2 and 9; "
                           "'lab80 run' has whole machines",
                           call);
    }
    return fflush(stdout) == 0 || failure_set(failure, FAILURE_HOST, "cannot write to standard output");
}

static bool run_to_exit(struct bare_computer *computer, struct failure *failure) {
    struct cpu *cpu = &computer->cpu;
    for (;;) {
        while (cpu_waits_until(cpu) != NEVER) {
            cpu_run(cpu, cpu->now + SLICE_T_STATES);
        }
        uint16_t pc = cpu_get_pc(cpu), halt = pc - 1;
        if (!cpu_is_halted(cpu)) {
            return failure_set(failure, FAILURE_INVALID, "the program is in an endless loop at %04Xh", pc);
        }
        if (halt != SYSTEM_CALL) {
            return halt == WARM_BOOT ||
                   failure_set(failure, FAILURE_INVALID, "the program halts at %04Xh", halt);
        }
        unsigned call = cpu_get_register(cpu, cpu_find_register(cpu, "C"));
        if (call == CALL_EXIT) {
            return true;
        }
        if (!serve_call(computer, call, failure)) {
            return false;
        }
        cpu_set_register(cpu, cpu_find_register(cpu, "PC"), pc);
    }
}

static bool run_program(struct bytes program, bool on_8085, struct failure *failure) {
    if (program.size == 0) {
        return failure_set(failure, FAILURE_INVALID, "the file is empty");
    }
    struct bare_computer *computer = allocate(sizeof *computer);
    if (on_8085) {
        i8085_init(&computer->i8085, (struct cpu_bus){0}, (struct i8085_serial_pins){0});
    } else {
        z80_init(&computer->z80, (struct cpu_bus){0});
    }
    load(computer, program);
    bool done = run_to_exit(computer, failure);
    free(computer);
    return done;
}

static enum exit_status run(int argc, char **argv) {
    const char *processor = "z80", *path = NULL;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--cpu") == 0) {
            processor = i + 1 < argc ? argv[++i] : "";
        } else if (strncmp(argv[i], "--cpu=", strlen("--cpu=")) == 0) {
            processor = argv[i] + strlen("--cpu=");
        } else if (argv[i][0] == '-') {
            return command_misused("com", "there is no option '%s'", argv[i]);
        } else if (path) {
            return command_misused("com", "it runs one file, and '%s' is a second", argv[i]);
        } else {
            path = argv[i];
        }
    }
    bool on_8085 = strcmp(processor, "8085") == 0;
    if (!on_8085 && strcmp(processor, "z80") != 0) {
        return command_misused("com", "--cpu is z80 or 8085, not '%s'", processor);
    }
    if (!path) {
        return command_misused("com", "name the .COM file to run");
    }
    struct buffer program = {0};
    struct failure failure;
    bool done =
        file_read(path, SYSTEM_CALL - PROGRAM_START, &program, &failure) &&
        (run_program(buffer_bytes(&program), on_8085, &failure) || failure_prefix(&failure, "%s", path));
    buffer_free(&program);
    return done ? EXIT_DONE : command_failed(&failure);
}

const struct command com_command = {
    .name = "com",
    .summary = "run a .COM file on a bare CPU, for CPU exercisers",
    .print_help = print_help,
    .run = run,
};
