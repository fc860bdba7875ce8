// The GRIP ROM's pixel commands, and the ROM as a Tektronix 4014.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  assertSamePixels,
  at,
  command,
  coordinates,
  ESC,
  HEIGHT,
  HIDE_CURSOR,
  randomSource,
  terminal,
  WIDTH,
} from "../support/grip.js";
import { corpusFile, needsCorpus, scratchFile } from "../support/lab80.js";

const [FS, GS, RS, US, CAN] = ["\x1c", "\x1d", "\x1e", "\x1f", "\x18"];
const BARE = HIDE_CURSOR + command("E0");
const ERASE = `${ESC}\f`;

const address = (x, y) => String.fromCharCode(32 + (y >> 5), 96 + (y & 31), 32 + (x >> 5), 64 + (x & 31));
const pixelOf = (x, y) => [Math.floor((x * 3) / 4), 279 - Math.floor((y * 280) / 780)];
const isInside = ([x, y]) => x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT;

/** The pixels nearest to a line, from its left end. */
function linePixels(x0, y0, x1, y1) {
  if (x1 < x0) return linePixels(x1, y1, x0, y0);
  const [width, height] = [x1 - x0, Math.abs(y1 - y0)];
  const steps = Math.max(width, height);
  const part = (side, step) => (steps ? Math.ceil((side * step - (steps >> 1)) / steps) : 0);
  const pixel = (_, step) => [x0 + part(width, step), y0 + Math.sign(y1 - y0) * part(height, step)];
  return Array.from({ length: steps + 1 }, pixel).filter(isInside);
}

function boxPixels(x0, y0, x1, y1) {
  const top = Math.min(y0, y1);
  return Array.from({ length: Math.abs(y1 - y0) + 1 }, (_, i) => linePixels(x0, top + i, x1, top + i)).flat();
}

for (const scrolls of [0, 43, 61]) {
  test(`seeded pixels, lines and boxes are exact and clipped, after ${scrolls} scrolls`, () => {
    const random = randomSource(scrolls + 1);
    const expected = new Set();
    let bytes = BARE + at(29, 0) + "\n".repeat(scrolls);
    for (let count = 0; count < 150; count++) {
      const [x, y, ink] = [random(850), random(310), [0, 1, 1, 2][random(4)]];
      const near = (value) => Math.max(0, value + random(80) - 40);
      const [letter, values, pixelsOf] = [
        ["P", [x, y], (...point) => [point].filter(isInside)],
        ["L", [x, y, random(850), random(310)], linePixels],
        ["L", [x, y, near(x), near(y)], linePixels],
        ["B", [x, y, near(x), near(y)], boxPixels],
      ][random(4)];
      bytes += command(letter + ink + coordinates(...values));
      for (const pixel of pixelsOf(...values).map(String)) {
        expected[ink === 0 || (ink === 2 && expected.has(pixel)) ? "delete" : "add"](pixel);
      }
    }
    assertSamePixels(terminal(bytes).pixels(), expected);
  });
}

test("graphics scroll with the text, margins included, and leave nothing behind", () => {
  const box = command(`B1${coordinates(0, 0, 767, 279)}`);
  const scrolled = (count) => terminal(BARE + box + at(29, 0) + "\n".repeat(count)).pixels();
  assertSamePixels(scrolled(28), new Set(boxPixels(0, 10, 767, 27).map(String)));
  assert.equal(scrolled(120).size, 0);
});

test("pixels and bitmaps are read back as they were written", () => {
  const query = (x, y) => command(`Q${coordinates(x, y)}`);
  const { sent, pixels } = terminal(
    `${BARE}${command(`W${coordinates(752, 100)}80a5FF.`)}${query(752, 100)}${query(753, 100)}` +
      `${query(900, 0)}${command(`G${coordinates(744, 100)}04`)}`,
  );
  assert.equal(sent, `${FS}1\r${FS}0\r${FS}0\r${FS}0080A500\r`);
  assertSamePixels(pixels(), new Set([752, 760, 762, 765, 767].map((x) => `${x},100`)));
});

