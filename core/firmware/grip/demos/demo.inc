; Shared by the demonstrations of GRIP-1. Their texts end with a zero.
        .include "include/ascii.inc"
        .include "grip/commands.inc"

CLEAR_SCREEN            equ CTRL_Z

        .macro command letter, argument
        db ESC, ESC, \letter
        .ifnb \argument
        db \argument
        .endif
        .endm

        .macro at row, column
        db ESC, '=', GRIP_BIAS + \row, GRIP_BIAS + \column
        .endm

; Sets `sine` to `amplitude` times the sine of `angle`, in 256ths of a turn, by Bhaskara's formula.
        .macro take_sine amplitude, angle
arch    defl ((\angle) & 127) * (128 - ((\angle) & 127))
sine    defl ((\amplitude) * 32 * arch / (5 * 128 * 128 - 4 * arch) + 1) / 2
        .if (\angle) & 128
sine    defl -sine
        .endif
        .endm
