// What LabDOS does only on PROF-80: its disk formats, the RAM disk, DATE and the software serial lines.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { session, withFiles } from "../support/dos.js";
import { lab80, run, scratchFile } from "../support/lab80.js";
import { asRom, diskWith, program } from "../support/prof80.js";

const PROF80 = { name: "prof80" };
const CT80 = { name: "ct80" };

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
/** No two records are alike. */
const numbered = (size) =>
  Buffer.from(Array.from({ length: size }, (_, i) => (i * 7 + (i >> 7) + (i >> 15)) & 0xff));

test("every format is read and written in any drive, at either clock speed", () => {
  const data = numbered(40 * 1024);
  const formats = {
    "ibm-3740": 241,
    "prof80-400": 376,
    "prof80-800-1024": 776,
    "prof80-800": 776,
    "alphatronic-pc": 300,
  };
  for (const [index, [format, kilobytes]] of Object.entries(formats).entries()) {
    const drive = "BCD"[index % 3];
    const disk = diskWith(format, { "IN.BIN": data }, format === "ibm-3740" ? "raw.img" : "disk.imd");
    const { text, files } = session(
      PROF80,
      [
        ["--set", `mhz=${index % 2 ? 6 : 4}`, "--disk", `${drive}=${disk}`],
        `PIP ${drive}:OUT.BIN=${drive}:IN.BIN\rSTAT ${drive}:\r`,
      ],
      { get: [`${drive}:OUT.BIN`] },
    );
    assert.deepEqual(files[`${drive}:OUT.BIN`], data, format);
    assert.match(text, new RegExp(`${kilobytes - 80}k free of ${kilobytes}k`));
  }
});

test("a one-sided P2 disk is not taken for the alphatronic PC's, which starts alike", () => {
  const disk = diskWith("alphatronic-p2-160", { "IN.TXT": "in" });
  assert.match(session(PROF80, [["--disk", `B=${disk}`], "DIR B:\r"]).text, /B: has a bad, foreign or/);
});

test("an 8-inch disk can take the place of another while the DOS runs, also in A:", () => {
  const eightInch = diskWith("ibm-3740", { "EIGHT.TXT": "eight inches\r\n\x1a" });
  const mini = diskWith("prof80-800", { "FIVE.TXT": "five inches\r\n\x1a" });
  for (const drive of "AB") {
    run("ct80", [
      ...["--expect", "A>", "--type", `DIR ${drive}:\r`, "--wait", "3"],
      ...[
        "--insert",
        `${drive}=${eightInch}`,
        "--type",
        `TYPE ${drive}:EIGHT.TXT\r`,
        "--expect",
        "eight inches",
      ],
      ...["--wait", "15", "--insert", `${drive}=${mini}`],
      ...["--type", `TYPE ${drive}:FIVE.TXT\r`, "--expect", "five inches"],
    ]);
  }
});

test("FORMAT keeps an 8-inch disk one, and gives any other 800 KB", () => {
  const unformatted = scratchFile("none.imd", "IMD 1.18: 01/01/1985 00:00:00\r\n\x1a");
  for (const [disk, format] of [
    [diskWith("ibm-3740", { "OLD.TXT": "old" }), "ibm-3740"],
    [diskWith("prof80-400", { "OLD.TXT": "old" }), "prof80-800"],
    [unformatted, "prof80-800"],
  ]) {
    const [image, blank] = [scratchFile("c.img"), diskWith(format, {}, "blank.img")];
    session(PROF80, [
      ["--disk", `C=${disk}`],
      "FORMAT C:\rY",
      ["--expect", "is formatted", "--image", `C=${image}`],
    ]);
    assert.ok(readFileSync(image).equals(readFileSync(blank)), format);
  }
});

test("E: is a RAM disk of 58 KB, which a reset keeps and FORMAT empties", () => {
  const data = numbered(58 * 1024);
  const { text, files } = session(
    CT80,
    [
      withFiles("A", { "IN.BIN": data }),
      ...["STAT E:\rPIP E:=IN.BIN\rSTAT E:\r", ["--expect", " 0k free of 58k", "--reset", "--wait", "5"]],
      "PIP B:=E:IN.BIN\rFORMAT E:\rYSTAT E:\r",
    ],
    { get: ["B:IN.BIN"] },
  );
  assert.deepEqual(files["B:IN.BIN"], data);
  assert.deepEqual(text.match(/\d+k free of \d+k/g), [
    "58k free of 58k",
    "0k free of 58k",
    "58k free of 58k",
  ]);
});

test("DATE shows the host's time, and sets the clock", () => {
  const { text } = session(PROF80, [
    ["--clock", "2031-07-04T12:00:00"],
    "DATE\rDATE 12/24/84 18:30:00\rDATE SET\r3/1/00\r7:05:09\rDATE 02/30/84 1:2:3\rDATE 1/1/85\rDATE\r",
  ]);
  const answers = text
    .split("\n")
    .filter((line) => /^(... \d\d\/|Use)/.test(line))
    .slice(1);
  assert.match(answers[0], /^Fri 07\/04 12:00:0\d$/);
  assert.deepEqual(answers.slice(1, 3), ["Mon 12/24 18:30:00", "Wed 03/01 07:05:09"]);
  assert.match(answers.slice(3).join("\n"), /^Use DATE.*\nUse DATE.*\nWed 03\/01 07:05:\d\d$/);
});

