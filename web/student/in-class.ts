// What the seat page gains in a room: the hand, and all that the teacher does to the seat.
import "./in-class.css";
import { isStaff } from "../api/keyring";
import { Api } from "../api/request";
import type { Machine } from "../api/types";
import { roomIcons } from "../rooms/icons";
import { Screens } from "../rooms/screens";
import type { Class, Message } from "../rooms/types";
import { fullScreenExit } from "../seat/full-screen";
import type { Seat } from "../seat/seat";
import { Connection } from "../stream/connection";
import { banner } from "../ui/banner";
import { button } from "../ui/controls";
import { fill, h, keepFocus, setInert } from "../ui/dom";
import { icon, icons } from "../ui/icons";
import { strings } from "../ui/language";
import { attempt } from "../ui/notices";
import { roomLink } from "../ui/page";
import { stored } from "../ui/storage";
import { whenAborted } from "../ui/topic";

const text = strings({
  en: {
    raise: "Raise hand",
    raised: "Hand is up",
    frozen: "Eyes to the front, please",
    frozenHelp: "Your teacher has paused typing. Your work is safe.",
    taken: "Your teacher is typing on your seat.",
    own: "The whole class sees your screen.",
    shown: (name: string) =>
      name ? `Your teacher shows the screen of ${name}` : "Your teacher shows this screen",
    read: "OK",
    back: "To the room",
  },
  de: {
    raise: "Melden",
    raised: "Du meldest dich",
    frozen: "Bitte nach vorn schauen",
    frozenHelp: "Deine Lehrkraft hat das Tippen gesperrt. Deine Arbeit bleibt erhalten.",
    taken: "Deine Lehrkraft tippt gerade an deinem Platz.",
    own: "Die ganze Klasse sieht deinen Bildschirm.",
    shown: (name: string) =>
      name ? `Deine Lehrkraft zeigt den Bildschirm von ${name}` : "Deine Lehrkraft zeigt diesen Bildschirm",
    read: "OK",
    back: "Zum Raum",
  },
});

const REMEMBERED_MESSAGES = 20;

function handButton(seat: Seat): HTMLElement {
  const element = button(
    text.raise,
    () => seat.api.send(seat.description.class?.hand ? "DELETE" : "PUT", "hand"),
    {
      attributes: { onmousedown: keepFocus },
    },
  );
  seat.watch(
    (description) => Boolean(description.class?.hand),
    (isUp) => {
      element.classList.toggle("primary", isUp);
      fill(element, icon(roomIcons.hand), isUp ? text.raised : text.raise);
    },
  );
  return element;
}

function messageBanner(seat: Seat, message: Message): HTMLElement | false {
  const read = stored<number[]>(`read-messages:${seat.description.id}`, []);
  const dismiss = (): void => {
    read.set([...read.get(), message.sent].slice(-REMEMBERED_MESSAGES));
    element.remove();
  };
  const element = banner(
    roomIcons.message,
    message.text,
    button(text.read, dismiss, { attributes: { onmousedown: keepFocus } }),
  );
  element.classList.add("message");
  return !read.get().includes(message.sent) && element;
}

async function showOthersScreen(seat: Seat, curtain: HTMLElement, signal: AbortSignal): Promise<void> {
  const machines = await new Api(seat.api.key).get<Machine[]>("machines");
  const stream = new Connection(seat.api.below("shown"), signal);
  const screens = new Screens(stream, machines, signal);
  stream.on<{ seat: string | null; name: string; machine: string }>("shown", (shown) => {
    if (!shown.seat) return;
    screens.keepOnly([shown.seat]);
    fill(
      curtain,
      h("h2", {}, text.shown(shown.name)),
      h("div", { class: "shown-room" }, screens.elementOf(shown.seat, shown.machine)),
    );
  });
}

/** What lies over the student's own screen. While the teacher types there, nothing does. */
function coverOf(inClass: Class | null): "shown" | "frozen" | undefined {
  if (!inClass || inClass.keyboard_taken || inClass.shown === "own") return undefined;
  return inClass.shown ? "shown" : inClass.frozen ? "frozen" : undefined;
}

function curtain(seat: Seat): HTMLElement {
  const element = h("div", { class: "curtain on-dark", role: "status" });
  let life = new AbortController();
  whenAborted(seat.signal, () => life.abort());
  seat.watch(
    (description) => coverOf(description.class),
    (cover) => {
      life.abort();
      const { signal } = (life = new AbortController());
      element.hidden = !cover;
      fill(
        element,
        cover === "frozen" && [icon(icons.lock), h("h2", {}, text.frozen), h("p", {}, text.frozenHelp)],
      );
      if (cover === "shown") void attempt(() => showOthersScreen(seat, element, signal));
    },
  );
  return element;
}

/** The server refuses a locked seat's input anyway. This keeps the page from sending any. */
function lockWhileHeld(seat: Seat, parts: HTMLElement[]): void {
  seat.watch(
    ({ class: inClass }) =>
      Boolean(inClass && (inClass.frozen || inClass.keyboard_taken || coverOf(inClass))),
    (isLocked) => {
      const wasLocked = parts.some((part) => part.inert);
      for (const part of parts) setInert(part, isLocked);
      if (wasLocked && !isLocked) parts[0]?.querySelector<HTMLElement>(".tube textarea")?.focus();
    },
  );
}

export function joinClass(seat: Seat, page: HTMLElement): void {
  const lamp = page.querySelector(".connection");
  const main = page.querySelector("main");
  if (isStaff(seat)) {
    lamp?.before(
      h(
        "a",
        { class: "button", href: roomLink(seat.description.room ?? "") },
        icon(roomIcons.back),
        text.back,
      ),
    );
  }
  if (seat.role !== "owner" || !seat.description.class || !main) return;
  lamp?.before(h("span", { class: "hint class-name" }, seat.description.class.name), handButton(seat));
  const banners = h("div", { class: "teacher-banners" });
  seat.watch(
    ({ class: inClass }) => ({
      isTaken: inClass?.keyboard_taken || inClass?.teacher_typing,
      isShown: inClass?.shown === "own",
      // Without the curtain, nothing else says why the keys do nothing.
      isFrozenInSight: inClass?.frozen && !inClass.keyboard_taken && !coverOf(inClass),
      message: inClass?.message,
    }),
    ({ isTaken, isShown, isFrozenInSight, message }) =>
      fill(
        banners,
        message && messageBanner(seat, message),
        isTaken && banner(icons.keyboard, text.taken),
        isShown && banner(roomIcons.show, text.own),
        isFrozenInSight && banner(icons.lock, text.frozenHelp),
      ),
  );
  main.before(banners);
  lockWhileHeld(seat, [...main.querySelectorAll<HTMLElement>(".stage, .side")]);
  main.append(curtain(seat), fullScreenExit());
}
