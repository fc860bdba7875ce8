// The line monitor of a V.24 line. Wires are named as the machine sees them.
import type { Seat } from "../seat/seat";
import { FromServer } from "../stream/messages";
import { strings } from "../ui/language";
import { Monitor } from "./monitor";

const text = strings({
  en: {
    missed: (bytes: number) => `the monitor was too slow for ${bytes} bytes`,
    waiting: (bytes: number) => `Bytes that the machine has not read yet: ${bytes}`,
  },
  de: {
    missed: (bytes: number) => `der Monitor war für ${bytes} Bytes zu langsam`,
    waiting: (bytes: number) => `Bytes, die der Rechner noch nicht gelesen hat: ${bytes}`,
  },
});

const [RTS_OR_CTS, DTR_OR_DSR, BREAK] = [1, 2, 4];
const TRAFFIC_HEAD_SIZE = 13;

function followSignals(seat: Seat, line: number, monitor: Monitor, until: AbortSignal): void {
  let [format, hadBreak] = ["", false];
  const update = (): void => {
    const state = seat.lineStates[line];
    if (!state) return;
    const hasBreak = ((state.guestSignals | state.farSignals) & BREAK) !== 0;
    monitor.light("RTS", (state.guestSignals & RTS_OR_CTS) !== 0);
    monitor.light("CTS", (state.farSignals & RTS_OR_CTS) !== 0);
    monitor.light("DTR", (state.guestSignals & DTR_OR_DSR) !== 0);
    monitor.light("DSR", (state.farSignals & DTR_OR_DSR) !== 0);
    monitor.light("Break", hasBreak);
    if (state.format && state.format !== format) monitor.remark((format = state.format));
    if (hasBreak && !hadBreak) monitor.remark("Break");
    hadBreak = hasBreak;
  };
  seat.lineStateChanged.listen(update, until);
  update();
}

function followTraffic(seat: Seat, line: number, monitor: Monitor, until: AbortSignal): void {
  const name = seat.machine.lines[line]?.name;
  let started = 0;
  const take = (payload: Uint8Array, view: DataView): void => {
    if (payload[0] !== line) return;
    const time = started + view.getUint32(1, true);
    const [missed, waiting] = [view.getUint32(5, true), view.getUint32(9, true)];
    if (missed > 0) monitor.remark(text.missed(missed), time);
    for (let at = TRAFFIC_HEAD_SIZE; at < payload.length; at += 2)
      monitor.add(time, payload[at] ? "RxD" : "TxD", view.getUint8(at + 1));
    monitor.status.textContent = waiting > 0 ? text.waiting(waiting) : "";
  };
  seat.stream.onBinary(FromServer.LineTraffic, take, until);
  seat.stream.whenOnline(() => {
    started = Date.now();
    seat.stream.send("monitor", { line: name, on: true });
  }, until);
  until.addEventListener("abort", () => seat.stream.send("monitor", { line: name, on: false }));
}

export function serialMonitor(seat: Seat, line: number): Monitor {
  return new Monitor(seat, {
    name: seat.machine.lines[line]?.name ?? "",
    lamps: ["TxD", "RxD", "RTS", "CTS", "DTR", "DSR", "Break"],
    inbound: "RxD",
    listen(monitor, until) {
      followSignals(seat, line, monitor, until);
      followTraffic(seat, line, monitor, until);
    },
  });
}
