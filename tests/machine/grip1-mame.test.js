// Our GRIP ROM on MAME's model of the card, behind a host that only passes bytes on.
import assert from "node:assert/strict";
import { test } from "node:test";

import { assemble } from "../support/assemble.js";
import { assertSamePixels, at, command, coordinates, ESC, HEIGHT, terminal, WIDTH } from "../support/grip.js";
import { exportedFirmware, mame } from "../support/mame.js";

const SCROLLS = 51;
const SHOW = [
  `${ESC}.0${at(29, 0)}`,
  ...Array.from({ length: SCROLLS }, (_, line) => `${ESC}G${"048"[line % 3]}Line ${line}, \xe4\xf6\xfc\r\n`),
  `${ESC}G0${at(20, 3)}${ESC}W${at(22, 0)}${ESC}E${command("F3")}italic${command("F0")}`,
  command(`L1${coordinates(200, 20, 767, 279)}`) + command(`B2${coordinates(300, 50, 500, 90)}`),
  command("D411824428181422418FF") + command("Y41"),
].join("");

/** Sends SHOW, and then echoes keys. MAME has the status at C0h and the data at C1h. */
const HOST = `
        ld bc,0
1:      dec bc                          ; MAME shows "may write" before GRIP has set the link up.
        ld a,b
        or c
        jr nz,1b
        ld hl,show
2:      in a,(0xc0)
        bit 6,a
        jr z,2b
        ld a,(hl)
        inc hl
        out (0xc1),a
        or a
        jr nz,2b
3:      in a,(0xc0)
        rla
        jr nc,3b
        in a,(0xc1)
        out (0xc1),a
        jr 3b
show:   db ${[...Buffer.from(SHOW, "latin1"), 0].join("\n db ")}`;

test("MAME's video RAM gets the same picture, and its keyboard works", () => {
  const host = Buffer.alloc(8192);
  assemble(HOST, 0).copy(host);
  const video = mame("prof80", {
    roms: { "prof80v17.z7": host, "ecb_grip21/grip21.z2": exportedFirmware("grip1")("grip.rom") },
    script: `
      wait(2.5)
      type_text("typed")
      wait(0.3)
      report("video", read_memory(0x8000, 0x8000, ":ecb_1:grip21:grip_z1"))`,
  }).bytes("video");

  const pixels = new Set();
  for (let y = 0; y < HEIGHT; y++) {
    const line = y + 9 * SCROLLS;
    for (let x = 0; x < WIDTH; x++) {
      const block = ((line >> 3) * 96 + (x >> 3)) % 4096;
      if (video[block * 8 + (line % 8)] & (1 << (x % 8))) pixels.add(`${x},${y}`);
    }
  }
  const ours = terminal(`${SHOW}typed`);
  assert.match(ours.rows[22], /^italic typed/);
  assertSamePixels(pixels, ours.pixels());
  // All the rest of the page has to be blank, since a tube shows a few lines of it.
  const bits = (byte) => byte.toString(2).replaceAll("0", "").length;
  assert.equal(
    video.reduce((count, byte) => count + bits(byte), 0),
    pixels.size,
  );
});
