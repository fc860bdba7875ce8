/* The 8085's opcode map, in octal. The CONTROL part reaches the serial pins or the interrupt logic, and never
 * sprints. */
#pragma once
#include "core/cpu/opcodes.h"

/* clang-format off */
#define I8085_MAIN(X) \
    X(0000, no_operation)                           /* NOP */ \
    X(0010, subtract_bc)                            /* DSUB */ \
    X(0020, shift_hl_right)                         /* ARHL */ \
    X(0030, rotate_de_left)                         /* RDEL */ \
    X(0050, load_de_with_offset)                    /* LDHI */ \
    X(0070, load_de_with_offset)                    /* LDSI */ \
    EVEN_Y(X, 0, 1, load_pair_immediate)            /* LXI */ \
    ODD_Y(X, 0, 1, add_pair)                        /* DAD */ \
    X(0002, store_a) X(0022, store_a)               /* STAX */ \
    X(0012, load_a) X(0032, load_a)                 /* LDAX */ \
    X(0042, store_hl) X(0052, load_hl)              /* SHLD; LHLD */ \
    X(0062, store_a) X(0072, load_a)                /* STA; LDA */ \
    ANY_Y(X, 0, 3, count_pair)                      /* INX; DCX */ \
    REGISTER_Y(X, 0, 4, count_register)             /* INR r */ \
    REGISTER_Y(X, 0, 5, count_register)             /* DCR r */ \
    X(0064, count_memory) X(0065, count_memory)     /* INR M; DCR M */ \
    REGISTER_Y(X, 0, 6, load_immediate)             /* MVI r */ \
    X(0066, store_immediate)                        /* MVI M */ \
    X(0007, rotate_a) X(0017, rotate_a)             /* RLC; RRC */ \
    X(0027, rotate_a) X(0037, rotate_a)             /* RAL; RAR */ \
    X(0047, decimal_adjust) X(0057, complement)     /* DAA; CMA */ \
    X(0067, change_carry) X(0077, change_carry)     /* STC; CMC */ \
    WITH_REGISTER_Z(REGISTER_Y, X, 1, load_register) /* MOV r,r */ \
    REGISTER_Y(X, 1, 6, load_from_memory)           /* MOV r,M */ \
    REGISTER_Z(X, 1, 6, store_register)             /* MOV M,r */ \
    WITH_REGISTER_Z(ANY_Y, X, 2, calculate_operand) /* ADD r to CMP r */ \
    ANY_Y(X, 2, 6, calculate_operand)               /* ADD M to CMP M */ \
    ANY_Y(X, 3, 0, return_if)                       /* Rcc */ \
    EVEN_Y(X, 3, 1, pop_pair)                       /* POP */ \
    X(0311, return_always)                          /* RET */ \
    X(0331, store_hl) X(0355, load_hl)              /* SHLX; LHLX */ \
    X(0351, jump_to_hl) X(0371, load_sp_from_hl)    /* PCHL; SPHL */ \
    ANY_Y(X, 3, 2, jump_absolute)                   /* Jcc */ \
    X(0303, jump_absolute)                          /* JMP */ \
    X(0313, restart_on_overflow)                    /* RSTV */ \
    X(0323, use_port) X(0333, use_port)             /* OUT; IN */ \
    X(0343, exchange_stack_top)                     /* XTHL */ \
    X(0353, exchange_de_hl)                         /* XCHG */ \
    ANY_Y(X, 3, 4, call) X(0315, call)              /* Ccc; CALL */ \
    EVEN_Y(X, 3, 5, push_pair)                      /* PUSH */ \
    X(0335, jump_on_k) X(0375, jump_on_k)           /* JNK; JK */ \
    ANY_Y(X, 3, 6, calculate_operand)               /* ADI to CPI */ \
    ANY_Y(X, 3, 7, restart)                         /* RST */

#define I8085_CONTROL(X) \
    X(0040, read_interrupt_masks)                   /* RIM */ \
    X(0060, set_interrupt_masks)                    /* SIM */ \
    X(0166, halt)                                   /* HLT */ \
    X(0363, switch_interrupts)                      /* DI */ \
    X(0373, switch_interrupts)                      /* EI */
/* clang-format on */
