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
    onkeydown: (event) => use && event.key === "Enter" && attempt(() => use(input.value.trim())),
    ...attributes,
  });
  return input;
}

/** Where addresses and values are shown in hexadecimal, bare digits are read that way too. */
export function asHexadecimal(text: string): string {
  const isRegister = /^(af|bc|de)$/i.test(text);
  return /^[\da-f]+$/i.test(text) && !isRegister ? `0${text}h` : text;
}
