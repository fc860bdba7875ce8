import assert from "node:assert/strict";
import { chmodSync, chownSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { workshop } from "../support/disk-command.js";
import { seededBytes } from "../support/disks.js";
import { LAB80, corpusFile, lab80, needsCorpus } from "../support/lab80.js";
import { packOldTeledisk, packTeledisk } from "../support/teledisk.js";

const FREE_KB = {
  "alphatronic-pc": 300,
  "alphatronic-p2-160": 150,
  "prof80-800": 776,
  "prof80-800-1024": 776,
  "prof80-400": 376,
  "ibm-3740": 241,
};

test("a pattern says which files of other user areas it leaves out", () => {
  const { disk, attempt, write } = workshop();
  write("one.txt", "1");
  disk("new", "a.imd");
  disk("put", "a.imd", "one.txt");
  disk("put", "a.imd", "one.txt", "--user", "3");
  const note = "lab80: '*.*' means user area 0, and leaves out 1 file of area 3; say '3:*.*'\n";
  for (const action of ["get", "rm"]) {
    const { status, stderr } = attempt(action, "a.imd", "*.*");
    assert.deepEqual([status, stderr], [0, note]);
  }
  assert.equal(attempt("get", "a.imd", "3:*.*", "--replace").stderr, "");
});

test("the published definitions cover every format", () => {
  const listed = lab80(["disk", "--help"])
    .stdout.split(/^Formats.*/m)[1]
    .match(/(?<=^ {2})\S+/gm);
  assert.deepEqual(listed, [...Object.keys(FREE_KB), "prof80-hd"]);
});

for (const [format, free] of Object.entries(FREE_KB)) {
  test(`${format}: a disk filled to its last block goes to cpmtools and libdsk, and back`, () => {
    const { tool, disk, read, write, assertHolds, assertFails } = workshop();
    const content = seededBytes(free * 1024, format);
    write("full.bin", content);
    disk("new", "ours.imd", "--format", format);
    disk("put", "ours.imd", "full.bin");
    assertFails(["put", "ours.imd", "diskdefs"], /ours.imd: the disk is full/);
    disk("convert", "ours.imd", "ours.dsk");
    disk("convert", "ours.dsk", "ours.img");
    for (const [type, image] of [
      ["imd", "ours.imd"],
      ["edsk", "ours.dsk"],
      ["raw", "ours.img"],
    ]) {
      tool("fsck.cpm", "-f", format, "-T", type, "-n", image);
      tool("cpmcp", "-f", format, "-T", type, image, "0:full.bin", type);
      assert.ok(read(type).equals(content), type);
    }

    write("theirs.raw", Buffer.alloc(read("ours.img").length, 0xe5));
    tool("cpmcp", "-f", format, "-T", "raw", "theirs.raw", "full.bin", "3:");
    for (const type of ["raw", "imd", "edsk", "dsk", "tele", "copyqm"]) {
      if (type !== "raw")
        tool("dsktrans", "-itype", "raw", "-format", format, "-otype", type, "theirs.raw", `theirs.${type}`);
      assertHolds(`theirs.${type}`, "3:FULL.BIN", content);
    }
  });
}

test("a short image from mkfs.cpm grows with E5h", () => {
  const { tool, disk, read, write, assertFails } = workshop();
  tool("mkfs.cpm", "-f", "ibm-3740", "short");
  write("a.txt", "x");
  disk("put", "short", "a.txt");
  assert.match(tool("cpmls", "-f", "ibm-3740", "short"), /a\.txt/);
  assert.equal(read("short").length, 256256);
  assert.ok(
    read("short")
      .subarray(20000)
      .every((byte) => byte === 0xe5),
  );
  tool("mkfs.cpm", "-f", "prof80-400", "unclear");
  assertFails(["ls", "unclear"], /could be prof80-800 or prof80-400/);
  assert.match(disk("ls", "unclear", "--format", "prof80-400"), /376 of 376 KB free/);
});

test("packed images are read, and never written", () => {
  const { tool, disk, read, write, assertHolds, assertFails } = workshop();
  const pieces = Array.from({ length: 900 }, (_, i) => seededBytes(128, i % 3 ? i : i % 39));
  const content = Buffer.concat(pieces);
  write("a.bin", content);
  disk("new", "a.imd");
  disk("put", "a.imd", "a.bin");
  tool("dskdump", "-otype", "tele", "a.imd", "plain.td0");
  write("advanced.td0", packTeledisk(read("plain.td0")));
  tool("cpmcp", "-f", "alphatronic-pc", "-T", "tele", "advanced.td0", "0:a.bin", "by-libdsk");
  assert.ok(read("by-libdsk").equals(content));
  write("old.td0", packOldTeledisk(read("plain.td0")));
  write("a.gz", gzipSync(read("a.imd")));
  tool("zip", "a.zip", "diskdefs", "a.imd");
  for (const image of ["advanced.td0", "old.td0", "a.gz", "a.zip"]) {
    assertHolds(image, "A.BIN", content);
    assertFails(["rm", image, "A.BIN"], /can only be read/);
    write("cut", read(image).subarray(0, 30000));
    assertFails(["ls", "cut"], /^lab80: cut: .*(truncated|damaged)/);
  }
  tool("zip", "a.zip", "plain.td0");
  assertFails(["ls", "a.zip"], /several disk images, a.imd and plain.td0/);
  write("zeros", Buffer.alloc(10 << 20));
  write("bomb.gz", gzipSync(read("zeros")));
  tool("zip", "bomb.zip", "zeros");
  assertFails(["ls", "bomb.gz"], /unpacks to more than the limit/);
  assertFails(["put", "a.imd", "bomb.zip", "--unzip"], /unpacks to more than the limit/);
});

test("files are listed, converted, matched and removed by user area", () => {
  const { tool, disk, path, read, write, assertFails } = workshop();
  disk("new", "a.imd");
  write(
    "a.imd",
    Buffer.concat([
      Buffer.from("IMD 1.17: 02/03/2004 05:06:07\r\nKept\r\nas well\r\n"),
      read("a.imd").subarray(33),
    ]),
  );
  mkdirSync(path("work"));
  write("work/brief.txt", "Grüße\n");
  write("work/.DS_Store", "");
  write("work/noending", "x");
  tool("zip", "-r", "work.zip", "work");
  disk("put", "a.imd", "work.zip", "--unzip", "--mode", "auto", "--user", "2");
  disk("put", "a.imd", "work/brief.txt", "--as", "raw.txt");
  assert.deepEqual(disk("ls", "a.imd").split(/\s+/).slice(0, 6), [
    "RAW.TXT",
    "128",
    "2:BRIEF.TXT",
    "128",
    "2:NOENDING",
    "128",
  ]);
  assert.equal(disk("get", "a.imd", "2:brief.txt", "-"), "Gr}~e\r\n".padEnd(128, "\x1a"));
  assert.equal(disk("get", "a.imd", "brief.txt", "-", "--user", "2", "--text"), "Grüße\n");
  mkdirSync(path("out"));
  disk("get", "a.imd", "2:*.*", "out");
  assert.deepEqual(readdirSync(path("out")), ["BRIEF.TXT", "NOENDING"]);
  assertFails(["get", "a.imd", "2:*", "out"], /BRIEF.TXT exists/);
  assertFails(["rm", "a.imd", "raw.txt", "brief.txt"], /no file brief.txt/);
  assertFails(["put", "a.imd", "work/noending", "--as", "raw.txt"], /already/);
  assertFails(["put", "a.imd", "work/noending", "--as", "much too long"], /8\.3/);
  disk("rm", "a.imd", "2:*");
  assert.match(disk("ls", "a.imd"), /^1 file, 298 of 300 KB free/m);
  assert.match(read("a.imd").toString("latin1"), /^IMD 1.17: 02\/03\/2004 05:06:07\r\nKept\r\nas well\r\n/);
});

test("wrong calls say what is wanted", () => {
  const { disk, assertFails } = workshop();
  disk("new", "a.imd");
  assertFails(["new", "a.imd"], /exists; --replace/);
  assertFails(["new", "b.xyz"], /\.imd, \.dsk \(EDSK\) or \.img/, 2);
  assertFails(["new", "b.imd", "--format", "pc"], /choose from alphatronic-pc/, 2);
  assertFails(["put", "a.imd"], /put needs IMAGE FILE/, 2);
  assertFails(["ls", "a.imd", "--text"], /--text does not apply/, 2);
  assertFails(["ls", "missing.imd"], /missing.imd: No such file/);
});

test("of a file that was made twice, the first is fetched, as CP/M would read it", () => {
  const { disk, write, read, assertHolds } = workshop();
  disk("new", "a.img");
  for (const name of ["FILE1", "FILE2"]) write(name, seededBytes(256, name));
  disk("put", "a.img", "FILE1", "FILE2");
  const image = read("a.img");
  image.write("FILE1", image.indexOf("FILE2"));
  write("a.img", image);
  assertHolds("a.img", "FILE1", read("FILE1"));
});

test("get writes all files or none, and never over the image", () => {
  const { disk, write, path, assertFails } = workshop();
  disk("new", "a.imd");
  for (const name of ["ONE", "TWO"]) write(name, name);
  disk("put", "a.imd", "ONE", "TWO");
  mkdirSync(path("out"));
  write("out/TWO", "mine");
  assertFails(["get", "a.imd", "*", "out"], /TWO exists; --replace/);
  assert.deepEqual(readdirSync(path("out")), ["TWO"]);
  assertFails(["get", "a.imd", "ONE", "./a.imd"], /a\.imd is the image itself/);
});

test("commands that change one image at the same time lose nothing", () => {
  const { disk, tool } = workshop();
  disk("new", "a.imd", "--format", "prof80-800");
  tool("sh", "-c", 'for n in 1 2 3 4 5 6 7 8; do echo $n > $n; "$0" disk put a.imd $n & done; wait', LAB80);
  assert.match(disk("ls", "a.imd"), /^8 files/m);
});

test("an image keeps its rights, may have the longest name, and leaves nothing behind on a full disk", () => {
  const { disk, tool, write, path } = workshop();
  const image = `${"x".repeat(251)}.img`;
  disk("new", image);
  write("ONE", "1");
  chmodSync(path(image), 0o640);
  if (process.getuid() === 0) chownSync(path(image), 1, 2);
  const rights = ({ mode, uid, gid } = statSync(path(image))) => [mode, uid, gid];
  const before = [rights(), readdirSync(path("."))];
  disk("put", image, "ONE");
  const limited = tool("sh", "-c", 'prlimit --fsize=1000 "$0" disk rm "$1" ONE 2>&1; echo $?', LAB80, image);
  assert.match(limited, /\n1\n$/);
  assert.deepEqual([rights(), readdirSync(path("."))], before);
  assert.equal(
    tool("sh", "-c", '"$0" disk ls "$1" 2>&1 > /dev/full; echo $?', LAB80, image),
    "lab80: standard output: No space left on device\n1\n",
  );
});

test("an 8-inch disk made elsewhere gives the files that cpmtools finds", needsCorpus, () => {
  const { tool, disk, path, read } = workshop();
  const image = corpusFile("udo-munk/z80pack", "cpmsim/disks/library/cpm22-1.dsk");
  mkdirSync(path("ours"));
  mkdirSync(path("theirs"));
  disk("get", image, "*.COM", "ours");
  tool("cpmcp", "-f", "ibm-3740", "-T", "raw", image, "0:*.com", "theirs");
  const names = readdirSync(path("theirs"));
  assert.ok(names.length > 10);
  for (const name of names) {
    const theirs = read(`theirs/${name}`);
    const ours = read(`ours/${name.toUpperCase()}`);
    assert.equal(ours.length, Math.ceil(theirs.length / 128) * 128, name);
    assert.ok(ours.subarray(0, theirs.length).equals(theirs), name);
  }
});
