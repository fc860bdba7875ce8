// A seat's debugger, and a small program to try it on.
import { assemble } from "./assemble.js";

export const ORIGIN = 0x8000;
export const COUNTER = ORIGIN + 0x40;
export const [LOOP, AFTER_CALL, BUMP, STORE] = [4, 7, 0x20, 0x24].map((offset) => ORIGIN + offset);

/** Counts up the byte at COUNTER for ever, and writes it to an unused port. */
export const counting = assemble(
  `       di
          ld sp,${ORIGIN + 0x80}
   loop:  call bump
          out (0xee),a
          jr loop
          .org 0x20
   bump:  ld a,(count)
          inc a
          ld (count),a
          ret
          .org 0x40
   count: .byte 0`,
  ORIGIN,
);

/** A register of a state's CPU. */
export function register(state, name, cpu = 0) {
  return state.cpus[cpu].registers.find((each) => each.name === name).value;
}

export class Debugger {
  constructor(seat) {
    this.seat = seat;
  }

  get(path) {
    return this.seat.call("GET", `debug/${path}`);
  }

  /** A command, with the state once the machine stands still. */
  do(command, body = {}) {
    return this.seat.call("POST", `debug/${command}?wait=30`, body);
  }

  step(kind, cpu) {
    return this.do("step", { kind, cpu });
  }

  resume(body = {}) {
    return this.seat.call("POST", "debug/continue", body);
  }

  addPoint(point) {
    return this.seat.call("POST", "debug/points", point);
  }

  async evaluate(expression) {
    return (await this.get(`evaluate?expression=${encodeURIComponent(expression)}`)).value;
  }

  /** Leaves the machine paused at the start of `counting`. */
  async loadCounting() {
    await this.do("pause");
    return this.seat.call("PUT", "debug/memory", {
      address: ORIGIN,
      data: counting.toString("hex"),
      start: ORIGIN,
    });
  }
}

/** A seat at its DOS prompt, with its debugger. */
export async function seatWithDebugger(server, machine = "alphatronic-pc", settings = {}) {
  const seat = await server.createSeat(machine, settings);
  await seat.expect("A>");
  return { seat, debug: new Debugger(seat) };
}
