// Our Z 9001 OS. With the corpus, the original must pass the tests of its interface too.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

import { needsCorpus, run, scratchFile } from "../support/lab80.js";
import { mame } from "../support/mame.js";
import { greeter, mameRoms, originalRoms, runProgram } from "../support/z9001.js";

function onBoth(name, body) {
  test(name, () => body({ setup: [] }));
  test(`${name}, on the original`, needsCorpus, () => body({ setup: originalRoms(), fast: true }));
}

const type = (text, { setup, ...options }, ...more) =>
  run("z9001", [...setup, "--type", text, "--wait", "1", ...more], options);
const call = (number, de = 0) => ` ld c, ${number}\n ld de, ${de}\n call 5\n`;
const print = (...codes) => codes.map((code) => call(2, code)).join("");
const poke = (address, value) => ` ld a, ${value}\n ld (${address}), a\n`;
const report = (address, count) => ` ld hl, ${address}\n ld b, ${count}\n call report_memory\n`;
const REPORT = " call report_registers\n";

/** Each report of registers, with the carry and zero flags. */
function registersOf(bytes) {
  return Array.from({ length: bytes.length / 8 }, (_, i) => {
    const [af, bc, de, hl] = [0, 2, 4, 6].map((offset) => bytes.readUInt16LE(8 * i + offset));
    return { a: af >> 8, carry: af & 1, zero: (af >> 6) & 1, bc, de, hl };
  });
}

function assertRegisters(bytes, expected) {
  const pick = (all, i) => Object.fromEntries(Object.keys(expected[i] ?? {}).map((key) => [key, all[key]]));
  assert.deepEqual(registersOf(bytes).map(pick), expected);
}

onBoth("the built-in commands answer, and the clock runs", (firmware) => {
  const screen = type(
    "TIME 25\r123\rASGN LIST:=CRT\rTIME 23:59:58\r",
    firmware,
    "--wait",
    "3600",
    "--type",
    "TIME\r",
    "--wait",
    "1",
  );
  assert.match(screen, /error3\n>123\n\nerror1\n/);
  assert.match(screen, /CONST :CRT\nREADER:\nPUNCH :\nLIST {2}:CRT\n/);
  assert.match(screen, />TIME\n(00:59:59|01:00:0[01])\n/);
});

onBoth("CALL 5 keeps all registers but its results", (firmware) => {
  const calls = [[7], [12], [18, 0x0305], [17], [27, 0xe800], [27, 0xc000], [22, 0x0203], [23], [19]];
  const source = calls.map(
    ([number, de]) => ` ld hl, 0x3344\n ld a, 1\n ld b, 0x11\n${call(number, de)}${REPORT}`,
  );
  assertRegisters(runProgram(source.join(""), firmware).reported, [
    { a: 1, bc: 0x1107, de: 0, hl: 0x3344, carry: 0 },
    { a: 1, bc: 0x0102 },
    { bc: 0x1112, de: 0x0305 },
    { bc: 0xec54, de: 0x0305, hl: 0x3344 },
    { a: 1 },
    { a: 0 },
    { carry: 0 },
    { a: 1, bc: 0x0203 },
    { a: 7, carry: 1, hl: 0x3344 },
  ]);
});

onBoth("the parser and the command search are where programs call them", (firmware) => {
  const line = [..." AB,12 7X:TIME\0"]
    .map((character, i) => poke(0x82 + i, character.charCodeAt(0)))
    .join("");
  const source = `${line}${` call 0xf1ea\n${REPORT}`.repeat(4)} ex af, af'\n${REPORT} call 0xf28e\n${REPORT}`;
  assertRegisters(runProgram(source, firmware).reported, [
    { zero: 0, carry: 1, bc: 0x022c },
    { zero: 1, carry: 0, a: 12, bc: 0x0220 },
    { zero: 1, carry: 1, bc: 0x023a },
    { zero: 0, bc: 0x0400 },
    { carry: 1 },
    { zero: 1, de: 0xfc0f },
  ]);
});

