// Dead keys and soft keyboards in the terminal. xterm.js guesses their text from its field a moment after each key,
// which loses or doubles characters in Firefox and makes a soft Backspace 7Fh. Here the events themselves tell.
import type { Terminal } from "@xterm/xterm";
import { ComposedWord, type Correction } from "../input/composed-word";

const EDITS: Record<string, string> = { deleteContentBackward: "\b", insertLineBreak: "\r" };
const SOFT_KEY_CODE = 229;

/** A key that xterm.js must leave alone, since `followTypedText` gets its text. */
export function leadsToText(event: KeyboardEvent): boolean {
  return (
    event.type === "keypress" ||
    event.isComposing ||
    event.keyCode === SOFT_KEY_CODE ||
    ["Dead", "AltGraph"].includes(event.key)
  );
}

/** `element` surrounds the terminal, and so gets the events first and keeps them from xterm.js. */
export function followTypedText(terminal: Terminal, element: HTMLElement): void {
  // Chromium reports a cancelled composition as a deletion that is not `isComposing`.
  let isComposing = false;
  const word = new ComposedWord();
  const correct = ({ erase, add }: Correction): void => {
    for (const characters of ["\b".repeat(erase), add]) if (characters) terminal.input(characters);
  };
  const take = (characters: string | null | undefined): void => {
    isComposing = false;
    if (terminal.textarea) terminal.textarea.value = "";
    correct(word.finish(characters ?? ""));
  };
  const takeEdit = (event: Event): void => {
    const { inputType, data } = event as InputEvent;
    if (!isComposing) take(inputType === "insertText" ? data : EDITS[inputType]);
  };
  element.addEventListener("compositionstart", () => (isComposing = true), { capture: true });
  element.addEventListener("compositionupdate", ({ data }) => correct(word.update(data)), { capture: true });
  element.addEventListener("compositionend", ({ data }) => take(data), { capture: true });
  element.addEventListener("input", takeEdit, { capture: true });
  for (const type of ["compositionstart", "compositionupdate", "compositionend", "input"]) {
    element.addEventListener(type, (event) => event.stopPropagation(), { capture: true });
  }
}
