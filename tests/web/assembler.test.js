// The lab bench's assembler, against GNU as and on the mistakes that people make.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { assemble as gnuAssemble } from "../support/assemble.js";
import { assemble } from "../support/bench-assembler.js";
import { scratchFile } from "../support/lab80.js";

const COM = { origin: 0x100, first: 0x100, last: 0xdfff, isFile: true, is8085: false };
const hexOf = (bytes) => Buffer.from(bytes).toString("hex");

function bytesOf(source, placement = COM) {
  const { problems, image } = assemble(source, placement);
  assert.deepEqual(problems, []);
  return hexOf(image);
}

/** Each pair is a line of ours and one for GNU as. */
function assertLikeGnu(pairs, placement = COM) {
  const { problems, pieces } = assemble(pairs.map(([ours]) => ` ${ours}`).join("\n"), placement);
  assert.deepEqual(problems, []);
  const expected = gnuAssemble(pairs.map(([, theirs]) => ` ${theirs}`).join("\n"), 0x100);
  assert.equal(pieces.length, pairs.length);
  for (const { source, address, bytes } of pieces) {
    assert.equal(
      hexOf(bytes),
      hexOf(expected.subarray(address - 0x100, address - 0x100 + bytes.length)),
      source,
    );
  }
}

test("every documented Z80 instruction gives the bytes of GNU as", () => {
  const forms = [[], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xcb, 0xfb], [0xfd, 0xcb, 0xfb]];
  const code = forms.flatMap((prefix) =>
    Array.from({ length: 256 }, (_, opcode) => [...prefix, opcode, 0xfb, 0x12, 0, 0, 0, 0]),
  );
  const dump = execFileSync("z80-unknown-coff-objdump", [
    "-D",
    "-bbinary",
    "-mz80",
    scratchFile("all.bin", Buffer.from(code.flat())),
  ]);
  const lines = [...String(dump).matchAll(/^ *\w+:\t.*\t(.*)$/gm)]
    .map(([, line]) => line.trim().replace(/^((jr|djnz) (\w+,)?)0x.*/, "$1$$-3"))
    .filter(
      (line) => !/^defb|^sli|^in f|^out .c.,0|i[xy][hl]|^(res|set|r[lr]c?|s[lr][al]) .*\),[a-l]$/.test(line),
    );
  const distinct = [...new Set(lines)];
  assert.ok(distinct.length >= 696, `${distinct.length} instructions`);
  assertLikeGnu(distinct.map((line) => [line.toUpperCase(), line]));
});

test("Intel's mnemonics give the bytes of their Zilog twins", () => {
  const pairs = `MOV M,A=ld (hl),a; mov c,m=ld c,(hl); MVI M,(1+2)=ld (hl),3; LXI SP,5=ld sp,5; LXI H,(5)=ld hl,5; LDA 5=ld a,(5);
    STA 5=ld (5),a; LHLD 5=ld hl,(5); SHLD 5=ld (5),hl; LDAX D=ld a,(de); STAX B=ld (bc),a; XCHG=ex de,hl; XTHL=ex (sp),hl;
    SPHL=ld sp,hl; PCHL=jp (hl); PUSH PSW=push af; POP H=pop hl; ADD M=add a,(hl); ADC B=adc a,b; SUB E=sub e; SBB L=sbc a,l;
    ANA A=and a; XRA D=xor d; ORA M=or (hl); CMP H=cp h; ADI 1=add a,1; ACI 1=adc a,1; SUI 1=sub 1; SBI 1=sbc a,1; ANI 1=and 1;
    XRI 1=xor 1; ORI 1=or 1; CPI ','=cp 44; INR M=inc (hl); DCR C=dec c; INX D=inc de; DCX SP=dec sp; DAD B=add hl,bc; RLC=rlca;
    RRC=rrca; RAL=rla; RAR=rra; CMA=cpl; STC=scf; CMC=ccf; HLT=halt; JMP 5=jp 5; JP 5=jp p,5; JPE 5=jp pe,5; JNZ 5=jp nz,5;
    CP 5=call p,5; CC 5=call c,5; CM 5=call m,5; CALL 5=call 5; RZ=ret z; RPO=ret po; RET=ret; RST 7=rst 38h; IN 5=in a,(5);
    OUT 5=out (5),a; RIM=db 20h; SIM=db 30h`;
  assertLikeGnu(
    pairs.split(";").map((pair) => pair.trim().split("=")),
    { ...COM, is8085: true },
  );
});

