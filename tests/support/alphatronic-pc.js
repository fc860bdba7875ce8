// ROM packs for tests of the alphatronic PC. They report through the printer.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { assemble } from "./assemble.js";
import { corpusFile, lab80, needsCorpus, scratchFile } from "./lab80.js";
import { exportedFirmware } from "./mame.js";

export const MACHINE = "alphatronic-pc";

/** Our ROMs under MAME's names. */
export function mameRoms(...settings) {
  const firmware = exportedFirmware(MACHINE, settings);
  const basic = firmware("basic.rom");
  return {
    "0_b4-6_ic1038.bin": firmware("monitor.rom"),
    "1_b4-3_ic1058.bin": basic.subarray(0, 0x2000),
    "2_b4-3_ic1046.bin": basic.subarray(0x2000, 0x4000),
    "3_b4-3_ic1037.bin": basic.subarray(0x4000),
    "4_b4-0_ic1067.bin": firmware("chargen.rom"),
  };
}

/** MAME's switch that fits it. */
export const FLOPPY_UNIT = { tag: ":CONFIG", type: "CONFIG", mask: 1, value: 1 };

export function thirdPartyFile(path) {
  return corpusFile("anchorz/symbolic-disassembler", path);
}

export function originalMonitor() {
  return ["--rom", `monitor=${thirdPartyFile("TA Alphatronic PC8 Bios ROM Listing/src/0_b4-6_ic1038.bin")}`];
}

/** For tests that must hold on both monitor ROMs: a name, options for test(), and arguments. */
export const MONITORS = [
  ["our ROM", {}, () => []],
  ["the original ROM", needsCorpus, originalMonitor],
];

/** The bytes of a pack. Its source may use `report`, which prints A and keeps BC, DE and HL. */
export function packImage(source, origin = 0xa000) {
  const header = `
        .include "alphatronic-pc/monitor.inc"
        jp start
report: push bc
        ld c, a
        call MON_USL1OT
        pop bc
        ret
start:`;
  return assemble(`${header}\n${source}`, origin);
}

export function fitPack(image) {
  return ["--rom", `pack=${scratchFile("pack.bin", image)}`];
}

/** Runs the machine and gives the bytes that it printed. */
export function printed(args, options) {
  const paper = scratchFile("paper.raw");
  const { status, stdout, stderr } = lab80(["run", MACHINE, ...args, "--printer", paper], options);
  assert.equal(status, 0, `${stderr}\n${stdout}`);
  return readFileSync(paper);
}

/**
 * Shows `stream` through the ROM's screen output, and gives a function from arguments to the outcome:
 * { text, attributes, row, column, attribute, cursor }.
 */
export function consoleOutcome(stream) {
  consoleOutcome.program ??= packImage(`
        ld hl, data + 2
        ld de, (data)
1:      ld c, (hl)
        inc hl
        push de
        ld e, '#'
        call MON_CRTOUT
        pop de
        dec de
        ld a, d
        or e
        jr nz, 1b
        .irp cell, MON_COLUMNS, MON_CURSOR_ROW, MON_CURSOR_COLUMN, MON_ATTRIBUTE
        ld a, (\\cell)
        call report
        .endr
        .irp index, 14, 15
        ld a, \\index
        out (PORT_CRTC_INDEX), a
        in a, (PORT_CRTC_DATA)
        call report
        .endr
        ld hl, VIDEO_RAM
2:      ld a, (hl)
        call report
        inc hl
        ld a, h
        or a
        jr nz, 2b
        halt
data:`);
  const bytes = Buffer.from(stream, "latin1");
  const pack = fitPack(
    Buffer.concat([consoleOutcome.program, Buffer.from([bytes.length & 0xff, bytes.length >> 8]), bytes]),
  );
  return (args = []) => {
    const output = printed([...pack, ...args, "--wait", "100"], { fast: true });
    const [columns, row, column, attribute] = output;
    const rows = (start) =>
      Array.from({ length: 24 }, (_, y) =>
        output.toString("latin1", start + y * columns, start + (y + 1) * columns),
      );
    return {
      text: rows(6),
      attributes: rows(6 + 0x800),
      row,
      column,
      attribute,
      cursor: output.readUInt16BE(4),
    };
  };
}
