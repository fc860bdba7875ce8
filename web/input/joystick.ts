// Joysticks are keys named joystick1-up, joystick2-fire and so on.
import type { Key } from "../api/types";
import type { HeldKeys } from "./held-keys";

const DIRECTIONS: Record<string, string> = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowLeft: "left",
  ArrowRight: "right",
  Space: "fire",
};
const DEAD_ZONE = 0.5;

export function hasJoystick(keys: Key[]): boolean {
  return keys.some((key) => key.role === "joystick");
}

export function joystickKeyOfCode(code: string): string | undefined {
  return DIRECTIONS[code] && `joystick1-${DIRECTIONS[code]}`;
}

/** In the standard mapping, buttons 0 to 3 lie under the right thumb and 12 to 15 are the cross. */
function stateOf(pad: Gamepad | undefined): Record<string, boolean> {
  const pressed = (...buttons: number[]): boolean => buttons.some((index) => pad?.buttons[index]?.pressed);
  const [x = 0, y = 0] = pad?.axes ?? [];
  return {
    up: pressed(12) || y < -DEAD_ZONE,
    down: pressed(13) || y > DEAD_ZONE,
    left: pressed(14) || x < -DEAD_ZONE,
    right: pressed(15) || x > DEAD_ZONE,
    fire: pressed(0, 1, 2, 3),
  };
}

/** The first two gamepads move the two joysticks. They are polled only while one is connected. */
export function followGamepads(keys: HeldKeys, signal: AbortSignal): void {
  // Some browsers offer gamepads only in a secure context.
  if (!("getGamepads" in navigator)) return;
  let request = 0;
  const poll = (): void => {
    cancelAnimationFrame(request);
    if (signal.aborted) return;
    const pads = navigator.getGamepads().filter((pad) => pad !== null);
    for (const number of [1, 2]) {
      for (const [direction, down] of Object.entries(stateOf(pads[number - 1]))) {
        const name = `joystick${number}-${direction}`;
        if (down)
          keys.press(
            name,
            keys.find((key) => key.name === name),
          );
        else keys.release(name);
      }
    }
    if (pads.length > 0) request = requestAnimationFrame(poll);
  };
  addEventListener("gamepadconnected", poll, { signal });
  poll();
}
