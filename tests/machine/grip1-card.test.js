// The card as other ROMs see it. They report through the printer port.
import assert from "node:assert/strict";
import { test } from "node:test";

import { assemble } from "../support/assemble.js";
import { terminal } from "../support/grip.js";
import { scratchFile } from "../support/lab80.js";

const PROGRESSIVE = "127, 96, 106, 10, 38, 0, 35, 36, 0, 7, 7, 7, 0, 0, 0x0d, 0x1f";

function withRom(body, { crtc = PROGRESSIVE, settings = [] } = {}) {
  const source = `
        .macro put port, value
        ld a,\\value
        out (\\port),a
        .endm
        .macro poke address, value
        ld a,\\value
        ld (\\address),a
        .endm
        .macro report
        out (0x60),a
        out (0),a
        .endm
        ld sp,0x4800
        ld hl,crtc
        ld bc,0x1052
        xor a
1:      out (0x50),a
        inc a
        outi
        jr nz,1b
${body}
        di
        halt
crtc:   db ${crtc}`;
  const rom = scratchFile("grip.rom", assemble(source, 0));
  const result = terminal("", ["--rom", `grip=${rom}`, ...settings.flatMap((setting) => ["--set", setting])]);
  return { ...result, reported: [...Buffer.from(result.printed, "latin1")] };
}

test("video RAM is the CPU's only under FLASH, and PAGE chooses what is shown", () => {
  const { reported, pixels } = withRom(`
        put 0x16, 0x80
        poke 0x8000, 0x01
        put 0x13, 0x80
        poke 0x8309, 0x80
        put 0x16, 0
        poke 0x8309, 0x55
        ld a,(0x8309)
        report
        poke 0x4000, 0x42
        ld a,(0x7800)
        report`);
  assert.deepEqual(reported, [0xff, 0x42]);
  assert.deepEqual([...pixels()], ["15,9"]);
});

test("the start address wraps in the middle of a row", () => {
  const crtc = PROGRESSIVE.replace("0, 0, 0x0d", "0x0f, 0xff, 0x0d");
  const { pixels } = withRom(" put 0x16, 0x80\n poke 0xfff8, 1\n poke 0x8007, 2\n put 0x16, 0", { crtc });
  assert.deepEqual([...pixels()], ["0,0", "9,7"]);
});

test("with J8 and interlace, both pages make 560 lines", () => {
  const crtc = "127, 96, 106, 10, 38, 0, 35, 36, 3, 7, 0x20, 0, 0, 0, 0, 0";
  const body = " put 0x16, 0x80\n poke 0x8000, 1\n put 0x13, 0x80\n poke 0xd1ff, 0x80\n put 0x16, 0";
  assert.deepEqual([...withRom(body, { crtc, settings: ["grip-pages=2"] }).pixels()], ["0,0", "767,559"]);
});

test("the cursor interrupts once a frame, and display enable 280 times in between", () => {
  const { reported } = withRom(`
        im 2
        put 0x28, 0xec
        put 0x20, 0x06
        put 0x26, 0x06
        ld b,3
2:      ld hl,0
        ld c,0
3:      ei
        halt
        inc c
        dec c
        jr z,3b
        ld a,l
        report
        ld a,h
        report
        djnz 2b
        jp done
line:   inc hl
        reti
frame:  inc c
        reti
        .org 0xe2
        dw line, frame
done:`);
  assert.deepEqual(reported.slice(4), [280 & 255, 280 >> 8]);
});

test("each position of J3 follows its own flag", () => {
  const scan = ["0x10", "0x11", "0x17", "0x13"].map(
    (flag) => ` put ${flag}, 0x80\n in a,(0x40)\n and 0x30\n report\n put ${flag}, 0`,
  );
  const reading = (...settings) => withRom(scan.join("\n"), { settings }).reported;
  assert.deepEqual(reading("host=19200", "keyboard=600-7"), [0x10, 0x10, 0x10, 0x30]);
  assert.deepEqual(reading("host=9600", "keyboard=600-8"), [0x00, 0x10, 0x20, 0x00]);
  assert.deepEqual(reading("host=local"), [0x00, 0x00, 0x00, 0x10]);
});
