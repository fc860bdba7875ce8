import { isTouchDevice } from "./device-keyboard";

export interface Correction {
  /** How many characters to take back first. */
  erase: number;
  add: string;
}

/**
 * Android's keyboards compose each word, and hand it over only at its end. The machine has to get every letter at once,
 * so this keeps track of what it has been given. An accent that waits for its letter is not given early.
 */
export class ComposedWord {
  private given: string[] = [];

  /** While it is being composed. */
  update(word: string): Correction {
    const isPlain = isTouchDevice() && /^[\p{Script=Latin}\d]*$/u.test(word);
    return this.correctTo(isPlain ? [...word] : this.given);
  }

  finish(word: string): Correction {
    const correction = this.correctTo([...word]);
    this.given = [];
    return correction;
  }

  private correctTo(wanted: string[]): Correction {
    const { given } = this;
    let same = 0;
    while (same < given.length && given[same] === wanted[same]) same++;
    this.given = wanted;
    return { erase: given.length - same, add: wanted.slice(same).join("") };
  }
}
