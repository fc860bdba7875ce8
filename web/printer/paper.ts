// Fan-fold paper. The server draws each sheet, and only those in view are fetched.
import type { Api } from "../api/request";
import { h } from "../ui/dom";
import { strings } from "../ui/language";
import { attempt } from "../ui/notices";

const text = strings({
  en: { sheet: (number: number) => `Sheet ${number}` },
  de: { sheet: (number: number) => `Blatt ${number}` },
});

/** Earlier sheets are only in the downloads: a guest can feed a million of them in a moment. */
const MAX_SHEETS = 200;

export class Paper {
  readonly element = h("div", { class: "paper" });
  private readonly sheets = new Map<number, HTMLElement>();
  private readonly observer: IntersectionObserver;

  constructor(
    private readonly api: Api,
    private readonly scroller: HTMLElement,
  ) {
    const appeared = (entries: IntersectionObserverEntry[]): void => {
      for (const { isIntersecting, target } of entries) {
        if (isIntersecting) void attempt(() => this.draw(Number(target.getAttribute("data-sheet"))));
      }
    };
    this.observer = new IntersectionObserver(appeared, { root: scroller, rootMargin: "50%" });
  }

  clear(): void {
    this.observer.disconnect();
    this.sheets.clear();
    this.element.replaceChildren();
  }

  /** The printout now has this many sheets. The one that was the last may have grown. */
  async feed(count: number): Promise<void> {
    const last = Math.max(0, ...this.sheets.keys());
    this.keepingEnd(() => {
      for (const [number, sheet] of this.sheets) {
        if (number > count - MAX_SHEETS && number <= count) continue;
        sheet.remove();
        this.sheets.delete(number);
      }
      for (let number = Math.max(last, count - MAX_SHEETS) + 1; number <= count; number++) {
        const sheet = h("div", { class: "sheet", "data-sheet": number });
        this.sheets.set(number, sheet);
        this.element.append(sheet);
        if (number < count) this.observer.observe(sheet);
      }
    });
    await Promise.all([...new Set([last, count])].map((number) => this.draw(number)));
  }

  private async draw(number: number): Promise<void> {
    const sheet = this.sheets.get(number);
    if (!sheet) return;
    this.observer.unobserve(sheet);
    const src = URL.createObjectURL(await this.api.blob(`printer.png?sheet=${number}`));
    const image = h("img", { src, alt: text.sheet(number) });
    await image.decode().finally(() => URL.revokeObjectURL(src));
    this.keepingEnd(() => sheet.replaceChildren(image));
  }

  /** Whoever is watching the print head goes on seeing it. */
  private keepingEnd(change: () => void): void {
    const { scroller } = this;
    const atEnd = scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 8;
    change();
    if (atEnd) scroller.scrollTop = scroller.scrollHeight;
  }
}
