// Mistakes that z80-asm would turn into wrong code without a word.
import type { Asm, AssembledLine } from "z80-asm";
import { parse, type Statement } from "./dialect";
import { runAssembler } from "./library";
import { text } from "./messages";
import { OPERAND_WORDS } from "./words";

/** `index` counts the lines that were given to the check. */
export type Complaint = [index: number, message: string];

const RANGES: Record<string, [number, number]> = { nn: [-128, 255], nnnn: [-32768, 65535], dd: [-128, 127] };

const BLOCK = /^(\S* (?:\.?ds|defs|data|\.block|\.blkb|\.?align) [^,]*)/;
const FILLED_BLOCK = new RegExp(`${BLOCK.source},.*`);
const ADDRESS_SPACE = 0x10000;

function macroCycle(statements: Statement[]): Complaint[] {
  const uses = new Map<string, Set<string>>();
  const starts = new Map<string, number>();
  let open: Set<string> | undefined;
  statements.forEach(({ label, operation, operands }, index) => {
    if (/^\.?endm$/.test(operation)) open = undefined;
    else if (open) open.add(operation);
    else if (/^\.?macro$/.test(operation)) {
      const name = label.toLowerCase() || (operands[0]?.split(/\s/)[0] ?? "");
      uses.set(name, (open = new Set()));
      starts.set(name, index);
    }
  });
  // A set's iterator also visits what is added on the way, so each ends up with all that it reaches.
  for (const used of uses.values())
    for (const name of used) uses.get(name)?.forEach((next) => used.add(next));
  return [...starts]
    .filter(([name]) => uses.get(name)?.has(name))
    .map(([name, index]) => [index, text.recursion(name.toUpperCase())]);
}

/** What must not reach z80-asm at all. */
export function checkStatements(statements: Statement[]): Complaint[] {
  const complaints = statements.flatMap(({ label, operation, operands }, index): Complaint[] => {
    const foreign = /[^\t -~]/u.exec(operands.join())?.[0];
    if (foreign) return [[index, text.ascii(foreign)]];
    if (/^[#.]?\s*(include|insert|incbin)\b/.test(operation || operands.join())) return [[index, text.files]];
    return OPERAND_WORDS.has(label.toLowerCase()) ? [[index, text.reserved(label)]] : [];
  });
  return [...complaints, ...macroCycle(statements)];
}

export function checkSymbols(asm: Asm): Complaint[] {
  return asm.scopes
    .flatMap(({ symbols }) => [...symbols.values()])
    .flatMap((symbol): Complaint[] => {
      const [first, second] = symbol.definitions.map(({ lineNumber }) => lineNumber);
      const name = symbol.name.toUpperCase();
      if (second !== undefined) {
        const isVariable = /^(defl|=)$/.test(parse(asm.assembledLines[second]?.line ?? "").operation);
        return isVariable ? [] : [[second, text.twice(name)]];
      }
      // There are two passes, so a use in the second that precedes the definition gets the first one's value.
      const use = symbol.references[0]?.lineNumber;
      return symbol.changesValue && use !== undefined && use < (first ?? 0) ? [[use, text.early(name)]] : [];
    });
}

/** The line's expressions, each with z80-asm's name for the field that it fills. */
function fieldsOf({ line, variant, binary }: AssembledLine): [expression: string, field: string][] {
  const { operation, operands } = parse(line);
  if (!variant) {
    const field = /^\.?(db|defb|byte)$/.test(operation)
      ? "nn"
      : /^\.?(dw|defw|word)$/.test(operation) && "nnnn";
    if (!field || binary.length === 0) return [];
    return operands.filter((operand) => !/^["']/.test(operand)).map((operand) => [operand, field]);
  }
  return variant.tokens
    .join("")
    .split(",")
    .flatMap((pattern, place): [string, string][] => {
      const field = /nnnn|nn|dd|offset/.exec(pattern)?.[0];
      return field ? [[(operands[place] ?? "").replace(/^\(\s*i[xy]\s*\+/, "("), field]] : [];
    });
}

/** z80-asm keeps only the bits that fit, so the operands are assembled once more as 32-bit numbers. */
export function checkRanges(asm: Asm): Complaint[] {
  const constants = [...(asm.scopes[0]?.symbols.values() ?? [])]
    .filter(({ definitions }) => definitions.length === 1)
    .map(({ name, value }) => `${name} equ ${Math.trunc(value)}`);
  const probes = asm.assembledLines.flatMap((line, index) =>
    line.error ? [] : fieldsOf(line).map(([expression, field]) => ({ line, index, expression, field })),
  );
  const source = probes.flatMap(({ line, expression }) => [` org ${line.address}`, ` .long ${expression}`]);
  const results = runAssembler([...constants, ...source]).assembledLines.slice(constants.length);
  return probes.flatMap(({ line, index, field }, place): Complaint[] => {
    const result = results[2 * place + 1];
    if (!result || result.error || result.binary.length !== 4) return [];
    const value = result.binary.reduceRight((high, byte) => (high << 8) | byte, 0);
    const range = RANGES[field];
    if (range) return value < range[0] || value > range[1] ? [[index, text.range(value, ...range)]] : [];
    const distance = value - line.address - line.binary.length;
    return distance < -128 || distance > 127 ? [[index, text.far(distance)]] : [];
  });
}

/** z80-asm would fill a block of any size byte by byte, so sizes are first tried without their filling. */
export function checkBlocks(lines: string[]): Complaint[] {
  const bare = lines.map((line) => line.replace(FILLED_BLOCK, "$1"));
  if (bare.every((line, index) => line === lines[index])) return [];
  const { assembledLines } = runAssembler(bare);
  const place = assembledLines.findIndex(
    ({ line, nextAddress }) => BLOCK.test(line) && !(nextAddress <= ADDRESS_SPACE),
  );
  const origin = assembledLines
    .slice(0, place + 1)
    .filter(({ lineNumber }) => lineNumber !== undefined)
    .pop();
  return origin ? [[origin.lineNumber ?? 0, text.block]] : [];
}
