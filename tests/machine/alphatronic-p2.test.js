// The alphatronic P2 with our monitor ROM: commands, entries, booting, the screen, the keys and the two models.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PNG } from "pngjs";

import { assembleForP2, MACHINE, stored } from "../support/alphatronic-p2.js";
import { seededBytes } from "../support/disks.js";
import { typed, withFiles } from "../support/dos.js";
import { run, scratchFile } from "../support/lab80.js";
import { exportedFirmware } from "../support/mame.js";

const PLAIN = ["--set", "model=p2"];
const ASCII = ["--set", "country=international"];
const SETTLE = ["--wait", "5"];
const rowsOf = (text) => text.trimEnd().split("\n");

const atMonitor = (steps, setup = []) =>
  run(MACHINE, ["--set", "boot=monitor", ...setup, "--expect", "*", ...steps, ...SETTLE]);

test("the monitor fills, substitutes, moves either way and dumps", () => {
  const commands =
    "f4000 401f 2e\rS4001\r41,42 43\r\r44\r.\rM4001 4005 4003\rm4003 4007 4012\rM4012 4016 4011\r";
  assert.deepEqual(rowsOf(atMonitor(typed(`${commands}D4000 4019x\x7f\rDFFFE\r`))).slice(-6), [
    "*D4000 4019",
    "4000  2E 41 42 41 42 43 2E 44 2E 2E 2E 2E 2E 2E 2E 2E  .ABABC.D........",
    "4010  2E 41 42 43 2E 44 44 2E 2E 2E                    .ABC.DD...",
    "*DFFFE",
    "FFFE  00 00                                            ..",
    "*",
  ]);
});

test("the monitor refuses what it cannot read, and changes nothing", () => {
  const wrong = [
    "X",
    "F4000 4001",
    "F4001 4000 1",
    "F4000 4001 100",
    "F4000 4001 1 2",
    "F14000 14001 1",
    "G",
    "Dx",
  ];
  const text = atMonitor(typed(`${wrong.join("\r")}\rD4000 4001\r`));
  assert.equal(text.match(/no command/g).length, wrong.length);
  assert.match(text, /4000 {2}00 00/);
});

test("Ctrl+C ends a dump, a stray jump ends at the prompt, and B boots", () => {
  assert.match(atMonitor(typed("D0 FFFF\r\x03G2345\r")), /^0000 .*\n\*G2345\n\nStopped at 2345\n\*/m);
  assert.match(atMonitor(typed("B\r")), /A>/);
  assert.match(atMonitor(typed("H\r"), ["--set", "console=v24"]), /boot from drive A/);
});

test("the MOS entries read keys and the disk, show characters, and keep the registers", () => {
  const program = assembleForP2(
    `   ld de,0x1234
        ld hl,0x5678
        ld b,0x9a
1:      call 0x0052
        jp z,1b
        call 0x00b3
        ld c,a
        call 0x00b6
        call 0x0052
        ld (0x5000),a
        ld (0x5001),hl
        ex de,hl
        ld (0x5003),hl
        ld a,b
        ld (0x5005),a
        ld hl,(0x1bf3)
        ld a,(hl)
        ld (0x5006),a
        ld a,0x84
        ld l,0
        ld de,0x3000
        call 0x0814
        ld a,0x82
        ld bc,0x6000
        ld de,0x0f02
        call 0x0814
        ret c
        ld a,0x77
        call 0x0814
        sbc a,a
        ld (0x5007),a
        ret`,
    0x4100,
  );
  const image = Buffer.concat(Array.from({ length: 640 }, (_, sector) => Buffer.alloc(256, sector)));
  const steps = [...stored(0x4100, program), ...typed("G4100\rq"), ...SETTLE];
  const text = atMonitor(
    [...steps, ...typed("D5000 5007\rD6000 6000\rD6EFF 6F02\r")],
    ["--disk", `A=${scratchFile("numbered.img", image)}`],
  );
  assert.match(text, /q\*D5000 5007\n5000 {2}00 78 56 34 12 9A 66 FF /);
  assert.match(text, /6000 {2}02 [^]*6EFF {2}10 .*\n6F00 {2}11 11 00 /);
});

test("a disk boots by the commands in its first sector, from sectors that begin with a count", () => {
  const program = assembleForP2(
    `   ld hl,0
        add hl,sp
        ld c,h
        call MOS_OUTPUT
        jp far
        .org 300
far:    ld c,'!'
        jp MOS_OUTPUT`,
    0x4010,
  );
  const image = Buffer.alloc(163840);
  image.write(`\x7fI4010 ${(0x400f + program.length).toString(16)}\rU4010 5A80\r`);
  Buffer.from([0xf6, ...program.subarray(0, 0xf6)]).copy(image, 256);
  Buffer.from([0xff, ...program.subarray(0xf6)]).copy(image, 512);
  for (const model of [[], PLAIN]) {
    assert.match(
      run(MACHINE, [...model, "--disk", `A=${scratchFile("own.img", image)}`, ...SETTLE]),
      /^Z!\*/m,
    );
  }
});

