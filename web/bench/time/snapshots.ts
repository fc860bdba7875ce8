// Named snapshots, and the recording of the seat's history.
import { route } from "../../api/request";
import type { Answer, Snapshot } from "../../api/types";
import type { Seat } from "../../seat/seat";
import { button, form, hint, submitButton } from "../../ui/controls";
import { confirmLoss, dialog } from "../../ui/dialog";
import { fill, h } from "../../ui/dom";
import { saveFile } from "../../ui/files";
import { icons } from "../../ui/icons";
import { language, strings } from "../../ui/language";
import { seatLink } from "../../ui/page";
import { whenAborted } from "../../ui/topic";
import type { Debugger } from "../debugger/debugger";

const text = strings({
  en: {
    name: "Name for this moment",
    keep: "Keep",
    unnamed: (number: number) => `Snapshot ${number}`,
    recording: "Recording",
    recordingTip: "Download the history up to this moment, which lab80 run --replay plays again",
    none: "A snapshot keeps the whole machine with its disks, to come back to later.",
    restore: "Restore",
    restoreQuestion: (name: string) => `Restore “${name}”?`,
    restoreLoss: "The machine and its disks become what they were then. Undo brings the present back.",
    download: "Download",
    fork: "Fork into a new seat",
    forked: "The new seat is ready",
    remove: "Remove",
    removeQuestion: (name: string) => `Remove “${name}”?`,
    removeLoss: "The snapshot cannot be brought back.",
  },
  de: {
    name: "Name für diesen Augenblick",
    keep: "Merken",
    unnamed: (number: number) => `Schnappschuss ${number}`,
    recording: "Aufzeichnung",
    recordingTip: "Den Verlauf bis zu diesem Augenblick herunterladen; lab80 run --replay spielt ihn ab",
    none: "Ein Schnappschuss enthält den ganzen Rechner samt Disketten, um später dorthin zurückzukehren.",
    restore: "Wiederherstellen",
    restoreQuestion: (name: string) => `„${name}“ wiederherstellen?`,
    restoreLoss:
      "Der Rechner und seine Disketten werden wieder wie damals. „Rückgängig“ holt den jetzigen Zustand zurück.",
    download: "Herunterladen",
    fork: "In einen neuen Platz abzweigen",
    forked: "Der neue Platz ist bereit",
    remove: "Entfernen",
    removeQuestion: (name: string) => `„${name}“ entfernen?`,
    removeLoss: "Der Schnappschuss lässt sich nicht zurückholen.",
  },
});

const FORK = "M6 3v14M6 12q8 0 8-7M11 7l3-3l3 3";
const TEXT_LINES = 8;

function thumbnail(seat: Seat, snapshot: Snapshot): HTMLElement {
  const element = h(
    "div",
    { class: "snapshot-picture" },
    h("pre", {}, snapshot.text.trimEnd().split("\n").slice(-TEXT_LINES).join("\n")),
  );
  // An <img> cannot send the key. If the picture fails, the console's text stays in its place.
  const show = (picture: Blob): void => {
    const src = URL.createObjectURL(picture);
    whenAborted(seat.signal, () => URL.revokeObjectURL(src));
    fill(element, h("img", { src, alt: "" }));
  };
  if (snapshot.thumbnail)
    seat.api.blob(route`snapshots/${snapshot.id}/thumbnail.png`).then(show, console.error);
  return element;
}

function card(debug: Debugger, snapshot: Snapshot): HTMLElement {
  const { seat } = debug;
  const { name, created } = snapshot;
  const path = route`snapshots/${snapshot.id}`;
  const restore = async (): Promise<void> => {
    if (!(await confirmLoss(text.restoreQuestion(name), text.restoreLoss, text.restore))) return;
    await seat.api.send("POST", `${path}/restore`);
    await debug.load();
  };
  const fork = async (): Promise<void> => {
    const { id } = await seat.api.send<Answer<"POST seats/{seat}/snapshots/{snapshot}/fork">>(
      "POST",
      `${path}/fork`,
      { name },
    );
    await dialog(text.forked, h("a", { href: seatLink(id), target: "_blank" }, name));
  };
  const remove = async (): Promise<void> => {
    if (!(await confirmLoss(text.removeQuestion(name), text.removeLoss, text.remove))) return;
    await seat.api.send("DELETE", path);
    await debug.load();
  };
  const tool = (label: string, icon: string, action: () => unknown): HTMLElement =>
    button(label, action, { kind: "tool", icon });
  return h(
    "li",
    { class: "snapshot" },
    thumbnail(seat, snapshot),
    h("b", { class: "grow", title: name }, name),
    hint(new Date(created * 1000).toLocaleString(language, { dateStyle: "short", timeStyle: "short" })),
    h(
      "div",
      { class: "snapshot-tools" },
      tool(text.restore, icons.reset, restore),
      tool(text.download, icons.download, async () => saveFile(`${name}.lab80`, await seat.api.blob(path))),
      seat.role === "admin" && tool(text.fork, FORK, fork),
      tool(text.remove, icons.remove, remove),
    ),
  );
}

export function snapshotsView(debug: Debugger): HTMLElement {
  const { seat } = debug;
  const list = h("ul", { class: "instrument-body" });
  let cards: Map<string, HTMLElement> | undefined;
  const name = h("input", { "aria-label": text.name, placeholder: text.name, maxlength: 60 });
  const keep = async (): Promise<void> => {
    await seat.api.send("POST", "snapshots", {
      name: name.value.trim() || text.unnamed((cards?.size ?? 0) + 1),
    });
    name.value = "";
    refresh();
  };
  const download = async (): Promise<void> =>
    saveFile(`${seat.title}.lab80run`, await seat.api.blob("debug/recording"));
  const recording = button(text.recording, download, {
    kind: "quiet",
    icon: icons.download,
    attributes: { title: text.recordingTip },
  });
  const bar = form(keep, name, submitButton(text.keep, "quiet"), recording);
  bar.className = "instrument-bar";
  const element = h("div", { class: "snapshots" }, bar, list);
  const refresh = debug.whileShown(element, async () => {
    const snapshots = (await seat.api.get<Snapshot[]>("snapshots"))
      .filter(({ automatic }) => !automatic)
      .reverse();
    if (cards && [...cards.keys()].join() === snapshots.map(({ id }) => id).join()) return;
    cards = new Map(snapshots.map((each) => [each.id, cards?.get(each.id) ?? card(debug, each)]));
    fill(list, cards.size > 0 ? [...cards.values()] : h("li", { class: "none" }, hint(text.none)));
  });
  return element;
}
