// Source text to a program. It is loaded on demand, because z80-asm's tables are large.
import type { AssembledLine } from "z80-asm";
import { hex } from "../hex";
import { checkBlocks, checkRanges, checkStatements, checkSymbols, type Complaint } from "./checks";
import { isIntel, parse, spell, type Statement } from "./dialect";
import { runAssembler } from "./library";
import { explain, text } from "./messages";
import type { Label, Piece, Placement, Problem, Program } from "./program";

/** EX AF,AF', the relative jumps, EXX and the prefixes. */
const Z80_ONLY = new Set([0x08, 0x10, 0x18, 0x20, 0x28, 0x30, 0x38, 0xcb, 0xd9, 0xdd, 0xed, 0xfd]);

const error = (line: number, message: string): Problem => ({ line, severity: "error", message });
const isOnly8085 = (statement?: Statement): boolean => /^[rs]im$/.test(statement?.operation ?? "");

function tStatesOf({ variant }: AssembledLine): string {
  const counts = variant?.clr
    ? [variant.clr.with_jump_clock_count, variant.clr.without_jump_clock_count]
    : [];
  return [...new Set(counts)].join("/");
}

function checkPlacement(pieces: Piece[], { first, last }: Placement): Problem[] {
  const filled = new Set<number>();
  for (const { line, address, bytes } of pieces) {
    for (let at = address; at < address + bytes.length; at++) {
      if (at < first || at > last) return [error(line, text.outside(hex(at), hex(first), hex(last)))];
      if (filled.has(at)) return [error(line, text.overlap(hex(at)))];
      filled.add(at);
    }
  }
  return pieces.length > 0 ? [] : [error(1, text.empty)];
}

function imageOf(pieces: Piece[]): Pick<Program, "address" | "image"> {
  const address = pieces.reduce((lowest, piece) => Math.min(lowest, piece.address), Infinity);
  const end = pieces.reduce((highest, piece) => Math.max(highest, piece.address + piece.bytes.length), 0);
  const image = new Uint8Array(end - address);
  for (const piece of pieces) image.set(piece.bytes, piece.address - address);
  return { address, image };
}

/** `given` are symbols that the source may use without defining them. */
export function assemble(source: string, placement: Placement, given = new Map<string, number>()): Program {
  const lines = source.split("\n");
  const statements = lines.map(parse);
  const refused = checkStatements(statements);
  const intel = isIntel(statements);
  const prelude = [
    ...[...given].map(([name, value]) => `${name.toLowerCase()} equ ${value}`),
    ` org ${placement.origin}`,
  ];
  const spelt = [...prelude, ...statements.map((each) => spell(each, intel))];
  if (refused.length === 0) {
    refused.push(
      ...checkBlocks(spelt).map(([index, message]): Complaint => [index - prelude.length, message]),
    );
  }
  const asm = runAssembler(refused.length > 0 ? [] : spelt);

  // The lines that a macro gives have no number, and count as the line that uses it.
  let current = 1;
  const numbers = asm.assembledLines.map(({ lineNumber }) => {
    if (lineNumber !== undefined)
      current = Math.min(Math.max(lineNumber - prelude.length + 1, 1), lines.length);
    return current;
  });
  const problems = refused.map(([index, message]) => error(index + 1, message));
  const pieces: Piece[] = [];
  asm.assembledLines.forEach((listed, index) => {
    const line = numbers[index] ?? 1;
    const statement = statements[line - 1];
    const warn = (message: string): number => problems.push({ line, severity: "warning", message });
    if (listed.error) problems.push(error(line, explain(listed.error, statement?.operation ?? "")));
    if (listed.error || listed.binary.length === 0) return;
    if (placement.is8085 && listed.variant && Z80_ONLY.has(listed.binary[0] ?? 0)) warn(text.z80Only);
    if (!placement.is8085 && isOnly8085(statement)) warn(text.only8085);
    pieces.push({
      line,
      address: listed.address,
      bytes: listed.binary,
      isCode: Boolean(listed.variant) || isOnly8085(statement),
      tStates: placement.is8085 ? "" : tStatesOf(listed),
      source: lines[line - 1] ?? "",
    });
  });
  for (const [index, message] of [...checkSymbols(asm), ...checkRanges(asm)]) {
    problems.push(error(numbers[index] ?? 1, message));
  }

  const labels = statements.flatMap(({ label, operation }): Label[] => {
    const symbol = asm.scopes[0]?.get(label.toLowerCase());
    return symbol
      ? [{ name: label, value: symbol.value, isAddress: !/^(\.?equ|defl|=)$/.test(operation) }]
      : [];
  });
  const isSound = (): boolean => problems.every(({ severity }) => severity !== "error");
  if (isSound()) problems.push(...checkPlacement(pieces, placement));
  const { address, image } = isSound() ? imageOf(pieces) : { address: 0, image: new Uint8Array() };
  const entry =
    asm.entryPoint ??
    (placement.isFile ? address : (pieces.find(({ isCode }) => isCode)?.address ?? address));
  if (isSound() && placement.isFile && entry !== placement.origin) {
    problems.push(error(pieces[0]?.line ?? 1, text.entry(hex(placement.origin))));
  }
  return {
    problems: problems.sort((one, other) => one.line - other.line),
    pieces,
    labels,
    address,
    image,
    entry,
  };
}
