// A terminal of 80 x 24 characters on one of the seat's serial lines.
import "@xterm/xterm/css/xterm.css";
import "./terminal.css";
import { Terminal } from "@xterm/xterm";
import {
  belongsToBrowser,
  combinedKey,
  controlCodeOfEvent,
  keepAltFromMenu,
  leavesMachine,
} from "../input/control-codes";
import { ControlKeys } from "../input/control-keys";
import { describeWayToText } from "../screen/screen-reading";
import { type NationalSet, nationalSetOf } from "../seat/character-set";
import { plainText } from "../seat/pasted-text";
import type { Seat } from "../seat/seat";
import { h } from "../ui/dom";
import { language, strings } from "../ui/language";
import { attempt, notify } from "../ui/notices";
import { whenAborted } from "../ui/topic";
import { codesOfNamedKey, consoleScreen } from "./console-screen";
import { type LinkUser, SerialLink } from "./serial-link";
import { followTypedText, leadsToText } from "./typed-text";

const text = strings({
  en: {
    label: (line: string) => `Terminal on ${line}. Shift+Escape leaves it.`,
    notAscii: (character: string) => `Nothing was sent: the terminal has no “${character}”.`,
    quiet: "What the machine sends on this line appears here. Click to type.",
    lost: (bytes: number) => `The terminal was too slow and missed ${bytes} bytes.`,
  },
  de: {
    label: (line: string) => `Terminal an ${line}. Umschalt+Escape führt hinaus.`,
    notAscii: (character: string) => `Es wurde nichts gesendet: Das Terminal hat kein „${character}“.`,
    quiet: "Hier erscheint, was der Rechner auf dieser Leitung sendet. Zum Tippen anklicken.",
    lost: (bytes: number) => `Das Terminal war zu langsam und hat ${bytes} Bytes verpasst.`,
  },
});

const COLUMNS = 80;
const ROWS = 24;
const LINE_HEIGHT = 1.15;

export interface TerminalOptions {
  /** Moves the focus out of the terminal. */
  leave(): void;
  /** The machine's prompt is on this line: this shows the machine's own terminal, has its keys, and gets the focus. */
  isConsole?: boolean;
}

export interface TerminalView {
  element: HTMLElement;
  /** Ctrl, Esc and Tab, for the caller to place. */
  keys: ControlKeys;
}

/** Guests of the time use bit 7 for parity or highlighting, and none speaks UTF-8. */
function sevenBits(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte) => byte & 0x7f);
}

function sevenBitCode(character: string, set?: NationalSet): number | undefined {
  const standIn = set?.lacks[set.letters.indexOf(character)];
  if (standIn) return standIn.charCodeAt(0);
  return character > "\x7f" || set?.lacks.includes(character) ? undefined : character.charCodeAt(0);
}

/** Chooses the largest type in which all columns and rows fit. */
function fit(terminal: Terminal, room: DOMRectReadOnly): void {
  const screen = terminal.element?.querySelector<HTMLElement>(".xterm-screen");
  let size =
    Math.floor(Math.min(room.width / COLUMNS / 0.55, room.height / ROWS / LINE_HEIGHT / 1.1) * 2) / 2;
  do terminal.options.fontSize = Math.max(size, 4);
  while (
    screen &&
    (screen.offsetWidth > room.width || screen.offsetHeight > room.height) &&
    (size -= 0.5) >= 4
  );
}

export function terminalView(seat: Seat, line: number, options: TerminalOptions): TerminalView {
  const token = (name: string): string =>
    getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  const terminal = new Terminal({
    cols: COLUMNS,
    rows: ROWS,
    lineHeight: LINE_HEIGHT,
    scrollback: 2000,
    disableStdin: !seat.canControl,
    fontFamily: token("--font-mono"),
    theme: { background: token("--tube"), foreground: token("--phosphor"), cursor: token("--phosphor") },
  });

  let replaying = false;
  const showsBytes: LinkUser = {
    attached: () => terminal.reset(),
    history(bytes) {
      // Questions to the terminal in old output are not answered again.
      replaying = bytes.includes(0x1b);
      terminal.write(sevenBits(bytes), () => (replaying = false));
    },
    receive: (bytes, consumed) => terminal.write(sevenBits(bytes), consumed),
  };
  const link = new SerialLink(seat, line, options.isConsole ? consoleScreen(seat, terminal) : showsBytes);
  const sendCodes = (codes: number[]): void => {
    // A modem has the line for good, and would leave the machine without a keyboard.
    if (options.isConsole && seat.description.lines[line]?.plug?.kind === "modem")
      codes.forEach((code) => seat.typeCode(code));
    else link.send(codes);
  };
  const keys = new ControlKeys((code) => sendCodes([code]));
  const send = (typed: string): void => {
    const characters = plainText(typed);
    const code = keys.take(characters);
    // The brackets in an answer to the guest are codes, and not text.
    const set =
      options.isConsole && !typed.startsWith("\x1b") ? nationalSetOf(seat.description.settings) : undefined;
    const codes = [...characters].map((character) => sevenBitCode(character, set));
    if (code !== undefined) sendCodes([code]);
    else if (codes.every((each) => each !== undefined)) sendCodes(codes);
    else if (options.isConsole)
      seat.type(characters); // The server says what the machine lacks.
    else notify(text.notAscii([...characters][codes.indexOf(undefined)] ?? ""), "alert");
  };
  terminal.onData((characters) => replaying || send(characters));

  const part = seat.machine.lines[line];
  seat.stream.on<{ line: string; bytes: number }>("lost", (message) => {
    if (message.line === part?.name && !options.isConsole) notify(text.lost(message.bytes), "alert");
  });

  terminal.attachCustomKeyEventHandler((event) => {
    if (event.type === "keyup") return true;
    if (leadsToText(event)) return false;
    const copies = event.ctrlKey && combinedKey(event) === "c" && terminal.hasSelection();
    if (copies || belongsToBrowser(event) || (!seat.canControl && event.key === "Tab")) return false;
    const code = event.key === "Backspace" ? 0x08 : controlCodeOfEvent(event);
    const named = options.isConsole ? codesOfNamedKey(seat, event) : undefined;
    const codes = code === undefined ? named : String.fromCharCode(code);
    if (leavesMachine(event)) options.leave();
    else if (codes === undefined) return true;
    else if (seat.canControl && codes) terminal.input(codes);
    event.preventDefault();
    return false;
  });

  const note = h("p", { class: "terminal-note" }, !options.isConsole && text.quiet);
  const element = h("div", { class: "terminal-view", onkeyup: keepAltFromMenu }, note);
  followTypedText(terminal, element);
  terminal.onCursorMove(() => note.remove());
  const pasteIntoConsole = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    void attempt(() => seat.paste(event.clipboardData?.getData("text/plain") ?? ""));
  };
  if (options.isConsole && seat.canControl)
    element.addEventListener("paste", pasteIntoConsole, { capture: true });

  // xterm.js measures its type, so it can only be opened once it is in the page.
  const observer = new ResizeObserver(([entry]) => {
    if (!entry?.contentRect.width) return;
    if (!terminal.element) {
      terminal.open(element);
      terminal.textarea?.setAttribute("aria-label", text.label(part?.label[language] ?? ""));
      if (options.isConsole && terminal.textarea) describeWayToText(terminal.textarea);
      if (options.isConsole) terminal.focus();
    }
    fit(terminal, entry.contentRect);
  });
  observer.observe(element);
  whenAborted(seat.signal, () => {
    observer.disconnect();
    terminal.dispose();
  });
  return { element, keys };
}
