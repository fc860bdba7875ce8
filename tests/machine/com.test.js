import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { corpusFile, lab80, needsCorpus, scratchFile } from "../support/lab80.js";

const runProgram = (bytes, ...options) =>
  lab80(["com", ...options, scratchFile("test.com", Buffer.from(bytes))]);
const systemCall = (number) => [0x0e, number, 0xcd, 0x05, 0x00];
const RETURN = 0xc9;

test("a program prints characters and strings on either CPU, and ends in any of three ways", () => {
  for (const cpu of ["z80", "8085"]) {
    for (const ending of [[RETURN], [0xc3, 0, 0], systemCall(0)]) {
      const text = Buffer.from("Hallo$");
      const code = [0x11, 0x03, 0x01, ...systemCall(9), 0x1e, 0x21, ...systemCall(2), ...ending];
      const { status, stdout } = runProgram([0xc3, 3 + text.length, 0x01, ...text, ...code], "--cpu", cpu);
      assert.deepEqual({ status, stdout }, { status: 0, stdout: "Hallo!" });
    }
  }
});

test("--cpu chooses the processor", () => {
  // 7Fh + 1 overflows, which sets P/V on a Z80. The 8085 sees odd parity.
  const program = [0x3e, 0x7f, 0x3c, 0x1e, 0x5a, 0xea, 0x0a, 0x01, 0x1e, 0x49, ...systemCall(2), RETURN];
  assert.equal(runProgram(program).stdout, "Z");
  assert.equal(runProgram(program, "--cpu=8085").stdout, "I");
});

test("a program that cannot go on is told apart from one that has ended", () => {
  const cases = [
    [[0x00, 0x76], /test\.com: the program halts at 0101h/],
    [[0x18, 0xfe], /endless loop at 0100h/],
    [systemCall(15), /system call 15/],
    [[0x11, 0x00, 0x80, ...systemCall(9)], /string at 8000h does not end/],
    [[], /empty/],
    [Buffer.alloc(0x10000), /test\.com.*large/],
  ];
  for (const [program, message] of cases) {
    const { status, stderr } = runProgram(program);
    assert.match(stderr, message);
    assert.equal(status, 1);
  }
});

test("a wrong call names its fault", () => {
  const cases = [
    [[], /name the \.COM file/],
    [["--cpu", "6502", "a.com"], /z80 or 8085, not '6502'/],
    [["--fast", "a.com"], /no option '--fast'/],
    [["a.com", "b.com"], /'b\.com' is a second/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = lab80(["com", ...args]);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

test("the Z80 passes zexall", needsCorpus, () => {
  const { stdout } = lab80(["com", corpusFile("davidly/ntvcm", "z80test/zexall.com")], { fast: true });
  assert.equal(stdout.match(/\bOK\b/g)?.length, 67, stdout);
});

test("the 8085 passes TST8080", needsCorpus, () => {
  const { stdout } = lab80(["com", "--cpu", "8085", corpusFile("superzazu/8080", "cpu_tests/TST8080.COM")]);
  assert.match(stdout, /CPU IS OPERATIONAL/);
});

/** The published results of a real 8085 in the exerciser's 25 groups, with the undocumented flags masked. */
const CRCS_OF_8085 = `44331def 98faf22b 0cfd75b5 17cfab99 9ef4ef36 b0afba7d d38a84e2 d6b4db23 26f7fea2
  5b56262e fc681aae 21f03c14 bb3320ef cc157a6e a1abca85 f1682c84 6d1eeb35 2c5b71d8
  cfdfbbb3 30cdccc6 cc3f3d29 e2c0feb3 f6187eeb 7ea730b3 b726a433`.split(/\s+/);

test("the 8085 gives a real chip's CRCs in 8080EXM", needsCorpus, () => {
  const [FIRST_MASK, GROUP_SIZE, MASK_TO_CRC, DOCUMENTED_FLAGS] = [0x6e, 0x60, 61, 0xd5];
  const program = readFileSync(corpusFile("superzazu/8080", "cpu_tests/8080EXM.COM"));
  CRCS_OF_8085.forEach((crc, group) => {
    const mask = FIRST_MASK + group * GROUP_SIZE;
    program[mask] = DOCUMENTED_FLAGS;
    program.write(crc, mask + MASK_TO_CRC, "hex");
  });
  const { stdout } = lab80(["com", "--cpu", "8085", scratchFile("8085exm.com", program)], { fast: true });
  assert.deepEqual(stdout.match(/(?<=PASS! crc is:)\w{8}/g), CRCS_OF_8085, stdout);
});
