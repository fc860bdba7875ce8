import { type Attributes, h } from "../../ui/dom";
import { attempt } from "../../ui/notices";

/** A field for an address or expression. Enter runs `use`; what that throws is shown, and the text stays. */
export function expressionField(
  label: string,
  use?: (text: string) => unknown,
  attributes: Attributes = {},
): HTMLInputElement {
  const input: HTMLInputElement = h("input", {
    class: "expression",
    "aria-label": label,
    placeholder: label,
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    // With its usual "next", Android moves the focus and sends no Enter.
    enterkeyhint: "go",
    onkeydown: (event) => use && event.key === "Enter" && attempt(() => use(input.value.trim())),
    ...attributes,
  });
  return input;
}
