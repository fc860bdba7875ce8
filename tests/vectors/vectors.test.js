import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, scratchFile } from "../support/lab80.js";

const vectors = process.env.VECTORS ?? "";
const runVectors = (file) => spawnSync(join(ROOT, "build/tests/z80_vectors"), [file], { encoding: "utf8" });

test(
  "the Z80 passes every single-step vector",
  { skip: !existsSync(vectors) && `no file '${vectors}'` },
  () => {
    const { status, stdout } = runVectors(vectors);
    assert.match(stdout, /^[1-9]\d* passed, 0 failed\n$/);
    assert.equal(status, 0);
  },
);

/** OUT (34h),A as a line of a vector file, with some expectations replaced. */
function outputCase({ final = {}, ...rest } = {}) {
  const names = "pc sp a f b c d e h l i r ix iy af_ bc_ de_ hl_ wz im iff1 iff2 ei p q".split(" ");
  const ram = [0xd3, 0x34].map((byte, address) => [address, byte]);
  const initial = { ...Object.fromEntries(names.map((name) => [name, 0])), a: 0x12, ram };
  return JSON.stringify({
    name: "D3",
    initial,
    final: { ...initial, pc: 2, r: 1, wz: 0x1235, ...final },
    tstates: 11,
    ports: [[0x1234, 0x12, "w", 9]],
    ...rest,
  });
}

test("the runner notices each kind of difference, in plain and gzipped files", () => {
  const wrong = [
    outputCase({ final: { wz: 0 } }),
    outputCase({ final: { c: 1 } }),
    outputCase({ final: { ram: [[9, 9]] } }),
    outputCase({ tstates: 12 }),
    outputCase({ ports: [[0x1234, 0x12, "w", 8]] }),
    outputCase({ ports: [] }),
    "{ broken",
  ];
  const lines = [outputCase(), ...wrong].join("\n");
  for (const content of [lines, gzipSync(lines)]) {
    const { status, stdout } = runVectors(scratchFile("cases", content));
    assert.match(stdout, /^line 2 \(D3\): wz is 1235h, not 0h\n/);
    assert.match(stdout, /\n1 passed, 7 failed\n$/);
    assert.equal(status, 1);
  }
});
