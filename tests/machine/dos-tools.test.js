// The tools on the system disk. KERMIT and XMODEM meet real programs in e2e/file-transfer.test.js.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { seededBytes } from "../support/disks.js";
import { DOS_MACHINES, session, testOnEach, textFile, textOf, typed, withFiles } from "../support/dos.js";
import { ROOT, run, scratchFile } from "../support/lab80.js";

const BINARY = seededBytes(40 * 1024, "pip");

testOnEach("PIP copies files whole, by pattern, and from other users", (machine) => {
  const { text, files } = session(
    machine,
    [
      withFiles("A", { "one.dat": BINARY, "two.dat": "2", "sys.dat": "s" }),
      "stat sys.dat $sys\rpip b:=*.dat[v]\rpip b:*.bak=t*.dat\rpip b:sys.dat=a:\rpip b:o=two.dat,one.dat[o]\r",
      "user 2\rpip b:=one.dat[g0]\ruser 0\rpip b:back=b:one.dat[g2]\rdir b:\r",
    ],
    { get: ["B:ONE.DAT", "B:BACK", "B:O"] },
  );
  assert.match(text, /\[v\]\nONE.DAT\nTWO.DAT\n\n/);
  assert.deepEqual(text.split("dir b:")[1].match(/[A-Z]{2,} +[A-Z]{3}/g).length, 4);
  assert.deepEqual([files["B:ONE.DAT"], files["B:BACK"]], [BINARY, BINARY]);
  assert.deepEqual(files["B:O"].subarray(1, 1 + BINARY.length), BINARY);
});

testOnEach("PIP joins and converts texts, and reaches the devices", (machine) => {
  const { text, files, printed } = session(
    machine,
    [
      withFiles("A", { a: textFile("a\tb"), b: textFile("Mixed\tCase") }),
      "pip\rc=a,b[ut4],b[l]\rlst:=a\rd=con:\rtyped\r\x1ae=rdr:\rraw\r\n\x1apun:=b,eof:\r\r",
    ],
    { get: ["A:C", "A:D", "A:E"] },
  );
  assert.equal(textOf(files["A:C"]), "a\tb\r\nMIXED   CASE\r\nmixed\tcase\r\n");
  assert.deepEqual([textOf(files["A:D"]), textOf(files["A:E"])], ["typed\r\n", "raw\r\n"]);
  assert.equal(String(printed), "a\tb\r\n");
  assert.ok(text.includes("Mixed\tCase\n\x1a*"));
});

test("TYPE and PIP show a text with bare line feeds from the left margin", () => {
  const steps = [...withFiles("A", { a: "one\ntwo\r\nthree\n" }), ...typed("type a\rpip con:=a\rend\r")];
  const screen = run("alphatronic-pc", [...steps, "--expect", "END?"]);
  assert.equal(screen.match(/^one\ntwo\nthree$/gm)?.length, 2, screen);
});

test("every screen moves its cursor and ends inverse video as an ANSI terminal does", () => {
  for (const { name } of DOS_MACHINES.filter(({ consoles }) => consoles.includes("screen"))) {
    const [relative, absolute] = ["<7ma<27mb<3B<5Cc<A<2Dd", "<7ma<0mb<4;8Hc<3;7Hd"].map((text) => {
      const picture = scratchFile("screen.png");
      const file = withFiles("A", { a: `<2J<H${text}<9;1H`.replaceAll("<", "\x1b[") });
      const steps = [...file, ...typed("type a\r"), "--wait", "9", "--screen", picture];
      assert.match(run(name, steps, { fast: true }), /^ab\n\n {6}d\n {7}c$/m);
      return readFileSync(picture);
    });
    assert.ok(relative.equals(absolute), name);
  }
});

test("PIP numbers, pages and cuts a text, and copies a part of it", () => {
  const source = textFile("one", "\ftwo", "a aab three", "four");
  const commands = "b=a[n]\rc=a[fp3n2d2]\rd=a[sab t\x1aqfo\x1a]\rd=a[sfive\x1a]\rd=a[qfive\x1a]";
  const { text, files } = session(
    DOS_MACHINES[0],
    [withFiles("A", { a: source }), `pip ${commands.replaceAll("\r", "\rpip ")}\r`],
    {
      get: ["A:B", "A:C", "A:D"],
    },
  );
  assert.deepEqual(Object.values(files).map(textOf), [
    "     1: one\r\n\f     2: two\r\n     3: a aab three\r\n     4: four\r\n",
    "\f000001\ton\r\n000002\ttw\r\n000003\ta \r\n\f000004\tfo\r\n",
    "ab three\r\nfo",
  ]);
  assert.match(text, /start at is not there[^]*quit at is not there/);
});