test("a disk that cannot boot is named as such", () => {
  const foreign = (machine) => scratchFile("system.imd", exportedFirmware(machine)("system.imd"));
  const booted = (disk, setup = []) => run(MACHINE, [...setup, "--disk", `A=${disk}`, ...SETTLE]);
  assert.match(booted(""), /no disk.*\n\*/);
  assert.match(booted(scratchFile("blank.img", Buffer.alloc(327680, 0xe5))), /no system for the P2/);
  assert.match(booted(foreign("alphatronic-pc")), /no system for the P2/);
  assert.match(booted(foreign("prof80")), /cannot be read/);
  assert.match(booted(foreign(MACHINE), PLAIN), /Needs a P2U\n\*/);
});

/** Runs a program under the DOS that sends these bytes to the BIOS's console and then stands still. */
function shown(bytes, after = []) {
  const program = assembleForP2(
    `   ld hl,text
1:      ld c,(hl)
        inc c
2:      jp z,2b
        dec c
        push hl
        call output
        pop hl
        inc hl
        jp 1b
output: ld hl,(1)
        ld l,12
        jp (hl)
text:   .byte ${[...Buffer.from(bytes, "latin1"), 0xff]}`,
    0x100,
  );
  return rowsOf(
    run(MACHINE, [...withFiles("A", { "t.com": program }), ...typed("T\r"), "--wait", "9", ...after]),
  );
}

// Enough lines that the top of the screen is somewhere in the middle of video RAM.
const SCROLLED = `${"\r\n".repeat(37)}\x1e\x1bYone\r\ntwo\r\nthree`;

for (const [title, bytes, rows] of [
  ["0Ch clears, and CR, LF, BS and TAB move", "\x0cab\ncd\rx\ty\bz", ["ab", "x cd    z"]],
  ["a TeleVideo's positioning, and 0Ch after it", '\x1a\x1b=!"a\x0cb\x0b\xe3', ["     c", "  a b"]],
  ["erasing", `${SCROLLED}\x1b= !\x1bT\x1b=!"\x1bY`, ["o", "tw"]],
  ["inserting a row", `${SCROLLED}\x1b=!!\x1bEnew`, ["one", "new", "two", "three"]],
  ["deleting a row", `${SCROLLED}\x1e\x1bR`, ["two", "three"]],
  ["inserting and deleting characters", `${SCROLLED}\x1b= !\x1bQ-\x1b="!\x1bW`, ["o-ne", "two", "tree"]],
  [
    "ANSI",
    `${SCROLLED}\x1b[2;2H\x1b[K\x1b[A\x1b[2CX\x1b[?25l\x1b[3;1H\x1b[2P\x1b[L`,
    ["oneX", "t", "", "ree"],
  ],
  ["a line wraps", `\x0c${"x".repeat(81)}\b\b<`, [`${"x".repeat(79)}<`, "x"]],
  ["a place off the screen", "\x1a\x1b=\x7f\x7f\x0b\b!", [...Array(22).fill(""), `${" ".repeat(78)}!`]],
  ["German letters and mosaics", "\x0c@[\\]{|}~\x1b\x10\x15\x95\x80", ["§ÄÖÜäöüß▌▐█"]],
]) {
  test(`the screen: ${title}`, () => assert.deepEqual(shown(bytes), rows));
}

test("the picture shows mosaics, inverse cells and the cursor", () => {
  const path = scratchFile("screen.png");
  shown("\x0c\x1b\x10\x09\x1c \x12 \x1bG4 \x1bG0 ", ["--screen", path]);
  const { width, height, data } = PNG.sync.read(readFileSync(path));
  assert.deepEqual([width, height], [640, 288]);
  const blocks = (y) =>
    Array.from({ length: 14 }, (_, x) => (data[4 * (y * width + 4 * x) + 1] ? "#" : ".")).join("");
  assert.deepEqual([0, 3, 4, 11, 12].map(blocks), [
    "#.##..##..##..",
    "#.##..##..##..",
    ".###..##..##..",
    "..##..##..##..",
    "..............",
  ]);
});

/** What a program under the DOS reads from the keyboard. It passes each code on to the printer line. */
function keysRead(steps) {
  const program = assembleForP2(
    `1: ld l,9
        call bios
        ld c,a
        ld l,15
        call bios
        jp 1b
bios:   ld a,(2)
        ld h,a
        jp (hl)`,
    0x100,
  );
  const paper = scratchFile("paper.raw");
  run(MACHINE, [
    ...withFiles("A", { "t.com": program }),
    ...typed("T\r"),
    ...steps,
    "--wait",
    "9",
    "--printer",
    paper,
  ]);
  return readFileSync(paper, "latin1");
}

