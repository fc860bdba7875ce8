; The operating system, F000h-FFFFh.
;
; Programs call some sixty of its routines by address, so it is made of small parts. A part named at_XXXX lies at
; that address; os.ld fits the others into the gaps. Routines change all main registers unless they say otherwise,
; and report a failure with the carry flag and its code in A.
        .include "z9001/z9001.inc"

        .macro part name
        .section \name, "x"
        .endm

; For a routine that is too long for its place.
        .macro entry address, routine
        part at_\address
        jp \routine
        .endm

        .include "z9001/os/start.s"
        .include "z9001/os/calls.s"
        .include "z9001/os/commands.s"
        .include "z9001/os/words.s"
        .include "z9001/os/console.s"
        .include "z9001/os/errors.s"
        .include "z9001/os/drivers.s"
        .include "z9001/os/screen.s"
        .include "z9001/os/keyboard.s"
        .include "z9001/os/clock.s"
        .include "z9001/os/files.s"
        .include "z9001/os/tape.s"
