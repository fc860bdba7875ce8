// The machine's own keyboard, drawn from its description.
import "./screen-keyboard.css";
import type { Key } from "../api/types";
import type { Seat } from "../seat/seat";
import { select } from "../ui/controls";
import { fill, h, keepFocus, moveByArrows } from "../ui/dom";
import { strings } from "../ui/language";
import { whenAborted } from "../ui/topic";
import { isTouchDevice } from "./device-keyboard";
import { fold } from "./folded-layout";
import type { HeldKeys } from "./held-keys";
import type { HostKeyboard, KeyboardMode } from "./host-keyboard";
import { keyCap, legend } from "./key-cap";

const text = strings({
  en: {
    keyboard: "On-screen keyboard",
    mode: "My keyboard",
    character: "Type by character",
    position: "Type by position, for games",
    joystick: "Cursor keys are the joystick",
    more: "More keys",
    help: "Alt+letter also gives a control code.",
  },
  de: {
    keyboard: "Bildschirmtastatur",
    mode: "Meine Tastatur",
    character: "Nach Zeichen tippen",
    position: "Nach Lage tippen, für Spiele",
    joystick: "Pfeiltasten sind der Joystick",
    more: "Weitere Tasten",
    help: "Auch Alt+Buchstabe gibt ein Steuerzeichen.",
  },
});

/** In CSS pixels. Where the machine's own layout would make a key narrower, it is folded. */
const NARROWEST_KEY = { finger: 32, mouse: 24 };

type CapMaker = (key: Key) => HTMLElement;

function capMaker(layout: Key[], held: HeldKeys): CapMaker {
  /** A modifier stays latched until the next key has been pressed with it. */
  const latched = new Map<number, HTMLElement>();
  const unlatch = (index: number): void => {
    latched.get(index)?.setAttribute("aria-pressed", "false");
    latched.delete(index);
  };
  const press = (index: number): void => {
    for (const key of [...latched.keys(), index]) held.press(`screen ${index} ${key}`, key);
    for (const key of latched.keys()) unlatch(key);
  };
  const release = (index: number): void => {
    for (const key of [index, ...layout.keys()]) held.release(`screen ${index} ${key}`);
  };

  return (key) => {
    const index = layout.indexOf(key);
    const attributes = {
      class: `key ${key.role}`,
      name: key.name,
      "aria-label": !key.label.trim() && key.name,
      "data-place": key.host_code,
    };
    const label = [key.shifted_label && h("small", {}, key.shifted_label), legend(key.label)];
    if (key.role !== "modifier")
      return keyCap(attributes, { press: () => press(index), release: () => release(index) }, label);
    const element = h("button", { type: "button", "aria-pressed": "false", ...attributes }, label);
    element.onclick = () => {
      if (latched.has(index)) return unlatch(index);
      latched.set(index, element);
      element.setAttribute("aria-pressed", "true");
    };
    return element;
  };
}

function visibleKeys(layout: Key[]): Key[] {
  return layout
    .filter((key) => key.role !== "joystick" && key.width > 0)
    .sort((a, b) => a.row - b.row || a.x - b.x);
}

function quartersAcross(keys: Key[]): number {
  return Math.max(1, ...keys.map((key) => key.x + key.width));
}

function ownBoard(keys: Key[], cap: CapMaker): HTMLElement {
  const element = h("div", { class: "keys" });
  for (const key of keys)
    element.appendChild(cap(key)).style.gridArea =
      `${key.row + 1} / ${key.x + 1} / span 1 / span ${key.width}`;
  element.style.setProperty("--quarters", String(quartersAcross(keys)));
  return element;
}

function foldedBoard(keys: Key[], cap: CapMaker): HTMLElement {
  const { pages, foot } = fold(keys);
  const sheets = pages.map((rows, number) =>
    h(
      "div",
      { class: "key-page", hidden: number > 0 },
      rows.map((row) => h("div", { class: "key-row" }, row.map(cap))),
    ),
  );
  const turn = h(
    "button",
    { type: "button", class: "key special", "aria-label": text.more, "aria-pressed": "false" },
    legend("…"),
  );
  turn.onclick = () => {
    for (const sheet of sheets) sheet.hidden = !sheet.hidden;
    turn.setAttribute("aria-pressed", String(sheets[0]?.hidden));
    // The keyboard's one stop for Tab may have been on the other page.
    for (const key of element.querySelectorAll("button")) key.tabIndex = key === turn ? 0 : -1;
  };
  const element = h(
    "div",
    { class: "folded-keys" },
    sheets,
    h("div", { class: "key-row foot" }, foot[0].map(cap), turn, foot[1].map(cap)),
  );
  return element;
}

function options(host: HostKeyboard): HTMLElement {
  return h(
    "div",
    { class: "keyboard-options row" },
    host.controlKeys.element,
    h("span", { class: "hint grow" }, text.help),
    select(
      host.modes.map((mode) => [mode, text[mode]]),
      host.mode,
      (mode) => (host.mode = mode as KeyboardMode),
      { "aria-label": text.mode },
    ),
  );
}

export function screenKeyboard(seat: Seat, host: HostKeyboard): HTMLElement {
  const element = h("div", { class: "screen-keyboard", "data-repeats": true, onmousedown: keepFocus });
  let isFolded = false;
  const draw = (): void => {
    const layout = seat.description.keys;
    const keys = visibleKeys(layout);
    const board = (isFolded ? foldedBoard : ownBoard)(keys, capMaker(layout, host.keys));
    board.setAttribute("role", "toolbar");
    board.setAttribute("aria-label", text.keyboard);
    board.hidden = keys.length === 0;
    moveByArrows(board, ".key:not(.key-page[hidden] *)");
    fill(element, board, options(host));
  };
  seat.watch((description) => description.keys, draw);

  const observer = new ResizeObserver(([entry]) => {
    const pitch = (4 * (entry?.contentRect.width ?? 0)) / quartersAcross(visibleKeys(seat.description.keys));
    const isNarrow = pitch < NARROWEST_KEY[isTouchDevice() ? "finger" : "mouse"];
    if (pitch === 0 || isNarrow === isFolded) return;
    isFolded = isNarrow;
    // A key that is taken away under a finger would stay down.
    host.keys.releaseAll();
    // Not at once: that would change the size that is being reported.
    requestAnimationFrame(draw);
  });
  observer.observe(element);
  whenAborted(seat.signal, () => observer.disconnect());
  return element;
}
