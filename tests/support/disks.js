// cpmtools and libdsk as judges of our disks, set up with the definitions that we publish.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "./lab80.js";

export function seededBytes(size, seed) {
  return createHash("shake128", { outputLength: size }).update(String(seed)).digest();
}

/** A scratch folder in which cpmtools and libdsk know our formats. `tool` runs a program there, which must succeed. */
export function diskWorkshop() {
  const folder = scratchFolder();
  copyFileSync(join(ROOT, "configs/diskdefs"), join(folder, "diskdefs"));
  copyFileSync(join(ROOT, "configs/libdskrc"), join(folder, ".libdskrc"));
  const tool = (program, ...args) => {
    const env = { ...process.env, HOME: folder };
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: folder,
      env,
      encoding: "utf8",
      maxBuffer: 1 << 26,
    });
    assert.equal(
      status,
      0,
      `${program} ${args.join(" ")}: ${error ?? stderr.slice(-500)} ${stdout?.slice(-500)}`,
    );
    return stdout;
  };
  return { folder, tool, path: (name) => join(folder, name) };
}
