// Tape files as people have them, through the signal into the machines and out again.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import test from "node:test";

import { lab80, needsCorpus, run, scratchFile } from "../support/lab80.js";
import { greeter, kcc, originalRoms, TAP_SIGNATURE, tapOfKcc } from "../support/z9001.js";

const HELLO = greeter("HELLO", "GUTEN TAG", 600);
const TAP = tapOfKcc(HELLO);
// 10 PRINT 6*7, as it lies at 0401h.
const LINES = Buffer.from("0b040a009e2036ae3700" + "0000", "hex");
const BARE = Buffer.concat([Buffer.of(LINES.length, 0), LINES, Buffer.of(3)]);
const ZBS = Buffer.concat([Buffer.from("\xd3\xd3\xd3ANSWER  ", "latin1"), BARE]);

function convert(machine, file, name) {
  const output = scratchFile(name);
  run(machine, ["--tape", file, "--save-tape", output], { fast: true });
  return output;
}

const asTap = (name, content) => readFileSync(convert("z9001", scratchFile(name, content), "out.tap"));
const starts = (file, text) => run("z9001", ["--tape", file, "--start", "--expect", text]);

function refusal(name, content, machine = "z9001") {
  const { status, stderr } = lab80(["run", machine, "--tape", scratchFile(name, content)]);
  assert.equal(status, 1, stderr);
  assert.ok(stderr.includes(name), stderr);
  return stderr;
}

function sox(input, format, effects = "") {
  const output = scratchFile("variant.wav");
  const words = (text) => text.split(" ").filter(Boolean);
  execFileSync("sox", ["-R", "-V1", ...[input].flat(), ...words(format), output, ...words(effects)]);
  return output;
}

function mixedWith(wav, sound, volume) {
  const seconds = String(execFileSync("sox", ["--info", "-D", wav])).trim();
  const other = sox("-n", "-r 44100 -c 1 -b 16", `synth ${Number(seconds) + 2} ${sound}`);
  return sox(["-m", "-v", "0.5", sox(wav, "-b 16", "pad 1"), "-v", volume, other], "-b 16");
}

const VARIANTS = {
  "11 kHz": (wav) => sox(wav, "-r 11025 -b 8"),
  "22 kHz, 16 bits, inverted": (wav) => sox(wav, "-r 22050 -b 16", "vol -0.8"),
  "48 kHz, 24 bits, stereo": (wav) => sox(wav, "-r 48000 -b 24 -c 2"),
  "96 kHz, floating point": (wav) => sox(wav, "-r 96000 -b 32 -e floating-point"),
  "on the right channel alone": (wav) => sox(wav, "-b 16", "remix 0 1"),
  "channels in opposite phase": (wav) => sox(wav, "-b 16", "remix 1 1v-1"),
  "quiet, off centre": (wav) => sox(wav, "-b 16", "vol 0.01 dcshift 0.1"),
  "quiet at 8 bits": (wav) => sox(wav, "-b 8", "vol 0.06"),
  "8% slow": (wav) => sox(wav, "-b 16", "speed 0.92"),
  "8% fast": (wav) => sox(wav, "-b 16", "speed 1.08"),
  "dull and thin, as from a cheap recorder": (wav) =>
    sox(wav, "-b 16", "vol 0.5 highpass -1 250 lowpass 3500"),
  fading: (wav) => sox(wav, "-b 16", "tremolo 3 70"),
  "with hiss": (wav) => mixedWith(wav, "whitenoise", "0.2"),
  "with hum": (wav) => mixedWith(wav, "sine 50", "0.3"),
  "8 kHz": (wav) => sox(wav, "-r 8000 -b 16"),
};

test("a program starts from KCC, KC-TAP and WAV", () => {
  const tap = scratchFile("hello.tap", TAP);
  for (const file of [scratchFile("hello.kcc", HELLO), tap, convert("z9001", tap, "hello.wav")])
    starts(file, "GUTEN TAG");
});

