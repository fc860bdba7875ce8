; A stack for those of a Z80 board's drivers that need more than BIOS_STACK_ALLOWANCE. The board includes this
; file and provides own_stack. A routine that runs on that stack must not ask for it again.
        .globl use_own_stack, call_on_own_stack

; The rest of the calling routine runs on own_stack. Changes only HL, on the way in.
use_own_stack:
        pop hl
; Calls the routine at HL there. All registers pass through, both ways.
call_on_own_stack:
        ld (1f+1),sp
        ld sp,own_stack
        call 2f
1:      ld sp,0
        ret
2:      jp (hl)
