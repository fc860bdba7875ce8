// A seat's name, settings and ROMs, its snapshot, and the end of it.
import { route } from "../api/request";
import type { PanelView } from "../seat/panels";
import type { Seat } from "../seat/seat";
import { button, field, form, hint, row, section, submitButton } from "../ui/controls";
import { confirmLoss } from "../ui/dialog";
import { type Child, fill, h } from "../ui/dom";
import { chooseFile, saveFile } from "../ui/files";
import { icons } from "../ui/icons";
import { formatSize, language, strings } from "../ui/language";
import { notify } from "../ui/notices";
import { undoList } from "../undo/undo";
import { ownSystem } from "./own-system";
import { settingsFields } from "./settings-fields";
import { updateOffer } from "./update-offer";

const text = strings({
  en: {
    settings: "Settings",
    name: "Name of the seat",
    apply: "Apply",
    applied: "The settings have been applied.",
    restarts: "This switches the machine off and on. Its disks stay, and Undo brings its memory back.",
    roms: "ROMs",
    romHelp: "Changing a ROM switches the machine off and on.",
    source: { stock: "lab80's own", user: "uploaded", empty: "empty" },
    fit: (socket: string) => `Upload a ROM: ${socket}`,
    unfit: (socket: string) => `Take out the uploaded ROM: ${socket}`,
    fitted: (file: string) => `${file} is in its socket.`,
    snapshot: "Snapshot",
    snapshotHelp: "The whole seat in one file: memory, ROMs, disks and printout.",
    save: "Download",
    load: "Load",
    loadQuestion: (file: string) => `Load ${file}?`,
    loadLoss: "It replaces this seat's memory, ROMs, disks and printout. Undo brings them back.",
    seat: "Seat",
    power: "Switch off and on",
    remove: "Remove seat",
    removeQuestion: (name: string) => `Remove ${name}?`,
    removeLoss: "Its disks, shelf, snapshots and printout are deleted for good.",
  },
  de: {
    settings: "Einstellungen",
    name: "Name des Platzes",
    apply: "Übernehmen",
    applied: "Die Einstellungen wurden übernommen.",
    restarts:
      "Das schaltet den Rechner aus und ein. Die Disketten bleiben, und „Rückgängig“ holt den Speicherinhalt zurück.",
    roms: "ROMs",
    romHelp: "Ein ROM-Wechsel schaltet den Rechner aus und ein.",
    source: { stock: "von lab80", user: "hochgeladen", empty: "leer" },
    fit: (socket: string) => `ROM hochladen: ${socket}`,
    unfit: (socket: string) => `Hochgeladenes ROM herausnehmen: ${socket}`,
    fitted: (file: string) => `${file} steckt im Sockel.`,
    snapshot: "Schnappschuss",
    snapshotHelp: "Der ganze Platz in einer Datei: Speicher, ROMs, Disketten und Ausdruck.",
    save: "Herunterladen",
    load: "Laden",
    loadQuestion: (file: string) => `${file} laden?`,
    loadLoss:
      "Das ersetzt Speicher, ROMs, Disketten und Ausdruck dieses Platzes. „Rückgängig“ holt sie zurück.",
    seat: "Platz",
    power: "Aus- und einschalten",
    remove: "Platz entfernen",
    removeQuestion: (name: string) => `${name} entfernen?`,
    removeLoss:
      "Seine Disketten, sein Regal, seine Schnappschüsse und sein Ausdruck werden endgültig gelöscht.",
  },
});

function settingsForm(seat: Seat): HTMLElement {
  const { name, settings } = seat.description;
  const chosen = { ...settings };
  const nameInput = h("input", {
    name: "name",
    value: name,
    placeholder: seat.machine.title,
    autocomplete: "off",
  });
  const warning = h("p", { class: "warning", hidden: true }, text.restarts);
  const changes = (): [string, string][] =>
    Object.entries(chosen).filter(([key, value]) => value !== settings[key]);
  const apply = async (): Promise<void> => {
    await seat.api.send("PATCH", "", {
      name: seat.canManage ? nameInput.value : undefined,
      settings: Object.fromEntries(changes()),
    });
    notify(text.applied);
  };
  return form(
    apply,
    seat.canManage && field(text.name, nameInput),
    settingsFields(
      seat.machine,
      chosen,
      () => (warning.hidden = changes().every(([key]) => key === "speed")),
    ),
    warning,
    h("div", { class: "row end" }, submitButton(text.apply)),
  );
}

function romRows(seat: Seat): Child {
  return seat.machine.roms.map(({ name, label, size }) => {
    const source = seat.description.roms.find((rom) => rom.name === name)?.source ?? "empty";
    const path = route`roms/${name}`;
    const fit = async (file: File): Promise<void> => {
      await seat.api.send("PUT", path, file);
      notify(text.fitted(file.name));
    };
    return row(
      h("div", { class: "grow" }, label[language], hint(`${formatSize(size)} · ${text.source[source]}`)),
      source === "user" &&
        button(text.unfit(label[language]), () => seat.api.send("DELETE", path), {
          icon: icons.eject,
          kind: "tool",
        }),
      button(text.fit(label[language]), () => chooseFile(fit), { icon: icons.upload, kind: "tool" }),
    );
  });
}

function snapshotControls(seat: Seat): HTMLElement {
  const save = async (): Promise<void> => saveFile(`${seat.title}.lab80`, await seat.api.blob("snapshot"));
  const load = async (file: File): Promise<void> => {
    if (!(await confirmLoss(text.loadQuestion(file.name), text.loadLoss, text.load))) return;
    await seat.api.send("PUT", "snapshot", file);
  };
  return row(
    button(text.save, save, { icon: icons.download }),
    button(text.load, () => chooseFile(load), { icon: icons.upload }),
  );
}

async function remove(seat: Seat): Promise<void> {
  if (!(await confirmLoss(text.removeQuestion(seat.title), text.removeLoss, text.remove))) return;
  await seat.api.send("DELETE");
  location.hash = "#/";
}

export function render(seat: Seat, view: PanelView): HTMLElement {
  const settings = h("div");
  const roms = h("div", { class: "stack" });
  seat.watch(
    (description) => [description.name, description.settings],
    () => fill(settings, settingsForm(seat)),
  );
  seat.watch(
    (description) => description.roms,
    () => fill(roms, romRows(seat)),
  );
  return h(
    "div",
    { class: "stack loose" },
    updateOffer(seat, view),
    section(text.settings, settings),
    undoList(seat, view),
    section(text.roms, roms, hint(text.romHelp)),
    ownSystem(seat),
    section(text.snapshot, hint(text.snapshotHelp), snapshotControls(seat)),
    section(
      text.seat,
      row(
        button(text.power, () => seat.api.send("POST", "power")),
        seat.canManage && button(text.remove, () => remove(seat), { kind: "danger" }),
      ),
    ),
  );
}