testOnEach("PIP names what is wrong, and the old file stays", (machine) => {
  const filler = Buffer.alloc((machine.kilobytes - 10) * 1024);
  const { text, files } = session(
    machine,
    [
      ...[withFiles("A", { big: BINARY, new: "new" }), withFiles("B", { filler, old: "old", safe: "safe" })],
      "pip b:old=big\rpip b:old=new,none\rpip b:old=new[q]\rpip b:overlongname=new\rpip b:=x*\r",
      "stat b:safe $r/o\rpip b:safe=new\rtype b:safe\rpip b:safe=new[w]\rdir b:\r",
    ],
    { get: ["B:OLD", "B:SAFE"] },
  );
  const complaints = [
    "disk full",
    "NONE is not there",
    "Options",
    "at most 8",
    "No file matches",
    "read-only",
  ];
  assert.match(text, new RegExp(`${complaints.join("[^]*")}.\nA>type b:safe\nsafe`));
  assert.doesNotMatch(text, /\$\$\$/);
  assert.deepEqual([textOf(files["B:OLD"]), textOf(files["B:SAFE"])], ["old", "new"]);
});

testOnEach("STAT shows sizes and free space, and sets attributes and devices", (machine) => {
  const { text } = session(machine, [
    withFiles("B", { "z.dat": Buffer.alloc(70 * 1024 + 1), empty: "", "a.txt": "a" }),
    "stat b:a.txt $sys\rstat b:*.*\rdir b:*.txt\rstat b:usr:\rstat b:dsk:\rstat lst:=crt:\rstat b:=r/o\rera b:z.dat\r",
  ]);
  const free = `B: ${machine.kilobytes - 74}k free of ${machine.kilobytes}k`;
  assert.match(text, new RegExp(`\nA.TXT +1 +2k  SYS\nEMPTY +0 +0k\nZ.DAT +561 +72k\n${free}\n`));
  assert.match(
    text,
    /\*.txt\nNo file.[^]*Users with files: 0\n[^]* 2k in a block\n[^]* 128 directory entries/,
  );
  assert.match(text, /CON: is TTY:\n[^]*LST: is CRT:\n[^]*read-only\n[^]*Drive B: is read-only/);
});

testOnEach(
  "SUBMIT runs a job once and in order, from any drive, with parameters and inner jobs",
  (machine) => {
    const jobs = {
      "job.sub": textFile("; $1 $$1 $2$3", "submit inner.job $2", "; third"),
      "inner.job": "; in $1",
    };
    const { text } = session(machine, [withFiles("B", jobs), "b:\rsubmit job one two\rdir a:$*.*\r"]);
    assert.deepEqual(text.match(/^B>.+/gm).slice(1), [
      ...["B>; ONE $1 TWO", "B>submit inner.job TWO", "B>; in TWO", "B>; third", "B>dir a:$*.*"],
    ]);
    assert.match(text, /No file.\nB>$/);
  },
);

testOnEach("a job ends at a wrong command, and one that is too long is refused", (machine) => {
  const jobs = { "a.sub": textFile("wrong", "; never"), "b.sub": textFile(...Array(129).fill("; never")) };
  const { text } = session(machine, [withFiles("A", jobs), "submit a\rsubmit b\rsubmit c\r\x03"]);
  assert.match(text, /WRONG\?[^]*at most 128 lines[^]*C.SUB is not there/);
  assert.doesNotMatch(text, /never/);
});

testOnEach("DUMP shows hexadecimal and text, and HELP is the text on the disk", (machine) => {
  const { text, files } = session(machine, [withFiles("A", { f: "Hi\0\xff" }), "dump f\rhelp\r"], {
    get: ["A:HELP.TXT"],
  });
  assert.match(text, /\n0000 48 69 00 C3 BF( 1A){11} {2}Hi\.{14}\n[^]*\n0070 .*\n\nA>/);
  const help = textOf(files["A:HELP.TXT"]).replaceAll("\r", "");
  assert.ok(text.includes(help));
  assert.ok(help.split("\n").length < 24 && help.split("\n").every((line) => line.length < 80));
});

