// PROF-80's firmware and disks for tests, in lab80 and in MAME.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { assemble } from "./assemble.js";
import { lab80, scratchFile, scratchFolder } from "./lab80.js";
import { mame } from "./mame.js";

function succeed(args) {
  const { status, stderr } = lab80(args, { fast: true });
  assert.equal(status, 0, stderr);
}

let exported;

/** A file of `lab80 roms ct80 --export`. */
export function firmware(name) {
  if (!exported) succeed(["roms", "ct80", "--export", (exported = scratchFolder())]);
  return readFileSync(join(exported, name));
}

export const systemDisk = () => firmware("system.imd");

/** The path of a new image with files, given as { name: content }. */
export function diskWith(format, files = {}, imageName = "disk.imd") {
  const image = scratchFile(imageName);
  succeed(["disk", "new", image, "--format", format]);
  for (const [name, data] of Object.entries(files)) succeed(["disk", "put", image, scratchFile(name, data)]);
  return image;
}

/** Source that may use the names of monitor.inc, assembled for that address. */
export const program = (source, origin) => assemble(`.include "prof80/monitor.inc"\n${source}`, origin);

/** Arguments of `lab80 run` that put the source in the monitor's socket. */
export const asRom = (source) => ["--rom", `monitor=${scratchFile("test.rom", program(source, 0))}`];

/** Boots the disk with both our ROMs in MAME, whose J4 is open, and goes on with the Lua script at A>. */
export function prof80InMame(disk, script) {
  return mame("prof80", {
    roms: { "prof80v17.z7": firmware("monitor.rom"), "ecb_grip21/grip21.z2": firmware("grip.rom") },
    media: { flop1: ["a.imd", disk] },
    script: `wait(2) type_text(" ") wait(6)\n${script}`,
    seconds: 60,
  });
}
