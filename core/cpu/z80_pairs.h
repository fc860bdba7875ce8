/* The instructions that often follow each other in Z80 and 8080 programs. Z80_PAIRS applies X(first, second)
 * to each pair, and each becomes a handler of about 200 bytes. Leaving one out costs nothing but speed.
 *
 * The first of a pair is one byte long and does not jump. DEC of a register pair is not followed by LD A,r
 * here, since that begins the loop of delay_loop.h. */
#pragma once
#include "core/cpu/z80_mnemonics.h"

/* clang-format off */
/* Families of second instructions, after the first instruction `f`. */
#define LOADS_OF_A(X, f) \
    X(f, LD(A, B)) X(f, LD(A, C)) X(f, LD(A, D)) X(f, LD(A, E)) X(f, LD(A, H)) X(f, LD(A, L))
#define COPIES_OF_A(X, f) \
    X(f, LD(B, A)) X(f, LD(C, A)) X(f, LD(D, A)) X(f, LD(E, A)) X(f, LD(H, A)) X(f, LD(L, A))
#define WITH_REGISTERS(X, f, kind) \
    X(f, ALU(kind, B)) X(f, ALU(kind, C)) X(f, ALU(kind, D)) X(f, ALU(kind, E)) X(f, ALU(kind, H)) X(f, ALU(kind, L))
#define READS_AT_HL(X, f)  X(f, LD(B, M)) X(f, LD(C, M)) X(f, LD(D, M)) X(f, LD(E, M)) X(f, LD(A, M))
#define WRITES_AT_HL(X, f) X(f, LD(M, B)) X(f, LD(M, C)) X(f, LD(M, D)) X(f, LD(M, E)) X(f, LD(M, A))
#define STEPS_OF_HL(X, f)  X(f, INC_HL) X(f, DEC_HL)
#define LOADS_OF_HL(X, f)  X(f, LD_NN(HL)) X(f, LD_HL_AT_NN)
#define COUNTS(X, f)       X(f, DEC(B)) X(f, DEC(C)) X(f, DEC(E)) X(f, DJNZ)
#define ROTATIONS(X, f)    X(f, RLCA) X(f, RLA) X(f, RRA)
#define TESTS_OF_A(X, f)   X(f, ALU(OR, A)) X(f, ALU_N(CP)) X(f, ALU_N(AND))
#define PUSHES(X, f)       X(f, PUSH(BC)) X(f, PUSH(DE)) X(f, PUSH(HL)) X(f, PUSH(AF))
#define POPS(X, f)         X(f, POP(BC)) X(f, POP(DE)) X(f, POP(HL)) X(f, POP(AF))
#define EXITS(X, f)        X(f, CALL) X(f, RET) X(f, JP)
#define JUMPS_ON_Z(X, f)   X(f, JP_IF(NZ)) X(f, JP_IF(Z)) X(f, JR_NZ) X(f, JR_Z)
#define JUMPS_ON_C(X, f)   X(f, JP_IF(NC)) X(f, JP_IF(CARRY)) X(f, JR_NC) X(f, JR_C)
#define JUMPS_ON_S(X, f)   X(f, JP_IF(PLUS)) X(f, JP_IF(MINUS))
#define RETURNS_ON_Z(X, f) X(f, RET_IF(NZ)) X(f, RET_IF(Z))

/* What follows each kind of first instruction. */
#define AFTER_LOAD_OF_A(X, f) \
    ROTATIONS(X, f) TESTS_OF_A(X, f) X(f, ALU_N(SUB)) X(f, ALU_N(OR)) X(f, ALU(ADD, A)) X(f, INC(A)) \
    X(f, LD_AT_NN_A) X(f, CALL)
#define AFTER_MOVE_TO_A(X, f) \
    AFTER_LOAD_OF_A(X, f) X(f, JP_IF(NZ)) X(f, JR_NZ) X(f, JP_IF(NC)) X(f, JR_NC) X(f, JP_IF(MINUS)) \
    X(f, RET_IF(NZ)) X(f, ALU_N(SBC)) X(f, EXX)
