// The tabs beside the stage, and the one panel that is open.
import { fill, h, keepFocus, moveByArrows } from "../ui/dom";
import { icon, icons } from "../ui/icons";
import { language, strings } from "../ui/language";
import { messageOf } from "../ui/notices";
import { loadPart, reloadButton } from "../ui/parts";
import { stored } from "../ui/storage";
import { Topic, whenAborted } from "../ui/topic";
import { type Panel, panels, type PanelView } from "./panels";
import type { Seat } from "./seat";

const text = strings({ en: { panels: "Panels" }, de: { panels: "Bereiche" } });

/** On an upright phone. More than these are shared between two rows. */
const TABS_IN_ROW = 5;

class Slot implements PanelView {
  readonly tab: HTMLElement;
  readonly element: HTMLElement;
  private readonly opened = new Topic<AbortSignal>();
  private opening?: AbortController;
  private loaded = false;

  constructor(
    private readonly seat: Seat,
    readonly panel: Panel,
    toggle: () => void,
  ) {
    const id = `panel-${panel.name}`;
    const title = panel.title[language];
    this.tab = h(
      "button",
      { class: "tab", "aria-controls": id, onclick: toggle },
      icon(panel.icon),
      icon(icons.close),
      title,
    );
    this.element = h("section", { id, class: `panel ${panel.wide ? "wide" : ""}`, "aria-label": title });
    const { news } = panel;
    if (news)
      seat.stream.onBinary(news.type, ({ length }) => {
        if (length > news.headerSize) this.tab.classList.toggle("news", !this.opening);
      });
    seat.watch(
      () => panel.isOffered?.(seat) ?? true,
      (isOffered) => {
        this.tab.classList.toggle("news", this.tab.hidden && !this.opening);
        this.tab.hidden = !isOffered;
      },
    );
    whenAborted(seat.signal, () => this.opening?.abort());
  }

  whileOpen(start: (signal: AbortSignal) => unknown): void {
    this.opened.listen(start);
    if (this.opening) start(this.opening.signal);
  }

  setOpen(open: boolean): void {
    this.tab.setAttribute("aria-expanded", String(open));
    this.element.hidden = !open;
    // For the style sheets: with :not([hidden]) inside a :has(), Chromium checks it at each new element.
    this.element.classList.toggle("is-open", open);
    this.opening?.abort();
    this.opening = open ? new AbortController() : undefined;
    if (!this.opening) return;
    this.tab.classList.remove("news");
    this.opened.emit(this.opening.signal);
    if (!this.loaded) void this.load();
  }

  private async load(): Promise<void> {
    this.loaded = true;
    try {
      const module = await loadPart(this.panel.load());
      if (!this.seat.signal.aborted) fill(this.element, module.render(this.seat, this));
    } catch (error) {
      this.loaded = false;
      const warning = h("p", { class: "warning", role: "alert" }, messageOf(error));
      fill(this.element, h("div", { class: "stack" }, warning, reloadButton(error)));
    }
  }
}

export function createSide(seat: Seat): HTMLElement {
  const { visit } = seat.description;
  const remembered = visit ? stored(`panel:${visit.exhibit}`, "exhibit", "tab") : stored("panel", "", "tab");
  const open = (name: string): void => {
    remembered.set(name);
    for (const slot of slots) slot.setOpen(slot.panel.name === name);
  };
  const slots = panels
    .filter((panel) => panel.appliesTo(seat) && (!visit || panel.forVisitors?.(visit)))
    .map((panel) => new Slot(seat, panel, () => open(remembered.get() === panel.name ? "" : panel.name)));
  const tabs = h(
    "div",
    { class: "tabs", role: "toolbar", "aria-label": text.panels, onmousedown: keepFocus },
    slots.map((slot) => slot.tab),
  );
  seat.watch(
    () => slots.filter(({ tab }) => !tab.hidden).length,
    (count) =>
      tabs.style.setProperty("--in-narrow-row", String(count > TABS_IN_ROW ? Math.ceil(count / 2) : count)),
  );
  moveByArrows(tabs, ".tab:not([hidden])");
  seat.panelWanted.listen((name) => name !== remembered.get() && open(name));
  const offered = slots.filter(({ tab }) => !tab.hidden).map(({ panel }) => panel);
  const newcomer =
    seat.role === "owner" || !seat.description.room
      ? offered.find((panel) => "isOffered" in panel)
      : undefined;
  const introduced = stored(`panel:${seat.description.id}:introduced`, false, "tab");
  if (newcomer && !introduced.get()) {
    introduced.set(true);
    remembered.set(newcomer.name);
  }
  open(offered.find(({ name }) => name === remembered.get())?.name ?? "");
  return h(
    "div",
    { class: "side" },
    tabs,
    slots.map((slot) => slot.element),
  );
}
