// Programs that others wrote, on LabDOS.
import assert from "node:assert/strict";

import { session, testOnEach, textFile, textOf, typed, withFiles } from "../support/dos.js";
import { corpusFile, lab80, needsCorpus, run, scratchFile } from "../support/lab80.js";

const corpusTest = (title, body) => testOnEach(title, body, needsCorpus);
const z80CorpusTest = (title, body) => testOnEach(title, body, { ...needsCorpus, needsZ80: true });

/** Gives a function from a drive and names to the arguments that put those files there. */
const folder = (repository, path) => (drive, names) =>
  names.split(" ").flatMap((name) => ["--put", `${drive}=${corpusFile(repository, `${path}/${name}`)}`]);
const compilers = (path) => folder("davidly/cpm_compilers", path);
const distribution = (path) => folder("skx/cpm-dist", path);
const robotron = folder("hcddr/z9001", "megaflash/minicpm/diskvp1");

const image = (path) => (drive, names) =>
  names.split(" ").flatMap((name) => {
    const file = scratchFile(name);
    assert.equal(lab80(["disk", "get", corpusFile("udo-munk/z80pack", path), name, file]).status, 0);
    return ["--put", `${drive}=${file}`];
  });
const digitalResearch = image("mosteksim/disks/CPM/CPM2.2_DRI_Original.dsk");

const expect = (text) => ["--expect", text];
/** Many programs take keys while they work, so each input gets time. */
const slowly = (...inputs) => inputs.flatMap((input) => [...typed(input), "--wait", "30"]);

corpusTest("Digital Research's SUBMIT, XSUB, ASM, LOAD and DDT", (machine) => {
  const source = textFile("\tORG 100H", "\tLXI D,T", "\tMVI C,9", "\tJMP 5", "T:\tDB 'Built here$'", "\tEND");
  const job = textFile("XSUB", "ASM $1", "LOAD $1", "DDT $1.COM", "L100,104", "G0", "$1");
  const { text } = session(machine, [
    digitalResearch("A", "XSUB.COM ASM.COM LOAD.COM DDT.COM"),
    digitalResearch("B", "SUBMIT.COM"),
    withFiles("A", { "hi.asm": source, "job.sub": job }),
    ...["B:SUBMIT JOB HI\r", expect("Built here"), ["--wait", "5"]],
  ]);
  assert.match(text, /END OF ASSEMBLY[^]*xsub active[^]*0100 +LXI +D,0108[^]*A>HI\nBuilt here/);
  assert.equal(text.match(/A>ASM/g).length, 1);
});

corpusTest("Digital Research's ED, PIP and STAT", (machine) => {
  const { text, files } = session(
    machine,
    [
      digitalResearch("B", "ED.COM PIP.COM STAT.COM"),
      slowly("B:\rED N.TXT\r", "i\r", "one\rtwo\r\x1a", "e\r", "PIP A:M.TXT=N.TXT,N.TXT[V]\r", "STAT *.*\r"),
    ],
    { get: ["A:M.TXT"] },
  );
  assert.equal(textOf(files["A:M.TXT"]), "one\r\ntwo\r\none\r\ntwo\r\n");
  assert.match(text, new RegExp(`58 +8k +1 R/W B:PIP.COM[^]*Remaining On B: ${machine.kilobytes - 24}k`));
});

corpusTest("MBASIC saves, loads, and works on a random file", (machine) => {
  const program = [
    '10 OPEN "R",1,"B:R.DAT",32: FIELD 1,2 AS N$,30 AS R$',
    "20 FOR I=600 TO 1 STEP -7: LSET N$=MKI$(I): PUT 1,I: NEXT: CLOSE",
    '30 OPEN "R",1,"B:R.DAT",32: FIELD 1,2 AS N$,30 AS R$',
    '40 FOR I=5 TO 600 STEP 7: GET 1,I: S=S+CVI(N$): NEXT: PRINT "SUM";S',
  ];
  const { text } = session(machine, [
    compilers("Microsoft BASIC-80 v521")("A", "MBASIC.COM"),
    slowly("MBASIC\r", ...program.map((line) => `${line}\r`), 'SAVE "B:P"\r', "SYSTEM\r", "MBASIC\r"),
    ...[slowly('LOAD "B:P"\r'), "RUN\r", expect("SUM 2"), slowly("", "SYSTEM\r")],
  ]);
  assert.match(text, /SUM 26015 /);
});

