// The editor with its tool bar above and its messages below.
import { button, select } from "../../ui/controls";
import { fill, h, type Child } from "../../ui/dom";
import { saveFile } from "../../ui/files";
import { icons } from "../../ui/icons";
import { language, strings } from "../../ui/language";
import { attempt } from "../../ui/notices";
import type { Commands } from "../commands";
import { hex } from "../hex";
import { explanation } from "../teaching/explanation";
import type { Workshop } from "../workshop";
import { newDialog, openDialog, saveAsDialog } from "./file-dialogs";
import { isUnsaved, titleOf } from "./draft";

const text = strings({
  en: {
    editor: "Editor",
    open: "Open",
    newFile: "New file",
    save: "Save",
    saveAs: "Save as",
    download: "Download the text",
    run: "Run",
    target: "Where it runs",
    unsaved: "Not saved",
    saved: "Saved",
    differs: "The disk no longer holds this text.",
    readAnew: "Take the disk's text",
    inBrowser: "Saved in this browser",
    starting: "Starting …",
    line: (line: number) => `Line ${line}`,
    size: (count: number, first: string, last: string) => `${count} bytes, ${first}h to ${last}h`,
  },
  de: {
    editor: "Editor",
    open: "Öffnen",
    newFile: "Neue Datei",
    save: "Speichern",
    saveAs: "Speichern unter",
    download: "Text herunterladen",
    run: "Starten",
    target: "Wo es läuft",
    unsaved: "Nicht gespeichert",
    saved: "Gespeichert",
    differs: "Dieser Text steht nicht mehr auf der Diskette.",
    readAnew: "Text der Diskette übernehmen",
    inBrowser: "In diesem Browser gespeichert",
    starting: "Startet …",
    line: (line: number) => `Zeile ${line}`,
    size: (count: number, first: string, last: string) => `${count} Bytes, ${first}h bis ${last}h`,
  },
});

const FOLDER = "M2.5 5h5l2 2h8v9h-15z";
const SAVE = "M4 3h10l3 3v11H4zM7 3v4h6V3M7 17v-6h7v6";
const SAVE_AS = "M9 17H4V3h10l3 3v2M7 3v4h6V3M12 17l.5-2.5l4-4l2 2l-4 4z";
const RUN = "M6 4l10 6l-10 6z";
const MAX_PROBLEMS = 50;

/** Fills the element anew, but only when `key` gives something else than before. */
function follow(
  workshop: Workshop,
  element: HTMLElement,
  key: () => unknown,
  render: () => Child,
): HTMLElement {
  let shown: string | undefined;
  const update = (): void => {
    const json = JSON.stringify([key()]);
    if (json !== shown) fill(element, render());
    shown = json;
  };
  workshop.changed.listen(update);
  workshop.seat.changed.listen(update);
  return element;
}

function targetChoice(workshop: Workshop): HTMLElement {
  const choices = (): [string, string][] =>
    workshop.catalogue.targetsFor(workshop.draft.name).map(({ name, label }) => [name, label[language]]);
  const choose = (target: string): Promise<unknown> => {
    workshop.update({ target });
    return workshop.check();
  };
  return follow(
    workshop,
    h("span", { class: "target" }),
    () => [choices(), workshop.target?.name],
    () =>
      choices().length > 0 &&
      select(choices(), workshop.target?.name ?? "", choose, {
        name: "target",
        "aria-label": text.target,
        title: text.target,
      }),
  );
}

function problemList(workshop: Workshop): HTMLElement {
  return follow(
    workshop,
    h("ul", { class: "problems" }),
    () => workshop.verdict.problems,
    () =>
      workshop.verdict.problems
        .slice(0, MAX_PROBLEMS)
        .map(({ line, severity, message }) =>
          h(
            "li",
            { class: `is-${severity}` },
            h(
              "button",
              { onclick: () => workshop.editor.goTo(line) },
              h("b", {}, text.line(line)),
              " ",
              message,
            ),
          ),
        ),
  );
}

function diskWarning(workshop: Workshop): HTMLElement {
  const differs = (): boolean => workshop.draft.savedBefore !== undefined;
  return follow(
    workshop,
    h("div", { class: "disk-warning", role: "status" }),
    differs,
    () =>
      differs() && [
        h("span", {}, text.differs),
        button(text.readAnew, () => workshop.readAnew(), { kind: "quiet" }),
      ],
  );
}

function statusLine(workshop: Workshop): HTMLElement {
  const parts = (): string[] => {
    const { draft, verdict, isLaunching } = workshop;
    const { address = 0, image } = verdict.program ?? {};
    const state = isLaunching
      ? text.starting
      : isUnsaved(draft)
        ? text.unsaved
        : draft.drive || workshop.shelf.sync.isOnServer(titleOf(draft))
          ? text.saved
          : text.inBrowser;
    return [
      draft.name ? state : "",
      image?.length ? text.size(image.length, hex(address), hex(address + image.length - 1)) : "",
    ];
  };
  return follow(workshop, h("p", { class: "editor-status" }), parts, () =>
    parts().map((part) => h("span", {}, part)),
  );
}

export function editorPane(workshop: Workshop, commands: Commands): HTMLElement {
  const { seat, editor } = workshop;
  const title = (): string => (workshop.draft.name ? titleOf(workshop.draft) : text.open);
  const name = follow(
    workshop,
    h("span", { class: "file-name" }),
    () => [title(), isUnsaved(workshop.draft)],
    () => [title(), isUnsaved(workshop.draft) && h("span", { class: "unsaved", title: text.unsaved })],
  );
  const open = button(text.open, () => openDialog(workshop), { kind: "tool", icon: FOLDER });
  open.classList.add("open-file");
  // Whoever speaks to the computer names a button by what it shows.
  open.removeAttribute("aria-label");
  open.append(h("span", { class: "unseen" }, `${text.open}: `), name);
  const download = (): void => saveFile(workshop.draft.name || "TEXT.TXT", new Blob([editor.text]));
  seat.watch(
    (description) => description.settings,
    () => attempt(() => workshop.check()),
  );
  return h(
    "section",
    { class: "editor-pane pane", "aria-label": text.editor },
    h(
      "div",
      { class: "pane-bar on-dark" },
      open,
      button(text.newFile, () => newDialog(workshop), { kind: "tool", icon: icons.plus }),
      commands.button(text.save, "Ctrl+S", () => workshop.save(), { kind: "tool", icon: SAVE }),
      button(text.saveAs, () => saveAsDialog(workshop), { kind: "tool", icon: SAVE_AS }),
      button(text.download, download, { kind: "tool", icon: icons.download }),
      h("span", { class: "grow" }),
      // It is not awaited, so that a start which hangs can be replaced by the next.
      commands.button(text.run, "Ctrl+Enter", () => void attempt(() => workshop.run()), {
        kind: "primary",
        icon: RUN,
      }),
    ),
    editor.view.dom,
    diskWarning(workshop),
    problemList(workshop),
    explanation(workshop),
    h("div", { class: "editor-foot" }, statusLine(workshop), targetChoice(workshop)),
  );
}
