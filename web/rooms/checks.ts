// An assignment's checks, and the table of their results.
import { hasStatus } from "../api/request";
import { button, hint, row } from "../ui/controls";
import { dialog } from "../ui/dialog";
import { fill, h } from "../ui/dom";
import { saveFile } from "../ui/files";
import { icons } from "../ui/icons";
import { language, strings } from "../ui/language";
import { messageOf } from "../ui/notices";
import { roomIcons } from "./icons";
import { CSV_QUERY, type Room } from "./room";

const text = strings({
  en: {
    title: "Checks",
    help: "A check types something on a copy of each seat and waits for a text on the screen. The students notice nothing.",
    name: "Name of the check",
    type: "Type, one command a line",
    expect: "Expect on the screen",
    restart: "Switch on afresh first, so that only saved files count",
    add: "Add a check",
    remove: "Remove this check",
    run: "Check all seats",
    running: "Checking …",
    student: "Name",
    sum: "Passed",
    passed: "passed",
    failed: "failed",
    save: "Save as CSV",
    ran: (time: string) => `Checked ${time}. A mark shows the screen as the check left it.`,
  },
  de: {
    title: "Prüfen",
    help: "Eine Prüfung tippt etwas auf einer Kopie jedes Platzes und wartet auf einen Text am Bildschirm. Die Klasse merkt davon nichts.",
    name: "Name der Prüfung",
    type: "Eintippen, ein Befehl je Zeile",
    expect: "Am Bildschirm erwarten",
    restart: "Vorher neu einschalten, damit nur gespeicherte Dateien zählen",
    add: "Prüfung hinzufügen",
    remove: "Diese Prüfung entfernen",
    run: "Alle Plätze prüfen",
    running: "Prüft …",
    student: "Name",
    sum: "Bestanden",
    passed: "bestanden",
    failed: "nicht bestanden",
    save: "Als CSV speichern",
    ran: (time: string) => `Geprüft ${time}. Jedes Zeichen öffnet den Bildschirm am Ende der Prüfung.`,
  },
});

export const CHECKS_TITLE = text.title;

interface Check {
  name?: string;
  type?: string;
  expect: string;
  seconds?: number;
  restart?: boolean;
}

interface Result {
  passed: boolean;
  reason: string | null;
  screen: string;
}

interface Results {
  run: number;
  checks: string[];
  seats: { name: string; results: Result[] }[];
}

/** Writes into `check` as the teacher types. The last line gets its Enter too. */
function editor(check: Check, remove: () => void): HTMLElement {
  const labelled = (label: string, control: HTMLElement): HTMLElement =>
    h("label", {}, h("span", { class: "hint" }, label), control);
  const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const name: HTMLInputElement = h("input", {
    value: check.name,
    maxlength: 60,
    oninput: () => (check.name = name.value || undefined),
  });
  const type: HTMLTextAreaElement = h(
    "textarea",
    { rows: 2, ...plain, oninput: () => (check.type = type.value && type.value.replace(/\n?$/, "\n")) },
    check.type?.replace(/\n$/, ""),
  );
  const expect: HTMLInputElement = h("input", {
    value: check.expect,
    ...plain,
    oninput: () => (check.expect = expect.value),
  });
  const restart: HTMLInputElement = h("input", {
    type: "checkbox",
    checked: check.restart ?? true,
    onchange: () => (check.restart = restart.checked),
  });
  return h(
    "div",
    { class: "check" },
    labelled(text.name, name),
    labelled(text.type, type),
    labelled(text.expect, expect),
    button(text.remove, remove, { icon: icons.remove, kind: "tool" }),
    h("label", { class: "hint restart" }, restart, text.restart),
  );
}

function mark(title: string, { passed, reason, screen }: Result): HTMLElement {
  const show = (): Promise<boolean> =>
    dialog(title, [
      reason && h("p", {}, messageOf(reason)),
      h("pre", { class: "last-screen roomy" }, screen.trimEnd()),
    ]);
  const element = button(`${title}: ${passed ? text.passed : text.failed}`, show, {
    icon: passed ? "M4 10.5l4 4l8-9" : icons.close,
    kind: "tool",
  });
  element.classList.add(passed ? "passed" : "failed");
  return element;
}

function table(room: Room, { run, checks, seats }: Results): HTMLElement[] {
  const rows = seats
    .sort((a, b) => a.name.localeCompare(b.name, language, { numeric: true }))
    .map(({ name, results }) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, name),
        results.map((result, index) => h("td", {}, mark(`${name}, ${checks[index]}`, result))),
        h("td", {}, `${results.filter(({ passed }) => passed).length} / ${checks.length}`),
      ),
    );
  const headings = [text.student, ...checks, text.sum].map((heading) => h("th", {}, heading));
  const save = async (): Promise<void> =>
    saveFile(`${room.title} ${text.title}.csv`, await room.api.blob(`results.csv${CSV_QUERY}`));
  const time = new Date(run * 1000).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
  return [
    h(
      "div",
      { class: "table-room" },
      h("table", { class: "table results" }, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, rows)),
    ),
    row(button(text.save, save, { icon: icons.download }), hint(text.ran(time))),
  ];
}

export async function showChecks(room: Room): Promise<void> {
  const checks = new Set((await room.api.get<{ checks: Check[] }>("checks")).checks);
  const last = await room.api.get<Results>("results").catch((error: unknown) => {
    if (!hasStatus(error, 404)) throw error;
  });
  const editors = h("div", { class: "stack" });
  const results = h("div", { class: "stack" }, last ? table(room, last) : []);
  const add = (check: Check): void => {
    const element = editor(check, () => checks.delete(check) && element.remove());
    checks.add(check);
    editors.append(element);
  };
  const addEmpty = (): void => add({ expect: "", restart: Boolean(room.machine?.drives.length) });
  [...checks].forEach(add);
  if (checks.size === 0) addEmpty();
  const store = (wanted: (check: Check) => unknown): Promise<void> =>
    room.api.send("PUT", "checks", { checks: [...checks].filter(wanted) });
  const run = async (): Promise<void> => {
    await store(({ type, expect }) => type || expect);
    fill(results, h("p", { role: "status" }, text.running));
    fill(results, table(room, await room.api.send<Results>("POST", "results").finally(() => fill(results))));
  };
  const tools = row(
    button(text.run, run, { icon: roomIcons.checks, kind: "primary" }),
    button(text.add, addEmpty, { icon: icons.plus }),
  );
  await dialog(text.title, h("div", { class: "stack roomy" }, hint(text.help), editors, tools, results));
  await store(({ expect }) => expect);
}
