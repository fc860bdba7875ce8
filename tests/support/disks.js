// cpmtools and libdsk as judges of our disks, set up with the definitions that we publish.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { assemble } from "./assemble.js";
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

/**
 * A CP/M program that writes the file named in its call in bursts of so many records, showing "pause N" and
 * waiting for a key after each. It ends with "closed", or "failed" on an error. `content` is the whole file.
 */
export function slowWriter(bursts) {
  const program = assemble(
    `
        .include "include/bdos.inc"
        ld c, BDOS_MAKE
        call file
        ld hl, bursts
burst:  ld e, (hl)
        inc hl
        ld d, (hl)
        inc hl
        push hl
        ex de, hl
        ld a, h
        or l
        ld de, closed
        jp z, end
record: push hl
        ld hl, (number)
        inc hl
        ld (number), hl
        ld (DEFAULT_DMA), hl
        ld hl, DEFAULT_DMA
        ld de, DEFAULT_DMA + 2
        ld c, RECORD_SIZE - 2
copy:   ld a, (hl)
        ld (de), a
        inc hl
        inc de
        dec c
        jp nz, copy
        ld c, BDOS_WRITE
        call file
        pop hl
        or a
        ld de, failed
        jp nz, end
        dec hl
        ld a, h
        or l
        jp nz, record
        ld hl, digit
        inc (hl)
        ld de, pause
        ld c, BDOS_PRINT_STRING
        call BDOS
        ld c, BDOS_CONSOLE_INPUT
        call BDOS
        pop hl
        jp burst
end:    push de
        ld c, BDOS_CLOSE
        call file
        pop de
        ld c, BDOS_PRINT_STRING
        call BDOS
        jp WARM_BOOT
file:   ld de, DEFAULT_FCB
        jp BDOS
number: .word 0
pause:  .ascii "pause "
digit:  .ascii "/\\r\\n$"
closed: .ascii "closed$"
failed: .ascii "failed$"
bursts: .word ${bursts.join(", ")}, 0`,
    0x100,
  );
  const content = Buffer.alloc(128 * bursts.reduce((sum, records) => sum + records));
  for (let offset = 0; offset < content.length; offset += 2) content.writeUInt16LE((offset >> 7) + 1, offset);
  return { program, content };
}
