// Usage: soak.js MINUTES. Seats, viewers and serial clients come and go; memory and open files must stay flat.
import { setTimeout as sleep } from "node:timers/promises";

import {
  busySeat,
  KB,
  machineNames,
  openFiles,
  percentile,
  residentBytes,
  Viewer,
  withServer,
} from "./load.js";
import { amount, printHeading, report } from "./report.js";

const USERS = 60;
const REGULARS = 20;
const SAMPLES = 1200;
const minutes = Number(process.argv[2]);
if (!(minutes > 0)) throw new Error("name the soak's length in minutes");

const any = (items) => items[Math.floor(Math.random() * items.length)];
const linger = (seconds) => sleep(1000 * seconds * Math.random());

/** One visit to a seat, which ends politely or not. */
async function visit(seat) {
  const viewers = await Promise.all([seat, seat].map(Viewer.of));
  if (Math.random() < 0.3) viewers[1].socket.pause();
  viewers[0].type("DIR\r");
  await linger(3);
  await any([
    () => seat.call("GET", "screen.txt"),
    () => seat.call("POST", "reset"),
    async () => seat.call("PUT", "snapshot", await seat.call("GET", "snapshot")),
  ])();
  await linger(3);
  viewers[0].socket.close();
  viewers[1].close();
}

async function useNewSeat(server, machines) {
  const seat = await (Math.random() < 0.2 ? busySeat(server) : server.createSeat(any(machines)));
  const caller = Math.random() < 0.3 ? await seat.dial(any(["raw", "telnet"])) : undefined;
  caller?.socket.write("DIR\r");
  await visit(seat);
  await seat.call("DELETE", "");
  caller?.socket.destroy();
}

printHeading();
await withServer(
  async (server) => {
    const machines = await machineNames(server);
    const end = performance.now() + minutes * 60_000;
    const counts = { seats: 0, returns: 0 };
    const user = async () => {
      for (; performance.now() < end; counts.seats++) await useNewSeat(server, machines);
    };
    // These stay away long enough for their seats to hibernate.
    const regular = async () => {
      const seat = await server.createSeat(any(machines));
      for (; performance.now() < end; counts.returns++) await visit(seat).then(() => linger(15));
      await seat.call("DELETE", "");
    };
    const samples = [];
    // At random moments: resident memory falls by a sixth at each of the server's regular trims, and
    // regular samples would drift through that sawtooth.
    const sampler = async () => {
      while (samples.length < SAMPLES) {
        const timeLeft = ((SAMPLES - samples.length - Math.random()) * minutes * 60_000) / SAMPLES;
        await sleep(Math.max(0, end - timeLeft - performance.now()));
        samples.push({
          "resident memory in MB": residentBytes(server) / KB / KB,
          "allocated memory in MB": (await server.metric("allocated_memory_bytes")) / KB / KB,
          "open files": openFiles(server),
        });
      }
    };
    const filesAtFirst = openFiles(server);
    await Promise.all([
      sampler(),
      ...Array.from({ length: USERS }, user),
      ...Array.from({ length: REGULARS }, regular),
    ]);
    console.log(
      `\n${counts.seats} seats came and went in ${minutes} minutes, beside ${counts.returns} returns`,
    );

    const quarter = (index, name) => {
      const part = samples.slice((index * SAMPLES) / 4, ((index + 1) * SAMPLES) / 4);
      return percentile(
        part.map((sample) => sample[name]),
        50,
      );
    };
    for (const name of Object.keys(samples[0])) {
      const isFlat = report({
        measure: `${name}, last quarter against the second`,
        figure: quarter(3, name) / quarter(1, name),
        unit: "times",
        peer: [0, 1, 2, 3].map((index) => amount(quarter(index, name))).join(", "),
        atMost: 1.05,
      });
      if (!isFlat) process.exitCode = 1;
    }
    await sleep(2000);
    const left = openFiles(server) - filesAtFirst;
    if (!report({ measure: "files left open when all have gone", figure: left, atMost: 0 }))
      process.exitCode = 1;
    await server.stop();
  },
  { hibernate_after_seconds: 4 },
);
