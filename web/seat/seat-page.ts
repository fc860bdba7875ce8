import "./seat-page.css";
import { connectionLamp } from "../stream/connection-lamp";
import { h } from "../ui/dom";
import { acceptDrops } from "../ui/files";
import { strings } from "../ui/language";
import { reportError } from "../ui/notices";
import { deadEnd, page, refreshPage } from "../ui/page";
import { dropFiles } from "./drops";
import { Seat } from "./seat";
import { createSide } from "./side";
import { createStage } from "./stage";

const text = strings({
  en: {
    viewOnly: "View only",
    unsaved: (cause: string) => `The server cannot save this seat: ${cause}`,
    drop: "Drop files to give them to the machine",
  },
  de: {
    viewOnly: "Nur zuschauen",
    unsaved: (cause: string) => `Der Server kann diesen Platz nicht speichern: ${cause}`,
    drop: "Dateien hier ablegen, um sie dem Rechner zu geben",
  },
});

function storeWarning(seat: Seat): HTMLElement {
  const element = h("p", { class: "warning", role: "alert" });
  seat.watch(
    (description) => description.store_error,
    (cause) => Object.assign(element, { hidden: !cause, textContent: cause ? text.unsaved(cause) : "" }),
  );
  return element;
}

export async function render(signal: AbortSignal, id: string): Promise<HTMLElement> {
  const seat = await Seat.open(id, signal);
  const { usesTerminal, canControl } = seat;
  // Both decide what the whole page consists of.
  seat.changed.listen(
    () => (seat.usesTerminal !== usesTerminal || seat.canControl !== canControl) && refreshPage(),
  );
  seat.stream.on<{ error: string }>("error", ({ error }) => reportError(error));

  const title = h("h1", { class: "grow" });
  seat.watch(
    () => seat.title,
    (name) => (title.textContent = name),
  );
  const bar = [
    title,
    !canControl && h("span", { class: "badge" }, text.viewOnly),
    connectionLamp(seat.stream),
  ];
  const element = page(
    { title: seat.title, class: "seat-page", bar },
    await createStage(seat),
    createSide(seat),
  );
  element.querySelector(".bar")?.after(storeWarning(seat));
  seat.stream.ended.listen((reason) => element.replaceWith(deadEnd(reason)));
  if (canControl) {
    element.querySelector(".tube")?.append(h("p", { class: "drop-note" }, text.drop));
    acceptDrops(element, (files) => dropFiles(seat, files));
  }
  if (seat.description.room) (await import("../student/in-class")).joinClass(seat, element);
  return element;
}
