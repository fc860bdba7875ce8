// A machine's keys on pages, as a phone's keyboard has them, for where its own layout would make them too narrow.
import type { Key } from "../api/types";

export interface FoldedLayout {
  /** Each is a list of rows. The first has the letters and digits. */
  pages: Key[][][];
  /** Those that are on every page, to the left and to the right of the key that turns it. */
  foot: [Key[], Key[]];
}

const KEYS_IN_ROW = 10;
/** A shorter row of letters or digits belongs to a numeric pad. */
const SHORTEST_ROW = 7;
const ROWS = 4;

/** From the row's first letter or digit on, as far as the keys give characters and touch each other. */
function typingRow(row: Key[]): Key[] {
  const run: Key[] = [];
  for (const key of row) {
    const last = run[run.length - 1];
    if (!last && !/^[\p{Letter}\d]$/u.test(key.label)) continue;
    if (key.role !== "character" || (last && key.x !== last.x + last.width)) break;
    run.push(key);
  }
  return run.length < SHORTEST_ROW ? [] : run.slice(0, KEYS_IN_ROW);
}

/** `keys` are in the order of reading. Of those with the same legends, such as two Shift keys, one is kept. */
export function fold(keys: Key[]): FoldedLayout {
  const at = (place: string): Key | undefined => keys.find((key) => key.host_code === place);
  const present = (...some: (Key | undefined)[]): Key[] => some.filter((key) => key !== undefined);
  const rows = [...new Set(keys.map(({ row }) => row))]
    .map((number) => typingRow(keys.filter(({ row }) => row === number)))
    .filter((row) => row.length > 0);
  const foot: FoldedLayout["foot"] = [
    present(at("ShiftLeft"), at("ControlLeft")),
    present(at("Space"), keys.find((key) => key.host_key === "Backspace") ?? at("ArrowLeft"), at("Enter")),
  ];

  const placed = [...rows, ...foot].flat();
  const rest: Key[] = [];
  for (const key of keys) {
    const isAlike = (other: Key): boolean =>
      other.label === key.label && (!key.shifted_label || other.shifted_label === key.shifted_label);
    // The arrows stay together, though one of them also serves to erase.
    if (key.host_code === "ArrowLeft" || ![...placed, ...rest].some(isAlike)) rest.push(key);
  }
  const isArrow = (key: Key): boolean => Boolean(key.host_code?.startsWith("Arrow"));
  const rank = (key: Key): number => (isArrow(key) ? 2 : Number(key.role !== "character"));
  rest.sort((a, b) => rank(a) - rank(b));
  const boundary = (row: number): number => Math.round((row * rest.length) / ROWS);
  const others = Array.from({ length: ROWS }, (_, row) => rest.slice(boundary(row), boundary(row + 1)));
  return { pages: [rows, others], foot };
}
