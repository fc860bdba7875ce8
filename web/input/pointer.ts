import type { ScreenView } from "../screen/screen-view";
import type { Seat } from "../seat/seat";
import { bytesOf, ToServer } from "../stream/messages";

/** The mouse or a finger on `surface` is the machine's light pen. Moves are sent once for each repaint. */
export function followPointer(seat: Seat, surface: HTMLElement, view: ScreenView): void {
  let request = 0;
  let sent = "";
  const send = (event: PointerEvent): void => {
    cancelAnimationFrame(request);
    const { x, y } = view.pixelAt(event);
    const message = [...bytesOf(x, 2), ...bytesOf(y, 2), event.buttons & 1];
    if (String(message) !== sent) seat.stream.sendBinary(ToServer.Pointer, message);
    sent = String(message);
  };
  surface.classList.add("has-pointer");
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    send(event);
  });
  surface.addEventListener("pointerup", send);
  surface.addEventListener("pointercancel", send);
  surface.addEventListener("pointermove", (event) => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => send(event));
  });
}
