// Archives of every kind, unpacked onto a disk.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { workshop } from "../support/disk-command.js";
import { seededBytes } from "../support/disks.js";
import { corpusFile, needsCorpus } from "../support/lab80.js";
import { crlzh, crunch, inRecords, lbr, lha, oldArc, squeeze } from "../support/old-archives.js";

/** Words, runs and run marks, and enough of them to fill LZW's table more than once. */
const CONTENT = inRecords(
  Buffer.concat(
    Array.from({ length: 6000 }, (_, i) =>
      i % 50 === 0
        ? Buffer.alloc(i % 700, i % 100 ? 0x90 : 7)
        : seededBytes(3 + (i % 9), `${(i * i) % 97}/${i >> 10}`),
    ),
  ),
);

function unpacker() {
  const shop = workshop();
  shop.disk("new", "blank.imd", "--format", "prof80-800");
  /** The files on a new disk after the archive was put there, by name. */
  const unpack = (archive, ...options) => {
    shop.write("a.imd", shop.read("blank.imd"));
    shop.disk("put", "a.imd", archive, "--unzip", ...options);
    rmSync(shop.path("out"), { recursive: true, force: true });
    mkdirSync(shop.path("out"));
    shop.disk("get", "a.imd", "*", "out");
    return Object.fromEntries(readdirSync(shop.path("out")).map((name) => [name, shop.read(`out/${name}`)]));
  };
  const assertRefused = (content, cause) => {
    shop.write("bad", content);
    shop.assertFails(["put", "blank.imd", "bad", "--unzip"], cause);
  };
  return { ...shop, unpack, assertRefused };
}

const withFlippedBit = (data, place) => Buffer.from(data).fill(data[place] ^ 4, place, place + 1);

for (const [kind, packed] of Object.entries({
  squeezed: () => squeeze("A.BIN", CONTENT),
  "crunched, version 1": () => crunch("A.BIN", CONTENT, 1),
  "crunched, version 2": () => crunch("A.BIN", CONTENT, 2),
  "LZH, version 1": () => crlzh("A.BIN", CONTENT, 1),
  "LZH, version 2": () => crlzh("A.BIN", CONTENT, 2),
  LBR: () => lbr({ "A.BIN": CONTENT }),
  LHA: () => lha("A.BIN", CONTENT),
})) {
  test(`${kind}: the file comes out under its old name, and damage is named`, () => {
    const { write, unpack, assertRefused } = unpacker();
    const file = inRecords(packed());
    write("packed", file);
    assert.deepEqual(unpack("packed", "--mode", "auto"), { "A.BIN": CONTENT });
    const cause = new RegExp(`bad: the ${kind.split(",")[0]} file is damaged: A.BIN`, "i");
    assertRefused(withFlippedBit(file, 3000), cause);
    assertRefused(file.subarray(0, 3000), cause);
  });
}

