// The key combinations that mean the same on the screen and in the terminal.

/** For layouts on which [ \ ] ^ _ need AltGr or are dead keys; the digits are those of a VT220. */
const OTHER_CODES: Record<string, number> = { " ": 0, 2: 0, 3: 0x1b, 4: 0x1c, 5: 0x1d, 6: 0x1e, 7: 0x1f };

/** The code that a character gives together with Ctrl. */
export function controlCodeOf(character: string): number | undefined {
  return /^[@-_a-z]$/.test(character) ? character.charCodeAt(0) & 0x1f : OTHER_CODES[character];
}

/** Windows reports AltGr as Ctrl and Alt. */
export function usesAltGraph(event: KeyboardEvent): boolean {
  return event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey);
}

/** A Mac's Option key types Greek letters on Latin layouts too. */
const altTypesLetters = navigator.userAgent.includes("Mac");

/**
 * The key as part of a combination. Its place decides where the layout would leave no way: for AZERTY's digits,
 * which need Shift, and for the letters of other scripts.
 */
export function combinedKey({ key, code, altKey }: KeyboardEvent): string {
  if (altKey && altTypesLetters) return key;
  const isOtherScript = /^[^\P{Letter}\p{Script=Latin}]$/u.test(key);
  const place = (isOtherScript ? /^Key(.)$/ : /^Digit(.)$/).exec(code)?.[1];
  return (controlCodeOf(key) === undefined && place ? place : key).toLowerCase();
}

/** Alt with a letter stands in for Ctrl, since browsers keep Ctrl+W, Ctrl+T and Ctrl+N for themselves. */
export function controlCodeOfEvent(event: KeyboardEvent): number | undefined {
  if (event.metaKey || usesAltGraph(event)) return undefined;
  const key = combinedKey(event);
  return event.ctrlKey || (event.altKey && /^[a-z]$/.test(key)) ? controlCodeOf(key) : undefined;
}

/** As `onkeyup`: Alt alone would open the browser's menu, which then takes all typing. */
export function keepAltFromMenu(event: KeyboardEvent): void {
  if (event.key === "Alt") event.preventDefault();
}

/** Pasting, and Shift+Tab, which moves the focus back. */
export function belongsToBrowser(event: KeyboardEvent): boolean {
  const isPaste = event.ctrlKey && !event.altKey && combinedKey(event) === "v";
  return event.metaKey || isPaste || (event.shiftKey && (event.key === "Insert" || event.key === "Tab"));
}

/** Shift+Esc moves the focus on, as Tab does elsewhere. */
export function leavesMachine(event: KeyboardEvent): boolean {
  return event.shiftKey && event.key === "Escape";
}
