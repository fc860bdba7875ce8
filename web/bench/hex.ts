export function hex(value: number, digits = 4): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

export function toHex(bytes: Iterable<number>, separator = ""): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join(separator);
}

export function fromHex(digits: string): number[] {
  return (digits.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}
