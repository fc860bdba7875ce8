// The entries of the alphatronic PC's jump table give the same answers on our ROM and on the original.
import assert from "node:assert/strict";
import test from "node:test";

import { MACHINE, MONITORS, fitPack, packImage, printed } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { run, scratchFile } from "../support/lab80.js";

const show = (...codes) => codes.map((code) => ` ld c, ${code}\n call MON_CRTOUT`).join("\n");
const report = (...sources) => sources.map((source) => ` ld a, ${source}\n call report`).join("\n");
const press = (...names) => names.flatMap((name) => ["--key", name]);
const REPORT_KEYS = "1: call MON_CRTIN\n call report\n jr 1b";
const BASIC_MODE = " ld a, 1\n ld (MON_BASIC_MODE), a";

for (const [rom, options, monitor] of MONITORS) {
  const outcome = (source, steps = []) =>
    printed([
      ...monitor(),
      ...fitPack(packImage(`${source}\n halt`)),
      "--wait",
      "1",
      ...steps,
      "--wait",
      "1",
    ]).toString("hex");

  test(`escapes answer in DE on ${rom}`, options, () => {
    const source = [
      show(27, "'Y'", 32 + 5, 32 + 7, "'Q'", 27, 0x17),
      report("d", "e"),
      show(27, "'D'", 27, 0x1c),
      report("e", "(MON_CURSOR_COLUMN)"),
    ];
    assert.equal(outcome(source.join("\n")), "05085108");
  });

  test(`a program can exchange the key table and change the options of ${rom}`, options, () => {
    const source = `
        ld hl, 0x8000
1:      ld (hl), l
        inc l
        jr nz, 1b
        ld de, 0x8000
        ${show(27, 9, 27, 12, 0x89)}
        ${report("(0x8000 + 17)")}
        ${REPORT_KEYS}`;
    assert.equal(outcome(source, press("a", "shift+a", "c-key")), "6111714c");
  });

  test(`the CP/M codes of ${rom}`, options, () => {
    const source = `
        ld a, LATCH2_UPPER_ROM
        out (PORT_LATCH2), a
        call MON_ALCONS
        ld a, (MON_LATCH2)
        out (PORT_LATCH2), a
        ${show(0x8b, 0x8b, 0x89, 0x82, 0x1d, 0x1c)}
        ${report("(MON_CURSOR_ROW)", "(MON_CURSOR_COLUMN)", "(MON_ATTRIBUTE)")}
        ${REPORT_KEYS}`;
    const keys = press("right", "left", "up", "down", "home", "del", "shift+del", "f1", "f5", "shift+f6");
    assert.equal(outcome(source, keys), "010187" + "8208898b8f9695858a80");
  });

  test(`BASIC mode of ${rom} has a prefix, and converts keys after GRAPH`, options, () => {
    const source = [BASIC_MODE, show(0xdf, 13, "'a'"), report("(VIDEO_RAM)", "(VIDEO_RAM + 1)"), REPORT_KEYS];
    assert.equal(
      outcome(source.join("\n"), press("graph", "a", "return", "graph", "a")),
      "0d61" + "dfe10d61",
    );
  });

  test(`${rom} stops scrolling only for a BASIC that it has started`, options, () => {
    const scroll = `${BASIC_MODE}\n${show("'x'", 27, "'Y'", 32 + 23, 32, 13)}\n ld a, (VIDEO_RAM)\n ld c, a\n call MON_USL1OT`;
    const basic = assemble(
      `.include "alphatronic-pc/monitor.inc"
        jp MON_START
        .org MON_BASIC_MARK_ADDRESS
        .byte MON_BASIC_MARK
        .org MON_BASIC_ENTRY
        ${scroll}
        halt`,
      0,
    );
    const setup = ["--set", "boot=monitor", "--rom", `basic=${scratchFile("basic.rom", basic)}`];
    assert.equal(printed([...monitor(), ...setup, "--wait", "1"]).toString(), "x");
    assert.equal(outcome(scroll), "20");
  });

  test(`BREAK ends a wait on ${rom}`, options, () => {
    const source = `${BASIC_MODE}
        call MON_TTYIN
        sbc a, a
        ld d, a
1:      in a, (PORT_BREAK_ROW)
        or a
        jr nz, 1b
        ${report("d", "e")}`;
    assert.equal(outcome(source, press("break")), "ff18");
  });

  test(`${rom} echoes V.24, and prints there after the manual's poke`, options, () => {
    const pack = packImage(`
        ld a, MON_V24_PRINTER & 0xff
        ld (MON_LPTOUT + 1), a
1:      call MON_TTYIN
        ld c, a
        call MON_TTYOUT
        call MON_LPTOUT
        jr 1b`);
    const steps = ["--send", scratchFile("text", "line"), "--wait", "0.1", "--serial", "-"];
    assert.match(run(MACHINE, [...monitor(), ...fitPack(pack), ...steps]), /^lliinnee\n/);
  });

  test(`${rom} sets up NTSC`, options, () => {
    const pack = packImage(`
1:      in a, (PORT_STATUS)
        and STATUS_VSYNC
        jr z, 1b
        call report
2:      in a, (PORT_STATUS)
        and STATUS_VSYNC
        jr nz, 2b
        jr 1b`);
    const frames = (video, seconds) =>
      printed([...monitor(), "--set", `video=${video}`, ...fitPack(pack), "--wait", seconds]).length;
    assert.equal(frames("pal", "2") - frames("pal", "1"), 50);
    assert.ok([58, 59].includes(frames("ntsc", "2") - frames("ntsc", "1")));
  });
}
