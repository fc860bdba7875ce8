// The screens that come over a wall's socket, each in an element of its own.
import "./screens.css";
import type { Machine } from "../api/types";
import { ScreenView } from "../screen/screen-view";
import type { Connection } from "../stream/connection";
import { FromServer } from "../stream/messages";
import { h } from "../ui/dom";
import { whenAborted } from "../ui/topic";

interface Screen {
  element: HTMLElement;
  view: ScreenView;
  text: HTMLElement;
  life: AbortController;
}

export class Screens {
  private readonly screens = new Map<string, Screen>();

  constructor(
    stream: Connection,
    private readonly machines: Machine[],
    signal: AbortSignal,
  ) {
    stream.onBinary(FromServer.Frame, (payload, view) => {
      const end = 1 + view.getUint8(0);
      const screen = this.screens.get(new TextDecoder().decode(payload.subarray(1, end)));
      if (!screen) return;
      try {
        screen.view.showFrame(payload.subarray(end));
        screen.text.hidden = true;
      } catch (error) {
        console.error(error);
        stream.reconnect();
      }
    });
    stream.on<{ seat: string; text: string }>("text", ({ seat, text }) => {
      const screen = this.screens.get(seat);
      if (screen) Object.assign(screen.text, { hidden: false, textContent: text });
    });
    const follow = (): void => stream.send("frames", { on: !document.hidden });
    document.addEventListener("visibilitychange", follow, { signal });
    stream.whenOnline(() => document.hidden && follow());
    whenAborted(signal, () => this.keepOnly([]));
  }

  /** A seat's frames count from the moment that its element is first asked for. */
  elementOf(seat: string, machine: string): HTMLElement {
    let screen = this.screens.get(seat);
    if (!screen) {
      const life = new AbortController();
      const aspect = this.machines.find(({ name }) => name === machine)?.screen?.aspect ?? [4, 3];
      const view = new ScreenView(aspect, life.signal);
      const text = h("pre", { hidden: true });
      screen = { element: h("span", { class: "wall-screen" }, view.element, text), view, text, life };
      this.screens.set(seat, screen);
    }
    return screen.element;
  }

  keepOnly(seats: string[]): void {
    for (const [seat, { life }] of this.screens) {
      if (seats.includes(seat)) continue;
      life.abort();
      this.screens.delete(seat);
    }
  }
}
