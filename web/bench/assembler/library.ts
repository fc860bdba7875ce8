import { Asm } from "z80-asm";
import { parse } from "./dialect";

/** z80-asm picks undocumented twins of these opcodes behind EDh, which other tools do not know. */
const DOCUMENTED = new Map(
  Object.entries({ neg: 0x44, retn: 0x45, reti: 0x4d, im0: 0x46, im1: 0x56, im2: 0x5e }),
);

/** Runs z80-asm. A line on which it throws gets an error like any other, and ends the run. */
export function runAssembler(lines: string[]): Asm {
  const asm = new Asm(() => [...lines, ""]);
  try {
    asm.assembleFile("");
  } catch (error) {
    const reached = asm.assembledLines.filter((line, index) => line.listingLineNumber === index).pop();
    asm.assembledLines.forEach((line) => (line.error = undefined));
    if (reached) reached.error = (error as Error).message;
  }
  for (const line of asm.assembledLines) {
    const { variant, binary } = line;
    // It makes two instructions of LD HL,BC and the like, which no Z80 has.
    if (variant && !variant.clr) line.error = "no variant found";
    const opcode = variant && DOCUMENTED.get(parse(line.line).operation + variant.tokens.join(""));
    if (opcode && binary.length === 2) binary[1] = opcode;
    // The same goes for BIT n,(IX+d).
    if (variant && binary[1] === 0xcb && binary.length === 4 && parse(line.line).operation === "bit") {
      binary[3] = ((binary[3] ?? 0) & 0xf8) | 6;
    }
  }
  return asm;
}
