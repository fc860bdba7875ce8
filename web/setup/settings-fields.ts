import type { Machine, Settings } from "../api/types";
import { field, select } from "../ui/controls";
import { language } from "../ui/language";
import { wordForChoice } from "./choice-words";

/** A field for each of the machine's settings. The choices are written into `values` as they are made. */
export function settingsFields(machine: Machine, values: Settings, onChange?: () => void): HTMLElement[] {
  return machine.settings.map(({ name, label, choices, default: usual }) => {
    const choose = (value: string): void => {
      values[name] = value;
      onChange?.();
    };
    const options = choices.map((choice): [string, string] => [choice, wordForChoice(choice)]);
    return field(label[language], select(options, values[name] ?? usual, choose, { name }));
  });
}

/** What a new seat or room starts with: the German character set, if the page is German. */
export function startingSettings(machine: Machine): Settings {
  const country = machine.settings.find(({ name }) => name === "country");
  return language === "de" && country?.choices.includes("german") ? { country: "german" } : {};
}