test("a BASIC program starts from ZBS and from a bare SSS, which is named after its file", () => {
  assert.match(starts(scratchFile("x.zbs", ZBS), " 42"), /CLOAD"ANSWER"/);
  assert.match(starts(scratchFile("bare.sss", BARE), " 42"), /CLOAD"BARE"/);
});

test("no RUN is typed for a program that starts itself, and a file may be named like a command", () => {
  const selfStarting = scratchFile("x.zbs", Buffer.concat([ZBS.subarray(0, -1), Buffer.of(0x1d)]));
  assert.equal(run("z9001", ["--tape", selfStarting, "--start", "--wait", "3"]).match(/ 42/g).length, 1);
  starts(scratchFile("basic.kcc", greeter("BASIC", "FROM TAPE")), "FROM TAPE");
});

// With its head and end mark, this program fills two blocks exactly.
const BRIMFUL = [
  "10 PRINT 6*7",
  ...[20, 30, 40, 50].map((number) => `${number} REM${"X".repeat(number === 50 ? 50 : 52)}`),
].join("\r");

function brimfulTapes() {
  const saved = scratchFile("saved.tap");
  run("z9001", ["--type", `BASIC\r\r${BRIMFUL}\rCSAVE"FULL"\r`, "--wait", "1", "--save-tape", saved]);
  const tap = readFileSync(saved);
  assert.equal(13 + tap.readUInt16LE(16 + 12) + 1, 256);
  assert.equal(tap.length, 16 + 3 * 129);
  return [saved, scratchFile("short.tap", tap.subarray(0, -129))];
}

test("a program that fills its last block is saved and played with one more", () => {
  assert.equal(readFileSync(convert("z9001", brimfulTapes()[1], "out.tap")).length, 16 + 3 * 129);
});

test("the original BASIC needs that block, and loads both", needsCorpus, () => {
  for (const tape of brimfulTapes())
    run("z9001", [...originalRoms(), "--tape", tape, "--start", "--expect", " 42"]);
});

test("both kinds of program start with boot=basic", () => {
  const start = (file, text) =>
    run("z9001", ["--set", "boot=basic", "--tape", file, "--start", "--expect", text]);
  start(scratchFile("x.zbs", ZBS), " 42");
  start(scratchFile("x.tap", TAP), "GUTEN TAG");
});

test("a program with no start address is started by the command in its table", () => {
  const table = Buffer.concat([Buffer.from("\xc3\x00\x03GO      \0\0", "latin1")]);
  const code = Buffer.concat([HELLO.subarray(128, 384), table]);
  assert.match(starts(scratchFile("a.kcc", kcc("1 ODD", code, { start: 0xffff })), "GUTEN TAG"), />GO\n/);
});

test("common deviations give the same tape", () => {
  const records = TAP.subarray(TAP_SIGNATURE.length);
  const each = (change) =>
    Buffer.concat(
      Array.from({ length: records.length / 129 }, (_, i) =>
        change(records.subarray(129 * i, 129 * (i + 1)), i),
      ),
    );
  const numbered = (numberOf) =>
    Buffer.concat([
      TAP_SIGNATURE,
      each((record, i) => Buffer.of(numberOf(record[0], i), ...record.subarray(1))),
    ]);
  const checksum = (record) => record.subarray(1).reduce((sum, byte) => sum + byte) & 0xff;
  const deviations = {
    "a short last block": HELLO.subarray(0, 128 + 600),
    "records without a signature": records,
    "records with checksums": each((record) => Buffer.of(...record, checksum(record))),
    "a header numbered 1": numbered((number) => (number === 0xff ? number : number + 1)),
    "no last block": numbered((_, i) => i),
  };
  for (const [name, file] of Object.entries(deviations)) assert.deepEqual(asTap("file", file), TAP, name);
  const two = Buffer.concat([TAP, asTap("x.zbs", ZBS)]);
  assert.deepEqual(asTap("two", two), two);
});

test("recordings of the Z 9001 are read as people make them", () => {
  const wav = convert("z9001", scratchFile("hello.tap", TAP), "hello.wav");
  for (const [name, vary] of Object.entries(VARIANTS))
    assert.deepEqual(readFileSync(convert("z9001", vary(wav), "out.tap")), TAP, name);
});

