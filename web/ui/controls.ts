// The controls that all pages share.
import { type Attributes, type Child, h } from "./dom";
import { icon } from "./icons";
import { attempt } from "./notices";

export interface ButtonOptions {
  icon?: string;
  /** `tool` shows only the icon, with the label as its name and tip. */
  kind?: "primary" | "danger" | "quiet" | "tool";
  attributes?: Attributes;
}

/** A listener that ignores further events while its action runs, and shows what that throws as a notice. */
export function oneAtATime(action: () => unknown): (event: Event) => Promise<void> {
  return async ({ currentTarget: control }) => {
    if (!(control instanceof Element) || control.hasAttribute("aria-busy")) return;
    control.setAttribute("aria-busy", "true");
    await attempt(action);
    control.removeAttribute("aria-busy");
  };
}

export function button(label: string, action: () => unknown, options: ButtonOptions = {}): HTMLButtonElement {
  const isTool = options.kind === "tool";
  return h(
    "button",
    {
      type: "button",
      class: `button ${options.kind ?? ""}`,
      name: label,
      title: isTool && label,
      "aria-label": isTool && label,
      onclick: oneAtATime(action),
      ...options.attributes,
    },
    options.icon && icon(options.icon),
    !isTool && label,
  );
}

export function select(
  choices: [value: string, label: string][],
  value: string,
  onChange: (value: string) => unknown,
  attributes: Attributes = {},
): HTMLSelectElement {
  const element: HTMLSelectElement = h(
    "select",
    { onchange: () => attempt(() => onChange(element.value)), ...attributes },
    choices.map(([choice, label]) => h("option", { value: choice, selected: choice === value }, label)),
  );
  return element;
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/** A form whose action runs once at a time, with errors shown as notices. */
export function form(action: () => unknown, ...children: Child[]): HTMLFormElement {
  const submit = oneAtATime(action);
  const onsubmit = (event: Event): Promise<void> => {
    event.preventDefault();
    return submit(event);
  };
  return h("form", { class: "stack", onsubmit }, children);
}

export function submitButton(label: string, kind: ButtonOptions["kind"] = "primary"): HTMLButtonElement {
  return h("button", { class: `button ${kind}`, name: label }, label);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return h("section", { class: "stack" }, h("h2", { class: "legend" }, title), children);
}

export function row(...children: Child[]): HTMLElement {
  return h("div", { class: "row" }, children);
}

export function hint(...children: Child[]): HTMLElement {
  return h("p", { class: "hint" }, children);
}

export interface Lamp {
  element: HTMLElement;
  set(lit: boolean): void;
}

export function lamp(label: string): Lamp {
  const element = h("span", { class: "lamp" }, label);
  return { element, set: (lit) => element.classList.toggle("lit", lit) };
}
