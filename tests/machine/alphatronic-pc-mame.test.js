// Our alphatronic PC monitor ROM and font on MAME's model of the board.
import assert from "node:assert/strict";
import test from "node:test";

import { FLOPPY_UNIT, MACHINE, mameRoms } from "../support/alphatronic-pc.js";
import { run } from "../support/lab80.js";
import { exportedFirmware, mame } from "../support/mame.js";

const firmware = exportedFirmware(MACHINE);
const roms = mameRoms();

const asLines = (bytes, columns) =>
  bytes.toString("latin1").replace(new RegExp(`.{${columns}}`, "g"), (row) => `${row.trimEnd()}\n`);

test("the monitor answers the keyboard in MAME as it does here, and in our font", () => {
  const reports = mame("alphatro", {
    roms,
    script: `
      wait_for("*", 0xf000, 960)
      type_text("de400,e45f\\n")
      wait_for("E458", 0xf000, 960)
      wait(0.2)
      report("text", read_memory(0xf000, 960))
      report_picture("picture")`,
  });
  const here = run(MACHINE, [
    "--set",
    "boot=monitor",
    "--expect",
    "*",
    "--type",
    "de400,e45f\r",
    "--wait",
    "1",
  ]);
  assert.equal(asLines(reports.bytes("text"), 40), here);

  const picture = reports.picture("picture");
  const font = firmware("chargen.rom");
  for (const [column, code] of reports.bytes("text").subarray(0, 40).entries()) {
    for (let line = 0; line < 10; line++) {
      const pixels = Array.from({ length: 8 }, (_, x) => (picture.rgb(column * 8 + x, line) ? 1 : 0));
      assert.equal(parseInt(pixels.join(""), 2), font[code * 16 + line], `column ${column}, line ${line}`);
    }
  }
});

test("the ROM boots the system disk in MAME", () => {
  const reports = mame("alphatro", {
    roms,
    switches: [FLOPPY_UNIT],
    media: { flop1: ["system.imd", firmware("system.imd")] },
    script: `
      wait_for("A>", 0xf000, 1920)
      wait(0.2)
      report("text", read_memory(0xf000, 1920))`,
  });
  assert.equal(asLines(reports.bytes("text"), 80), run(MACHINE, ["--expect", "A>", "--wait", "0.2"]));
});

test("without a disk the ROM says so in MAME", () => {
  const reports = mame("alphatro", {
    roms,
    switches: [FLOPPY_UNIT],
    script: `
      wait_for("RETURN", 0xf000, 960)
      report("text", read_memory(0xf000, 40))`,
  });
  assert.equal(asLines(reports.bytes("text"), 40), "There is no disk in drive A.\n");
});
