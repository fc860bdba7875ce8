// The bench's keyboard shortcuts, which hold on the whole page while it is open.
import type { Seat } from "../seat/seat";
import { button, type ButtonOptions } from "../ui/controls";
import { keepFocus } from "../ui/dom";
import { language } from "../ui/language";
import { attempt } from "../ui/notices";

function nameOf({ ctrlKey, metaKey, altKey, shiftKey, key }: KeyboardEvent): string {
  const modifiers = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...modifiers.filter(Boolean), key?.length === 1 ? key.toUpperCase() : key].join("+");
}

function spell(keys: string): string {
  return language === "de" ? keys.replace("Ctrl", "Strg").replace("Shift", "Umschalt") : keys;
}

export class Commands {
  private readonly actions = new Map<string, () => unknown>();

  /** While `isRunning`, the machine keeps the keys that it has too, if the focus is in it. */
  constructor(
    private readonly seat: Seat,
    private readonly isRunning: () => boolean,
  ) {}

  /** `keys` is such as "Ctrl+Shift+F8". */
  add(keys: string, action: () => unknown): void {
    this.actions.set(keys, action);
  }

  button(label: string, keys: string, action: () => unknown, options: ButtonOptions): HTMLButtonElement {
    const attributes = {
      title: `${label} (${spell(keys)})`,
      "aria-keyshortcuts": keys.replace("Ctrl", "Control"),
      onmousedown: keepFocus,
    };
    const element = button(label, action, { ...options, attributes });
    this.add(keys, () => element.click());
    return element;
  }

  listen(signal: AbortSignal): void {
    const onKey = (event: KeyboardEvent): void => {
      const action = this.actions.get(nameOf(event));
      if (!action || document.querySelector("dialog[open]") || this.isForMachine(event)) return;
      event.preventDefault();
      event.stopPropagation();
      void attempt(action);
    };
    document.addEventListener("keydown", onKey, { capture: true, signal });
  }

  private isForMachine({ target, key, ctrlKey }: KeyboardEvent): boolean {
    if (!this.isRunning() || !(target instanceof Element) || !target.closest(".stage")) return false;
    return (
      key.length === 1 || (!ctrlKey && this.seat.description.keys.some(({ host_key }) => host_key === key))
    );
  }
}
