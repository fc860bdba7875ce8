// The monitor with its screen or terminal, and the keyboard in front of it.
import type { ControlKeys } from "../input/control-keys";
import { DeviceKeyboard } from "../input/device-keyboard";
import { HostKeyboard } from "../input/host-keyboard";
import { followGamepads, hasJoystick } from "../input/joystick";
import { followPointer } from "../input/pointer";
import { screenKeyboard } from "../input/screen-keyboard";
import { describeWayToText, screenReading } from "../screen/screen-reading";
import { type KeyFinder, keysOfScreen, keysOfTerminal, specialKeys } from "../input/special-keys";
import { ScreenView } from "../screen/screen-view";
import { FromServer, ToServer } from "../stream/messages";
import { button, lamp } from "../ui/controls";
import { type Child, h, keepFocus } from "../ui/dom";
import { language, strings } from "../ui/language";
import { loadPart } from "../ui/parts";
import type { Seat } from "./seat";
import { toolbar } from "./toolbar";
// After the styles of the keys, which these adapt.
import "./stage.css";
import "./stage-shapes.css";

const text = strings({
  en: {
    screen: (title: string) => `Screen and keyboard of ${title}. Shift+Escape leaves it.`,
    picture: (title: string) => `Screen of ${title}`,
    focus: "Click the screen to type",
    leave: "Shift+Esc leaves the machine",
    waiting: (count: string) => `Typing: ${count} characters to go`,
    cancel: "Cancel",
    paused: "Paused on the bench",
    past: "Rewound on the bench",
  },
  de: {
    screen: (title: string) => `Bildschirm und Tastatur von ${title}. Umschalt+Escape führt hinaus.`,
    picture: (title: string) => `Bildschirm von ${title}`,
    focus: "Zum Tippen den Bildschirm anklicken",
    leave: "Umschalt+Esc verlässt den Rechner",
    waiting: (count: string) => `Tippt: noch ${count} Zeichen`,
    cancel: "Abbrechen",
    paused: "Im Labor angehalten",
    past: "Im Labor zurückgespult",
  },
});

/** Fewer characters than this are the user typing ahead, not a paste. */
const PASTE_LENGTH = 24;
const TERMINAL_ASPECT: [number, number] = [3, 2];

interface Input {
  /** What the keyboard button shows. */
  keyboard: HTMLElement;
  control: ControlKeys;
  findKey: KeyFinder;
}

interface Display {
  content: HTMLElement[];
  /** Someone who only watches has none. */
  input?: Input;
}

/** Shows the seat's frames in the view, but none while the tab is hidden. */
function showFrames({ stream, signal }: Seat, view: ScreenView): void {
  stream.onBinary(FromServer.Frame, (frame) => {
    try {
      view.showFrame(frame);
      stream.sendBinary(ToServer.FrameAcknowledgement);
    } catch (error) {
      console.error(error);
      stream.reconnect();
    }
  });
  const follow = (): void => stream.send("frames", { on: !document.hidden });
  document.addEventListener("visibilitychange", follow, { signal });
  stream.whenOnline(() => document.hidden && follow());
}

function screenDisplay(seat: Seat, aspect: [number, number], leave: () => void): Display {
  const view = new ScreenView(aspect, seat.signal);
  view.canvas.setAttribute("role", "img");
  view.canvas.setAttribute("aria-label", text.picture(seat.machine.title));
  showFrames(seat, view);
  if (!seat.canControl) return { content: [view.element] };

  const host = new HostKeyboard(seat, text.screen(seat.machine.title));
  host.left.listen(leave);
  describeWayToText(host.field);
  if (seat.machine.pointer) followPointer(seat, host.field, view);
  if (hasJoystick(seat.description.keys)) followGamepads(host.keys, seat.signal);
  return {
    content: [view.element, host.field],
    input: {
      keyboard: screenKeyboard(seat, host),
      control: host.controlKeys,
      findKey: keysOfScreen(seat, host),
    },
  };
}

async function terminalDisplay(seat: Seat, leave: () => void): Promise<Display> {
  seat.stream.whenOnline(() => seat.stream.send("frames", { on: false }));
  const { terminalView } = await loadPart(import("../terminal/terminal"));
  const { element, keys } = terminalView(seat, 0, { leave, isConsole: true });
  if (!seat.canControl) return { content: [element] };
  const keyboard = h("div", { class: "screen-keyboard of-terminal" }, keys.element);
  return { content: [element], input: { keyboard, control: keys, findKey: keysOfTerminal(seat, keys) } };
}

