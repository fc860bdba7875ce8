// A line monitor: lamps, the last rows of the traffic, and the whole log to save. It listens while it is shown.
import "./monitor.css";
import type { Seat } from "../seat/seat";
import { button, type Lamp, lamp, row } from "../ui/controls";
import { fill, h } from "../ui/dom";
import { saveFile } from "../ui/files";
import { icons } from "../ui/icons";
import { strings } from "../ui/language";
import { refresher } from "../ui/refresh";
import { formatRow, TrafficLog } from "./traffic-log";

const text = strings({
  en: {
    title: "Line monitor",
    save: "Save the log",
    clear: "Clear the log",
    quiet: "Nothing has passed yet.",
    cut: "— The log was full, so its oldest rows are missing.",
    offline: "the server was offline",
  },
  de: {
    title: "Leitungsmonitor",
    save: "Protokoll speichern",
    clear: "Protokoll leeren",
    quiet: "Noch kein Verkehr.",
    cut: "— Das Protokoll war voll, daher fehlen seine ältesten Zeilen.",
    offline: "der Server war nicht erreichbar",
  },
});

const SQUARE_WAVE = "M2 14h3V6h4v8h3V6h3v8h3";
const SHOWN_ROWS = 200;
const REDRAW_MS = 100;
const FLASH_MS = 120;

export interface MonitorSource {
  /** In the name of the saved log. */
  name: string;
  lamps: string[];
  /** The wire whose rows are set off from the others. */
  inbound?: string;
  /** Feeds the monitor until the signal is aborted. */
  listen(monitor: Monitor, until: AbortSignal): void;
}

export class Monitor {
  readonly toggle: HTMLElement;
  readonly element: HTMLElement;
  /** Words below the traffic. */
  readonly status = h("p", { class: "hint" });
  private readonly log = new TrafficLog();
  private readonly lamps: Map<string, Lamp>;
  private readonly flashing = new Set<string>();
  private readonly rows = h("div", {
    class: "traffic",
    tabindex: 0,
    role: "group",
    "aria-label": text.title,
  });
  private readonly redraw: () => void;
  private listening?: AbortController;

  constructor(
    private readonly seat: Seat,
    private readonly source: MonitorSource,
  ) {
    this.lamps = new Map(source.lamps.map((name) => [name, lamp(name)]));
    this.redraw = refresher(async () => this.draw(), REDRAW_MS, seat.signal);
    this.toggle = button(text.title, () => this.setShown(!this.listening), {
      icon: SQUARE_WAVE,
      kind: "tool",
      attributes: { "aria-pressed": "false" },
    });
    const clear = (): void => {
      this.log.clear();
      this.redraw();
    };
    this.element = h(
      "div",
      { class: "stack line-monitor", hidden: true },
      row(
        h(
          "div",
          { class: "lamps" },
          [...this.lamps.values()].map(({ element }) => element),
        ),
        button(text.save, () => this.save(), { icon: icons.download, kind: "tool" }),
        button(text.clear, clear, { icon: icons.remove, kind: "tool" }),
      ),
      this.rows,
      this.status,
    );
  }

  /** Also flashes the wire's lamp. */
  add(time: number, wire: string, byte: number): void {
    this.log.add(time, wire, byte);
    this.redraw();
    if (this.flashing.has(wire)) return;
    this.flashing.add(wire);
    this.light(wire, true);
    setTimeout(() => {
      this.flashing.delete(wire);
      this.light(wire, false);
    }, FLASH_MS);
  }

  remark(words: string, time = Date.now()): void {
    this.log.remark(time, words);
    this.redraw();
  }

  light(name: string, lit: boolean): void {
    this.lamps.get(name)?.set(lit);
  }

  private setShown(shown: boolean): void {
    this.listening?.abort();
    this.listening = shown ? new AbortController() : undefined;
    this.toggle.setAttribute("aria-pressed", String(shown));
    this.element.hidden = !shown;
    if (!this.listening) return;
    const until = this.listening.signal;
    this.seat.stream.onlineChanged.listen((online) => online && this.remark(text.offline), until);
    this.source.listen(this, until);
    this.draw();
    this.element.scrollIntoView({ block: "nearest" });
  }

  /** A reader who has scrolled back is left alone until they return to the end. */
  private draw(): void {
    const { rows, log } = this;
    const isAtEnd = rows.scrollHeight - rows.scrollTop - rows.clientHeight < 20;
    rows.onscroll = isAtEnd ? null : this.redraw;
    if (!isAtEnd && log.rows.length > 0) return;
    const lines = log.rows
      .slice(-SHOWN_ROWS)
      .map((each) => h("div", { class: each.label === this.source.inbound && "inbound" }, formatRow(each)));
    fill(rows, lines.length > 0 ? lines : text.quiet);
    rows.scrollTop = rows.scrollHeight;
  }

  private save(): void {
    const { rows, isCut } = this.log;
    const name = `${this.seat.title} ${this.source.name}`;
    const title = `${name}, ${new Date(rows[0]?.time ?? Date.now()).toLocaleDateString()}`;
    const lines = [title, ...(isCut ? [text.cut] : []), ...rows.map(formatRow)];
    saveFile(`${name}.log`, new Blob([`${lines.join("\n")}\n`]));
  }
}