#define AFTER_COPY_OF_A(X, f) \
    LOADS_OF_A(X, f) EXITS(X, f) X(f, PUSH(HL)) X(f, POP(AF)) X(f, ALU_N(AND)) X(f, LD_N(A)) X(f, LD_A_AT_NN) \
    X(f, INC_HL) X(f, LD_NN(HL))
#define AFTER_ACCESS_AT_HL(X, f) STEPS_OF_HL(X, f) X(f, EX_DE_HL) X(f, LD_HL_AT_NN)
#define AFTER_ROTATION(X, f) \
    COPIES_OF_A(X, f) JUMPS_ON_C(X, f) X(f, f) X(f, LD(M, A)) X(f, LD_AT_NN_A) X(f, ALU(SBC, A)) X(f, SCF)
#define AFTER_COUNTING(X, f)   JUMPS_ON_Z(X, f) X(f, RET_IF(Z))
#define AFTER_TEST(X, f)       JUMPS_ON_Z(X, f) RETURNS_ON_Z(X, f) X(f, RET)
#define AFTER_ADDITION(X, f)   X(f, JP_IF(CARRY)) X(f, JR_C) X(f, RRA) X(f, PUSH(AF)) X(f, EXX)
#define AFTER_STEP_OF_HL(X, f) \
    READS_AT_HL(X, f) WRITES_AT_HL(X, f) EXITS(X, f) X(f, f) X(f, LD_AT_NN_HL) X(f, EX_DE_HL) X(f, LD_A_AT_DE)
#define AFTER_ADD_HL(X, f) \
    JUMPS_ON_C(X, f) READS_AT_HL(X, f) EXITS(X, f) X(f, f) X(f, LD(A, B)) X(f, LD_A_AT_NN) X(f, LD_AT_NN_HL) \
    X(f, RLA) X(f, ALU(ADC, C)) X(f, ALU_N(ADC)) X(f, POP(DE)) X(f, PUSH(HL)) X(f, EX_DE_HL)
#define AFTER_PUSH(X, f) \
    PUSHES(X, f) LOADS_OF_HL(X, f) X(f, CALL) X(f, EX_DE_HL) X(f, LD_NN(BC)) X(f, LD_NN(DE)) X(f, ADD_HL_DE) \
    X(f, LD_A_AT_NN) X(f, LD_N(A)) X(f, LD(B, A)) X(f, LD(A, L)) X(f, ALU_N(CP)) X(f, INC_HL)
#define AFTER_POP(X, f) \
    POPS(X, f) EXITS(X, f) LOADS_OF_HL(X, f) X(f, EX_DE_HL) X(f, EX_SP_HL) X(f, ADD_HL_DE) X(f, LD_AT_NN_HL) \
    X(f, LD_A_AT_NN) X(f, LD(A, C)) X(f, LD(A, L)) X(f, LD(A, M)) X(f, LD(M, E)) X(f, ALU(OR, A)) \
    X(f, ALU_N(CP)) X(f, ALU_N(ADC)) X(f, JP_IF(Z)) X(f, RET_IF(Z))

/* Families of first instructions. */
#define EACH_MOVE_TO_A(AFTER, X) \
    AFTER(X, LD(A, B)) AFTER(X, LD(A, C)) AFTER(X, LD(A, D)) AFTER(X, LD(A, E)) AFTER(X, LD(A, H)) AFTER(X, LD(A, L))
#define EACH_COPY_OF_A(AFTER, X) \
    AFTER(X, LD(B, A)) AFTER(X, LD(C, A)) AFTER(X, LD(D, A)) AFTER(X, LD(E, A)) AFTER(X, LD(H, A)) AFTER(X, LD(L, A))
#define EACH_ACCESS_AT_HL(AFTER, X) \
    AFTER(X, LD(B, M)) AFTER(X, LD(C, M)) AFTER(X, LD(D, M)) AFTER(X, LD(E, M)) \
    AFTER(X, LD(M, B)) AFTER(X, LD(M, C)) AFTER(X, LD(M, D)) AFTER(X, LD(M, E)) AFTER(X, LD(M, A))
