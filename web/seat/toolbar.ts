// The buttons on the monitor's case.
import { copyText } from "../ui/clipboard";
import { button, hint } from "../ui/controls";
import { dialog } from "../ui/dialog";
import { type Child, fill, h, keepFocus } from "../ui/dom";
import { icon, icons } from "../ui/icons";
import { strings } from "../ui/language";
import { stored } from "../ui/storage";
import { fullScreenSwitch } from "./full-screen";
import type { Seat } from "./seat";
import { Speaker } from "./speaker";

const text = strings({
  en: {
    copy: "Copy the screen's text",
    paste: "Paste text",
    pasteHelp: "The machine types this as fast as it can read. Ctrl+V on the screen does the same.",
    type: "Type it",
    keyboard: "Keyboard",
    sound: "Sound",
    waiting: "Muted until a key or click",
    reset: "Reset",
  },
  de: {
    copy: "Text des Bildschirms kopieren",
    paste: "Text einfügen",
    pasteHelp:
      "Der Rechner tippt dies so schnell, wie er lesen kann. Strg+V auf dem Bildschirm tut dasselbe.",
    type: "Eintippen",
    keyboard: "Tastatur",
    sound: "Ton",
    waiting: "Stumm bis Taste oder Klick",
    reset: "Reset",
  },
});

function tool(label: string, path: string, action: () => unknown): HTMLButtonElement {
  return button(label, action, { icon: path, kind: "tool" });
}

/** A field to paste into works everywhere; reading the clipboard needs a secure context and a permission. */
async function askForText(seat: Seat): Promise<void> {
  const field = h("textarea", {
    rows: 12,
    "aria-label": text.paste,
    spellcheck: "false",
    autocapitalize: "off",
  });
  await dialog(text.paste, [hint(text.pasteHelp), field], {
    label: text.type,
    run: () => seat.paste(field.value),
  });
}

function soundSwitch(seat: Seat): HTMLElement[] {
  const speaker = new Speaker(seat);
  const note = h("span", { class: "hint sound-note" }, text.waiting);
  const element = tool(text.sound, icons.sound, () => speaker.toggle());
  const update = (): void => {
    fill(element, icon(speaker.state === "on" ? icons.sound : icons.muted));
    element.setAttribute("role", "switch");
    element.setAttribute("aria-checked", String(speaker.state === "on"));
    note.hidden = speaker.state !== "waiting";
  };
  speaker.changed.listen(update);
  update();
  return [note, element];
}

function keyboardSwitch(showKeyboard: (shown: boolean) => void): HTMLElement {
  const shown = stored("machine-keys", false);
  const show = (on: boolean): void => {
    shown.set(on);
    showKeyboard(on);
    element.setAttribute("aria-pressed", String(on));
  };
  const element: HTMLElement = tool(text.keyboard, icons.keyboard, () =>
    show(element.getAttribute("aria-pressed") !== "true"),
  );
  element.classList.add("keyboard-switch");
  show(shown.get());
  return element;
}

export function toolbar(
  seat: Seat,
  stage: HTMLElement,
  showKeyboard?: (shown: boolean) => void,
  ownTools?: Child,
): HTMLElement {
  const keyboard = showKeyboard && keyboardSwitch(showKeyboard);
  return h(
    "div",
    { class: "tools", onmousedown: keepFocus },
    seat.machine.sound && soundSwitch(seat),
    ownTools
      ? [keyboard, ownTools]
      : [
          tool(text.copy, icons.copy, async () => copyText(await (await seat.api.blob("screen.txt")).text())),
          seat.canControl && tool(text.paste, icons.paste, () => askForText(seat)),
          keyboard,
          fullScreenSwitch(stage),
          seat.canControl &&
            button(text.reset, () => seat.api.send("POST", "reset"), {
              attributes: { class: "button reset" },
            }),
        ],
  );
}
