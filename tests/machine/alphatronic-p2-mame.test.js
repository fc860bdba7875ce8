// Our ROM, font and system disk on MAME's model of the P2U, and our FD1791 against MAME's.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PNG } from "pngjs";

import { assembleForP2, MACHINE, mameRoms, typedInMame } from "../support/alphatronic-p2.js";
import { run, scratchFile } from "../support/lab80.js";
import { exportedFirmware, mame } from "../support/mame.js";

const media = { flop1: ["system.imd", exportedFirmware(MACHINE)("system.imd")] };

const dots = (width, height, isLit) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (isLit(x, y) ? "#" : ".")).join(""),
  );

test("the system disk boots to A> in MAME, and writes and scrolls there as it does here", () => {
  const commands = `save 1 a${"\r".repeat(24)}dir a\r`;
  const reports = mame("alphatp2u", {
    roms: mameRoms(),
    media,
    script: `
      wait(3)
      report_picture("prompt")
      ${typedInMame(commands)}
      wait(1)
      report_picture("listing")`,
  });
  const paths = { prompt: scratchFile("prompt.png"), listing: scratchFile("listing.png") };
  const text = run(MACHINE, [
    ...["--expect", "A>", "--wait", "1", "--screen", paths.prompt],
    ...["--type", commands, "--wait", "9", "--screen", paths.listing],
  ]);
  assert.match(text, /^(?!LabDOS)[^]*A>dir a\nA: A\nA>\n$/);
  for (const [name, path] of Object.entries(paths)) {
    const [ours, theirs] = [PNG.sync.read(readFileSync(path)), reports.picture(name)];
    const expected = dots(ours.width, ours.height, (x, y) => ours.data[4 * (y * ours.width + x) + 1]);
    assert.deepEqual(dots(theirs.width, theirs.height, theirs.rgb), expected, name);
  }
});

// Each is: what it shows, the command, and the sector and data registers before it.
const COMMANDS = [
  ["restore", 0x08, 1, 0],
  ["seek with verify", 0x1c, 1, 3],
  ["step in", 0x58, 1, 0],
  ["step on without counting", 0x28, 1, 0],
  ["read on the wrong cylinder", 0x80, 1, 0],
  ["step out without counting, with verify", 0x6c, 1, 0],
  ["read", 0x84, 5, 0],
  ["read, comparing the right side", 0x82, 16, 0],
  ["read, comparing the wrong side", 0x8a, 16, 0],
  ["read to the end of the track", 0x90, 14, 0],
  ["write with a deleted mark", 0xa1, 3, 0],
  ["read that back", 0x80, 3, 0],
  ["write to the end of the track", 0xb0, 15, 0],
  ["read that back too", 0x90, 15, 0],
  ["read an address", 0xc0, 1, 0],
  ["seek with the head unloaded", 0x10, 1, 0],
];
const RESULT_BYTES = 6;

// Leaves the status without the index bit, two registers, and the number and sum of the bytes moved.
const EXERCISER = `
        .include "include/i8251.inc"
        ld sp,0xc000
        .irp byte, USART_MODE_8N1, USART_RUN
        ld a,\\byte
        out (PORT_USART_CONTROL),a
        .endr
        ld a,FDC_ABORT
        out (PORT_FDC_COMMAND),a
        ld a,DRIVES_OFF & ~(SELECT_DRIVE_0 | RUN_MOTORS)
        out (PORT_DRIVES),a
        delay 1500000
        delay 1500000
        ld hl,0x8000
        ${COMMANDS.map(([, command, sector, data]) => `ld b,${command}\n ld de,${sector * 256 + data}\n call try`).join("\n")}
        ld hl,0x4b4f
        ld (0x7ffe),hl
        halt
try:    push hl
        ld a,d
        out (PORT_FDC_SECTOR),a
        ld a,e
        out (PORT_FDC_DATA),a
        ld a,b
        out (PORT_FDC_COMMAND),a
        delay 120
        ld c,0
        ld e,DRIVES_DRQ | DRIVES_INTRQ
        ld a,b
        and 0xe0
        cp 0xa0
        jp z,write
read:   in a,(PORT_DRIVES)
        and e
        jp z,read
        jp p,done
        in a,(PORT_FDC_DATA)
        add a,c
        ld c,a
        inc hl
        jp read
write:  in a,(PORT_DRIVES)
        and e
        jp z,write
        jp p,done
        ld a,h
        xor l
        out (PORT_FDC_DATA),a
        inc hl
        jp write
done:   ex de,hl
        pop hl
        in a,(PORT_FDC_STATUS)
        and 0xfd
        call note
        in a,(PORT_FDC_TRACK)
        call note
        in a,(PORT_FDC_SECTOR)
        call note
        ld a,e
        call note
        ld a,d
        call note
        ld a,b
        cp 0xc0                 ; Which address comes next depends on the timing.
        ld a,c
        jp nz,note
        xor a
note:   ld (hl),a
        inc hl
        out (PORT_USART_DATA),a
        push hl                 ; MAME's 8251 has no clock, and would never be ready.
        delay 8000
        pop hl
        ret`;

test("the floppy controller answers as MAME's does", () => {
  const rom = assembleForP2(EXERCISER, 0);
  const reports = mame("alphatp2u", {
    roms: mameRoms(rom),
    media,
    script: `wait_for("OK", 0x7ffe, 2)\nreport("results", read_memory(0x8000, ${COMMANDS.length * RESULT_BYTES}))`,
  });
  const line = scratchFile("line");
  run(MACHINE, ["--rom", `monitor=${scratchFile("test.rom", rom)}`, "--wait", "15", "--serial", line]);
  const named = (bytes) =>
    COMMANDS.map(
      ([name], i) => `${name}: ${bytes.toString("hex", i * RESULT_BYTES, (i + 1) * RESULT_BYTES)}`,
    );
  assert.deepEqual(named(readFileSync(line)), named(reports.bytes("results")));
});
