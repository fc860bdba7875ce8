// A page of memory, as a CPU sees it or of one bank. Typing two hex digits changes the chosen byte.
import type { Answer } from "../../api/types";
import { button, select } from "../../ui/controls";
import { fill, h } from "../../ui/dom";
import { strings } from "../../ui/language";
import { attempt } from "../../ui/notices";
import { fromHex, hex } from "../hex";
import { expressionField } from "./fields";
import type { SourceLink } from "./source-link";

const text = strings({
  en: {
    address: "Address or label",
    bank: "Bank",
    seen: "As the CPU sees it",
    grid: "Memory. The cursor keys choose a byte, and two hex digits change it.",
    earlier: "Previous page",
    later: "Next page",
    watch: "Stop when this byte is written",
    lastWrite: "Run back to the last write of this byte",
    outside: (address: string, last: string) => `${address}h is outside this memory, which ends at ${last}h.`,
    readOnly: "read-only",
    noBank: "no memory",
    newByte: "New byte",
    notAByte: "A byte is one or two hex digits, such as 3E.",
  },
  de: {
    address: "Adresse oder Marke",
    bank: "Bank",
    seen: "Aus Sicht der CPU",
    grid: "Speicher. Die Pfeiltasten wählen ein Byte, zwei Hexziffern ändern es.",
    earlier: "Vorige Seite",
    later: "Nächste Seite",
    watch: "Anhalten, wenn dieses Byte geschrieben wird",
    lastWrite: "Zurück zum letzten Schreiben dieses Bytes",
    outside: (address: string, last: string) =>
      `${address}h liegt außerhalb dieses Speichers, der bei ${last}h endet.`,
    readOnly: "nur lesbar",
    noBank: "kein Speicher",
    newByte: "Neues Byte",
    notAByte: "Ein Byte besteht aus einer oder zwei Hexziffern, etwa 3E.",
  },
});

type Banks = Answer<"GET seats/{seat}/debug/banks">;

const PAGE = 256;
const ADDRESS_SPACE = 0x10000;
/** In characters: an address, and a byte in both of its columns. */
const ADDRESS_WIDTH = 8;
const BYTE_WIDTH = 3.75;
const ICONS = {
  earlier: "M5 12.5l5-5l5 5",
  later: "M5 7.5l5 5l5-5",
  watch: "M2 10q8-10 16 0q-8 10-16 0M8 10a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  lastWrite: "M4 4v12M16 4l-9 6l9 6z",
};

class MemoryView {
  readonly element: HTMLElement;
  private readonly grid = h("div", {
    class: "memory-grid",
    tabindex: 0,
    role: "group",
    "aria-label": text.grid,
  });
  private readonly note = h("span", { class: "grow" });
  private readonly bankChoice = select([], "", (bank) => this.chooseBank(bank), { "aria-label": text.bank });
  private readonly cpuTools: HTMLButtonElement[];
  private readonly refresh: () => void;
  private layout: Banks = { banks: [], maps: [] };
  private bank = "";
  private start = 0;
  private cursor = 0;
  private digit = "";
  private columns = 16;
  private page = { key: "", moment: 0, start: 0, bytes: [] as number[], before: [] as number[] };
  private writes: Promise<unknown> = Promise.resolve();

  constructor(private readonly link: SourceLink) {
    const { debug } = link;
    const tool = (name: keyof typeof ICONS, action: () => unknown): HTMLButtonElement =>
      button(text[name], action, {
        kind: "tool",
        icon: ICONS[name],
        attributes: { "data-repeats": name === "earlier" || name === "later" },
      });
    this.cpuTools = [
      tool("watch", () =>
        debug.changePoint("POST", undefined, { cpu: debug.cpu?.name, kind: "write", address: this.cursor }),
      ),
      tool("lastWrite", () => debug.command("run-back", { cpu: debug.cpu?.name, write: this.cursor })),
    ];
    this.element = h(
      "div",
      { class: "memory" },
      h(
        "div",
        { class: "instrument-bar" },
        expressionField(text.address, (entered) => entered && this.enter(entered)),
        this.bankChoice,
        tool("earlier", () => this.move(-PAGE)),
        tool("later", () => this.move(PAGE)),
      ),
      this.grid,
      h("div", { class: "instrument-foot" }, this.note, this.byteField(), this.cpuTools),
    );
    this.refresh = debug.whileShown(this.element, () => this.load());
    this.grid.addEventListener("keydown", (event) => this.onKey(event) && event.preventDefault());
    this.grid.addEventListener("mousedown", ({ target }) => {
      const { address } = (target as HTMLElement).dataset;
      if (address) this.move(Number(address) - this.cursor);
    });
    debug.memoryWanted.listen((address) => {
      this.bank = "";
      this.show(address);
    });
  }

  private get size(): number {
    return this.layout.banks.find(({ name }) => name === this.bank)?.size ?? ADDRESS_SPACE;
  }

  private get scope(): Record<string, string> {
    return this.bank ? { bank: this.bank } : { cpu: this.link.debug.cpu?.name ?? "" };
  }

  private chooseBank(bank: string): void {
    this.bank = bank;
    this.show(this.cursor < this.size ? this.cursor : 0);
  }

  private async enter(expression: string): Promise<void> {
    const address = await this.link.evaluate(expression);
    if (address < 0 || address >= this.size) throw new Error(text.outside(hex(address), hex(this.size - 1)));
    this.show(address);
    this.grid.focus();
  }