test("every code can be typed and printed, from the moment of switching on", () => {
  const codes = String.fromCharCode(...Array(128).keys(), ...seededBytes(900, 1).map((byte) => byte & 0x7f));
  assert.equal(keysRead(typed(`${codes}ffffUUUU`)), `${codes}ffffUUUU`);
});

test("keys give their codes, with SHIFT, CTRL and LOCK", () => {
  const keys =
    "z y shift+3 right-shift+a-umlaut ctrl+c lock o-umlaut sharp-s 1 lock b left right up down home c-key f1 f6";
  const keypad = "0 1 2 3 4 5 6 7 8 9 point divide times minus plus return"
    .split(" ")
    .map((name) => `keypad-${name}`);
  assert.equal(
    keysRead([...keys.split(" "), ...keypad].flatMap((key) => ["--key", key])),
    "zy@[\x03\\~1b\b\x0c\x0b\x16\x1e\x7f\x85\x8c0123456789./*-+\r",
  );
});

test("the international character ROM shows ASCII", () => {
  assert.match(atMonitor(typed("[\\]{|}~@"), ASCII), /^\*\[\\\]\{\|\}~@$/m);
});

test("the plain P2 runs the DOS at 4200h, and formats a disk that boots both models", () => {
  const copy = scratchFile("copy.imd");
  const job =
    "FORMAT B:\rYSYSGEN B:\rPIP B:=A:STAT.COM\rPIP B:=A:H*.*\rBASIC\rPRINT HEX$(PEEK(&H4200)*256+PEEK(256))\r";
  const text = run(MACHINE, [...PLAIN, ...typed(job), "--wait", "90", "--image", `B=${copy}`]);
  assert.match(text, /B: is formatted[^]*B: is now a system disk[^]*^C34C$/m);
  for (const model of [[], PLAIN]) {
    const listing = run(MACHINE, [...model, "--disk", `A=${copy}`, ...typed("DIR\rSTAT\r"), "--wait", "15"]);
    assert.match(listing, /STAT +COM : HELLO +BAS[^]*free of 150k/);
  }
});

test("SAVE on the plain P2 counts its pages from 4300h", () => {
  const [program, saved] = [Buffer.concat([Buffer.from([0xc9]), seededBytes(1023, 1)]), scratchFile("saved")];
  const job = [
    ...withFiles("A", { "p.com": program }),
    ...typed("P\rSAVE 3 B:COPY\rEND\r"),
    "--expect",
    "END?",
  ];
  run(MACHINE, [...PLAIN, ...job, "--get", `B:COPY=${saved}`]);
  assert.deepEqual(readFileSync(saved), program.subarray(0, 768));
});

test("the plain P2 does not write to a two-sided disk", () => {
  const [before, after] = [scratchFile("before.imd"), scratchFile("after.imd")];
  run(MACHINE, [...withFiles("B", { "kept.dat": seededBytes(9000, 1) }), "--image", `B=${before}`]);
  const job = [...typed("SAVE 9 B:NEW\rERA B:KEPT.DAT\rFORMAT B:\rYEND\r"), "--expect", "END?"];
  const text = run(MACHINE, [...PLAIN, "--disk", `B=${before}`, ...job, "--image", `B=${after}`]);
  assert.equal(text.match(/write-protected/g).length, 3, text);
  assert.ok(readFileSync(before).equals(readFileSync(after)));
});

test("a short raw image that fits both models' formats gets the model's own", () => {
  const blank = scratchFile("blank.img", Buffer.alloc(32 * 1024, 0xe5));
  const job = ["--disk", `B=${blank}`, ...typed("STAT B:\r"), "--expect", "free of"];
  assert.match(run(MACHINE, [...job, ...SETTLE]), /free of 300k/);
  const copy = scratchFile("copy.img");
  run(MACHINE, [...PLAIN, ...job, "--image", `B=${copy}`]);
  assert.equal(readFileSync(copy).length, 160 * 1024);
});

test("the alphatronic PC and the P2U read and write the disks of both models", () => {
  const content = seededBytes(40 * 1024, 7);
  for (const model of [[], PLAIN]) {
    const [disk, fetched] = [scratchFile("disk.imd"), scratchFile("file")];
    const copy = (command) => [...typed(`${command}\rEND\r`), "--expect", "END?", "--image", `B=${disk}`];
    const fast = { fast: true };
    run(MACHINE, [...model, ...withFiles("A", { "1.dat": content }), ...copy("PIP B:=A:1.DAT")], fast);
    run("alphatronic-pc", ["--disk", `B=${disk}`, "--expect", "A>", ...copy("PIP B:2.DAT=B:1.DAT")], fast);
    run(
      MACHINE,
      ["--disk", `B=${disk}`, ...copy("PIP B:3.DAT=B:2.DAT"), "--get", `B:3.DAT=${fetched}`],
      fast,
    );
    assert.ok(content.equals(readFileSync(fetched)));
  }
});
