// The bytes that passed a port, as rows of hex and text with their times.

const ROW_SIZE = 16;
/** A pause this long starts a new row. */
const PAUSE_MS = 100;
const MAX_ROWS = 100_000;

export interface Row {
  /** By Date.now. */
  time: number;
  /** The wire that the bytes were on, such as TxD. Without bytes, a remark. */
  label: string;
  bytes: number[];
}

const digits = (value: number, count: number, base = 10): string => value.toString(base).padStart(count, "0");

export function formatRow({ time, label, bytes }: Row): string {
  const date = new Date(time);
  const clock = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => digits(part, 2));
  const start = `${clock.join(":")}.${digits(date.getMilliseconds(), 3)} ${label}`;
  if (bytes.length === 0) return start;
  const hex = bytes.map((byte) => digits(byte, 2, 16).toUpperCase()).join(" ");
  const characters = bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? byte : 0x2e));
  return `${start} ${hex.padEnd(ROW_SIZE * 3 + 1)}${String.fromCharCode(...characters)}`;
}

export class TrafficLog {
  rows: Row[] = [];
  /** The oldest rows have had to go. */
  isCut = false;
  private lastTime = 0;

  add(time: number, label: string, byte: number): void {
    const row = this.rows[this.rows.length - 1];
    const continues = row?.label === label && row.bytes.length < ROW_SIZE && time - this.lastTime < PAUSE_MS;
    if (continues) row.bytes.push(byte);
    else this.append({ time, label, bytes: [byte] });
    this.lastTime = time;
  }

  remark(time: number, words: string): void {
    this.append({ time, label: `— ${words}`, bytes: [] });
  }

  clear(): void {
    this.rows = [];
    this.isCut = false;
  }

  private append(row: Row): void {
    if (this.rows.push(row) <= MAX_ROWS) return;
    this.rows.splice(0, MAX_ROWS / 10);
    this.isCut = true;
  }
}