  private show(address: number): void {
    [this.start, this.cursor, this.digit] = [address & ~15, address, ""];
    this.grid.scrollTop = 0;
    this.refresh();
  }

  private move(distance: number): void {
    const cursor = Math.min(Math.max(this.cursor + distance, 0), this.size - 1);
    if (Math.abs(distance) === PAGE) this.start = Math.min(Math.max(this.start + distance, 0), cursor & ~15);
    if (cursor < this.start) this.start = cursor & ~15;
    if (cursor >= this.start + PAGE) this.start = (cursor & ~15) - PAGE + 16;
    [this.cursor, this.digit] = [cursor, ""];
    if (this.start !== this.page.start) return this.refresh();
    this.render();
    this.grid.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }

  private write(data: string): void {
    const change = { ...this.scope, address: this.cursor, data };
    this.writes = this.writes.then(() => attempt(() => this.link.debug.edit("PUT", "memory", change)));
    this.move(1);
  }

  /** A touch screen has a keyboard only for fields. */
  private byteField(): HTMLElement {
    const use = (entered: string): void => {
      if (!/^[\da-f]{1,2}$/i.test(entered)) throw new Error(text.notAByte);
      this.write(entered.padStart(2, "0"));
      field.value = "";
    };
    const field = expressionField(text.newByte, use, { class: "expression new-byte" });
    return field;
  }

  private onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const distance = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -this.columns,
      ArrowDown: this.columns,
      PageUp: -PAGE,
      PageDown: PAGE,
      Escape: 0,
    }[key];
    if (distance !== undefined) this.move(distance);
    else if (!/^[\da-f]$/i.test(key) || ctrlKey || metaKey || altKey) return false;
    else if (this.digit) this.write(this.digit + key);
    else {
      this.digit = key.toUpperCase();
      this.render();
    }
    return true;
  }

  private async load(): Promise<void> {
    const { debug } = this.link;
    const { start, scope } = this;
    const [layout, { data }] = await Promise.all([
      debug.seat.api.get<Banks>("debug/banks"),
      debug.get<Answer<"GET seats/{seat}/debug/memory">>("memory", {
        ...scope,
        address: start,
        length: Math.min(PAGE, this.size - start),
      }),
    ]);
    if (JSON.stringify(layout.banks) !== JSON.stringify(this.layout.banks) || this.bankChoice.length === 0) {
      fill(
        this.bankChoice,
        h("option", { value: "" }, text.seen),
        layout.banks.map(({ name }) => h("option", { value: name }, name)),
      );
    }
    this.bankChoice.value = this.bank;
    this.layout = layout;
    const old = this.page;
    const page = {
      key: JSON.stringify([scope, start]),
      moment: debug.state.cycles,
      start,
      bytes: fromHex(data),
    };
    const isSame = page.moment === old.moment && page.bytes.join() === old.bytes.join();
    this.page = { ...page, before: page.key !== old.key ? page.bytes : isSame ? old.before : old.bytes };
    this.render();
  }

  private describeCursor(): string {
    const { cursor, link, page } = this;
    const value = page.bytes[cursor - page.start];
    const ranges = this.bank
      ? []
      : (this.layout.maps.find(({ cpu }) => cpu === link.debug.cpu?.name)?.ranges ?? []);
    const range = ranges.find(({ address, length }) => cursor >= address && cursor < address + length);
    const place =
      range && (range.bank ? `${range.bank} ${hex(range.offset + cursor - range.address)}` : text.noBank);
    const parts = [
      `${hex(cursor)} = ${value ?? "?"}`,
      !this.bank && link.labelAt(cursor),
      place,
      range?.bank && !range.writable && text.readOnly,
    ];
    return parts.filter(Boolean).join(" · ");
  }

  private render(): void {
    const { start, bytes, before } = this.page;
    const characterWidth = parseFloat(getComputedStyle(this.grid).fontSize) * 0.61;
    this.columns = this.grid.clientWidth >= (ADDRESS_WIDTH + 16 * BYTE_WIDTH) * characterWidth ? 16 : 8;
    const cell = (index: number, content: string): HTMLElement => {
      const marks = [
        start + index === this.cursor && "chosen",
        bytes[index] !== before[index] && "changed",
        bytes[index] === 0 && "zero",
      ];
      return h("span", { class: marks.filter(Boolean).join(" "), "data-address": start + index }, content);
    };
    const rows = Array.from({ length: Math.ceil(bytes.length / this.columns) }, (_, row) => {
      const first = row * this.columns;
      const values = bytes.slice(first, first + this.columns);
      return h(
        "div",
        {},
        h("span", { class: "address" }, hex(start + first)),
        h(
          "span",
          { class: "hex" },
          values.map((value, at) =>
            cell(
              first + at,
              this.digit && start + first + at === this.cursor ? `${this.digit}_` : hex(value, 2),
            ),
          ),
        ),
        h(
          "span",
          { class: "characters" },
          values.map((value, at) =>
            cell(first + at, value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : "·"),
          ),
        ),
      );
    });
    fill(this.grid, rows);
    this.note.textContent = this.describeCursor();
    for (const tool of this.cpuTools) tool.disabled = Boolean(this.bank);
  }
}

export function memoryView(link: SourceLink): HTMLElement {
  return new MemoryView(link).element;
}