onBoth("only the window scrolls, in both directions and with its colours", (firmware) => {
  const window = [1, 4, 1, 5].map((edge, i) => poke(0x3b + i, edge)).join("");
  const letters = (text) => print(...Buffer.from(text));
  const source = `${print(12)}${letters("outside")}${window}${print(12)}${letters("abcd")}${print(0x14, 1)}
${letters("efg")}${print(11, 11)}${letters("X")}${call(29)}${report(0xe851, 3)}`;
  const { rows, reported } = runProgram(source, firmware);
  assert.deepEqual(rows.slice(0, 4), ["outside", "  X", " def", ""]);
  assert.deepEqual([...reported], [0x20, 0x10, 0x10]);
});

onBoth("a line can be corrected, and STOP ends it", (firmware) => {
  const source = `${poke(0x3000, 5)}${call(10, 0x3000)}${report(0x3001, 4)}${call(10, 0x3000)}${report(0x3001, 6)}
${call(10, 0x3000)}${report(0x0f, 1)}`;
  const steps = ["--type", "junk\\x02AX\\x08b!\r12345Q\\x03", "--wait", "1"];
  assert.equal(runProgram(source, { ...firmware, steps }).reported.toString("latin1"), "\x03Ab!\x0512345\0");
});

onBoth("keys give their codes with SHIFT, CONTR, LOCK and GRAPHIC", (firmware) => {
  const source = `2:${call(1)} ld (0x3000), a\n${report(0x3000, 1)} jr 2b`;
  const keys =
    "a shift+a ctrl+a shift+0 shift+esc run lock b lock graphic a shift+a ctrl+a caret left graphic z";
  const steps = keys.split(" ").flatMap((key) => ["--wait", "1", "--key", key]);
  const { reported } = runProgram(source, { ...firmware, steps: [...steps, "--wait", "1"] });
  assert.equal(reported.toString("hex"), "4161015f021d62a3f2abb9085a");
});

onBoth("both joysticks are read", (firmware) => {
  const source = `2:${call(6)} ld a, b\n or c\n jr z, 2b\n${REPORT}`;
  const moved = (key) => runProgram(source, { ...firmware, steps: ["--wait", "1", "--key", key] }).reported;
  assertRegisters(moved("joystick1-up+joystick1-fire"), [{ bc: 0x0018 }]);
  assertRegisters(moved("joystick2-right"), [{ bc: 0x0200 }]);
});

onBoth("typing loses nothing while the guest is busy or scrolls", (firmware) => {
  const text = "aaBB11!!  The quick brown fox, 0123456789 +-*/<=>?@^_#$%&'().:;".repeat(3);
  const source = `2:${call(1)} ld (0x3000), a\n${report(0x3000, 1)}${print(10)}
 ld a, (0x3000)\n cp 'q'\n jr nz, 2b\n ld b, 20\n3: dec hl\n ld a, h\n or l\n jr nz, 3b\n djnz 3b\n jr 2b`;
  const steps = ["--type", text, "--wait", "1"];
  assert.equal(String(runProgram(source, { ...firmware, steps }).reported), text);
});

const SAVER = `${[..."NEW\0\0\0\0\0COM"].map((letter, i) => poke(0x5c + i, letter.charCodeAt(0))).join("")}
 ld hl, 3f\n ld (0x6d), hl\n ld (0x71), hl\n inc h\n ld (0x6f), hl
${call(15)}${call(26, "3f")}${call(21)}${call(16)} jp 0
3:${call(9, "4f")} ret\n .fill 130\n4: .asciz "SAVED WELL"`;

function saveAndLoad(saver, loader) {
  const tape = scratchFile("saved.wav");
  runProgram(SAVER, { ...saver, steps: ["--type", "\r", "--wait", "3", "--save-tape", tape] });
  const loading = ["--type", "CLOAD TEST\r\rNEW\r\r", "--expect", "SAVED WELL"];
  assert.doesNotMatch(run("z9001", [...loader.setup, "--tape", tape, ...loading]), /error/);
}

onBoth("F44Ah writes a header without asking for the tape", (firmware) => {
  const tape = scratchFile("saved.tap");
  const steps = ["--wait", "2", "--save-tape", tape];
  runProgram(`${poke(0x5c, 0x42)} call 0xf44a\n`, { ...firmware, steps });
  assert.equal(readFileSync(tape).subarray(-129, -117).toString("latin1"), "\0BEST\0\0\0\0COM");
});

