/* Names for opcodes without a prefix. Each expands to the four octal digits that the opcode maps use. */
#pragma once

/* clang-format off */
#define OCTAL(x, y, z) OCTAL_DIGITS(x, y, z)
#define OCTAL_DIGITS(x, y, z) 0##x##y##z

/* Registers. M is the byte at HL. */
#define DIGIT_B 0
#define DIGIT_C 1
#define DIGIT_D 2
#define DIGIT_E 3
#define DIGIT_H 4
#define DIGIT_L 5
#define DIGIT_M 6
#define DIGIT_A 7
/* Operations on A. */
#define DIGIT_ADD 0
#define DIGIT_ADC 1
#define DIGIT_SUB 2
#define DIGIT_SBC 3
#define DIGIT_AND 4
#define DIGIT_XOR 5
#define DIGIT_OR  6
#define DIGIT_CP  7
/* Conditions. */
#define DIGIT_NZ    0
#define DIGIT_Z     1
#define DIGIT_NC    2
#define DIGIT_CARRY 3
#define DIGIT_PLUS  6
#define DIGIT_MINUS 7
/* Pairs. */
#define DIGIT_BC 0
#define DIGIT_DE 2
#define DIGIT_HL 4
#define DIGIT_AF 6

#define LD(to, from)      OCTAL(1, DIGIT_##to, DIGIT_##from)
#define LD_N(to)          OCTAL(0, DIGIT_##to, 6)
#define LD_NN(pair)       OCTAL(0, DIGIT_##pair, 1)
#define ALU(kind, with)   OCTAL(2, DIGIT_##kind, DIGIT_##with)
#define ALU_N(kind)       OCTAL(3, DIGIT_##kind, 6)
#define INC(which)        OCTAL(0, DIGIT_##which, 4)
#define DEC(which)        OCTAL(0, DIGIT_##which, 5)
#define PUSH(pair)        OCTAL(3, DIGIT_##pair, 5)
#define POP(pair)         OCTAL(3, DIGIT_##pair, 1)
#define JP_IF(condition)  OCTAL(3, DIGIT_##condition, 2)
#define RET_IF(condition) OCTAL(3, DIGIT_##condition, 0)

#define LD_AT_BC_A  0002
#define LD_A_AT_BC  0012
#define LD_AT_DE_A  0022
#define LD_A_AT_DE  0032
#define LD_AT_NN_HL 0042
#define LD_HL_AT_NN 0052
#define LD_AT_NN_A  0062
#define LD_A_AT_NN  0072
#define EX_SP_HL    0343
#define EX_DE_HL    0353
#define EXX         0331
#define INC_BC      0003
#define DEC_BC      0013
#define INC_DE      0023
#define DEC_DE      0033
#define INC_HL      0043
#define DEC_HL      0053
#define ADD_HL_BC   0011
#define ADD_HL_DE   0031
#define ADD_HL_HL   0051
#define ADD_HL_SP   0071
#define RLCA        0007
#define RRCA        0017
#define RLA         0027
#define RRA         0037
#define CPL         0057
#define SCF         0067
#define CCF         0077
#define DJNZ        0020
#define JR          0030
#define JR_NZ       0040
#define JR_Z        0050
#define JR_NC       0060
#define JR_C        0070
#define JP          0303
#define RET         0311
#define CALL        0315
/* clang-format on */