/** A touch screen shows either the machine's keyboard, or the special keys beside its own. */
function keyboards(
  seat: Seat,
  stage: HTMLElement,
  tube: HTMLElement,
  input: Input,
): { parts: Child; show(shown: boolean): void } {
  const { keyboard, control, findKey } = input;
  const device = new DeviceKeyboard(tube);
  tube.addEventListener("click", ({ target }) => {
    const isOnPicture = (target as Element).closest(".host-keyboard, .terminal-view");
    if (isOnPicture && !keyboard.offsetParent && !device.isUp) device.setUp(true);
  });
  return {
    parts: [specialKeys(seat, findKey, control, device), keyboard],
    show(shown) {
      keyboard.hidden = !shown;
      stage.classList.toggle("with-keyboard", shown && !seat.usesTerminal);
      if (shown && device.isUp) device.setUp(false);
    },
  };
}

function lamps(seat: Seat): HTMLElement {
  const own = seat.machine.lamps.map(({ label }) => lamp(label[language]));
  const drives = [...seat.machine.drives, ...seat.machine.optional_drives].map(({ name }) =>
    lamp(`${name}:`),
  );
  seat.watch(
    (description) => description.drives.length,
    (fitted) => drives.forEach((light, index) => (light.element.hidden = index >= fitted)),
  );
  seat.litChanged.listen(() => {
    own.forEach((light, index) => light.set(Boolean((seat.lit.lamps >> index) & 1)));
    drives.forEach((light, index) => light.set(Boolean((seat.lit.drives >> index) & 1)));
  });
  return h(
    "div",
    { class: "lamps" },
    [...drives, ...own].map((light) => light.element),
  );
}

function pasteProgress(seat: Seat): HTMLElement {
  const label = h("span");
  const cancel = button(text.cancel, () => seat.stream.send("cancel-text"), {
    attributes: { onmousedown: keepFocus },
  });
  const element = h("div", { class: "paste-progress row", hidden: true }, label, cancel);
  const show = (count: number): void => {
    element.hidden = count < (element.hidden ? PASTE_LENGTH : 1);
    label.textContent = text.waiting(count.toLocaleString(language));
  };
  seat.stream.onBinary(FromServer.TextWaiting, (_, view) => show(view.getUint32(0, true)));
  seat.stream.whenOnline(() => show(seat.description.text_waiting));
  return element;
}

/** Says why the machine stands still, also to those who do not have the bench open. */
function pauseNote({ stream }: Seat): HTMLElement {
  const element = h("p", { class: "pause-note", hidden: true });
  stream.on("hello", () => (element.hidden = true));
  stream.on<{ state: string; in_past: boolean }>("debug", ({ state, in_past }) => {
    element.hidden = state !== "paused" && !in_past;
    element.textContent = in_past ? text.past : text.paused;
  });
  return element;
}

/** `ownTools` takes the place of all buttons but those for sound and keyboard. */
export async function createStage(
  seat: Seat,
  ownTools?: (stage: HTMLElement) => Child,
): Promise<HTMLElement> {
  const aspect = (!seat.usesTerminal && seat.machine.screen?.aspect) || TERMINAL_ASPECT;
  const stage = h("div", { class: "stage" });
  const reading = screenReading(seat);
  const leave = (): unknown => reading.focus() || tools.querySelector("button")?.focus();
  const lights = lamps(seat);
  const paused = pauseNote(seat);
  const display = seat.usesTerminal ? await terminalDisplay(seat, leave) : screenDisplay(seat, aspect, leave);
  const tube = h(
    "div",
    { class: "tube" },
    display.content,
    seat.canControl && pasteProgress(seat),
    reading.element,
  );
  const keys = display.input && keyboards(seat, stage, tube, display.input);
  const tools = toolbar(seat, stage, keys?.show, ownTools?.(stage));
  const monitor = h(
    "div",
    { class: "monitor on-dark" },
    seat.canControl &&
      h(
        "p",
        { class: "focus-note", "aria-hidden": "true" },
        h("span", { class: "way-in" }, text.focus),
        h("span", { class: "way-out" }, text.leave),
      ),
    paused,
    tube,
    h("div", { class: "chin" }, h("span", { class: "plate" }, seat.machine.title), lights, tools),
  );
  stage.style.setProperty("--aspect", String(aspect[0] / aspect[1]));
  stage.append(h("div", { class: "desk" }, h("div", { class: "monitor-room" }, monitor), keys?.parts));
  return stage;
}
