// Typing on the alphatronic PC loses nothing, on our monitor ROM and on the original.
import assert from "node:assert/strict";
import test from "node:test";

import { MONITORS, fitPack, packImage, printed } from "../support/alphatronic-pc.js";
import { scratchFile } from "../support/lab80.js";

const reportKeys = fitPack(
  packImage(`
1:      call MON_CRTIN
        call report
        jr 1b`),
);
const escaped = (codes) => codes.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("");
const range = (first, count) => Array.from({ length: count }, (_, i) => first + i);
const press = (...names) => names.flatMap((name) => ["--key", name]);

for (const [rom, options, monitor] of MONITORS) {
  const keys = (args) => printed([...reportKeys, ...monitor(), ...args, "--wait", "0.2"]).toString("latin1");

  // The original's table for the USA has no small x, y and z.
  for (const country of ["international", "german", "french", "british", "italian", "spanish"]) {
    test(`every code can be typed twice running on the ${country} keyboard of ${rom}`, options, () => {
      const codes = [...range(0, 0x80), ...range(0xe0, 16)].flatMap((code) => [code, code]);
      assert.equal(
        keys(["--set", `country=${country}`, "--type", escaped(codes)]),
        String.fromCharCode(...codes),
      );
    });
  }

  test(`special keys, LOCK and umlauts on ${rom}`, options, () => {
    assert.equal(
      keys(
        press(
          "f1",
          "shift+f6",
          "home",
          "shift+home",
          "del",
          "shift+del",
          "left",
          "ctrl+a",
          "keypad-plus",
          "graph",
        ),
      ),
      "\x81\x8c\x0b\x0c\x7f\x12\x1d\x01+\xdf",
    );
    const german = ["--set", "country=german"];
    assert.equal(keys([...german, "--type", "äß", ...press("y", "lock"), "--type", "a1ö"]), "{~zA1\\");
  });

  test(`a 10 KB paste arrives whole while the screen scrolls on ${rom}`, options, () => {
    const echo = packImage(`
1:      call MON_CRTIN
        call report
        ld c, a
        call MON_CRTOUT
        jr 1b`);
    const text = range(1, 280)
      .map((n) => `${n}0 PRINT "HELLO, all";TAB(${n * 11});x$\n`)
      .join("");
    assert.ok(text.length > 10000);
    const steps = ["--paste", scratchFile("listing.txt", text), "--wait", "0.2"];
    assert.equal(
      printed([...fitPack(echo), ...monitor(), ...steps], { fast: true }).toString(),
      text.replaceAll("\n", "\r"),
    );
  });

  test(`keys wait while the guest only watches BREAK on ${rom}`, options, () => {
    const busy = packImage(`
1:      ld bc, 5000
2:      call MON_LPTST
        dec bc
        ld a, b
        or c
        jr nz, 2b
        call MON_CRTIN
        call report
        jr 1b`);
    const output = printed([...fitPack(busy), ...monitor(), "--type", "\\r\\rL\\tL\\r", "--wait", "1"]);
    assert.equal(output.toString(), "\r\rL\tL\r");
  });
}

test("a game that reads one row sees a key go down and up, behind keys that it ignores", () => {
  const game = packImage(`
SPACE_ROW = PORT_KEYBOARD + 8
        ld b, 0
1:      in a, (SPACE_ROW)
        cp b
        ld b, a
        call nz, report
        jr 1b`);
  assert.deepEqual([...printed([...fitPack(game), "--type", "a  ", "--wait", "0.3"])], [4, 0, 4, 0]);
});