/** What plotutils' own interpreter of Tektronix files finds in one: its vectors, in our pixels. */
function vectorsAccordingToTek2plot(bytes) {
  const file = scratchFile("plot.tek", bytes);
  const meta = execFileSync("tek2plot", ["-T", "meta", "-O", file], {
    encoding: "latin1",
    maxBuffer: 1 << 26,
  });
  const PAGE_OFFSET = 488;
  const pixels = new Set();
  let from;
  for (const [, operation, x, y] of meta.matchAll(/^([$)]) (\S+) (\S+)$/gm)) {
    const to = pixelOf(x >> 2, (y - PAGE_OFFSET) >> 2);
    if (operation === ")") for (const pixel of linePixels(...from, ...to)) pixels.add(String(pixel));
    from = to;
  }
  return pixels;
}

/** Text and dots are not among those vectors, so a plot may have that share of other pixels. */
function assertPlot(bytes, otherShare) {
  const shown = terminal(bytes);
  const [actual, expected] = [shown.pixels(), vectorsAccordingToTek2plot(bytes)];
  assert.ok(expected.size > 1000);
  assertSamePixels(new Set([...actual].filter((pixel) => expected.has(pixel))), expected);
  assert.ok(actual.size <= expected.size * (1 + otherShare), `${actual.size} for ${expected.size}`);
  return [shown.status, ...shown.rows].join("\n");
}

test("plotutils' graph draws the vectors that tek2plot finds", () => {
  const input = Array.from({ length: 100 }, (_, x) => `${x} ${2 + Math.sin(x / 9)}`).join("\n");
  const env = { ...process.env, TERM: "xterm" };
  const plot = execFileSync("graph", ["-T", "tek", "-g", "1", "-L", "Sine"], { input, env });
  assertPlot(Buffer.concat([Buffer.from(HIDE_CURSOR), plot]), 0.01);
});

test("gnuplot's tek40xx does so too, and its labels are screen text", () => {
  const script = 'set term tek40xx; set title "Damped wave"; plot [0:20] sin(x) * exp(-x / 9)';
  assert.match(assertPlot(execFileSync("gnuplot", ["-e", script]), 0.5), /Damped wave/);
});

for (const name of ["07_usmap", "01_barchart", "05_snoopy"]) {
  test(`${name}.plt does so too`, needsCorpus, () => {
    assertPlot(readFileSync(corpusFile("rricharz/Tek4010", `pltfiles/${name}.plt`)), 0.1);
  });
}

test("point, intensity and step mode set single pixels", () => {
  const { pixels } = terminal(
    `${ERASE}${FS}${address(0, 0)}${address(1023, 779)}${ESC}${FS}@${address(400, 390)}` +
      `${RS} ${"A".repeat(16)}P${"D".repeat(12)}`,
  );
  assertSamePixels(pixels(), new Set(["0,279", "767,0", "300,139", "303,139", "303,138"]));
});

test("the line styles differ, and vectors can be erased", () => {
  const vector = `${GS}${address(0, 0)}${address(1023, 0)}`;
  const counts = [..."`abcd"].map((style) => terminal(`${ERASE}${ESC}${style}${vector}`).pixels().size);
  assert.deepEqual(counts, [768, 192, 480, 480, 576]);
  assert.equal(terminal(ERASE + vector + command("I0") + vector).pixels().size, 0);
});

test("the terminal answers with the beam and with the crosshair, and CAN returns to text", () => {
  const position = (x, y) => `${coordinates(x, y)}\r`;
  const beam = terminal(`${GS}${address(700, 33)}${ESC}\x05${US}${ESC}\x05${CAN}text`);
  assert.equal(beam.sent, `9${position(700, 33)}5${position(700, 33)}`);
  assert.equal(beam.rows[0], "text");

  assert.equal(terminal(`${ERASE}${ESC}\x1a`).pixels().size, WIDTH + HEIGHT - 2);
  const picked = terminal(`${ERASE}${ESC}\x1a`, ["--type", "kj"]);
  assert.equal(picked.sent, `k${position(512, 388)}j`);
  assert.equal(picked.pixels().size, 0);
});

test("the test picture has its frame and its glyphs", () => {
  const { rows, pixels } = terminal(command("T"));
  const lit = pixels();
  const frame = [
    ...linePixels(0, 0, 767, 0),
    ...linePixels(767, 0, 767, 279),
    ...linePixels(0, 279, 767, 279),
  ];
  assert.ok(frame.every((pixel) => lit.has(String(pixel))));
  assert.match(rows.join("\n"), /ABCDEFGHIJKLMNOPQRSTUVWXYZ[^]*αβγδ[^]*äåæç/);
});
