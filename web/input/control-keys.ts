import { button } from "../ui/controls";
import { h, keepFocus } from "../ui/dom";
import { strings } from "../ui/language";
import { controlCodeOf } from "./control-codes";

const text = strings({ en: { control: "Ctrl" }, de: { control: "Strg" } });

/** Ctrl, Esc and Tab as buttons, since a tablet's keyboard has none of them. Ctrl waits for the next character. */
export class ControlKeys {
  readonly element: HTMLElement;
  private readonly latches: HTMLElement[] = [];
  private latched = false;

  constructor(readonly sendCode: (code: number) => void) {
    const control = this.latchedBy(h("button", { type: "button", class: "button" }, text.control));
    const keys = [control, button("Esc", () => sendCode(0x1b)), button("Tab", () => sendCode(0x09))];
    this.element = h(
      "div",
      { class: "control-keys row", "data-repeats": true, onmousedown: keepFocus },
      keys,
    );
  }

  /** Makes this a Ctrl button. */
  latchedBy(control: HTMLElement): HTMLElement {
    control.onclick = () => this.latch(!this.latched);
    this.latches.push(control);
    this.latch(this.latched);
    return control;
  }

  /** The control code that was meant by typing this, if Ctrl was latched. */
  take(characters: string): number | undefined {
    if (!this.latched) return undefined;
    this.latch(false);
    return controlCodeOf(characters);
  }

  private latch(latched: boolean): void {
    this.latched = latched;
    for (const control of this.latches) control.setAttribute("aria-pressed", String(latched));
  }
}