#define EACH_WITH_REGISTER(AFTER, X, kind) \
    AFTER(X, ALU(kind, B)) AFTER(X, ALU(kind, C)) AFTER(X, ALU(kind, D)) AFTER(X, ALU(kind, E)) \
    AFTER(X, ALU(kind, H)) AFTER(X, ALU(kind, L)) AFTER(X, ALU(kind, M))
#define EACH_COUNTING(AFTER, X) \
    AFTER(X, DEC(B)) AFTER(X, DEC(C)) AFTER(X, DEC(D)) AFTER(X, DEC(E)) AFTER(X, DEC(L)) AFTER(X, DEC(M)) \
    AFTER(X, DEC(A)) AFTER(X, INC(A))
#define EACH_ROTATION(AFTER, X) AFTER(X, RLCA) AFTER(X, RRCA) AFTER(X, RLA) AFTER(X, RRA) AFTER(X, ALU(ADD, A))
#define EACH_ADD_HL(AFTER, X)   AFTER(X, ADD_HL_BC) AFTER(X, ADD_HL_DE) AFTER(X, ADD_HL_HL)
#define EACH_PUSH(AFTER, X)     AFTER(X, PUSH(BC)) AFTER(X, PUSH(DE)) AFTER(X, PUSH(HL)) AFTER(X, PUSH(AF))
#define EACH_POP(AFTER, X)      AFTER(X, POP(BC)) AFTER(X, POP(DE)) AFTER(X, POP(HL)) AFTER(X, POP(AF))

#define PAIRS_THAT_MOVE_BYTES(X) \
    EACH_MOVE_TO_A(AFTER_MOVE_TO_A, X) EACH_COPY_OF_A(AFTER_COPY_OF_A, X) EACH_ACCESS_AT_HL(AFTER_ACCESS_AT_HL, X) \
    AFTER_LOAD_OF_A(X, LD(A, M)) STEPS_OF_HL(X, LD(A, M)) X(LD(A, M), LD_AT_DE_A) X(LD(A, M), ALU(CP, B)) \
    X(LD(A, M), ALU(CP, C)) X(LD(A, M), RET) X(LD(A, M), POP(HL)) \
    TESTS_OF_A(X, LD_A_AT_DE) X(LD_A_AT_DE, LD(M, A)) X(LD_A_AT_DE, ALU(CP, M)) X(LD_A_AT_DE, INC_DE) \
    TESTS_OF_A(X, LD_A_AT_BC) X(LD_AT_BC_A, INC_BC) X(LD_AT_DE_A, INC_HL) X(LD_AT_DE_A, INC_DE) \
    EXITS(X, LD(M, A)) X(LD(M, A), INC_DE) X(LD(M, A), LD(A, C))

#define PAIRS_THAT_MOVE_WORDS(X) \
    X(LD(B, D), LD(C, E)) X(LD(B, H), LD(C, L)) X(LD(D, B), LD(E, C)) X(LD(D, H), LD(E, L)) \
    X(LD(H, B), LD(L, C)) X(LD(H, D), LD(L, E)) X(LD(C, L), LD(B, H)) X(LD(L, C), LD(H, B)) \
    X(LD(C, A), LD_N(B)) X(LD(E, A), LD_N(D)) X(LD(L, A), LD_N(H)) X(LD(L, M), LD_N(H)) X(LD(H, M), LD(L, A)) \
    EACH_PUSH(AFTER_PUSH, X) EACH_POP(AFTER_POP, X) \
    AFTER_POP(X, EX_DE_HL) PUSHES(X, EX_DE_HL) X(EX_DE_HL, LD(A, H)) \
    PUSHES(X, EX_SP_HL) X(EX_SP_HL, EX_SP_HL) X(EX_SP_HL, CALL) X(EX_SP_HL, ALU(CP, M)) \
    COPIES_OF_A(X, EXX) WITH_REGISTERS(X, EXX, ADC) WITH_REGISTERS(X, EXX, SBC)