test("recordings of the alphatronic PC are read as people make them", () => {
  const body = Buffer.from(Array.from({ length: 255 }, (_, i) => i + 1));
  const cas = Buffer.concat([Buffer.alloc(10, 0xd3), Buffer.from("BYTES\0"), body, Buffer.alloc(12)]);
  const wav = convert("alphatronic-pc", scratchFile("bytes.cas", cas), "bytes.wav");
  for (const [name, vary] of Object.entries(VARIANTS))
    assert.deepEqual(readFileSync(convert("alphatronic-pc", vary(wav), "out.cas")), cas, name);
  const holed = readFileSync(wav).fill(0x80, 88200, 90000);
  assert.match(refusal("hole.wav", holed, "alphatronic-pc"), /BYTES: .* is damaged after byte 6\d/);
  assert.match(refusal("cut.cas", cas.subarray(0, 116), "alphatronic-pc"), /breaks off after byte 100/);
});

test("damage is named by its block", () => {
  assert.match(
    refusal("cut.tap", TAP.subarray(0, 16 + 3 * 129 + 41)),
    /block 3 is cut short: it has 40 of 128/,
  );
  assert.match(refusal("cut.kcc", HELLO.subarray(0, 3 * 128)), /HELLO: block 3 is missing/);
  const wav = () => readFileSync(convert("z9001", scratchFile("hello.tap", TAP), "hello.wav"));
  const second = (seconds) => Math.round(44100 * seconds);
  assert.match(refusal("hole.wav", wav().fill(0x80, second(7.2), second(7.22))), /HELLO: block 2 is damaged/);
  assert.match(refusal("gap.wav", wav().fill(0x80, second(6.7), second(7))), /HELLO: block 2 is damaged/);
  assert.match(refusal("end.wav", wav().subarray(0, second(7.2))), /HELLO: block 2 is damaged/);
});

test("a tape with one good program is taken, and the machine stumbles over the other", () => {
  const both = scratchFile("both.tap", Buffer.concat([TAP, tapOfKcc(greeter("OTHER", "FINE"))]));
  const holed = scratchFile(
    "both.wav",
    readFileSync(convert("z9001", both, "both.wav")).fill(0x80, 317520, 318400),
  );
  const { status, stderr } = lab80(["run", "z9001", "--tape", holed, "--start", "--expect", "FINE"]);
  assert.equal(status, 0);
  assert.match(stderr, /HELLO: block 2 is damaged/);
  run("z9001", ["--tape", holed, "--type", "HELLO\r\r", "--expect", "bad record"]);
});

test("an unknown file is answered with the formats that the machine reads", () => {
  for (const content of ["", "Dear Sir, ".repeat(50), Buffer.alloc(300)])
    assert.match(refusal("letter.tap", content), /reads KC-TAP, KCC, SSS, ZBS and WAV/);
  assert.match(refusal("hello.tap", TAP, "alphatronic-pc"), /reads CAS and WAV/);
  const hiss = sox("-n", "-r 22050 -b 16", "synth 2 whitenoise");
  assert.match(refusal("hiss.wav", readFileSync(hiss)), /holds no signal/);
  assert.match(refusal("packed.wav", readFileSync(sox(hiss, "-e ima-adpcm"))), /uncompressed PCM/);
  assert.equal(lab80(["run", "grip1", "--tape", hiss]).status, 2);
});

test("saving adds to the tape, and what was saved loads again, also from the middle of a snapshot", () => {
  const [saved, snapshot] = [scratchFile("saved.tap"), scratchFile("snapshot")];
  const saving = [
    "--type",
    'BASIC\r\r10 PRINT 6*7\rCSAVE"ANSWER"\r',
    "--wait",
    "5.9",
    "--snapshot",
    snapshot,
  ];
  run("z9001", ["--tape", scratchFile("hello.tap", TAP), ...saving]);
  run("z9001", ["--load", snapshot, "--save-tape", saved]);
  assert.deepEqual(readFileSync(saved), Buffer.concat([TAP, asTap("x.zbs", ZBS)]));
});
