// Plays the host of a GRIP-1 terminal, and looks at its picture.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";

import { run, scratchFile } from "./lab80.js";

export const WIDTH = 768;
export const HEIGHT = 280;
export const ESC = "\x1b";
export const HIDE_CURSOR = `${ESC}.0`;

export const command = (text) => `${ESC}${ESC}${text}`;
export const at = (row, column) => `${ESC}=${String.fromCharCode(32 + row, 32 + column)}`;
export const hex = (bytes) => Buffer.from(bytes, "latin1").toString("hex");
export const coordinates = (...values) =>
  values.map((value) => String.fromCharCode(32 + (value >> 5), 32 + (value & 31))).join("");

/** Seeded numbers below a limit. */
export function randomSource(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** The lit pixels of a screen's PNG, which has two colours and no filters, as a Set of "x,y". */
export function litPixels(path) {
  const png = readFileSync(path);
  const data = [];
  for (let offset = 8; offset < png.length; offset += png.readUInt32BE(offset) + 12) {
    if (png.toString("latin1", offset + 4, offset + 8) === "IDAT") {
      data.push(png.subarray(offset + 8, offset + 8 + png.readUInt32BE(offset)));
    }
  }
  const lines = inflateSync(Buffer.concat(data));
  const [width, height, depth] = [png.readUInt32BE(16), png.readUInt32BE(20), png[24]];
  assert.equal(width, WIDTH);
  const stride = 1 + (width * depth) / 8;
  const lit = new Set();
  for (let y = 0; y < height; y++) {
    assert.equal(lines[y * stride], 0);
    for (let x = 0; x < width; x++) {
      const bit = (x + 1) * depth - 1;
      if (lines[y * stride + 1 + (bit >> 3)] & (0x80 >> (bit % 8))) lit.add(`${x},${y}`);
    }
  }
  return lit;
}

export function assertSamePixels(actual, expected) {
  const lacking = (a, b) => [...a].filter((pixel) => !b.has(pixel)).slice(0, 20);
  assert.deepEqual(
    { extra: lacking(actual, expected), missing: lacking(expected, actual) },
    { extra: [], missing: [] },
  );
}

/** The steps of `lab80 run` that send a string of bytes and let the terminal finish with them. */
export function sending(bytes) {
  return ["--send", scratchFile("host", Buffer.from(bytes, "latin1")), "--wait", "20"];
}

/** Runs grip1 with the bytes and further steps. Gives what it then shows, and what it has sent and printed. */
export function terminal(bytes, steps = []) {
  const [png, serial, paper] = ["screen.png", "sent", "paper.raw"].map((name) => scratchFile(name));
  const outputs = ["--wait", "2", "--screen", png, "--serial", serial, "--printer", paper];
  const [status, ...rows] = run("grip1", [...sending(bytes), ...steps, ...outputs]).split("\n");
  return {
    status,
    rows: rows.slice(0, 30),
    sent: readFileSync(serial, "latin1"),
    printed: readFileSync(paper, "latin1"),
    pixels: () => litPixels(png),
  };
}
