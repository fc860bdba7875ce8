// The exhibits, with their visitors and what the operator can do to them.
import { type Api, route } from "../api/request";
import type { SeatSummary } from "../api/types";
import { type Exhibit, exhibitLink, wordsOf } from "../exhibits/exhibit";
import { showLinks } from "../exhibits/links-dialog";
import { askToPublish } from "../exhibits/publish-dialog";
import { roomIcons } from "../rooms/icons";
import { button, hint, row } from "../ui/controls";
import { confirmLoss } from "../ui/dialog";
import { type Child, fill, h } from "../ui/dom";
import { icons } from "../ui/icons";
import { strings } from "../ui/language";
import { link, table } from "./tables";

const text = strings({
  en: {
    columns: ["Exhibit", "Machine", "Visitors", "Allows", "Actions"],
    bench: "bench",
    uploads: "uploads",
    links: "Links",
    change: "Change",
    remove: "Remove",
    declared: "in the configuration",
    removeQuestion: (title: string) => `Remove “${title}”?`,
    removeLoss:
      "Its links stop working, and its visitors lose their machines. The seat that it was made of stays.",
    publish: "Publish a seat",
    noSeat: "First switch a machine on, on the start page, and start its program.",
  },
  de: {
    columns: ["Exponat", "Rechner", "Besucher", "Erlaubt", "Aktionen"],
    bench: "Labor",
    uploads: "eigene Dateien",
    links: "Links",
    change: "Ändern",
    remove: "Entfernen",
    declared: "in der Konfiguration",
    removeQuestion: (title: string) => `„${title}“ entfernen?`,
    removeLoss:
      "Seine Links führen dann ins Leere, und seine Besucher verlieren ihre Rechner. Der Platz, aus dem es entstand, bleibt.",
    publish: "Platz veröffentlichen",
    noSeat: "Bitte erst auf der Startseite einen Rechner einschalten und sein Programm starten.",
  },
});

export class ExhibitList {
  private readonly list = h("div", { class: "card inventory" });
  readonly element = h(
    "div",
    { class: "stack" },
    this.list,
    row(button(text.publish, () => this.edit(), { icon: icons.plus })),
  );
  private shown = "";

  constructor(private readonly api: Api) {}

  async update(): Promise<void> {
    const exhibits = await this.api.get<Exhibit[]>("exhibits");
    if (JSON.stringify(exhibits) === this.shown) return;
    this.shown = JSON.stringify(exhibits);
    const rows = exhibits.map((exhibit) => ({
      id: exhibit.name,
      words: [],
      cells: () => this.cells(exhibit),
    }));
    fill(this.list, table(text.columns, rows, "", rows.length));
  }

  private cells(exhibit: Exhibit): Child[] {
    const title = wordsOf(exhibit, "title");
    const tool = (label: string, icon: string, action: () => unknown): HTMLElement =>
      button(`${label}: ${title}`, action, { icon, kind: "tool" });
    return [
      link(exhibitLink(exhibit.name), title),
      exhibit.machine.title,
      h("span", { class: `lamp ${exhibit.visitors ? "lit" : ""}` }, String(exhibit.visitors)),
      [exhibit.bench && text.bench, exhibit.uploads && text.uploads].filter(Boolean).join(", "),
      row(
        tool(text.links, roomIcons.share, () => showLinks(exhibit)),
        exhibit.declared
          ? hint(text.declared)
          : [
              tool(text.change, icons.pencil, () => this.edit(exhibit)),
              tool(text.remove, icons.remove, () => this.remove(exhibit)),
            ],
      ),
    ];
  }

  /** Students' seats are not offered: their work is not the operator's to publish by a slip. */
  private async edit(exhibit?: Exhibit): Promise<void> {
    const seats = (await this.api.get<SeatSummary[]>("seats")).filter(({ room }) => !room).reverse();
    if (!exhibit && seats.length === 0) throw new Error(text.noSeat);
    await askToPublish(this.api, seats, exhibit);
    await this.update();
  }

  private async remove(exhibit: Exhibit): Promise<void> {
    if (!(await confirmLoss(text.removeQuestion(wordsOf(exhibit, "title")), text.removeLoss, text.remove)))
      return;
    await this.api.send("DELETE", route`exhibits/${exhibit.name}`);
    await this.update();
  }
}
