// Reads source lines as people write them, and spells them in the one way that z80-asm takes: labels in the
// first column, instructions indented, names in lower case.
import { fromIntel } from "./intel";
import { DIRECTIVES, INTEL_MNEMONICS, ZILOG_MNEMONICS } from "./words";

export interface Statement {
  /** As it was written. */
  label: string;
  operation: string;
  operands: string[];
}

const TOKEN = /af'|"[^"]*"?|'(?:[^']|'')*'?|;.*|[^]/gi;
const DEFINITIONS = /^(\.?equ|defl|=|\.?macro)$/;
const TEXT_DIRECTIVES = /^\.?(db|defb|defm|dm|byte|text|ascii|asciz)$/;
const OPCODES_OF_8085 = new Map(Object.entries({ rim: "db 20h", sim: "db 30h" }));

function isOperation(word: string): boolean {
  return [ZILOG_MNEMONICS, INTEL_MNEMONICS, DIRECTIVES].some((words) => words.has(word.toLowerCase()));
}

function operandsOf(text: string): string[] {
  const operands = [""];
  for (const token of text.match(TOKEN) ?? []) {
    if (token === ",") operands.push("");
    else if (!token.startsWith(";"))
      operands.push(operands.pop() + (/^["']/.test(token) ? token : token.toLowerCase()));
  }
  const trimmed = operands.map((operand) => operand.trim());
  return trimmed.join() ? trimmed : [];
}

export function parse(line: string): Statement {
  const [, indent, first = "", colon, rest = ""] = /^(\s*)([a-z_.][\w.]*)?(:*)\s*([^]*)$/i.exec(line) ?? [];
  const second = /^(=|[\w.]*)/.exec(rest)?.[0].toLowerCase() ?? "";
  const isLabel = Boolean(colon) || DEFINITIONS.test(second) || (!indent && !isOperation(first));
  return isLabel || !first
    ? { label: first, operation: second, operands: operandsOf(rest.slice(second.length)) }
    : { label: "", operation: first.toLowerCase(), operands: operandsOf(rest) };
}

/** It is decided for the whole program, since JP, CP and some others are in both sets. */
export function isIntel(statements: Statement[]): boolean {
  const macros = statements.filter(({ operation }) => /^\.?macro$/.test(operation));
  const names = macros.map(({ label, operands }) => label.toLowerCase() || operands[0]?.split(/\s/)[0]);
  const count = (has: (operation: string) => boolean): number =>
    statements.filter(({ operation }) => has(operation) && !names.includes(operation)).length;
  return count((word) => INTEL_MNEMONICS.has(word)) > count((word) => /^(ld|jr|djnz|ex|inc|dec)$/.test(word));
}

/** Whether the whole operand is in one pair of brackets, which makes it an address. */
function isBracketed(operand: string): boolean {
  let depth = 0;
  const closing = [...operand].findIndex(
    (sign) => (depth += Number(sign === "(") - Number(sign === ")")) === 0,
  );
  return operand.startsWith("(") && closing === operand.length - 1;
}

function spellValue(operand: string): string {
  const numeric = operand.replace(/"([^"])"|'([^']|'')'/g, (_, double?: string, single?: string) =>
    String((double ?? single ?? "").charCodeAt(0)),
  );
  if (!isBracketed(numeric)) return numeric.replace(/^\(/, "0+(");
  return numeric.replace(/^\(\s*(i[xy])\s*(?=[-)])/, "($1+0");
}

/** z80-asm knows no doubled quote, so each becomes a byte between two strings. */
function spellText(operand: string): string {
  if (!/^'(?:[^']|'')*'$/.test(operand))
    return /^"[^"]*"$/.test(operand) || /^["'][^"']{2}/.test(operand) ? operand : spellValue(operand);
  return `'${operand.slice(1, -1).replace(/''/g, "',39,'")}'`;
}

function spellInstruction({ operation, operands }: Statement, intel: boolean): string {
  const values = operands.map(TEXT_DIRECTIVES.test(operation) ? spellText : spellValue);
  if (operation === "jp" && /^\(\s*i[xy]\s*\)$/.test(operands.join()))
    return `jp ${operands.join().slice(1, -1)}`;
  if (operation === "cp" && values.length === 2 && values[0] === "a") values.shift();
  return (
    (operands.length === 0 && OPCODES_OF_8085.get(operation)) ||
    (intel && fromIntel(operation, values)) ||
    `${operation} ${values.join()}`
  );
}

export function spell(statement: Statement, intel: boolean): string {
  const label = statement.label && `${statement.label.toLowerCase()}:`;
  return `${label} ${spellInstruction(statement, intel)}`;
}