z80CorpusTest("Turbo Pascal compiles a .COM file, which writes a file", (machine) => {
  const source = textFile(
    "var f: text; begin assign(f, 'OUT.TXT'); rewrite(f); writeln(f, 6 * 7); close(f) end.",
  );
  const { files } = session(
    machine,
    [
      ...[distribution("P")("B", "TURBO.COM TURBO.MSG TURBO.OVR"), withFiles("B", { "p.pas": source })],
      slowly("B:\rTURBO\r", "Y", "OCQ", "CP\r", "Q", "P\r"),
    ],
    { get: ["B:OUT.TXT"] },
  );
  assert.equal(textOf(files["B:OUT.TXT"]), "42\r\n");
});

corpusTest("WordStar edits, saves and prints", (machine) => {
  const wordStar = distribution("E")("B", "WS.COM WSMSGS.OVR WSOVLY1.OVR");
  const edit = slowly("B:\rWS\r", "DT.TXT\r", "Hello world\rwrong\rlast\x05\x19");
  const { files, printed } = session(machine, [wordStar, edit, slowly("\x0bD", "PT.TXT\x1b", "", "X")], {
    get: ["B:T.TXT"],
  });
  assert.equal(textOf(files["B:T.TXT"].map((byte) => byte & 0x7f)), "Hello world\r\nlast");
  assert.match(String(printed), /Hello world\r\n +last/);
  if (machine.consoles.includes("screen")) {
    assert.match(
      run(machine.name, [...wordStar, ...edit], { fast: true }),
      /^L-+!.*R\nHello world +<\nlast /m,
    );
  }
});

corpusTest("Zork saves and restores", (machine) => {
  const { text } = session(machine, [
    distribution("G")("B", "ZORK1.COM ZORK1.DAT"),
    slowly("B:\rZORK1\r", "open mailbox\r", "take leaflet\r", "save\r", "\r", "\r", "drop leaflet\r"),
    slowly("restore\r", "\r", "\r", "inventory\r", "quit\r", "y\r"),
  ]);
  assert.match(text, /Dropped[^]*You are carrying:\s+A leaflet/);
});

