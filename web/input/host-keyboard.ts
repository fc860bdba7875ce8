// The user's own keyboard, real or soft, through an invisible text field over the screen.
import { plainText } from "../seat/pasted-text";
import type { Seat } from "../seat/seat";
import { h } from "../ui/dom";
import { attempt } from "../ui/notices";
import { stored } from "../ui/storage";
import { Topic } from "../ui/topic";
import { ComposedWord, type Correction } from "./composed-word";
import {
  belongsToBrowser,
  controlCodeOfEvent,
  keepAltFromMenu,
  leavesMachine,
  usesAltGraph,
} from "./control-codes";
import { ControlKeys } from "./control-keys";
import { HeldKeys } from "./held-keys";
import { hasJoystick, joystickKeyOfCode } from "./joystick";

/**
 * character: the guest gets what is on the keycap, and the browser repeats.
 * position: keys go down and up where they lie, and the guest repeats.
 * joystick: as character, but the cursor keys and the space bar are the first joystick.
 */
export type KeyboardMode = "character" | "position" | "joystick";

/** For machines that have no key of their own for these. */
const CODES: Record<string, number> = { Enter: 0x0d, Backspace: 0x08, Tab: 0x09, Escape: 0x1b, Delete: 0x7f };
/** Stays in the field, because soft keyboards report Backspace only if there is something to delete. */
const FILLER = "\u200b";

export class HostKeyboard {
  readonly field: HTMLTextAreaElement;
  readonly keys: HeldKeys;
  /** The user wants the focus out of the machine. */
  readonly left = new Topic();
  readonly controlKeys = new ControlKeys((code) => this.seat.typeCode(code));
  private readonly storedMode;
  private readonly word = new ComposedWord();

  constructor(
    private readonly seat: Seat,
    label: string,
  ) {
    this.keys = new HeldKeys(seat);
    this.storedMode = stored<KeyboardMode>(`keyboard:${seat.description.id}`, "character");
    this.field = h("textarea", {
      class: "host-keyboard",
      "aria-label": label,
      "data-focus": true,
      autocomplete: "off",
      autocorrect: "off",
      autocapitalize: "off",
      spellcheck: "false",
      onkeydown: (event) => this.keyDown(event) && event.preventDefault(),
      onkeyup: (event) => {
        keepAltFromMenu(event);
        this.keys.release(event.code);
      },
      onblur: () => this.keys.releaseAll(),
      onfocus: () => this.clearField(),
      oninput: (event) =>
        (event as InputEvent).isComposing ? this.correct(this.word.update(this.entered)) : this.takeField(),
      oncompositionend: () => this.takeField(),
      onpaste: (event) => {
        event.preventDefault();
        // By position, the Ctrl of Ctrl+V is still down.
        this.keys.releaseAll();
        void attempt(() => seat.paste(event.clipboardData?.getData("text/plain") ?? ""));
      },
    });
    this.clearField();
  }

  get modes(): KeyboardMode[] {
    const { keys } = this.seat.description;
    const modes: KeyboardMode[] = ["character"];
    if (keys.some((key) => key.host_code)) modes.push("position");
    if (hasJoystick(keys)) modes.push("joystick");
    return modes;
  }

  get mode(): KeyboardMode {
    const mode = this.storedMode.get();
    return this.modes.includes(mode) ? mode : "character";
  }

  set mode(mode: KeyboardMode) {
    this.keys.releaseAll();
    this.storedMode.set(mode);
  }

  /** Presses the key that has this KeyboardEvent.key. False if the machine has nothing like it. */
  private pressNamed(name: string, shifted = false): boolean {
    const key = this.keys.find((candidate) => candidate.host_key === name && candidate.role !== "modifier");
    const code = CODES[name];
    if (key >= 0) this.keys.tap(shifted ? this.keys.find((k) => k.host_code === "ShiftLeft") : -1, key);
    else if (code !== undefined) this.seat.typeCode(code);
    return key >= 0 || code !== undefined;
  }

  /** True if it has dealt with the key. Plain characters are left to the field, which knows about dead keys. */
  private keyDown(event: KeyboardEvent): boolean {
    const { mode } = this;
    if (leavesMachine(event)) {
      this.left.emit();
      return true;
    }
    if (event.isComposing || belongsToBrowser(event)) return false;
    // Windows announces AltGr with a press of the left Ctrl key.
    if (usesAltGraph(event)) this.keys.release("ControlLeft");

    const held =
      mode === "position"
        ? this.keys.find((key) => key.host_code === event.code)
        : this.keys.find((key) => mode === "joystick" && key.name === joystickKeyOfCode(event.code));
    if (held >= 0 && !event.altKey && !usesAltGraph(event)) {
      if (!event.repeat) this.keys.press(event.code, held);
      return true;
    }

    const code = controlCodeOfEvent(event);
    if (code !== undefined) {
      this.seat.typeCode(code);
      return true;
    }
    if ([...event.key].length > 1) return !event.altKey && this.pressNamed(event.key, event.shiftKey);
    if (!usesAltGraph(event) && !event.altKey) return false;
    this.type(event.key);
    return true;
  }

  private get entered(): string {
    return this.field.value.replace(FILLER, "");
  }

  private takeField(): void {
    const { erase, add } = this.word.finish(this.entered);
    const hasLostFiller = this.field.value === "";
    this.clearField();
    this.correct({ erase: erase || Number(hasLostFiller), add });
  }

  private correct({ erase, add }: Correction): void {
    for (let count = 0; count < erase; count++) this.pressNamed("Backspace");
    this.type(plainText(add));
  }

  private clearField(): void {
    this.field.value = FILLER;
    this.field.setSelectionRange(FILLER.length, FILLER.length);
  }

  private type(characters: string): void {
    if (characters === "") return;
    const code = this.controlKeys.take(characters);
    if (code === undefined) this.seat.type(characters);
    else this.seat.typeCode(code);
  }
}
