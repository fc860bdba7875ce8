// The keys that a phone's or tablet's own keyboard lacks, and those that games need.
import "./special-keys.css";
import type { Seat } from "../seat/seat";
import { fill, h, keepFocus } from "../ui/dom";
import { strings } from "../ui/language";
import type { ControlKeys } from "./control-keys";
import type { DeviceKeyboard } from "./device-keyboard";
import type { HostKeyboard } from "./host-keyboard";
import { joystickKeyOfCode } from "./joystick";
import { type KeyAction, keyCap, legend } from "./key-cap";

const text = strings({
  en: { group: "Special keys", device: "ABC, this device’s keyboard", space: "Space" },
  de: { group: "Sondertasten", device: "ABC, Tastatur dieses Geräts", space: "Leer" },
});

/** Gives the key in the place that KeyboardEvent.code names, if there is one. */
export type KeyFinder = (place: string) => (KeyAction & { label: string }) | undefined;

const ARROWS = { ArrowLeft: "←", ArrowUp: "↑", ArrowDown: "↓", ArrowRight: "→" };
const ASCII_KEYS: Record<string, [label: string, codes: string]> = {
  Escape: ["ESC", "\x1b"],
  Tab: ["TAB", "\t"],
  Space: ["", " "],
  Enter: ["RETURN", "\r"],
};

export function keysOfScreen(seat: Seat, host: HostKeyboard): KeyFinder {
  const { keys: held } = host;
  return (place) => {
    const index = held.find((key) => key.host_code === place);
    const key = seat.description.keys[index];
    const stick = (): number =>
      host.mode === "joystick" ? held.find(({ name }) => name === joystickKeyOfCode(place)) : -1;
    return (
      key && {
        label: key.label,
        press: () => held.press(`special ${place}`, stick() < 0 ? index : stick()),
        release: () => held.release(`special ${place}`),
      }
    );
  };
}

export function keysOfTerminal(seat: Seat, control: ControlKeys): KeyFinder {
  return (place) => {
    const own = seat.machine.terminal_keys.find(({ name }) => name === place)?.codes;
    const [label, codes] = ASCII_KEYS[place] ?? [ARROWS[place as keyof typeof ARROWS], own];
    if (label === undefined || !codes) return undefined;
    return { label, press: () => [...codes].forEach((code) => control.sendCode(code.charCodeAt(0))) };
  };
}

export function specialKeys(
  seat: Seat,
  find: KeyFinder,
  control: ControlKeys,
  device: DeviceKeyboard,
): HTMLElement {
  const cap = (place: string): HTMLElement | undefined => {
    const key = find(place);
    const label = key?.label.trim() || text.space;
    return key && keyCap({ class: "key special", "data-place": place }, key, legend(label));
  };
  const deviceSwitch = h(
    "button",
    { type: "button", class: "key", "aria-label": text.device, onclick: () => device.setUp(!device.isUp) },
    legend("ABC"),
  );
  const controlKey = control.latchedBy(h("button", { type: "button", class: "key modifier" }));
  const element = h("div", {
    class: "special-keys",
    role: "group",
    "aria-label": text.group,
    "data-repeats": true,
    onmousedown: keepFocus,
  });
  seat.watch(
    (description) => description.keys,
    () => {
      fill(controlKey, legend(find("ControlLeft")?.label ?? "CTRL"));
      const others = ["Tab", "Pause", "Space", "Enter"].map(cap);
      fill(
        element,
        h("div", { class: "named-keys" }, deviceSwitch, cap("Escape"), controlKey, others),
        h("div", { class: "arrow-keys" }, Object.keys(ARROWS).map(cap)),
      );
    },
  );
  return element;
}
