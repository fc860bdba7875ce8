// One student who does one thing flat out. As a program of its own, it does not delay what measures it.
import { once } from "node:events";
import { setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import {
  ask,
  BUZZER,
  padded,
  runProgram,
  statusOf,
  tapeOf,
  UPGRADE,
  watchEveryRead,
} from "../support/misuse.js";
import { Seat, serverAt, until } from "../support/server.js";

const LONGEST_MS = 120_000;
const CLOSE = "Connection: close\r\n";

function repeat(atOnce, act) {
  const go = async () => {
    for (;;) await act();
  };
  for (let count = 0; count < atOnce; count++) void go();
}

const readAll = (socket) => new Promise((resolve) => socket.resume().on("close", resolve));

async function keepSnapshot(seat) {
  await seat.call("PUT", "tape?name=t.cas&undo=0", tapeOf(8_000_000));
  return `snapshots/${(await seat.call("POST", "snapshots", {})).id}`;
}

export const ABUSES = {
  "300 downloads of a snapshot": async (seat) => {
    const path = await keepSnapshot(seat);
    repeat(300, () => readAll(ask(seat, path, CLOSE)));
  },
  "downloads that are never read": async (seat) => {
    const path = await keepSnapshot(seat);
    await seat.call("PUT", "tape?name=t.cas&undo=0", tapeOf(500_000));
    for (let count = 0; count < 300; count++) ask(seat, count % 2 ? path : "tape?format=wav");
  },
  "PDFs of 1,000 sheets, some abandoned": async (seat) => {
    await seat.call("PUT", "drives/B/files/T.TXT", `${`${"text ".repeat(15)}\r\n\f`.repeat(999)}\x1a`);
    await seat.type("PIP LST:=B:T.TXT\r");
    await until(async () => (await seat.call("GET", "printer")).sheets === 999);
    repeat(8, () => readAll(ask(seat, "printer.pdf", CLOSE)));
    repeat(8, async () => {
      const socket = ask(seat, "printer.pdf");
      await sleep(20);
      socket.destroy();
    });
  },
  "filling the store": async (seat) => {
    const tapes = [tapeOf(8_000_000), tapeOf(8_000_000), tapeOf(8_000_000)];
    let count = 0;
    repeat(3, async () => {
      const body = tapes[count++ % tapes.length].fill(1 + (count % 200), 20, 40);
      const { status } = await seat.request("PUT", "tape?name=t.cas&undo=0", { body }).catch(() => ({}));
      await seat.request("POST", "snapshots", { body: {} });
      if (status !== 507) return sleep(5);
      for (const { id } of await seat.call("GET", "snapshots"))
        await seat.request("DELETE", `snapshots/${id}`);
      for (const { id } of (await seat.call("GET", "shelf")).items)
        await seat.request("DELETE", `shelf/${id}`);
    });
  },
  "recordings of 128 MB": async (seat) => {
    await seat.call("PUT", "tape?name=t.cas&undo=0", tapeOf(310_000));
    const body = await seat.call("GET", "tape?format=wav");
    repeat(3, () =>
      seat
        .request("PUT", "tape?undo=0", { body })
        .catch(() => {})
        .then(() => sleep(5)),
    );
  },
  "snapshots that unpack to 47 MB": async (seat) => {
    const body = padded(await seat.call("GET", "snapshot"), Buffer.alloc(45 << 20));
    repeat(8, () => seat.request("PUT", "snapshot?undo=0", { body }).catch(() => {}));
  },
  "1,300 small uploads that stall": (seat) => {
    for (let count = 0; count < 1300; count++)
      ask(seat, "drives/B/files/X", "Content-Length: 65000\r\n", "PUT").write(Buffer.alloc(64_000));
  },
  "plugging in and out": (seat) =>
    repeat(50, async () => {
      await seat.request("PUT", "lines/v24/plug", { body: { kind: "modem" } });
      await seat.request("PUT", "lines/v24/code");
      await seat.request("DELETE", "lines/v24/plug");
    }),
  "64 conditional watchpoints": async (seat) => {
    ask(seat, "stream", UPGRADE).resume();
    await watchEveryRead(seat);
  },
  "a buzzer on 1,000 streams": async (seat) => {
    await runProgram(seat, BUZZER);
    for (let count = 0; count < 1000; count++) ask(seat, "stream", UPGRADE).resume();
  },
  "streams that come and go": (seat) =>
    repeat(200, async () => {
      const socket = ask(seat, "stream", UPGRADE);
      await statusOf(socket);
      socket.resetAndDestroy();
    }),
  "a hand up and down before 1,000 streams": (seat) => {
    for (let count = 0; count < 1000; count++) ask(seat, "stream", UPGRADE).resume();
    repeat(1, () => seat.request("PUT", "hand").then(() => seat.request("DELETE", "hand")));
  },
  "500 requests at a time": (seat) => repeat(500, () => readAll(ask(seat, "screen.png", CLOSE))),
  "keys and resets without a pause": async (seat) => {
    const url = `ws://127.0.0.1:${seat.server.port}/api/v1/seats/${seat.id}/stream`;
    const socket = new WebSocket(url, ["lab80.v1", `key.${seat.token}`]);
    await once(socket, "message");
    repeat(1, async () => {
      for (let count = 0; count < 500; count++) socket.send(Buffer.from("\x13x"));
      await new Promise((resolve) => socket.send('{"type":"reset"}', resolve));
      await sleep(1);
    });
  },
};

if (process.send) {
  const [name, port, id, token] = process.argv.slice(2);
  setPriority(10); // It stands for another computer.
  setTimeout(process.exit, LONGEST_MS);
  process.on("disconnect", process.exit);
  await ABUSES[name](new Seat(serverAt(Number(port)), { id, token }));
  process.send("under way");
}
