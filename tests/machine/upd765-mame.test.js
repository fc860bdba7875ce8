// The same uPD765 commands, on the same disk with faults, give the same results here and in MAME.
// Left to the unit test, because MAME 0.251 departs from the chip's documented behaviour there: the head bit
// after a change of sides, the status for the wrong density, R after Read Track, and skipping with SK.
import assert from "node:assert/strict";
import { test } from "node:test";
import { FLOPPY_UNIT, mameRoms, printed } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { scratchFile } from "../support/lab80.js";
import { mame } from "../support/mame.js";

const BOOT = 0xc200;
const SCRIPT = 0xc300;
const LOG = 0x8000;
const BUFFER = 0x9000;
const ENTRY_SIZE = 8;
const [READ, READ_DELETED, MULTITRACK] = [0x46, 0x4c, 0x80];

const read = (code, head, cylinder, sector, last, sizeCode = 1) => [
  code,
  head * 4,
  cylinder,
  head,
  sector,
  sizeCode,
  last,
  0x20,
  0xff,
];

/** What each step is about, the bytes that the DMA takes, and the command. */
const STEPS = [
  ["an invalid command", 1, [0x1f]],
  ["seek", 1, [0x0f, 0, 1]],
  ["its end", 1, [0x08]],
  ["one sector", 256, read(READ, 0, 1, 3, 16)],
  ["TC inside a sector", 300, read(READ, 1, 1, 3, 16)],
  ["TC on the last sector", 256, read(READ, 0, 1, 16, 16)],
  ["past the last sector", 1000, read(READ, 0, 1, 5, 6)],
  ["TC at the end of the second side", 256, read(READ | MULTITRACK, 1, 1, 16, 16)],
  ["a missing sector", 256, read(READ, 0, 1, 17, 17)],
  ["another cylinder", 256, read(READ, 0, 7, 1, 16)],
  ["another size", 256, read(READ, 0, 1, 1, 16, 2)],
  ["seek", 1, [0x0f, 0, 2]],
  ["a deleted sector", 1024, read(READ, 0, 2, 1, 16)],
  ["a deleted sector, asked for", 256, read(READ_DELETED, 0, 2, 2, 16)],
  ["a CRC error", 1024, read(READ, 0, 2, 4, 16)],
  ["recalibrate", 1, [0x07, 0]],
];

// Runs the steps in the second sector. Each leaves its result and the sum of what it read in the log.
const BOOT_SECTOR = `
        .include "alphatronic-pc/monitor.inc"
        ld a, FLOPPY_RUN
        out (PORT_FLOPPY_UNIT), a
        ld iy, ${LOG - ENTRY_SIZE}
        ld hl, load
        ld de, ${SCRIPT}
        call step
        ld hl, ${SCRIPT}
1:      ld de, ${BUFFER}
        call step
        ld a, (hl)
        or a
        jr nz, 1b
        ld (iy), '!'
        ld hl, ${LOG}
        ld b, ${STEPS.length * ENTRY_SIZE}
2:      ld c, (hl)
        call MON_USL1OT
        inc hl
        djnz 2b
        halt
step:   push hl
        ld h, d
        ld l, e
3:      ld (hl), 0
        inc hl
        ld a, h
        sub d
        cp 4
        jr c, 3b
        pop hl
        ld a, DMA_FLOPPY_ONCE
        out (PORT_DMA_MODE), a
        ld c, PORT_DMA_ADDRESS
        out (c), e
        out (c), d
        inc c
        ld a, (hl)
        inc hl
        outi
        outi
        ld b, a
4:      call await
        ld a, (hl)
        out (PORT_FDC_DATA), a
        inc hl
        djnz 4b
        push hl
5:      dec bc                  ; Longer than a seek takes.
        ld a, b
        or c
        jr nz, 5b
        push iy
        pop hl
        ld b, ${ENTRY_SIZE - 1}
6:      call await
        ld a, 0
        jp p, 7f
        in a, (PORT_FDC_DATA)
7:      ld (hl), a
        inc hl
        djnz 6b
        ex de, hl
        ld c, 4
        xor a
8:      rlca
        adc a, (hl)
        inc hl
        djnz 8b
        dec c
        jr nz, 8b
        ld (de), a
        inc de
        push de
        pop iy
        pop hl
        ret
await:  in a, (PORT_FDC_STATUS)
        add a, a
        jr nc, await
        ret
load:   .byte 9, 0xff, 0x40, ${read(READ, 0, 0, 2, 16).join(", ")}`;

function image() {
  const script = STEPS.flatMap(([, count, command]) => [
    command.length,
    (count - 1) & 0xff,
    0x40 + ((count - 1) >> 8),
    ...command,
  ]);
  const start = [assemble(BOOT_SECTOR, BOOT), Buffer.from(script)];
  const numbers = Array.from({ length: 16 }, (_, i) => (i >> 1) + 1 + (i % 2) * 8);
  const parts = [Buffer.from("IMD 1.18: 01/01/1985 00:00:00\r\n\x1a")];
  for (let track = 0; track < 80; track++) {
    parts.push(Buffer.from([5, track >> 1, track & 1, 16, 1, ...numbers]));
    for (const number of numbers) {
      const kind = (track === 4 && { 2: 3, 4: 5 }[number]) || 1;
      const data = Buffer.from(Array.from({ length: 256 }, (_, i) => track * 37 + number * i));
      if (track === 0 && number <= 2) start[number - 1].copy(data.fill(0));
      parts.push(Buffer.from([kind]), data);
    }
  }
  return Buffer.concat(parts);
}

const described = (log) =>
  STEPS.map(([name], i) => `${name}: ${log.toString("hex", i * ENTRY_SIZE, (i + 1) * ENTRY_SIZE)}`);

test("results and data agree with MAME's uPD765", () => {
  const disk = image();
  const theirs = mame("alphatro", {
    roms: mameRoms(),
    switches: [FLOPPY_UNIT],
    media: { flop1: ["faults.imd", disk] },
    script: `
      wait_for("!", ${LOG + STEPS.length * ENTRY_SIZE}, 1)
      report("log", read_memory(${LOG}, ${STEPS.length * ENTRY_SIZE}))`,
  });
  const ours = printed(["--disk", `A=${scratchFile("faults.imd", disk)}`, "--disk", "B=", "--wait", "30"]);
  assert.deepEqual(described(ours), described(theirs.bytes("log")));
});
