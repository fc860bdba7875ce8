// Random choices that a seed repeats.
export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 2654435761) || 1;
  }

  below(count) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * count);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  bytes(size) {
    return Buffer.from(Array.from({ length: size }, () => this.below(256)));
  }

  /** A copy that is cut short, or has a few bytes changed. */
  spoil(bytes) {
    if (this.oneIn(3)) return bytes.subarray(0, this.below(bytes.length));
    const copy = Buffer.from(bytes);
    for (let left = 1 + this.below(4); left > 0; left--) copy[this.below(copy.length)] = this.below(256);
    return copy;
  }
}
