// The line monitor of the Centronics port. Its times are those at which the bytes reached the page.
import type { Seat } from "../seat/seat";
import { FromServer } from "../stream/messages";
import { Monitor } from "./monitor";

const OFFSET_SIZE = 4;

export function printerMonitor(seat: Seat): Monitor {
  return new Monitor(seat, {
    name: "Centronics",
    lamps: ["STB", "BUSY"],
    listen(monitor, until) {
      const take = (payload: Uint8Array): void => {
        const time = Date.now();
        for (const byte of payload.subarray(OFFSET_SIZE)) monitor.add(time, "STB", byte);
      };
      const showBusy = (isBusy: boolean): void => {
        monitor.light("BUSY", isBusy);
        if (isBusy) monitor.remark("BUSY");
      };
      seat.stream.onBinary(FromServer.Printer, take, until);
      seat.watch(({ printer }) => printer.busy, showBusy, until);
    },
  });
}
