// The screen's rows as text, kept current, for a screen reader.
import { hasStatus } from "../api/request";
import type { Seat } from "../seat/seat";
import { FromServer } from "../stream/messages";
import { h } from "../ui/dom";
import { strings } from "../ui/language";
import { refresher } from "../ui/refresh";
import { Announcer } from "./announcer";

const text = strings({
  en: { label: "The screen as text" },
  de: { label: "Der Bildschirm als Text" },
});

const PAUSE_MS = 300;

/** Only changed rows are touched, so that a reader keeps their place. */
function showRows(region: HTMLElement, rows: string[]): void {
  while (region.children.length > rows.length) region.lastElementChild?.remove();
  rows.forEach((row, index) => {
    const element = region.children[index] ?? region.appendChild(h("p"));
    if (element.textContent !== row) element.textContent = row;
  });
}

/** Asks for the text whenever the stream brings a new picture, until the signal is aborted. */
export function screenText(seat: Seat, signal: AbortSignal): { region: HTMLElement; news: HTMLElement } {
  const region = h("section", { class: "screen-rows", "aria-label": text.label, tabindex: 0 });
  const announcer = new Announcer(signal);
  const read = async (): Promise<void> => {
    try {
      const screen = await (await seat.api.blob("screen.txt")).text();
      if (signal.aborted) return;
      const rows = screen.trimEnd().split("\n");
      showRows(region, rows);
      announcer.take(rows);
    } catch (error) {
      if (hasStatus(error, 0, 429, 502, 503) && seat.stream.online) return refresh();
      // The page says by itself when it has lost the server, the seat or its key.
      if (seat.stream.online && !hasStatus(error, 401, 404)) throw error;
    }
  };
  const refresh = refresher(read, PAUSE_MS, signal);
  for (const type of [FromServer.Frame, FromServer.Terminal]) seat.stream.onBinary(type, refresh, signal);
  seat.stream.whenOnline(refresh, signal);
  return { region, news: announcer.element };
}
