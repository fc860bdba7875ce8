// The teacher's page: the tools, what is going on, and the wall.
import "./room-page.css";
import { Connection } from "../stream/connection";
import { connectionLamp } from "../stream/connection-lamp";
import { banner } from "../ui/banner";
import { button } from "../ui/controls";
import { fill, h } from "../ui/dom";
import { acceptDrops } from "../ui/files";
import { icon, icons } from "../ui/icons";
import { strings } from "../ui/language";
import { endPage, page, roomLink, renamePage } from "../ui/page";
import { CHECKS_TITLE, showChecks } from "./checks";
import { CLASS_LIST_TITLE, showClassList } from "./class-list";
import { TEMPLATE_NAME } from "./close-up";
import { askForHandout, HANDOUT_TITLE, handOutDropped } from "./handout";
import { roomIcons } from "./icons";
import { invitation } from "./invitation";
import { askForMessage, collectWork, resetSeats } from "./lesson";
import { PAIRS_TITLE, showPairs } from "./pairs";
import { Room } from "./room";
import { SETUP_TITLE, showSetup } from "./room-setup";
import { Screens } from "./screens";
import type { RoomDescription } from "./types";
import { wall } from "./wall";

const text = strings({
  en: {
    count: (present: number, all: number) => `${present} of ${all} here`,
    hands: (count: number) => (count === 1 ? "1 hand" : `${count} hands`),
    invite: "Join code",
    freeze: "Freeze",
    release: "Release",
    message: "Message",
    everyone: "everyone",
    reset: "Reset all",
    collect: "Collect",
    assignments: "Assignments",
    frozen: "The seats are frozen: nobody can type.",
    shown: (name: string) => `Everyone sees the screen of: ${name}`,
    hide: "Stop showing",
    takeBack: "Take back",
  },
  de: {
    count: (present: number, all: number) => `${present} von ${all} anwesend`,
    hands: (count: number) => (count === 1 ? "1 Meldung" : `${count} Meldungen`),
    invite: "Beitrittscode",
    freeze: "Sperren",
    release: "Freigeben",
    message: "Nachricht",
    everyone: "alle",
    reset: "Neustart",
    collect: "Einsammeln",
    assignments: "Aufgaben",
    frozen: "Die Plätze sind gesperrt: Niemand kann tippen.",
    shown: (name: string) => `Alle sehen den Bildschirm von: ${name}`,
    hide: "Nicht mehr zeigen",
    takeBack: "Zurücknehmen",
  },
});

function toolStrip(room: Room, invited: HTMLElement): HTMLElement {
  const tool = (label: string, path: string, action: (room: Room) => unknown): HTMLElement =>
    button(label, () => action(room), { icon: path, kind: "quiet" });
  const showInvitation = (shown: boolean): void => {
    invited.hidden = !shown;
    if (shown) scrollTo(0, 0);
    invite.setAttribute("aria-pressed", String(shown));
  };
  const invite: HTMLElement = tool(text.invite, roomIcons.code, () => showInvitation(invited.hidden));
  showInvitation(room.mayTeach && room.description.seats.length === 0);
  const freeze = tool(text.freeze, icons.lock, () => room.change({ frozen: !room.description.frozen }));
  room.watch(
    ({ frozen }) => frozen,
    (frozen) => freeze.setAttribute("aria-pressed", String(frozen)),
  );
  const collect = tool(text.collect, icons.download, collectWork);
  const assignments = tool(
    text.assignments,
    roomIcons.task,
    () => (location.hash = `${roomLink(room.description.id)}/assignments`),
  );
  const ofTeacher = [
    [invite, tool(CLASS_LIST_TITLE, roomIcons.people, showClassList)],
    [
      freeze,
      tool(text.message, roomIcons.message, () =>
        askForMessage(text.everyone, (message) => room.change({ message })),
      ),
      tool(text.reset, icons.reset, resetSeats),
    ],
    [
      tool(HANDOUT_TITLE, icons.upload, askForHandout),
      collect,
      tool(CHECKS_TITLE, roomIcons.checks, showChecks),
      assignments,
    ],
    [tool(PAIRS_TITLE, icons.serial, showPairs), tool(SETUP_TITLE, icons.settings, showSetup)],
  ];
  return h(
    "div",
    { class: "tool-strip" },
    (room.mayTeach ? ofTeacher : [[collect, assignments]]).map((tools) => h("div", {}, tools)),
  );
}

/** All that the class is under, each with the way out of it. */
function states(room: Room): HTMLElement {
  const element = h("div");
  room.watch(
    ({ frozen, message, shown, seats }) => ({
      frozen,
      message: message?.text,
      shown: shown && (seats.find(({ id }) => id === shown)?.name ?? TEMPLATE_NAME),
    }),
    ({ frozen, message, shown }) =>
      fill(
        element,
        frozen &&
          banner(
            icons.lock,
            text.frozen,
            room.mayTeach && button(text.release, () => room.change({ frozen: false })),
          ),
        shown &&
          banner(
            roomIcons.show,
            text.shown(shown),
            room.mayTeach && button(text.hide, () => room.change({ shown: null })),
          ),
        message &&
          banner(
            roomIcons.message,
            message,
            room.mayTeach && button(text.takeBack, () => room.change({ message: "" })),
          ),
      ),
  );
  return element;
}

export async function render(signal: AbortSignal, id: string): Promise<HTMLElement> {
  const room = await Room.open(id, signal);
  const stream = new Connection(room.api, signal);
  stream.on<{ wall: string }>("hello", (message) => (room.wall = message.wall));
  stream.on<{ room: RoomDescription }>("room", (message) => room.describe(message.room));
  const title = h("h1", { class: "grow" });
  const count = h("span", { class: "hint", role: "status" });
  room.watch(
    ({ present, seats }) => (seats.length > 0 ? text.count(present, seats.length) : ""),
    (words) => (count.textContent = words),
  );
  // A raised hand may be scrolled out of sight.
  const hands = h("span", { class: "flag urgent", role: "status" });
  room.watch(
    ({ seats }) => seats.filter(({ hand }) => hand).length,
    (raised) => {
      hands.hidden = raised === 0;
      fill(hands, icon(roomIcons.hand), text.hands(raised));
    },
  );
  const invited = invitation(room);
  const element = page(
    { title: room.title, class: "room-page", bar: [title, hands, count, connectionLamp(stream)] },
    invited,
    wall(room, new Screens(stream, room.machines, signal)),
  );
  room.watch(
    () => room.title,
    (name) => renamePage(element, name),
  );
  element
    .querySelector(".bar")
    ?.after(h("div", { class: "desk-top" }, toolStrip(room, invited), states(room)));
  stream.ended.listen((reason) => endPage(element, reason), signal);
  if (room.mayTeach) acceptDrops(element, (files) => handOutDropped(room, files));
  return element;
}
