// Gives a screen's new output to a screen reader, no faster than it can be spoken.
import { fill, h } from "../ui/dom";
import { strings } from "../ui/language";
import { whenAborted } from "../ui/topic";
import { newOutput } from "./new-output";

const text = strings({
  en: { label: "New on the screen", skipped: (rows: number) => `${rows} new rows, ending with:` },
  de: { label: "Neu auf dem Bildschirm", skipped: (rows: number) => `${rows} neue Zeilen, zuletzt:` },
});

const MOST_ROWS = 12;
/** Output is announced once the screen has stood still this long, or has kept changing for the longest wait. */
const SETTLE_MS = 600;
const LONGEST_WAIT_MS = 3000;
/** Brisk speech. A screen reader queues whatever comes faster, and would fall ever further behind. */
const MS_PER_CHARACTER = 40;

export class Announcer {
  readonly element = h("div", { class: "unseen", role: "log", "aria-label": text.label });
  private announced?: string[];
  private rows: string[] = [];
  private changed?: { first: number; last: number };
  private speaksUntil = 0;
  private timer = 0;

  constructor(signal: AbortSignal) {
    // A key silences a screen reader, and its user waits for the machine's answer.
    const silence = (): void => {
      this.speaksUntil = 0;
      this.schedule();
    };
    for (const type of ["keydown", "input"]) addEventListener(type, silence, { capture: true, signal });
    whenAborted(signal, () => clearTimeout(this.timer));
  }

  /** The first screen is not news. */
  take(rows: string[]): void {
    const hasNews = this.announced && newOutput(this.rows, rows).length > 0;
    this.announced ??= rows;
    this.rows = rows;
    const now = performance.now();
    if (hasNews) this.changed = { first: this.changed?.first ?? now, last: now };
    else if (!this.changed) this.announced = rows;
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (!this.changed) return;
    const settled = Math.min(this.changed.last + SETTLE_MS, this.changed.first + LONGEST_WAIT_MS);
    this.timer = setTimeout(() => this.announce(), Math.max(settled, this.speaksUntil) - performance.now());
  }

  private announce(): void {
    const news = newOutput(this.announced ?? [], this.rows);
    this.announced = this.rows;
    this.changed = undefined;
    const spoken = news.length > MOST_ROWS ? [text.skipped(news.length), ...news.slice(-MOST_ROWS)] : news;
    this.speaksUntil = performance.now() + spoken.join().length * MS_PER_CHARACTER;
    fill(
      this.element,
      spoken.map((row) => h("p", {}, row)),
    );
  }
}