test("ARC files of every method give what arc gives", () => {
  const { tool, write, read, unpack, assertRefused } = unpacker();
  const files = { "A.BIN": CONTENT, "NOISE.BIN": seededBytes(256, 1), "RUNS.BIN": Buffer.alloc(128, 1) };
  files["SKEWED.BIN"] = seededBytes(12800, 2).map((byte, i) => byte & (i % 3 ? 3 : 15));
  for (const [name, content] of Object.entries(files)) write(name, content);
  tool("arc", "a", "usual.arc", ...Object.keys(files));
  tool("arc", "aq", "squashed.arc", ...Object.keys(files));
  const listings = tool("arc", "v", "usual.arc") + tool("arc", "v", "squashed.arc");
  for (const method of ["--", "Packed", "Squeezed", "Crunched", "Squashed"])
    assert.match(listings, new RegExp(` ${method} `));
  assert.deepEqual(unpack("usual.arc"), files);
  assert.deepEqual(unpack("squashed.arc"), files);
  for (const method of [5, 6, 7]) {
    write("old.arc", oldArc("A.BIN", CONTENT, method));
    assert.match(tool("arc", "t", "old.arc"), /No errors/);
    assert.deepEqual(unpack("old.arc"), { "A.BIN": CONTENT });
  }
  assertRefused(withFlippedBit(read("usual.arc"), 3000), /ARC file is damaged: A.BIN does not match/);
  assertRefused(
    read("usual.arc").subarray(0, -2),
    /ARC file is damaged: SKEWED.BIN is followed by no end mark/,
  );
  assertRefused(read("usual.arc").fill(10, 1, 2), /A.BIN is packed with ARC's method 10/);
});

test("archives inside archives are opened, and CP/M's text is not converted again", () => {
  const { tool, write, disk, unpack, assertHolds } = unpacker();
  const letter = inRecords(Buffer.from("WordSta\xf2 [x]\x8d\n", "latin1"));
  write(
    "in.lbr",
    lbr({
      "LETTER.TZT": crunch("LETTER.TXT", letter, 2),
      "B.AQM": squeeze("B.ASM", letter),
      "LETTER.TXT": letter,
    }),
  );
  write("note.txt.gz", gzipSync("Grüße\n"));
  tool("zip", "all.zip", "in.lbr", "note.txt.gz");
  assert.deepEqual(unpack("all.zip", "--text"), {
    "B.ASM": letter,
    "LETTER.TXT": letter,
    "NOTE.TXT": inRecords(Buffer.from("Gr}~e\r\n")),
  });
  write("kept.lbr", lbr({ A: letter }));
  disk("put", "a.imd", "kept.lbr");
  assertHolds("a.imd", "KEPT.LBR", lbr({ A: letter }));
});

test("what unpacks past a limit is refused", () => {
  const { assertRefused } = unpacker();
  const megabyte = crunch("ZEROS", Buffer.alloc(1 << 20), 2);
  assertRefused(crunch("ZEROS", Buffer.alloc(9 << 20), 2), /more than the limit of 8192 KB/);
  const many = (count, content) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [`F${i}`, content]));
  assertRefused(lbr(many(9, megabyte)), /more than the limit of 8192 KB/);
  // The two sizes add up to 2^32.
  const claimsMore = oldArc("B", Buffer.from("b"), 5);
  claimsMore.writeUInt32LE(2 ** 32 - 1, 25);
  assertRefused(
    Buffer.concat([oldArc("A", Buffer.from("a"), 5).subarray(0, -2), claimsMore]),
    /more than the limit of 8192 KB/,
  );
  assertRefused(lbr(many(1001, Buffer.alloc(0))), /more than the limit of 1000 files/);
  assertRefused(
    [1, 2, 3, 4, 5].reduce((inner) => lbr({ IN: inner }), Buffer.from("x")),
    /limit of 4 deep/,
  );
  assertRefused(lbr({}), /holds no files/);
  assertRefused(
    lbr({ A: Buffer.from("one"), B: squeeze("A", Buffer.from("two")) }),
    /two of the files would be called A/,
  );
});

test("real archives match their checksums", needsCorpus, () => {
  const { unpack } = unpacker();
  for (const [path, name, size] of [
    ["test.lzt", "RCPM0593.LST", 93952],
    ["test2.lbr", "LT31.MAC", 56192],
    ["samples/crunch/zex-sage.dzc", "ZEX%2FSAGE.DOC", 4992],
    ["samples/squeeze/555-ic.bqs", "555-IC.BAS", 1792],
    ["samples/lbr/crlzh20.lbr", "CRLZH20.COM", 7808],
    ["samples/arc/method2.arc", "MAP104.ASM", 16768],
    ["samples/arc/method3.arc", "PMNT50.MAC", 119552],
    ["samples/arc/ark11.arc", "ARK.COM", 9088],
  ]) {
    assert.equal(unpack(corpusFile("avwohl/80un", `tests/${path}`))[name].length, size, path);
  }
});
