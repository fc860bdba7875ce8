// Null-modem cables between the seats of a room.
import { button, hint, row, section, select } from "../ui/controls";
import { dialog } from "../ui/dialog";
import { type Child, fill, h } from "../ui/dom";
import { strings } from "../ui/language";
import type { Room } from "./room";
import type { Student } from "./types";

const text = strings({
  en: {
    title: "Cables",
    help: "A null-modem cable joins the V.24 lines of two seats, to send files with KERMIT or to chat.",
    connected: "Connected",
    none: "No seats are connected.",
    elsewhere: "a seat outside the class",
    unplug: "Unplug",
    add: "New cable",
    one: "One end",
    other: "Other end",
    connect: "Connect",
    pairAll: "Pair all who are here",
    unplugAll: "Unplug all",
  },
  de: {
    title: "Kabel",
    help: "Ein Nullmodemkabel verbindet die V.24-Leitungen zweier Plätze, etwa um mit KERMIT Dateien zu senden oder zu chatten.",
    connected: "Verbunden",
    none: "Keine Plätze sind verbunden.",
    elsewhere: "ein Platz außerhalb der Klasse",
    unplug: "Trennen",
    add: "Neues Kabel",
    one: "Ein Ende",
    other: "Anderes Ende",
    connect: "Verbinden",
    pairAll: "Alle Anwesenden paarweise verbinden",
    unplugAll: "Alle trennen",
  },
});

export const PAIRS_TITLE = text.title;

/** Every machine's first line has this name. */
const PLUG = "lines/v24/plug";

function cables(room: Room): Child {
  const { students } = room;
  const ends = students.filter(
    ({ cable }, index) => cable && !students.slice(0, index).some(({ id }) => id === cable),
  );
  const unplug = ({ id }: Student): Promise<void> => room.seatApi(id).send("DELETE", PLUG);
  const line = (end: Student): HTMLElement => {
    const other = students.find(({ id }) => id === end.cable)?.name ?? text.elsewhere;
    return row(
      h("span", { class: "grow" }, `${end.name} ↔ ${other}`),
      button(text.unplug, () => unplug(end), { kind: "quiet" }),
    );
  };
  return section(
    text.connected,
    ends.length > 0 ? h("div", { class: "names" }, ends.map(line)) : hint(text.none),
    ends.length > 1 && row(button(text.unplugAll, () => Promise.all(ends.map(unplug)))),
  );
}

function newCable(room: Room): Child {
  const free = room.students.filter(({ cable }) => !cable);
  const connect = (one: string, seat: string): Promise<void> =>
    room.seatApi(one).send("PUT", PLUG, { kind: "cable", seat });
  const pairAll = async (): Promise<void> => {
    const here = room.students.filter(({ cable, present }) => present && !cable);
    for (let [one, other] = here.splice(0, 2); one && other; [one, other] = here.splice(0, 2))
      await connect(one.id, other.id);
  };
  const end = (index: number, label: string): HTMLSelectElement =>
    select(
      free.map(({ id, name }) => [id, name]),
      free[index]?.id ?? "",
      () => undefined,
      { class: "grow", "aria-label": label },
    );
  const [one, other] = [end(0, text.one), end(1, text.other)];
  return (
    free.length > 1 &&
    section(
      text.add,
      row(
        one,
        "↔",
        other,
        button(text.connect, () => connect(one.value, other.value)),
      ),
      row(button(text.pairAll, pairAll)),
    )
  );
}

export async function showPairs(room: Room): Promise<void> {
  const life = new AbortController();
  const content = h("div", { class: "stack loose" });
  room.watch(
    ({ seats }) => seats.map(({ id, name, cable }) => [id, name, cable]),
    () => fill(content, hint(text.help), newCable(room), cables(room)),
    life.signal,
  );
  await dialog(text.title, content);
  life.abort();
}
