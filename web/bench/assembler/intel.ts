// Intel's 8080 and 8085 mnemonics, spelt in Zilog's way.

/** $1 and $2 are operands as they are, %1 and %2 a register or M, and @1 a register pair. */
const SPELLINGS: Record<string, string> = {
  mov: "ld %1,%2",
  mvi: "ld %1,0+$2",
  lxi: "ld @1,0+$2",
  lda: "ld a,($1)",
  sta: "ld ($1),a",
  lhld: "ld hl,($1)",
  shld: "ld ($1),hl",
  ldax: "ld a,(@1)",
  stax: "ld (@1),a",
  xchg: "ex de,hl",
  xthl: "ex (sp),hl",
  sphl: "ld sp,hl",
  pchl: "jp (hl)",
  push: "push @1",
  pop: "pop @1",
  add: "add a,%1",
  adc: "adc a,%1",
  sub: "sub %1",
  sbb: "sbc a,%1",
  ana: "and %1",
  xra: "xor %1",
  ora: "or %1",
  cmp: "cp %1",
  adi: "add a,0+$1",
  aci: "adc a,0+$1",
  sui: "sub 0+$1",
  sbi: "sbc a,0+$1",
  ani: "and 0+$1",
  xri: "xor 0+$1",
  ori: "or 0+$1",
  cpi: "cp 0+$1",
  inr: "inc %1",
  dcr: "dec %1",
  inx: "inc @1",
  dcx: "dec @1",
  dad: "add hl,@1",
  rlc: "rlca",
  rrc: "rrca",
  ral: "rla",
  rar: "rra",
  cma: "cpl",
  stc: "scf",
  cmc: "ccf",
  hlt: "halt",
  jmp: "jp 0+$1",
  rst: "rst 8*($1)",
  in: "in a,($1)",
  out: "out ($1),a",
};
const CONDITIONAL: Record<string, string> = { j: "jp ?,0+$1", c: "call ?,0+$1", r: "ret ?" };
const PAIRS = new Map(Object.entries({ b: "bc", d: "de", h: "hl", psw: "af" }));

function spellingOf(mnemonic: string): string | undefined {
  const [, kind, condition] = /^([jcr])(n?[zc]|p[oe]?|m)$/.exec(mnemonic) ?? [];
  if (kind && condition) return CONDITIONAL[kind]?.replace("?", condition);
  return Object.keys(SPELLINGS).includes(mnemonic) ? SPELLINGS[mnemonic] : undefined;
}

/** Undefined if the instruction is not Intel's, or has the wrong number of operands for that. */
export function fromIntel(mnemonic: string, operands: string[]): string | undefined {
  const spelling = spellingOf(mnemonic);
  if (spelling === undefined || (spelling.match(/[$%@][12]/g) ?? []).length !== operands.length)
    return undefined;
  return spelling.replace(/([$%@])([12])/g, (_, kind: string, place: string) => {
    const operand = operands[Number(place) - 1] ?? "";
    if (kind === "@") return PAIRS.get(operand) ?? operand;
    return kind === "%" && operand === "m" ? "(hl)" : operand;
  });
}
