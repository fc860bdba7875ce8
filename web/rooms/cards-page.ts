// A card for each student, to print and cut out.
import "./cards-page.css";
import { button, hint } from "../ui/controls";
import { h } from "../ui/dom";
import { icons } from "../ui/icons";
import { strings } from "../ui/language";
import { page, roomLink } from "../ui/page";
import { addressWarning, codeText, joinQrCode, serverAddress } from "./invitation";
import { Room } from "./room";
import type { Student } from "./types";

const text = strings({
  en: {
    title: (room: string) => `Cards for ${room}`,
    print: "Print",
    back: "Back to the room",
    code: "Your personal code",
    secret: "It opens your seat. Keep it to yourself.",
    empty: "The class list is empty, so there are no cards yet.",
  },
  de: {
    title: (room: string) => `Karten für ${room}`,
    print: "Drucken",
    back: "Zurück zum Raum",
    code: "Dein persönlicher Code",
    secret: "Er öffnet deinen Platz. Behalte ihn für dich.",
    empty: "Die Klassenliste ist leer, daher gibt es noch keine Karten.",
  },
});

function card(room: Room, student: Student): HTMLElement {
  return h(
    "li",
    { class: "code-card" },
    h("div", {}, h("h2", {}, student.name), hint(`${room.title} · ${serverAddress()}`)),
    joinQrCode(student.code),
    h("div", {}, hint(text.code), codeText(student.code)),
    h("footer", {}, hint(text.secret)),
  );
}

export async function render(signal: AbortSignal, id: string): Promise<HTMLElement> {
  const room = await Room.open(id, signal);
  const title = text.title(room.title);
  const bar = [
    h("h1", { class: "grow" }, title),
    h("a", { class: "button", href: roomLink(id) }, text.back),
    button(text.print, () => print(), { icon: icons.printer, kind: "primary" }),
  ];
  const cards = room.students.map((student) => card(room, student));
  return page(
    { title, class: "cards-page", bar },
    addressWarning(),
    cards.length > 0 ? h("ul", { class: "code-cards" }, cards) : h("p", {}, text.empty),
  );
}
