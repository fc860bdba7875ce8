// The switch for reading the screen as text. A page cannot tell whether a screen reader runs, so its user says so once.
import "./screen-reading.css";
import type { Seat } from "../seat/seat";
import { button } from "../ui/controls";
import { fill, h } from "../ui/dom";
import { strings } from "../ui/language";
import { attempt } from "../ui/notices";
import { loadPart } from "../ui/parts";
import { stored } from "../ui/storage";
import { whenAborted } from "../ui/topic";

const text = strings({
  en: {
    read: "Read the screen as text",
    wayThere: "To have the screen read out: Shift+Escape, then Shift+Tab to “Read the screen as text”.",
  },
  de: {
    read: "Bildschirm als Text lesen",
    wayThere:
      "Zum Vorlesen des Bildschirms: Umschalt+Escape, dann Umschalt+Tab zu „Bildschirm als Text lesen“.",
  },
});

const isWanted = stored("screen-as-text", false);

export interface ScreenReading {
  /** Out of sight until it has the focus. It belongs right before the monitor's buttons. */
  element: HTMLElement;
  /** Moves the focus to the text. False while that is switched off. */
  focus(): boolean;
}

/** Tells the user of the field that takes the machine's keys how to get to the switch. */
export function describeWayToText(field: HTMLElement): void {
  field.setAttribute("aria-description", text.wayThere);
}

export function screenReading(seat: Seat): ScreenReading {
  const place = h("div");
  let life = new AbortController();
  whenAborted(seat.signal, () => life.abort());
  const switchTo = async (isOn: boolean): Promise<void> => {
    life.abort();
    const { signal } = (life = new AbortController());
    toggle.setAttribute("aria-pressed", String(isOn));
    fill(place);
    if (!isOn) return;
    const { screenText } = await loadPart(import("./screen-text"));
    if (signal.aborted || seat.signal.aborted) return;
    const { region, news } = screenText(seat, signal);
    fill(place, region, news);
  };
  const toggle = button(text.read, () => {
    const isOn = toggle.getAttribute("aria-pressed") !== "true";
    isWanted.set(isOn);
    return switchTo(isOn);
  });
  void attempt(() => switchTo(isWanted.get()));
  return {
    element: h("div", { class: "screen-reading" }, toggle, place),
    focus() {
      const region = place.querySelector("section");
      region?.focus();
      return region !== null;
    },
  };
}
