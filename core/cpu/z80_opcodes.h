/* The Z80's opcode maps, in octal. The CONTROL parts reach the interrupt logic, and never sprint. */
#pragma once
#include "core/cpu/opcodes.h"

/* clang-format off */
#define Z80_MAIN(X) \
    X(0000, no_operation)                           /* NOP */ \
    X(0010, exchange_af)                            /* EX AF,AF' */ \
    X(0020, count_and_jump)                         /* DJNZ e */ \
    X(0030, jump_relative)                          /* JR e */ \
    HIGH_Y(X, 0, 0, jump_relative)                  /* JR cc,e */ \
    EVEN_Y(X, 0, 1, load_pair_immediate)            /* LD rr,nn */ \
    ODD_Y(X, 0, 1, add_pair)                        /* ADD HL,rr */ \
    X(0002, store_a) X(0022, store_a)               /* LD (rr),A */ \
    X(0012, load_a) X(0032, load_a)                 /* LD A,(rr) */ \
    X(0042, store_pair) X(0052, load_pair)          /* LD (nn),HL; LD HL,(nn) */ \
    X(0062, store_a) X(0072, load_a)                /* LD (nn),A; LD A,(nn) */ \
    ANY_Y(X, 0, 3, count_pair)                      /* INC rr; DEC rr */ \
    REGISTER_Y(X, 0, 4, count_register)             /* INC r */ \
    REGISTER_Y(X, 0, 5, count_register)             /* DEC r */ \
    X(0064, count_memory) X(0065, count_memory)     /* INC (HL); DEC (HL) */ \
    REGISTER_Y(X, 0, 6, load_immediate)             /* LD r,n */ \
    X(0066, store_immediate)                        /* LD (HL),n */ \
    X(0007, rotate_a) X(0017, rotate_a)             /* RLCA; RRCA */ \
    X(0027, rotate_a) X(0037, rotate_a)             /* RLA; RRA */ \
    X(0047, decimal_adjust) X(0057, complement)     /* DAA; CPL */ \
    X(0067, change_carry) X(0077, change_carry)     /* SCF; CCF */ \
    WITH_REGISTER_Z(REGISTER_Y, X, 1, load_register) /* LD r,r */ \
    REGISTER_Y(X, 1, 6, load_from_memory)           /* LD r,(HL) */ \
    REGISTER_Z(X, 1, 6, store_register)             /* LD (HL),r */ \
    WITH_REGISTER_Z(ANY_Y, X, 2, calculate_register) /* ADD A,r to CP r */ \
    ANY_Y(X, 2, 6, calculate_memory)                /* ADD A,(HL) to CP (HL) */ \
    ANY_Y(X, 3, 0, return_if)                       /* RET cc */ \
    EVEN_Y(X, 3, 1, pop_pair)                       /* POP rr */ \
    X(0311, return_always)                          /* RET */ \
    X(0331, exchange_pairs)                         /* EXX */ \
    X(0351, jump_to_hl)                             /* JP (HL) */ \
    X(0371, load_sp_from_hl)                        /* LD SP,HL */ \
    ANY_Y(X, 3, 2, jump_absolute)                   /* JP cc,nn */ \
    X(0303, jump_absolute)                          /* JP nn */ \
    X(0343, exchange_stack_top)                     /* EX (SP),HL */ \
    X(0353, exchange_de_hl)                         /* EX DE,HL */ \
    ANY_Y(X, 3, 4, call) X(0315, call)              /* CALL cc,nn; CALL nn */ \
    EVEN_Y(X, 3, 5, push_pair)                      /* PUSH rr */ \
    ANY_Y(X, 3, 6, calculate_immediate)             /* ADD A,n to CP n */ \
    ANY_Y(X, 3, 7, restart)                         /* RST p */

#define Z80_MAIN_PORTS(X) \
    X(0323, output_a) X(0333, input_a)              /* OUT (n),A; IN A,(n) */

#define Z80_MAIN_CONTROL(X) \
    X(0166, halt)                                   /* HALT */ \
    X(0363, switch_interrupts)                      /* DI */ \
    X(0373, switch_interrupts)                      /* EI */

#define Z80_PREFIXES(X) \
    X(PREFIX_BITS, bits_prefix) X(PREFIX_EXTENDED, extended_prefix) \
    X(PREFIX_IX, index_prefix) X(PREFIX_IY, index_prefix)

/* After CB. */
#define Z80_BITS(X) \
    WITH_REGISTER_Z(ANY_Y, X, 0, change_register_bits) /* RLC r to SRL r */ \
    WITH_REGISTER_Z(ANY_Y, X, 1, test_register_bit)    /* BIT b,r */ \
    WITH_REGISTER_Z(ANY_Y, X, 2, change_register_bits) /* RES b,r */ \
    WITH_REGISTER_Z(ANY_Y, X, 3, change_register_bits) /* SET b,r */ \
    ANY_Y(X, 0, 6, memory_bits) ANY_Y(X, 1, 6, memory_bits) /* The same with (HL) */ \
    ANY_Y(X, 2, 6, memory_bits) ANY_Y(X, 3, 6, memory_bits)

/* After ED. What is in no part does nothing. */
#define Z80_EXTENDED(X) \
    ANY_Y(X, 1, 2, calculate_pair)                  /* SBC HL,rr; ADC HL,rr */ \
    EVEN_Y(X, 1, 3, store_pair)                     /* LD (nn),rr */ \
    ODD_Y(X, 1, 3, load_pair)                       /* LD rr,(nn) */ \
    ANY_Y(X, 1, 4, negate)                          /* NEG */ \
    X(0147, rotate_digits) X(0157, rotate_digits)   /* RRD; RLD */ \
    HIGH_Y(X, 2, 0, block_load)                     /* LDI; LDD; LDIR; LDDR */ \
    HIGH_Y(X, 2, 1, block_compare)                  /* CPI; CPD; CPIR; CPDR */

#define Z80_EXTENDED_PORTS(X) \
    ANY_Y(X, 1, 0, input_register)                  /* IN r,(C) */ \
    ANY_Y(X, 1, 1, output_register)                 /* OUT (C),r */ \
    HIGH_Y(X, 2, 2, block_input)                    /* INI; IND; INIR; INDR */ \
    HIGH_Y(X, 2, 3, block_output)                   /* OUTI; OUTD; OTIR; OTDR */

#define Z80_EXTENDED_CONTROL(X) \
    ANY_Y(X, 1, 5, return_from_interrupt)           /* RETN; RETI */ \
    ANY_Y(X, 1, 6, set_interrupt_mode)              /* IM m */ \
    X(0107, store_i_or_r) X(0117, store_i_or_r)     /* LD I,A; LD R,A */ \
    X(0127, load_i_or_r) X(0137, load_i_or_r)       /* LD A,I; LD A,R */

/* After DD or FD any main opcode may follow. These are the documented ones, which sprint. */
#define Z80_INDEXED(X) \
    ODD_Y(X, 0, 1, add_pair) X(0041, load_pair_immediate) X(0042, store_pair) X(0052, load_pair) \
    X(0043, count_pair) X(0053, count_pair) X(0064, count_memory) X(0065, count_memory) \
    X(0066, store_immediate) REGISTER_Y(X, 1, 6, load_from_memory) REGISTER_Z(X, 1, 6, store_register) \
    ANY_Y(X, 2, 6, calculate_memory) X(0313, indexed_bits) X(0341, pop_pair) X(0345, push_pair) \
    X(0343, exchange_stack_top) X(0351, jump_to_hl) X(0371, load_sp_from_hl)
/* clang-format on */