test("source is taken as people write it", () => {
  assert.equal(bytesOf("ld a,1\n  Loop: djnz LOOP\nret"), "3e0110fec9");
  assert.equal(
    bytesOf("  size equ 3\nhere ld bc,(size+1)*2 ; it's 8\n ld a,(ix)\n ex af,af' ; swap"),
    "010800dd7e0008",
  );
  assert.equal(
    bytesOf(` cp ";"\n cp a,'A'\n db 'It''s; a,b',"X",'a'+80h,-1`),
    "fe3bfe41497427733b20612c6258e1ff",
  );
  assert.equal(bytesOf(" nop\n ds 2\n dw $\n ds 9"), "0000000301");
});

test("a macro's code belongs to the line that uses it", () => {
  const { pieces, labels } = assemble(
    "N equ 2\ntwice macro what\n inc &what\n inc &what\n endm\nStart: twice b\n ret",
    COM,
  );
  assert.deepEqual(
    pieces.map(({ line, address, bytes }) => [line, address, hexOf(bytes)]),
    [
      [6, 0x100, "04"],
      [6, 0x101, "04"],
      [7, 0x102, "c9"],
    ],
  );
  assert.deepEqual(labels, [
    { name: "N", value: 2, isAddress: false },
    { name: "Start", value: 0x100, isAddress: true },
  ]);
});

test("each mistake is named at its line", () => {
  const cases = [
    [" nop\n lod a,1", 2, /no instruction LOD/],
    [" nop\n ld hl,a", 2, /LD does not take/],
    [" nop\n ld hl,bc", 2, /LD does not take/],
    [" nop\n call nowhere", 2, /NOWHERE is not defined/],
    ["x: nop\nX: nop", 2, /X is defined twice/],
    [" nop\n ld a,256", 2, /256 is not between -128 and 255/],
    [" nop\n ld a,(iy+128)", 2, /128 is not between -128 and 127/],
    [" nop\n ld (ix-129),1", 2, /-129 is not between/],
    [" nop\n db 1,300", 2, /300 is not between/],
    [" nop\n dw 70000", 2, /70000 is not between/],
    [" nop\n jr far\n ds 128\nfar: ret", 2, /needs 128/],
    ["back: ds 127,0\n djnz back", 2, /needs -129/],
    [" ld a,size\nsize equ last-first\nfirst: nop\nlast: nop", 1, /SIZE is used here before/],
    [" nop\n db 'open", 2, /quote is missing/],
    [" nop ; Grüße\n db 'Grüße'", 2, /ü is not ASCII/],
    [" nop\nc: nop", 2, /c is a register/],
    [' nop\n#include "other"', 2, /one file/],
    [" nop\nm1 macro\n m2\n endm\nm2 macro\n m1\n endm\n m1", 2, /M1 uses itself/],
    [" nop\n ld a,12b", 2, /cannot be read/],
    [" org 0\n nop", 2, /0000h.*between 0100h and DFFFh/],
    [" nop\n org 100h\n nop", 3, /already filled 0100h/],
    [" org 200h\n nop", 2, /starts at 0100h/],
    [" nop\n ds 2000000000,1", 2, /does not fit into 64 KB/],
    [" nop\n align 2000000000,1", 2, /does not fit into 64 KB/],
    ["; nothing", 1, /no code/],
  ];
  for (const [source, line, message] of cases) {
    const { problems } = assemble(source, COM);
    assert.deepEqual([problems[0]?.line, problems[0]?.severity], [line, "error"], source);
    assert.match(problems[0].message, message);
  }
  assert.equal(bytesOf(" jr far\n ds 127\nfar: ret").slice(0, 4), "187f");
});

test("on the 8085, Z80-only instructions get a warning, and data with their codes does not", () => {
  const source =
    " jr $\n djnz $\n exx\n ex af,af'\n ldir\n bit 0,a\n ld ix,0\n ld de,(5)\n ld hl,(5)\n db 0EDh\n rim";
  const warned = (is8085) =>
    assemble(source, { ...COM, is8085 }).problems.map(({ line, severity }) => `${severity} ${line}`);
  assert.deepEqual(
    warned(true),
    [1, 2, 3, 4, 5, 6, 7, 8].map((line) => `warning ${line}`),
  );
  assert.deepEqual(warned(false), ["warning 11"]);
});
