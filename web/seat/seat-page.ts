import "./seat-page.css";
import type { SeatDescription } from "../api/types";
import { connectionLamp } from "../stream/connection-lamp";
import { h } from "../ui/dom";
import { acceptDrops } from "../ui/files";
import { strings } from "../ui/language";
import { messageOf } from "../ui/notices";
import { endPage, page, refreshPage, renamePage } from "../ui/page";
import { overShareAndRemedies } from "../ui/shares";
import { loadPart } from "../ui/parts";
import { offerUndo } from "../undo/undo";
import { dropFiles } from "./drops";
import { Seat } from "./seat";
import { createSide } from "./side";
import { createStage } from "./stage";

const text = strings({
  en: {
    viewOnly: "View only",
    unsaved: (cause: string) =>
      `The server cannot save this seat: ${cause}. Until it can, any disks are write-protected.`,
    slowed: "The server is overloaded. All machines run slower than usual, and nothing you type is lost.",
    drop: "Drop files to give them to the machine",
  },
  de: {
    viewOnly: "Nur zuschauen",
    unsaved: (cause: string) =>
      `Der Server kann diesen Platz nicht speichern: ${cause}. Disketten sind so lange schreibgeschützt.`,
    slowed:
      "Der Server ist überlastet. Alle Rechner laufen langsamer als sonst, keine Eingabe geht verloren.",
    drop: "Dateien hier ablegen, um sie dem Rechner zu geben",
  },
});

/** Shown while `word` has something to say about the seat. */
function warning(seat: Seat, word: (description: SeatDescription) => string): HTMLElement {
  const element = h("p", { class: "warning", role: "alert" });
  seat.watch(word, (words) => Object.assign(element, { hidden: !words, textContent: words }));
  return element;
}

/** An exhibit's page has a title of its own, and its own way to end. */
export async function seatPage(seat: Seat, fixedTitle?: string, onEnded?: () => void): Promise<HTMLElement> {
  const { canControl, signal } = seat;
  const { visit } = seat.description;
  // These decide what the whole page consists of.
  const layout = (): string => JSON.stringify([seat.usesTerminal, seat.canControl, seat.description.visit]);
  const builtFor = layout();
  seat.changed.listen(() => layout() !== builtFor && refreshPage());

  const title = h("h1", { class: "grow" });
  const bar = [
    title,
    !canControl && h("span", { class: "badge" }, text.viewOnly),
    connectionLamp(seat.stream),
  ];
  const element = page(
    { title: fixedTitle ?? seat.title, class: "seat-page", bar },
    await createStage(seat),
    createSide(seat),
  );
  seat.watch(
    () => fixedTitle ?? seat.title,
    (name) => renamePage(element, name),
  );
  element.querySelector(".bar")?.after(
    warning(seat, ({ store_refusal: cause }) => (cause ? text.unsaved(messageOf(cause)) : "")),
    warning(seat, ({ over_share }) => overShareAndRemedies(over_share)),
    warning(seat, ({ slowed }) => (slowed ? text.slowed : "")),
  );
  seat.stream.ended.listen(onEnded ?? ((reason) => endPage(element, reason)), signal);
  if (canControl && !visit) offerUndo(seat);
  if (canControl && (!visit || visit.uploads)) {
    element.querySelector(".tube")?.append(h("p", { class: "drop-note" }, text.drop));
    acceptDrops(element, (files) => dropFiles(seat, files));
  }
  if (seat.description.room) (await loadPart(import("../student/in-class"))).joinClass(seat, element);
  return element;
}

export async function render(signal: AbortSignal, id: string): Promise<HTMLElement> {
  let build = seatPage;
  const seat = await Seat.open(id, signal, async ({ visit }) => {
    if (visit) build = await (await loadPart(import("../exhibits/visit-page"))).builderFor(visit.exhibit);
  });
  return build(seat);
}
