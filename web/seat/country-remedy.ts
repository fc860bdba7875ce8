// The one click that gives a seat the character set which a refusal names.
import "./country-remedy.css";
import { argumentsOf, type Refusal, without } from "../api/refusal";
import { wordForChoice } from "../setup/choice-words";
import { button } from "../ui/controls";
import { keepFocus } from "../ui/dom";
import { strings } from "../ui/language";
import { offer, reportError } from "../ui/notices";
import { whenAborted } from "../ui/topic";
import type { Seat } from "./seat";

const text = strings({
  en: { change: (country: string) => `Switch to ${country} and restart` },
  de: { change: (country: string) => `Auf „${country}“ umstellen und neu starten` },
});

const OFFER_MS = 15000;

let offered = new AbortController();

/** Undefined unless the server's `refusal` names a country. `then` follows the change. */
export function countryButton(seat: Seat, refusal: Refusal, then: () => unknown): HTMLElement | undefined {
  const country = argumentsOf(refusal, "set_country")?.[0];
  if (!country || seat.description.visit) return undefined;
  const change = async (): Promise<void> => {
    await seat.api.send("PATCH", "", { settings: { country } });
    await then();
  };
  return button(text.change(wordForChoice(country)), change, {
    kind: "primary",
    attributes: { class: "button primary country-remedy", onmousedown: keepFocus },
  });
}

/** Shows a refusal from the seat's stream. Only the latest one that has a button stays. */
export function reportRefusal(seat: Seat, refusal: Refusal, explain: (shown: Refusal) => string): void {
  const remedy = countryButton(seat, refusal, () => offered.abort());
  if (!remedy) return reportError(explain(refusal));
  offered.abort();
  const shown = (offered = new AbortController());
  whenAborted(seat.signal, () => shown.abort());
  offer(explain(without(refusal, "set_country", "write_otherwise")), remedy, {
    until: shown.signal,
    ms: OFFER_MS,
    onDismiss: () => shown.abort(),
  });
}
