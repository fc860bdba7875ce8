// A disk image before it goes anywhere: its files, to copy to a drive, and its format if that is in question.
import "./image-dialog.css";
import { route } from "../api/request";
import type { Answer, Drive } from "../api/types";
import type { Seat } from "../seat/seat";
import { button, field, hint, select } from "../ui/controls";
import { dialog } from "../ui/dialog";
import { type Child, fill, h } from "../ui/dom";
import { formatSize, strings } from "../ui/language";
import { messageOf } from "../ui/notices";
import { copyTarget } from "./copy-target";
import { bodyOf, queryOf, type Source } from "./source";
import { announceFiles, insertImage, putFile } from "./transfers";

const text = strings({
  en: {
    unreadable: (format: string, drive: string) =>
      `The machine cannot read the format ${format} in drive ${drive}:, but its files can be copied.`,
    format: "Format",
    choose: "Choose",
    all: (count: number) => (count === 1 ? "1 file" : `All ${count} files`),
    none: "The disk holds no files.",
    drive: "Copy to drive",
    copy: "Copy",
    insert: (drive: string) => `Insert into ${drive}:`,
    insertAnyway: (drive: string) => `Insert into ${drive}: anyway`,
    nothingChosen: "Choose the files to copy.",
    noTarget: "No drive has a disk that can be written to.",
  },
  de: {
    unreadable: (format: string, drive: string) =>
      `Das Format ${format} kann der Rechner im Laufwerk ${drive}: nicht lesen, aber die Dateien lassen sich kopieren.`,
    format: "Format",
    choose: "Wählen",
    all: (count: number) => (count === 1 ? "1 Datei" : `Alle ${count} Dateien`),
    none: "Auf der Diskette sind keine Dateien.",
    drive: "Kopieren nach Laufwerk",
    copy: "Kopieren",
    insert: (drive: string) => `In ${drive}: einlegen`,
    insertAnyway: (drive: string) => `Trotzdem in ${drive}: einlegen`,
    nothingChosen: "Bitte die Dateien zum Kopieren wählen.",
    noTarget: "In keinem Laufwerk liegt eine beschreibbare Diskette.",
  },
});

export type Preview = Answer<"POST seats/{seat}/drives/{drive}/preview">;

const formatQuery = (format: string): string => (format ? route`&format=${format}` : "");

export function preview(seat: Seat, drive: string, source: Source, format = ""): Promise<Preview> {
  const path = route`drives/${drive}/preview?` + queryOf(source) + formatQuery(format);
  return seat.api.send("POST", path, bodyOf(source));
}

/** Whether the machine's DOS reads that format in the drive. */
export function reads({ formats }: Drive, format: string | null | undefined): boolean {
  return formats.some((each) => each === format);
}

/** Such as "0-5,9". */
function spellPlaces(chosen: boolean[]): string {
  const runs = chosen.flatMap((isChosen, first) => {
    if (!isChosen || chosen[first - 1]) return [];
    const end = chosen.indexOf(false, first);
    const last = (end < 0 ? chosen.length : end) - 1;
    return [last > first ? `${first}-${last}` : `${first}`];
  });
  return runs.join();
}

function checklist(
  files: Preview["files"],
  onChosen?: (chosen: Preview["files"]) => void,
): { element: Child; places: () => string } {
  const total = h("span");
  const boxes = files.map(() => h("input", { type: "checkbox", checked: true, onchange: () => sumUp() }));
  const sumUp = (): void => {
    const chosen = files.filter((_, index) => boxes[index]?.checked);
    all.checked = chosen.length === files.length;
    total.textContent = formatSize(chosen.reduce((sum, { size }) => sum + size, 0));
    onChosen?.(chosen);
  };
  const chooseAll = (): void => {
    for (const box of boxes) box.checked = all.checked;
    sumUp();
  };
  const all = h("input", { type: "checkbox", onchange: chooseAll });
  const row = (box: Child, name: string, size: Child): HTMLElement =>
    h("li", {}, h("label", {}, box, h("span", { class: "grow" }, name), size));
  const rows = files.map(({ name, user, size }, index) =>
    row(boxes[index], user > 0 ? `${user}:${name}` : name, formatSize(size)),
  );
  sumUp();
  return {
    element:
      files.length > 0 &&
      h("ul", { class: "device image-files" }, row(all, text.all(files.length), total), rows),
    places: () => spellPlaces(boxes.map(({ checked }) => checked)),
  };
}

/** `drive` is the one that the image was meant for. */
export async function showImage(seat: Seat, drive: Drive, source: Source, first: Preview): Promise<void> {
  let stated = "";
  let files = checklist([]);
  const view = h("div", { class: "stack" });
  const targets = seat.description.drives.filter((each) => !each.protected && reads(each, each.format));
  const { element: target, propose } = await copyTarget(seat, targets, drive.name);

  const insert = async (): Promise<void> => {
    await insertImage(seat, drive.name, source, formatQuery(stated));
    view.closest("dialog")?.close();
  };
  const show = (shown: Preview): void => {
    const { format, medium, refusal } = shown;
    const isReadable = reads(drive, format);
    files = checklist(shown.files, propose);
    fill(
      view,
      refusal && h("p", {}, messageOf(refusal)),
      !refusal && format && !isReadable && h("p", {}, text.unreadable(format, drive.name)),
      files.element || (!refusal && hint(text.none)),
      files.element && (targets.length > 0 ? field(text.drive, target) : hint(text.noTarget)),
      medium === (drive.hard ? "hard" : "floppy") &&
        button((isReadable ? text.insert : text.insertAnyway)(drive.name), insert),
    );
  };
  const state = async (format: string): Promise<void> => {
    stated = format;
    show({ ...first, files: [], medium: null });
    const answer = await preview(seat, drive.name, source, format);
    if (stated === format) show(answer);
  };
  const copy = async (): Promise<void> => {
    const only = files.places();
    if (!only || !target.value) throw new Error(only ? text.noTarget : text.nothingChosen);
    const { files: names } = await putFile(
      seat,
      target.value,
      source,
      `image=1&only=${only}${formatQuery(stated)}`,
    );
    announceFiles(target.value, names);
  };

  show(first);
  const choices = first.formats.map((name): [string, string] => [name, name]);
  const question = !first.format && choices.length > 0 && select([["", text.choose], ...choices], "", state);
  const canCopy = question || first.files.length > 0;
  await dialog(
    source.name,
    [question && field(text.format, question), view],
    canCopy ? { label: text.copy, run: copy } : undefined,
  );
}
