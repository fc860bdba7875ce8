// The screen driver of the alphatronic PC's monitor ROM.
import assert from "node:assert/strict";
import test from "node:test";

import { consoleOutcome, originalMonitor } from "../support/alphatronic-pc.js";
import { needsCorpus } from "../support/lab80.js";

const ESC = "\x1b";
const at = (row, column) => `${ESC}Y${String.fromCharCode(32 + row, 32 + column)}`;
const show = (stream) => consoleOutcome(stream)();
const rowsOf = (outcome) => outcome.text.map((row) => row.trimEnd());

test("CR starts a new row, and LF moves down except after CR", () => {
  const outcome = show("one\r\ntwo\nthree" + at(5, 30) + "\nx");
  assert.deepEqual(rowsOf(outcome).slice(0, 3), ["one", "two", "   three"]);
  assert.equal(outcome.text[6][30], "x");
  assert.equal(outcome.cursor, 6 * 40 + 31);
});

test("the screen scrolls with its attributes, at 80 columns too", () => {
  const outcome = show(`${ESC}S1first\r${ESC}U21second${ESC}U70` + "\r".repeat(23) + "last");
  assert.equal(outcome.text[0], "second".padEnd(80));
  assert.equal(outcome.attributes[0].slice(0, 7), "\x0a".repeat(6) + "\x07");
  assert.equal(rowsOf(outcome)[23], "last");
});

test("without the scroll option the cursor wraps to the top", () => {
  const outcome = show(`top${ESC}\x0c\x84${at(23, 39)}ab`);
  assert.deepEqual([rowsOf(outcome)[0], outcome.text[23][39]], ["bop", "a"]);
});

test("erasing, inserting, deleting and repeating", () => {
  const line = "0123456789\r";
  const outcome = show(
    line.repeat(7) +
      `${at(0, 4)}${ESC}K${at(1, 4)}${ESC}F${at(2, 2)}${ESC}G\x05${at(3, 2)}${ESC}I\x05` +
      `${at(4, 1)}${ESC}\x1d\x03*${ESC}\x10\x02!${at(5, 3)}${ESC}J`,
  );
  assert.deepEqual(rowsOf(outcome).slice(0, 7), [
    "0123",
    "",
    "01345 6789",
    "01 2346789",
    "0***  !789",
    "012",
    "",
  ]);
});

test("colours and styles go into the attributes, and equal colours are refused", () => {
  const outcome = show(`${ESC}T61a${ESC}V1b${ESC}V2c${ESC}V0${ESC}U33d\x99e\x9af`);
  assert.equal(outcome.attributes[0].slice(0, 6), "\x0e\x4e\x8e\x0e\x8e\x0e");
  assert.equal(outcome.attributes[23], "\x0e".repeat(40));
});

test("both graphics modes convert codes", () => {
  assert.equal(rowsOf(show(`\xdf!A\x61\xdfa${ESC}1!Aa${ESC}2a`))[0], "\x01\x81\xe1a\x01\x81a");
});

// Left out are the original's faults: LF beyond column 15, ESC F outside column 0, the column after
// ESC 10h and 1Dh, and a crash on the codes that graphics mode drops.
const SEQUENCES = [
  ...[
    "\b",
    "\r",
    "\r\n",
    "\f",
    "\x1c",
    "\x1d",
    "\x1e",
    "\x1f",
    "\x99a\x9ab",
    "\x7f\x80\x00\x81\xa0\xfe\xff\t\x0b",
  ],
  "\xdf !@A`a\x7f\x85\xa5\xff\x1c\xdfz",
  ...["\x11", "\x16\x03\x04", "\x16\x00\x00", "\x16cc", "\x17", "\x18", "\x19", "\x1a", "\x1c", "\x1bH"].map(
    (s) => ESC + s,
  ),
  ..."A B c D E G\x14 I\x14 G( G' H J K Q S0 S1 S2 T15 T11 U11 U9a U19 V1 V2 V3 V7 Y~~ Y\x01\x01"
    .split(" ")
    .map((s) => ESC + s),
  ...[
    "\x0c\x84\r\r",
    "\x0c\x05",
    `\x0c\xc5${ESC}U11`,
    `1 A_${ESC}HA`,
    `\x10\x05${ESC}H`,
    `\x1d-*${ESC}H`,
  ].map((s) => ESC + s),
];

test("every control code and escape acts as on the original ROM", needsCorpus, () => {
  const page = `${ESC}U21${"abcdefghij".repeat(8)}${ESC}U43${"klmnopqrst".repeat(87)}${ESC}U65`;
  for (const sequence of SEQUENCES) {
    for (const place of [at(0, 0), at(3, 7), at(23, 39)]) {
      const outcome = consoleOutcome(`${page}${place}${sequence}X`);
      assert.deepEqual(outcome(), outcome(originalMonitor()), JSON.stringify(place + sequence));
    }
  }
});
