// The tabs below the screen. Only the one in view asks the server for anything.
import { fill, h, moveByArrows } from "../ui/dom";
import { strings } from "../ui/language";
import { attempt } from "../ui/notices";
import { loadPart } from "../ui/parts";
import { stored } from "../ui/storage";
import { chipsView } from "./debugger/chips";
import { ioLogView } from "./debugger/io-log";
import { memoryView } from "./debugger/memory";
import { pointsView } from "./debugger/points";
import { profileView } from "./debugger/profile";
import type { SourceLink } from "./debugger/source-link";
import { snapshotsView } from "./time/snapshots";

const text = strings({
  en: {
    task: "Task",
    memory: "Memory",
    points: "Breakpoints",
    chips: "Chips",
    io: "I/O log",
    profile: "Profile",
    snapshots: "Snapshots",
  },
  de: {
    task: "Aufgabe",
    memory: "Speicher",
    points: "Haltepunkte",
    chips: "Chips",
    io: "E/A",
    profile: "Profil",
    snapshots: "Schnappschüsse",
  },
});

export function instruments(link: SourceLink): HTMLElement {
  const { debug } = link;
  const hasTasks = debug.seat.description.assignments.count > 0;
  const remembered = stored("bench-instrument", hasTasks ? "task" : "memory", "tab");
  const task = h("div", { class: "instrument-body" });
  const views: Partial<Record<keyof typeof text, HTMLElement>> = {
    task,
    memory: memoryView(link),
    points: pointsView(link),
    chips: chipsView(debug),
    io: ioLogView(link),
    profile: profileView(link),
    ...(!debug.seat.description.visit && { snapshots: snapshotsView(debug) }),
  };
  const pages = Object.entries(views).map(([name, view]) => {
    const title = text[name as keyof typeof text];
    const tab = h("button", { role: "tab", onclick: () => show(name) }, title);
    return {
      name,
      tab,
      page: h("div", { class: "instrument", role: "tabpanel", "aria-label": title }, view),
    };
  });
  const show = (chosen: string): void => {
    remembered.set(chosen);
    for (const { name, tab, page } of pages) {
      tab.setAttribute("aria-selected", String(name === chosen));
      page.hidden = name !== chosen;
    }
    debug.changed.emit();
  };
  const tabs = h(
    "div",
    { class: "instrument-tabs", role: "tablist" },
    pages.map(({ tab }) => tab),
  );
  debug.seat.watch(
    ({ assignments }) => assignments.count > 0,
    (hasSome) => {
      pages[0]?.tab.toggleAttribute("hidden", !hasSome);
      if (hasSome && !task.firstChild)
        void attempt(async () =>
          fill(task, (await loadPart(import("../assignments/task-panel"))).render(debug.seat)),
        );
    },
  );
  moveByArrows(tabs, "button:not([hidden])");
  debug.memoryWanted.listen(() => show("memory"));
  show(pages.find(({ name, tab }) => name === remembered.get() && !tab.hidden)?.name ?? "memory");
  return h(
    "section",
    { class: "instruments pane" },
    tabs,
    pages.map(({ page }) => page),
  );
}