onBoth("F0B5h starts what has been loaded", (firmware) => {
  const source = ` ld hl, 2f\n ld (0x71), hl\n or a\n jp 0xf0b5\n2:${REPORT}`;
  assert.equal(runProgram(source, firmware).reported.length, 8);
});

test("a file that the OS has saved loads again", () => saveAndLoad({ setup: [] }, { setup: [] }));

test("files pass between our OS and the original", needsCorpus, () => {
  saveAndLoad({ setup: [] }, { setup: originalRoms() });
  saveAndLoad({ setup: originalRoms() }, { setup: [] });
});

test("a long file loads while the clock runs through midnight", () => {
  const tape = scratchFile("long.kcc", greeter("LONG", "ARRIVED", 8000));
  const loading = ["--timeout", "10", "--type", "TIME 23:59:30\rLONG\r\r", "--expect", "ARRIVED"];
  const screen = run("z9001", ["--tape", tape, ...loading, "--type", "TIME\r", "--wait", "1"], {
    fast: true,
  });
  assert.match(screen, /^00:00:4\d$/m);
});

test("STOP ends the wait for a silent tape, and commands may be in lower case", () => {
  const screen = type("cload\r\r", { setup: [] }, "--key", "stop", "--type", "time\r", "--wait", "1");
  assert.match(screen, /start tape\n[^]*>time\n00:00:0\d\n/);
});

test("our OS takes more than 25 characters a second", () => {
  assert.match(type(`TIME 0\r${"X".repeat(75)}\\x02TIME\r`, { setup: [] }), /^00:00:0[0-3]$/m);
});

test("CONTR-P copies the console to the printer", () => {
  const printed = scratchFile("printed.raw");
  type("\\x10TIME 7\rTIME\r", { setup: [] }, "--printer", printed);
  assert.match(String(readFileSync(printed)), /^TIME 7\r\n>TIME\r\n07:00:0\d\r\n>$/);
});

onBoth("console=v24 puts the prompt and BASIC on the line", ({ setup, ...options }) => {
  const steps = ["--type", "BASIC\r\rPRINT 6*8\\x7f7\rBYE\rASGN\r", "--expect", "LIST  :", "--wait", "1"];
  const screen = run("z9001", [...setup, "--set", "console=v24", "--expect", ">", ...steps], options);
  assert.match(screen, /PRINT 6\*7\n 42\n[^]*OS\n>ASGN\n\nCONST :TTY\n/);
});

test("boot=basic starts BASIC once", () => {
  for (const console of ["screen", "v24"]) {
    const settings = ["--set", "boot=basic", "--set", `console=${console}`];
    const screen = type("10 PRINT 6*7\rRUN\rBYE\rTIME\r", { setup: settings });
    assert.match(screen, /\n 42\n[^]*OS\n>TIME\n00:/);
  }
});

test("the V.24 module's driver prints and reads", () => {
  const sent = scratchFile("sent");
  const steps = ["--send", scratchFile("byte", "\xff"), "--wait", "1", "--serial", sent];
  const source = ` call 0xb800\n${call(3)} ld e, a\n ld c, 5\n call 5\n${call(3)} ld e, a\n ld c, 4\n call 5`;
  runProgram(source, { setup: ["--set", "v24=driver"], steps });
  assert.equal(String(readFileSync(sent)), "\xff");
});

test("the OS and BASIC run in MAME as they do here", () => {
  const lines = ["TIME 25", "ASGN", "BASIC", "", "PRINT SQR(2)"];
  const script = `wait_for(">", 0xec00, 960)
    ${lines.map((line) => `type_text("${line}\\r") wait(0.5)`).join("\n")}
    report("screen", read_memory(0xec00, 960))`;
  const screen = mame("kc87_10", { roms: mameRoms(), script }).bytes("screen").toString("latin1");
  const here = type(`${lines.join("\r")}\r`, { setup: [] });
  assert.match(here, / 1\.41421\n/);
  assert.equal(
    screen.replace(/.{40}/g, (row) => `${row.trimEnd()}\n`),
    here,
  );
});
