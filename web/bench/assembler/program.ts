// What the assembler gives. Lines count from 1.

export interface Problem {
  line: number;
  severity: "error" | "warning";
  message: string;
}

/** The bytes of one source line. */
export interface Piece {
  line: number;
  address: number;
  bytes: number[];
  /** The first instruction's opcode is at `address`; otherwise it is data. */
  isCode: boolean;
  /** Of one instruction on the Z80, such as "13/8". */
  tStates: string;
  source: string;
}

export interface Label {
  name: string;
  value: number;
  /** It marks a place in the program, and is not a constant. */
  isAddress: boolean;
}

export interface Program {
  problems: Problem[];
  pieces: Piece[];
  labels: Label[];
  /** From the lowest address to the highest, with zeros in gaps. */
  address: number;
  image: Uint8Array;
  entry: number;
}

export interface Placement {
  /** Where a program without ORG goes. */
  origin: number;
  /** The memory that it may fill. */
  first: number;
  last: number;
  /** It is loaded and entered at `origin`, whatever it says. */
  isFile: boolean;
  is8085: boolean;
}

export function firstError({ problems }: { problems: Problem[] }): Problem | undefined {
  return problems.find(({ severity }) => severity === "error");
}
