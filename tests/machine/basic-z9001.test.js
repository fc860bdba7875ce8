// The Z 9001's BASIC. With the corpus, the original must show the same, and each reads the other's tapes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { corpusFile, needsCorpus, run, scratchFile } from "../support/lab80.js";

const ours = () => [];
const original = () => ["--rom", `basic=${corpusFile("hcddr/z9001", "roms/basic_600_511.rom")}`];
const BOTH = [
  ["ours", {}, ours],
  ["the original", needsCorpus, original],
];

const type = (...lines) => lines.flatMap((line) => ["--type", `${line}\\r`, "--wait", "1"]);

/** The rows that are neither empty nor prompts, after the steps. */
function shown(setup, steps) {
  const start = [
    "--expect",
    ">",
    ...type("BASIC"),
    "--expect",
    "MEMORY END",
    ...type(""),
    "--expect",
    "47854 BYTES",
  ];
  return run("z9001", [...setup, "--timeout", "120", ...start, ...type("CLS"), ...steps], { fast: true })
    .split("\n")
    .map((row) => row.trimEnd())
    .filter((row) => !/^(>.*|OK|)$/.test(row));
}

// A program, and what it shows.
const PROGRAMS = {
  "numbers and their format": [
    [
      "?1/3;.01;.009;123456;1E6;-2^2",
      "?PI;LN(10);INT(-.5);5.7AND7;NOT1+1",
      "?1,2,3,4",
      '?"A";TAB(3);"B";POS(0);1 2',
    ],
    [
      " .333333  .01  9E-03  123456  1E+06 -4",
      " 3.14159  2.30259 -1  5 -3",
      " 1            2            3",
      " 4",
      "A  B 4  12",
    ],
  ],
  "8K habits": [
    [
      "FORI=3TO1:?I;:NEXT:ABC=5:?ABX;A B",
      "IF0THEN?1:IF1THEN?2:ELSE?3:ELSE?4",
      "DEFFNA(X)=X*X+1:X=7:?FNA(FNA(2));X",
      '?INSTR("B","ABC");STRING$(2,"AB");CHR$(13);"C"',
      "DIMA(2,1):A(1.9,1)=4:READA$,B:?A(1,1);A$;B:DATAX Y,-2",
      "?PEEK(60416)",
    ],
    [" 3  5  5", " 3", " 26  7", " 2 ABAB", "C", " 4 X Y-2", "?FC ERROR IN 60"],
  ],
  "the layout of program and variables": [
    [
      'AB=1.5:C$="XY":DIMD(1,2)',
      "FORI=1025TO1032:?PEEK(I);:NEXT:?",
      "V=DEEK(983):FORI=VTOV+8:?PEEK(I);:NEXT:?:?DEEK(V+10)",
      "V=DEEK(985):FORI=VTOV+8:?PEEK(I);:NEXT:?",
      "?DEEK(987)-V;DEEK(-16383);DEEK(854);DEEK(856)",
    ],
    [
      " 28  4  10  0  65  66  180  49",
      " 66  65  0  0  64  129  128  67  2",
      " 1040",
      " 0  68  29  0  2  3  0  2  0",
      " 33 -15605 -16641  50",
    ],
  ],
  "a string space that is full to the byte": [
    [
      'CLEAR30:FORI=1TO40:A$(I-INT(I/4)*4)=STR$(I+100)+"":NEXT',
      '?A$(0);A$(1);A$(3);FRE("")',
      'B$=STRING$(20,"X")',
    ],
    [" 140 137 139 14", "?OS ERROR IN 30"],
  ],
  "machine code": [
    [
      "DATA205,111,201,19,122,67,195,177,208", // CALL C96Fh, INC DE, LD A,D, LD B,E, JP D0B1h
      "FORI=544TO552:READB:POKEI,B:NEXT:DOKE772,544:?USR(-300)",
      "DOKE560,16417:DOKE562,13314:POKE564,201:POKE576,0", // LD HL,0240h, INC (HL), RET
      "CALL*230:CALL560:?PEEK(576)",
    ],
    ["-299", " 2"],
  ],
  "places, colours and windows": [
    [
      'PRINTINK3,PAPER2;AT(3,2);"AB",5:A=PEEK(-6144+122)',
      "WINDOW5,6,4,20:FORI=1TO4:?I:NEXT:?A;PEEK(39);:WINDOW9,20,0,39",
    ],
    ["  AB 5", "     4", "     33  32"],
  ],
  "runaway GOSUB": [["GOSUB10"], ["?OM ERROR IN 10"]],
};

for (const [whose, options, rom] of BOTH) {
  for (const [name, [lines, expected]] of Object.entries(PROGRAMS)) {
    test(`${whose}: ${name}`, options, () => {
      const program = lines.map((line, index) => `${10 * index + 10} ${line}`);
      assert.deepEqual(shown(rom(), [...type(...program, "CLS:RUN"), "--wait", "25"]), expected);
    });
  }

  test(`${whose}: RENUMBER, DELETE and EDIT`, options, () => {
    const steps = type(
      "5 ONAGOTO7,9",
      "6 REM",
      "7 GOSUB9",
      "9 END",
      "DELETE6",
      "RENUMBER",
      "EDIT15",
      ":STOP",
    );
    steps.push("--type", "\\x03", ...type("CLS:LIST"));
    assert.deepEqual(shown(rom(), steps), ["5 ONAGOTO15,25", "15 GOSUB25:STOP", "25 END"]);
  });
}

const ARRAYS = "DIMA(2),B$(2)";
const saving = (command) => [...type(command), "--expect", "VERIFY", "--type", "N", ...type("", "CLS")];

for (const [name, options, writer, reader] of [
  ["ours reads its own tape", {}, ours, ours],
  ["ours reads the original's tape", needsCorpus, original, ours],
  ["the original reads our tape", needsCorpus, ours, original],
]) {
  test(name, options, () => {
    const tape = scratchFile("saved.tap");
    const record = [
      ...type(`10 REM ${"X".repeat(60)}`, `20 REM ${"Y".repeat(60)}`, '30 ?"P";'),
      ...saving('CSAVE"P"'),
    ];
    record.push(
      ...type("NEW", '40 ?"L"'),
      ...saving('LIST#1"L"'),
      ...type(ARRAYS, 'A(1)=1.5:B$(0)="XY":B$(2)="Z"'),
    );
    shown(writer(), [...record, ...saving('CSAVE*"A";A'), ...saving('CSAVE*"B";B$'), "--save-tape", tape]);

    const loading = (command) => [...type(command), "--wait", "12"];
    const play = [...type('5 ?"K";'), ...loading('CLOAD"P"'), ...loading('LOAD#1"L"'), ...type(ARRAYS)];
    play.push(...loading('CLOAD*"A";A'), ...loading('CLOAD*"B";B$'), ...type("CLS:?A(1);B$(0);B$(2):RUN"));
    assert.deepEqual(shown([...reader(), "--tape", tape], play), [" 1.5 XYZ", "KPL"]);
  });
}