testOnEach("FORMAT and SYSGEN make a disk that starts the machine", (machine) => {
  const image = scratchFile("new.imd");
  const unformatted = scratchFile(
    "raw.imd",
    "IMD 1.18: 01/01/1985 00:00:00\r\n\x1a\x05\0\0\x01\x00\x01\x02\0",
  );
  const { text } = session(machine, [
    ["--disk", `B=${unformatted}`],
    "dir b:\rsysgen b:\rformat b:\rnformat b:\rysysgen b:\rpip b:=stat.com\rformat p:\r",
    ["--expect", "does not exist", "--protect", "B"],
    ...["format b:\ry", ["--expect", "write-protected", "--image", `B=${image}`]],
  ]);
  assert.match(text, /(unformatted disk[^]*){2}Nothing was erased[^]*is formatted[^]*now a system disk/);
  const copy = session(machine, [["--disk", `A=${image}`], "dir\rstat\r"]);
  assert.match(copy.text, new RegExp(`A: STAT +COM\n[^]*A: ${machine.kilobytes - 4}k free`));
});

testOnEach("KERMIT and XMODEM give up without a peer and at Ctrl-C, and leave no file", (machine) => {
  const commands = ["kermit receive b:", "kermit send pip.com", "xmodem r b:x"];
  const patient = ["xmodem s pip.com", "kermit server"];
  const { text } = session(machine, [
    ...commands.flatMap((command) => [`${command}\r`, ["--wait", "140"]]),
    ...[...commands, ...patient].flatMap((command) => [
      `${command}\r`,
      ["--wait", "9"],
      "\x03",
      ["--wait", "2"],
    ]),
    "kermit connect\rkermit send none\rdir b:\r",
  ]);
  assert.equal(text.match(/^No usable answer from the other end/gm).length, 3);
  assert.equal(text.match(/cancelled\.\nA>/gi).length, 5);
  assert.match(text, /needs the screen[^]*No file matches.\nA>dir b:\nNo file./);
});

for (const machine of DOS_MACHINES.filter(({ consoles }) => consoles.includes("screen"))) {
  const onLine = (text) => ["--send", scratchFile("line", text)];

  test(`${machine.name}: CONSOLE moves the prompt to the line and back`, () => {
    const line = scratchFile("line");
    const steps = [...typed("console v24\r"), ...onLine("dir b:\rconsole screen\r"), ...typed("back\r")];
    const screen = run(machine.name, [...steps, "--wait", "5", "--serial", line], { fast: true });
    assert.match(
      readFileSync(line, "latin1").replaceAll("\r", ""),
      /^\nA>dir b:\nNo file.\nA>console screen\n$/,
    );
    assert.match(screen, /A>console v24\n\nA>back\nBACK\?/);
  });

  test(`${machine.name}: KERMIT CONNECT is a terminal, and the keyboard cancels a transfer`, () => {
    const line = scratchFile("line");
    const steps = [
      ...[
        ...typed("kermit connect\r"),
        "--expect",
        "Connected",
        ...typed("out\x1d\x1d"),
        ...onLine("from afar"),
      ],
      ...["--expect", "from afar", ...typed("\x1dckermit server\r"), "--expect", "FINISH", ...typed("x\x03")],
      ...[...typed("xmodem s pip.com\r"), "--expect", "XMODEM at", ...typed("\x03"), "--wait", "1"],
    ];
    const screen = run(machine.name, [...steps, "--serial", line], { fast: true });
    assert.equal(readFileSync(line, "latin1"), "out\x1d\x18\x18");
    assert.equal(screen.match(/^Cancelled.\nA>/gm).length, 2);
  });
}

test("the build refuses Z80 instructions in 8080 code", () => {
  const status = (instruction) => {
    const [source, listing] = [
      scratchFile("a.s", `.include "include/8080.inc"\n${instruction}\n`),
      scratchFile("l"),
    ];
    const options = ["-I", join(ROOT, "core/firmware"), `-almn=${listing}`, "-o", scratchFile("a.o"), source];
    assert.equal(spawnSync("z80-unknown-coff-as", options).status, 0);
    return spawnSync(join(ROOT, "core/firmware/include/check-8080.sh"), [listing]).status;
  };
  for (const z80 of [
    "x: jr x",
    "ldir",
    "ld de,(1)",
    "sbc hl,de",
    "bit 1,a",
    "ld a,(ix+1)",
    "exx",
    "in a,(c)",
  ]) {
    assert.equal(status(z80), 1, z80);
  }
  for (const plain of ["ld a,0x18", ".byte 0xed", "ld hl,(1)", "ex de,hl"])
    assert.equal(status(plain), 0, plain);
});