/** Prints and sends back 256 bytes from the raw line, dawdling with interrupts off in between. */
const RELAY = `
        ld b,0
1:      push bc
        ld de,5000
        ld l,BIOS_LINE_READ
        call bios
        ld c,a
        push bc
        ld l,BIOS_LINE_WRITE
        call bios
        pop bc
        ld l,BIOS_LIST_OUTPUT
        call bios
        di
2:      djnz 2b
        pop bc
        djnz 1b
        ret
bios:   ld a,(BIOS_PAGE)
        ld h,a
        jp (hl)`;

test("every byte crosses the line and reaches the printer, at each rate of J5 and either clock speed", () => {
  const relay = withFiles("A", { "RELAY.COM": program(RELAY, 0x100) });
  for (const [index, baud] of ["9600", "9600", "4800", "2400", "1200", "300"].entries()) {
    const settings = ["--set", `baud=${baud}`, "--set", `mhz=${index % 2 ? 4 : 6}`];
    const { text, printed } = session(index % 3 ? PROF80 : CT80, [
      [...settings, ...relay, "--type", "RELAY\r", "--send", scratchFile("bytes", EVERY_BYTE)],
    ]);
    assert.deepEqual(printed, EVERY_BYTE, baud);
    assert.ok(text.includes(EVERY_BYTE.toString("latin1").replace("\r", "")), baud);
  }
});

/** Routines of a guest's own for that rate at 6 MHz. They leave RTS alone and keep only HL. */
const bitBanging = (baud) => `
ROUNDS = ${Math.round((6e6 / baud - 50) / 26)}
        .macro pause rounds
        ld de,\\rounds
9:      dec de
        ld a,d
        or e
        jr nz,9b
        .endm
; Sends C; H = the flag for space.
send:   ld b,10
        or a
1:      ld a,h
        adc a,0
        out (PORT_FLAGS),a
        pause ROUNDS
        scf
        rr c
        djnz 1b
        ret
; C = the next byte.
receive:
        in a,(PORT_STATUS_A)
        rra
        jr nc,receive
sample: pause ROUNDS/2
        ld b,9
1:      rr c
        pause ROUNDS
        in a,(PORT_STATUS_A)
        cpl
        rra
        dec b
        jr nz,1b
        ret`;

/** Puts RAM above the ROM and the lines at rest. */
const START = `
        ld bc,0xf000 | PORT_MMU
        ld a,BLOCK_BANK_0_HIGH
        out (c),a
        ld b,0
        out (c),b
        set_flag MMU_ON
        ld sp,0
        set_flag TX_MARK
        set_flag TXP_MARK`;

function runRom(source, steps) {
  const [line, paper] = [scratchFile("line"), scratchFile("paper.raw")];
  const outputs = ["--wait", "12", "--serial", line, "--printer", paper];
  const { status, stderr } = lab80(["run", "prof80", ...asRom(source), ...steps, ...outputs]);
  assert.equal(status, 0, stderr);
  return { sent: readFileSync(line), printed: readFileSync(paper) };
}

test("a guest's own polling routines lose nothing, at the jumpered rate or another", () => {
  for (const baud of [9600, 19200, 2400, 300]) {
    const echo = `${START}
        ld c,0
1:      ld l,c
        ld h,TX_SPACE
        call send
        ld c,l
        ld h,TXP_SPACE
        call send
        call receive
        jr 1b
        ${bitBanging(baud)}`;
    const { sent, printed } = runRom(echo, ["--send", scratchFile("bytes", EVERY_BYTE)]);
    assert.deepEqual(sent, Buffer.from([0, ...EVERY_BYTE]), `${baud}`);
    assert.deepEqual(printed, sent, `${baud}`);
  }
});

test("a program's own routine can send right after the BIOS", () => {
  for (const baud of [9600, 300]) {
    const source = `
        ld c,'<'
        call bios
        di
        ld c,'>'
        ld h,TX_SPACE
        jp send
bios:   ld hl,(1)
        ld l,BIOS_CONSOLE_OUTPUT
        jp (hl)
        ${bitBanging(baud)}`;
    const setup = ["--set", `baud=${baud}`, ...withFiles("A", { "OWN.COM": program(source, 0x100) })];
    assert.match(session(PROF80, [setup, "OWN\r"]).text, /OWN\n<>\nA>/);
  }
});

test("the start bit interrupts at 0038h while J6 is closed and RTS is on", () => {
  const echo = (flag) => `${START}
        set_flag ${flag}
        im 1
1:      ei
        halt
        jr 1b
        .org 0x38
        call sample
        ld h,TX_SPACE
        call send
        ret
        ${bitBanging(9600)}`;
  const typing = ["--type", "interrupt"];
  assert.equal(String(runRom(echo("RTS_ON"), typing).sent), "interrupt");
  for (const [flag, j6] of [
    ["RTS_OFF", "closed"],
    ["RTS_ON", "open"],
  ]) {
    const { status } = lab80([
      "run",
      "prof80",
      ...asRom(echo(flag)),
      "--set",
      `j6=${j6}`,
      "--send",
      scratchFile("x", "x"),
    ]);
    assert.equal(status, 1);
  }
});
