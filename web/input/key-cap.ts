import "./key-cap.css";
import { type Attributes, type Child, h } from "../ui/dom";

export interface KeyAction {
  press(): void;
  release?(): void;
}

/** A key that is down for as long as a finger or the mouse is on it. */
export function keyCap(attributes: Attributes, action: KeyAction, ...label: Child[]): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.onpointerdown = (event) => {
    element.setPointerCapture(event.pointerId);
    element.classList.add("down");
    action.press();
  };
  element.onlostpointercapture = () => {
    element.classList.remove("down");
    action.release?.();
  };
  element.onclick = (event) => {
    // Enter or the space bar on the focused key.
    if (event.detail > 0) return;
    action.press();
    action.release?.();
  };
  // Android would take a held key for the wish for a menu.
  element.oncontextmenu = (event) => event.preventDefault();
  return element;
}

/** A longer label is set smaller. */
export function legend(label: string): HTMLElement {
  return h("span", { class: [...label].length > 2 && "word" }, label);
}
