// How much of its caller's stack each entry of the BIOS takes.
import assert from "node:assert/strict";
import { test } from "node:test";

import { originalMonitor } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { DOS_MACHINES, typed, withFiles } from "../support/dos.js";
import { needsCorpus, run, scratchFile } from "../support/lab80.js";

// In bytes, with the return address. docs/dos.md gives the reason.
const ALLOWANCE = 14;
const RETURN_ADDRESS = 2;

const SCREENFUL = `${"\r\nscroll\tand\b".repeat(26)}${"wrap".repeat(21)}\x07`;
const ESCAPES =
  "\x1b[5;5H\x1b[L\x1b[M\x1b[2A\x1b[7m\x1b[0m\x1b[K\x1b[2J\x1a\x1b=%%\x1bE\x1bR\x1bQ\x1bW\x1bT\x1bY";
const KEYS = "abcdefghijklmnopqrstuvwxyz";

/** Calls as [entry, BC, DE]. Keys arrive during the first ones, which interrupts some machines. */
const CALLS = [
  ...[...KEYS].flatMap(() => [["CONSOLE_STATUS"], ["CONSOLE_INPUT"], ["CONSOLE_OUTPUT", 46]]),
  ...[...(SCREENFUL + ESCAPES)].map((character) => ["CONSOLE_OUTPUT", character.charCodeAt(0)]),
  ...[["CONSOLE_PEEK"], ["CONSOLE_PEEK"], ["CONSOLE_INPUT"], ["READER_INPUT"], ["LINE_READ", 0, 30]],
  ...[["LIST_STATUS"], ["LIST_OUTPUT", 46], ["PUNCH_OUTPUT", 46]],
  ...[["LINE_OPEN", 1], ["LINE_WRITE", 46], ["LINE_CLOSE"]],
  ...[0, 1, 2, 4].flatMap((drive) => [
    ...[["SELECT_DRIVE", drive], ["HOME"], ["SET_TRACK", 7], ["TRANSLATE_RECORD", 1], ["SET_DMA", "record"]],
    ...[["SET_RECORD", 1], ["READ"], ["WRITE"], ["SET_RECORD", 9], ["WRITE"], ["SET_TRACK", 200], ["READ"]],
  ]),
  ["FORMAT_TRACK", 1, 20],
];

/** It makes each call on a freshly painted stack, and then shows a letter for each: A for no byte spoilt. */
const PROBE = `
        .include "include/bdos.inc"
        .include "include/bios.inc"
PAINT = 0xa5
SIZE = 60
        ld hl,calls
next:   ld a,(hl)
        or a
        jp z,report
        ld (1f+1),a
        ld a,(BIOS_PAGE)
        ld (1f+2),a
        inc hl
        ld sp,hl
        ld hl,stack
        ld b,SIZE
2:      dec hl
        ld (hl),PAINT
        dec b
        jp nz,2b
        pop bc
        pop de
        ld hl,0
        add hl,sp
        ld (position),hl
        ld sp,stack
1:      call 0
        ld hl,stack-SIZE-1
        ld b,'A'+SIZE+1
2:      inc hl
        dec b
        ld a,(hl)
        cp PAINT
        jp z,2b
        ld hl,(result)
        ld (hl),b
        inc hl
        ld (result),hl
        ld hl,(position)
        jp next
report: ld de,heading
        ld c,BDOS_PRINT_STRING
        call BDOS
        jp WARM_BOOT
position: .word 0
result: .word results
record: .space RECORD_SIZE + SIZE
stack:
calls:  ${CALLS.map(([entry, bc = 0, de = 0]) => `.byte BIOS_${entry}\n.word ${bc}, ${de}`).join("\n")}
        .byte 0
heading: .ascii "\\032depths:"
results: .space ${CALLS.length}
        .ascii ":done$"
`;

/** The entries that take more than their allowance, with the most that each took. */
function greedyEntries(name, setup, pageZero = 0) {
  const program = assemble(`PAGE_ZERO = ${pageZero}\n${PROBE}`, pageZero + 0x100);
  const steps = [
    ...[...withFiles("A", { "PROBE.COM": program }), "--expect", "A>", ...typed(`PROBE\r${KEYS}!`)],
    ...["--send", scratchFile("line", "12"), "--timeout", "200", "--expect", ":done"],
  ];
  const screen = run(name, [...setup, ...steps], { fast: true });
  const letters = screen.replaceAll("\n", "").match(/depths:(.*):done/)[1];
  assert.equal(letters.length, CALLS.length);
  const depths = CALLS.map(([entry], i) => [entry, letters.charCodeAt(i) - "A".charCodeAt(0)]);
  assert.equal(Math.min(...depths.map(([, depth]) => depth)), RETURN_ADDRESS);
  return Object.fromEntries(depths.filter(([, depth]) => depth > ALLOWANCE).sort((a, b) => a[1] - b[1]));
}

for (const { name, consoles } of DOS_MACHINES) {
  for (const place of consoles) {
    test(`${name}, ${place}: every entry keeps to its allowance`, () => {
      assert.deepEqual(greedyEntries(name, ["--set", `console=${place}`]), {});
    });
  }
}

test("so it is on the plain P2", () => {
  assert.deepEqual(greedyEntries("alphatronic-p2", ["--set", "model=p2"], 0x4200), {});
});

test("so it is with the alphatronic PC's original ROM", needsCorpus, () => {
  assert.deepEqual(greedyEntries("alphatronic-pc", originalMonitor()), {});
});
