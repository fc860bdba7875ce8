import { strings } from "../../ui/language";

export const text = strings({
  en: {
    instruction: (word: string) => `There is no instruction ${word}.`,
    operands: (word: string) => `${word} does not take these operands.`,
    unknown: (name: string) => `${name} is not defined.`,
    syntax: "This line cannot be read.",
    quote: "The closing quote is missing.",
    twice: (name: string) => `${name} is defined twice.`,
    early: (name: string) => `${name} is used here before its value is known. Define it further up.`,
    reserved: (name: string) => `${name} is a register or a condition, and cannot be a label.`,
    range: (value: number, low: number, high: number) =>
      `The value ${value} is not between ${low} and ${high}.`,
    far: (distance: number) =>
      `A relative jump reaches -128 to 127 bytes, and this one needs ${distance}. Use JP.`,
    ascii: (character: string) => `${character} is not ASCII. Give its code as a number.`,
    block: "This block does not fit into 64 KB.",
    files: "A program is one file: it cannot include others.",
    recursion: (name: string) => `The macro ${name} uses itself.`,
    outside: (address: string, first: string, last: string) =>
      `This lands at ${address}h, but here a program must lie between ${first}h and ${last}h.`,
    overlap: (address: string) => `An earlier line has already filled ${address}h.`,
    entry: (address: string) => `A .COM file starts at ${address}h. Put its first instruction there.`,
    empty: "The program has no code.",
    z80Only: "Only the Z80 has this instruction. The 8085 does something else with these bytes.",
    only8085: "Only the 8085 has this instruction. The Z80 reads it as a relative jump.",
  },
  de: {
    instruction: (word: string) => `Den Befehl ${word} gibt es nicht.`,
    operands: (word: string) => `${word} nimmt diese Operanden nicht.`,
    unknown: (name: string) => `${name} ist nicht definiert.`,
    syntax: "Diese Zeile ist unverständlich.",
    quote: "Das schließende Anführungszeichen fehlt.",
    twice: (name: string) => `${name} ist doppelt definiert.`,
    early: (name: string) =>
      `${name} wird hier benutzt, bevor sein Wert feststeht. Bitte weiter oben definieren.`,
    reserved: (name: string) => `${name} ist ein Register oder eine Bedingung und kann keine Marke sein.`,
    range: (value: number, low: number, high: number) =>
      `Der Wert ${value} liegt nicht zwischen ${low} und ${high}.`,
    far: (distance: number) =>
      `Ein relativer Sprung reicht -128 bis 127 Bytes weit, dieser braucht ${distance}. JP reicht weiter.`,
    ascii: (character: string) => `${character} ist kein ASCII. Bitte den Code als Zahl angeben.`,
    block: "Dieser Block passt nicht in 64 KB.",
    files: "Ein Programm ist eine Datei und kann keine weiteren einbinden.",
    recursion: (name: string) => `Das Makro ${name} benutzt sich selbst.`,
    outside: (address: string, first: string, last: string) =>
      `Das landet bei ${address}h, doch hier muss ein Programm zwischen ${first}h und ${last}h liegen.`,
    overlap: (address: string) => `Eine frühere Zeile hat ${address}h schon belegt.`,
    entry: (address: string) => `Eine .COM-Datei startet bei ${address}h. Dort muss der erste Befehl stehen.`,
    empty: "Das Programm enthält keinen Code.",
    z80Only: "Diesen Befehl hat nur der Z80. Der 8085 macht aus diesen Bytes etwas anderes.",
    only8085: "Diesen Befehl hat nur der 8085. Der Z80 liest ihn als relativen Sprung.",
  },
});

/** Words z80-asm's message for the user. `operation` is as the line has it. */
export function explain(message: string, operation: string): string {
  const name = /^unknown identifier "(.*)"/.exec(message)?.[1];
  if (name) return text.unknown(name.toUpperCase());
  if (message.startsWith("unknown mnemonic")) return text.instruction(operation.toUpperCase());
  if (message.startsWith("no end quote")) return text.quote;
  if (/^(no variant|invalid|bad value)|expected$/.test(message))
    return text.operands(operation.toUpperCase());
  return message === "syntax error" ? text.syntax : `${text.syntax} (${message})`;
}