#define PAIRS_THAT_STEP(X) \
    AFTER_STEP_OF_HL(X, INC_HL) AFTER_STEP_OF_HL(X, DEC_HL) COUNTS(X, INC_HL) TESTS_OF_A(X, INC_HL) \
    X(INC_HL, INC_DE) X(INC_HL, LD(H, M)) X(INC_HL, LD_N(M)) X(INC_HL, LD(A, B)) X(INC_HL, JR) X(INC_HL, EX_SP_HL) \
    COUNTS(X, INC_DE) EXITS(X, INC_DE) X(INC_DE, INC_DE) X(INC_DE, INC_HL) X(INC_DE, LD(A, M)) X(INC_DE, LD_A_AT_DE) \
    X(INC_BC, INC_BC) X(INC_BC, LD_A_AT_BC) X(DEC_BC, DEC_BC) X(DEC_DE, DEC_DE) X(DEC_DE, LD_A_AT_DE) \
    EACH_COUNTING(AFTER_COUNTING, X) LOADS_OF_A(X, DEC(E)) LOADS_OF_A(X, DEC(L)) \
    X(INC(A), DEC(A)) X(INC(A), RET) X(INC(A), LD_AT_NN_A) X(INC(B), DEC(B)) X(INC(M), LD(A, M))

#define PAIRS_THAT_CALCULATE(X) \
    EACH_ROTATION(AFTER_ROTATION, X) ROTATIONS(X, SCF) X(SCF, RET) JUMPS_ON_C(X, CCF) X(CCF, RRA) X(CCF, RET) \
    EACH_ADD_HL(AFTER_ADD_HL, X) READS_AT_HL(X, ADD_HL_SP) X(ADD_HL_SP, CALL) \
    EACH_WITH_REGISTER(AFTER_ADDITION, X, ADC) X(ALU(ADD, L), LD(L, A)) X(ALU(ADC, H), LD(H, A)) \
    COPIES_OF_A(X, ALU(XOR, A)) X(ALU(XOR, A), LD_AT_NN_A) X(ALU(XOR, A), LD(M, A)) X(ALU(XOR, A), RET) \
    X(CPL, ALU(OR, A)) X(CPL, INC(A)) X(CPL, RET)

#define PAIRS_THAT_COMPARE(X) \
    EACH_WITH_REGISTER(AFTER_TEST, X, CP) EACH_WITH_REGISTER(AFTER_TEST, X, OR) JUMPS_ON_C(X, ALU(CP, M)) \
    AFTER_TEST(X, ALU(OR, A)) JUMPS_ON_S(X, ALU(OR, A)) X(ALU(OR, A), RRA) AFTER_TEST(X, ALU(AND, A)) \
    X(LD(A, B), ALU(OR, C)) X(LD(A, C), ALU(OR, B)) X(LD(A, D), ALU(OR, E)) X(LD(A, E), ALU(OR, D)) \
    X(LD(A, H), ALU(OR, L)) X(LD(A, L), ALU(OR, H)) X(LD(A, H), ALU(XOR, D)) \
    X(LD(A, H), ALU(CP, D)) X(LD(A, L), ALU(CP, E)) X(LD(A, H), ALU(SUB, D)) X(LD(A, L), ALU(SUB, E)) \
    X(LD(A, D), ALU(SUB, H)) X(LD(A, E), ALU(SUB, L)) X(LD(A, H), ALU(SBC, D)) X(LD(A, D), ALU(SBC, H)) \
    X(ALU(SUB, D), RET_IF(NZ)) X(ALU(SUB, H), RET_IF(NZ)) X(ALU(SUB, E), RET) X(ALU(SUB, L), RET)

#define Z80_PAIRS(X) \
    PAIRS_THAT_MOVE_BYTES(X) PAIRS_THAT_MOVE_WORDS(X) PAIRS_THAT_STEP(X) PAIRS_THAT_CALCULATE(X) PAIRS_THAT_COMPARE(X)
/* clang-format on */
