// Many seats that compute all the time, and a few people typing beside them.
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";

import { typed } from "../support/dos.js";
import { run } from "../support/lab80.js";
import { BUSY_BASIC } from "./guests.js";
import { busySeat, coresUsed, forEach, keyDelays, many, percentile, Viewer, withServer } from "./load.js";
import { amount, report } from "./report.js";

const WORKERS = Math.min(2, availableParallelism());
const WATCHED = 30;
const TARGET = 500;
const STEP = 100;
const MOST = 5000;

const lastRound = (screen) => Number([...screen.matchAll(/ROUND (\d+) /g)].at(-1)[1]);

function originalRoundsPerSecond() {
  const start = ["--set", "boot=basic", "--expect", "Ok", ...typed(BUSY_BASIC), "--expect", "ROUND 1"];
  const after = (seconds) => lastRound(run("alphatronic-pc", [...start, "--wait", seconds], { fast: true }));
  return (after("420") - after("20")) / 400;
}

/** The seats' speed as their own screens show it, where 1 is the original's. */
async function paceOnScreens(seats, seconds) {
  const read = () => forEach(seats, async (seat) => [lastRound(await seat.screen()), performance.now()]);
  const before = await read();
  await sleep(seconds * 1000);
  const after = await read();
  const gained = (column) => after.reduce((sum, row, index) => sum + row[column] - before[index][column], 0);
  return gained(0) / (gained(1) / 1000);
}

async function reportKeys(server, machine, busyCount) {
  const typists = await many(12, async () => {
    const seat = await server.createSeat(machine);
    await seat.expect(">");
    return Viewer.of(seat);
  });
  const delays = await keyDelays(typists, 40);
  report({
    measure: `${machine}: key to pixels, 99th percentile, beside ${busyCount} busy seats`,
    figure: percentile(delays, 99),
    unit: "ms",
    peer: `median ${amount(percentile(delays, 50), "ms")} of ${delays.length} keys`,
    atMost: 50,
  });
  typists.forEach((viewer) => viewer.close());
}

/** Whether no time is lost during the next seconds, and new seats are still welcome. */
async function keepsUp(server, seconds) {
  const before = await server.metric("lag_seconds_total");
  await sleep(seconds * 1000);
  const lost = (await server.metric("lag_seconds_total")) - before;
  return lost < seconds / 100 && (await server.metric("overloaded")) === 0;
}

const originalPace = originalRoundsPerSecond();
await withServer(
  async (server) => {
    const seats = [];
    const fillTo = async (count) => seats.push(...(await many(count - seats.length, () => busySeat(server))));
    const fits = (count) =>
      fillTo(count).then(
        () => keepsUp(server, 4),
        (error) => (/overloaded/.test(error.message) ? false : Promise.reject(error)),
      );
    await fillTo(200);
    await forEach(seats.slice(0, WATCHED), Viewer.of);
    for (const { name, screen } of await server.call("GET", "machines")) {
      if (screen && name !== "grip1") await reportKeys(server, name, seats.length); // A terminal has no echo.
    }

    let held = 0;
    if (await fits(TARGET)) {
      held = TARGET;
      const [pace, cores] = await Promise.all([paceOnScreens(seats, 6), coresUsed(server, 6)]);
      report({
        measure: `speed of ${TARGET} busy seats, read from their screens`,
        figure: (100 * pace) / originalPace,
        unit: "%",
        peer: `of the original's, on ${amount(cores, "cores")}`,
        atLeast: 99,
      });
      // Most of the way in one step, from what the seats cost so far.
      const likely = Math.floor((0.7 * TARGET) / (await server.metric("load_ratio")) / STEP) * STEP;
      for (let count = Math.max(TARGET + STEP, Math.min(likely, MOST)); count <= MOST; count += STEP) {
        if (!(await fits(count))) break;
        held = count;
      }
    }
    report({
      measure: `busy alphatronic seats at full speed, ${WATCHED} of them watched`,
      figure: held,
      unit: "seats",
      peer: `${WORKERS} workers, in steps of ${STEP}`,
      atLeast: TARGET,
    });
  },
  { workers: WORKERS },
);