/** Each builds a program through a job of our SUBMIT and runs it, and that must show "Answer 42". */
const BUILDS = {
  "M80 and L80": {
    tools: compilers("m80"),
    names: "M80.COM L80.COM",
    source: [
      "p.mac",
      "start:\tlxi d,t",
      "\tmvi c,9",
      "\tjmp 5",
      "t:\tdb 'Answer ','0'+4,'2$'",
      "\tend start",
    ],
    job: ["M80 =P", "L80 P,P/N/E", "P"],
  },
  "Microsoft's BASIC compiler": {
    tools: compilers("Microsoft BASCOM v5"),
    names: "BASCOM.COM L80.COM OBSLIB.REL",
    source: ["p.bas", '10 PRINT "Answer";6*7'],
    job: ["BASCOM =P/O", "L80 P,P/N/E", "P"],
  },
  "FORTRAN-80": {
    tools: compilers("Microsoft fortran v344"),
    names: "F80.COM L80.COM FORLIB.REL",
    source: ["p.for", "      I=6*7", "      WRITE(1,1) I", "1     FORMAT(' Answer',I3)", "      END"],
    job: ["F80 =P", "L80 P,P/N/E", "P"],
  },
  "COBOL-80": {
    tools: compilers("Microsoft Cobol v465"),
    names:
      "COBOL.COM COBOL1.OVR COBOL2.OVR COBOL3.OVR COBOL4.OVR L80.COM COBLIB.REL COBLBX.REL CRTDRV.REL COBLOC RUNCOB.COM",
    source: [
      "p.cob",
      ...["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "ENVIRONMENT DIVISION.", "DATA DIVISION."]
        .concat(["PROCEDURE DIVISION.", 'MAIN. DISPLAY "Answer " 42.', "    STOP RUN."])
        .map((line) => " ".repeat(7) + line),
    ],
    job: ["COBOL =P", "L80 P,P/N/E", "P"],
  },
  CB80: {
    tools: compilers("dr CBASIC v2"),
    names: "CB80.COM CB80.OV1 CB80.OV2 CB80.OV3 CB80.IRL LK80.COM",
    source: ["p.bas", 'PRINT "Answer ";6*7'],
    job: ["CB80 P", "LK80 P", "P"],
  },
  "PL/I-80 and LINK": {
    tools: compilers("dr pli-80 v14"),
    names: "PLI.COM PLI0.OVL PLI1.OVL PLI2.OVL PLILIB.IRL LINK.COM",
    source: ["p.pli", "p: proc options(main);", "put list('Answer', 6*7);", "end p;"],
    job: ["PLI P", "LINK P", "P"],
  },
  "Pascal/MT+": {
    tools: compilers("dr mt+ pascal v561"),
    names:
      "MTPLUS.COM MTPLUS.000 MTPLUS.001 MTPLUS.002 MTPLUS.003 MTPLUS.004 MTPLUS.005 MTPLUS.006 LINKMT.COM PASLIB.ERL",
    source: ["p.pas", "program p; begin writeln('Answer ', 6*7) end."],
    job: ["MTPLUS P", "LINKMT P,PASLIB/S", "P"],
  },
  "BDS C": {
    tools: compilers("BDS C v160"),
    names: "CC.COM CC2.COM CLINK.COM C.CCC DEFF.CRL DEFF2.CRL",
    source: ["p.c", 'main() { printf("Answer %d", 6*7); }'],
    job: ["CC P", "CLINK P", "P"],
  },
  "Aztec C": {
    tools: distribution("C"),
    names: "CC.COM AS.COM LN.COM C.LIB",
    source: ["p.c", 'main() { printf("Answer %d\\n", 6*7); }'],
    job: ["CC P", "AS P", "LN P.O C.LIB", "P"],
  },
  "ALGOL-M": {
    tools: compilers("Algol-M v11"),
    names: "ALGOLM.COM RUNALG.COM",
    source: ["p.alg", 'BEGIN WRITE("Answer", 6*7); END'],
    job: ["ALGOLM P", "RUNALG P"],
  },
};

for (const [title, { tools, names, source, job }] of Object.entries(BUILDS)) {
  corpusTest(`a program is built with ${title}`, (machine) => {
    const [name, ...lines] = source;
    const { text } = session(machine, [
      tools("B", names),
      withFiles("B", { [name]: textFile(...lines), "job.sub": textFile(...job, "NO-MORE") }),
      ...["B:\rSUBMIT JOB\r", expect("NO-MORE?")],
    ]);
    assert.match(text.slice(text.lastIndexOf(`>${job.at(-1)}\n`)), /Answer\s+42/i, text);
  });
}

z80CorpusTest("BBC BASIC saves and loads", (machine) => {
  const { text } = session(machine, [
    distribution("B")("B", "BBCBASIC.COM"),
    slowly("B:\rBBCBASIC\r", "10 PRINT 6*7\r", 'SAVE "P"\r', "NEW\r", 'LOAD "P"\r', "RUN\r", "*BYE\r"),
  ]);
  assert.match(text, /RUN\n +42/);
});

corpusTest("the database REDABAS keeps and indexes records", (machine) => {
  const add = (name) => ["APPEND BLANK\r", `REPLACE NAME WITH "${name}"\r`];
  const { text } = session(machine, [
    robotron("B", "redabas.com rdbasmsg.txt rdbasovr.com"),
    slowly(
      "B:\rREDABAS\r",
      "\r",
      "CREATE T\r",
      "NAME,C,10\r",
      "\r",
      "N",
      "USE T\r",
      ...add("Zoe"),
      ...add("Ann"),
    ),
    slowly("INDEX ON NAME TO T\r", "QUIT\r", "REDABAS\r", "\r", "USE T INDEX T\r", "LIST\r", "QUIT\r"),
  ]);
  assert.match(text, /00002 +Ann *\n00001 +Zoe/);
});

corpusTest("POWER measures a disk, and reads all of it through the BIOS", (machine) => {
  const { text } = session(machine, [
    robotron("B", "power.com"),
    slowly("B:\rPOWER\r", "STAT\r", "TEST\r", ...Array(9).fill(""), "EXIT\r"),
  ]);
  assert.match(text, new RegExp(`B: R/W Used: +\\d+K, Free: +${machine.kilobytes - 16}K`));
  assert.match(text, /\*\s+disk checksum +[0-9A-F]{4}\nB=EXIT/);
});

corpusTest("GENCPM writes the same system file as under CP/M", (machine) => {
  const disk = image("picosim/disks/cpm3gen.dsk");
  const { files } = session(
    machine,
    [
      disk("B", "GENCPM.COM GENCPM.DAT BNKBDOS3.SPR BNKBIOS3.SPR RESBDOS3.SPR"),
      disk("A", "CPM3.SYS"),
      ...["B:\rGENCPM AUTO\r", expect("DONE"), ["--wait", "9"]],
    ],
    { get: ["A:CPM3.SYS", "B:CPM3.SYS"] },
  );
  assert.ok(files["B:CPM3.SYS"].equals(files["A:CPM3.SYS"]));
});
