// Where a QR code leads.
import { getWith } from "../api/keyring";
import type { SeatSummary } from "../api/types";
import { h } from "../ui/dom";
import { strings } from "../ui/language";
import { page, seatLink } from "../ui/page";
import { joinForm, ownKeys } from "./join-form";

const text = strings({
  en: { title: "Join a class", continueAs: (name: string) => `Continue as ${name}` },
  de: { title: "Einer Klasse beitreten", continueAs: (name: string) => `Weiter als ${name}` },
});

async function ownSeats(): Promise<SeatSummary[]> {
  const lists = await Promise.all(ownKeys().map((grant) => getWith<SeatSummary[]>(grant, "seats")));
  return [...new Map(lists.flatMap((list) => list ?? []).map((seat) => [seat.id, seat])).values()];
}

export async function render(_signal: AbortSignal, code: string): Promise<HTMLElement> {
  const ways = (await ownSeats()).map(({ id, name }) =>
    h("a", { class: "button continue", href: seatLink(id) }, text.continueAs(name)),
  );
  return page(
    { title: text.title, class: "narrow" },
    h("div", { class: "card stack loose" }, h("h1", {}, text.title), ways, joinForm(code)),
  );
}
