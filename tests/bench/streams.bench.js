// One seat and its viewers: the first prompt, bytes on the wire, a crowd, and a viewer that stalls.
import { setTimeout as sleep } from "node:timers/promises";

import { DOS_MACHINES } from "../support/dos.js";
import { echoSeat } from "../support/echo-guest.js";
import { SCROLLING_BASIC } from "./guests.js";
import { coresUsed, KB, keyDelays, many, percentile, residentBytes, Viewer, withServer } from "./load.js";
import { amount, report } from "./report.js";

const CROWD = 500;
const STALLED = 100;

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const printable = (number) => String.fromCharCode(0x21 + (number % 58));

async function reportFirstPrompt(server, machine) {
  const times = [];
  for (let count = 0; count < 15; count++) {
    const start = performance.now();
    const seat = await server.createSeat(machine);
    while (!(await seat.screen()).includes("A>")) await sleep(1);
    times.push(performance.now() - start);
  }
  report({
    measure: `${machine}: from creating a seat to A>, slowest of ${times.length}`,
    figure: Math.max(...times),
    unit: "ms",
    peer: `median ${amount(percentile(times, 50), "ms")}`,
    atMost: 250,
  });
}

async function reportBytes(server, machine) {
  const viewer = await Viewer.of(await echoSeat(server, {}, machine));
  const costs = async (count, textOf) => {
    const bytes = [];
    for (let index = 0; index < count; index++) {
      const before = viewer.bytes;
      await viewer.timeKey(textOf(index));
      await viewer.settle(80);
      bytes.push(viewer.bytes - before);
    }
    return bytes;
  };
  const line = (index) =>
    Array.from({ length: 80 }, (_, at) => printable(index * 7 + at * (index + 1))).join("");
  await viewer.settle(200);
  const characters = await costs(24, (index) => printable(index * 5));
  await costs(1, () => `\r\n${Array.from({ length: 32 }, (_, index) => line(index)).join("")}`);
  await viewer.settle(300);
  const lines = await costs(12, (index) => line(32 + index));
  for (const [name, bytes, atMost] of [
    ["a typed character that is new to the screen", characters, 40],
    ["a scrolled line of 80 characters", lines, 300],
  ]) {
    const peer = `from ${Math.min(...bytes)} to ${Math.max(...bytes)}`;
    report({ measure: `${machine}: ${name}`, figure: mean(bytes), unit: "bytes", peer, atMost });
  }
  viewer.close();
}

async function scrollingSeat(server) {
  const seat = await server.createSeat("alphatronic-pc", { boot: "basic" });
  await seat.expect("Ok");
  await seat.type(SCROLLING_BASIC);
  await seat.expect(/ROUND \d{3} /);
  return seat;
}

/** Over some seconds: the frames that were encoded, those that the viewers got on average, and the cores. */
async function watch(server, viewers, seconds) {
  const counts = async () => [
    await server.metric("frames_encoded_total"),
    mean(viewers.map((v) => v.frames)),
  ];
  const before = await counts();
  const cores = await coresUsed(server, seconds);
  const [encoded, received] = (await counts()).map((count, index) => count - before[index]);
  return { encoded, received, cores };
}

async function reportCrowd(server) {
  const seat = await scrollingSeat(server);
  const first = await Viewer.of(seat);
  const alone = await watch(server, [first], 3);
  const others = await many(CROWD - 1, () => Viewer.of(seat));
  const crowd = await watch(server, [first, ...others], 3);
  report({
    measure: `frames encoded for ${CROWD} viewers of a scrolling seat, against one`,
    figure: crowd.encoded / alone.encoded,
    unit: "times",
    peer: `${crowd.encoded} against ${alone.encoded}; each got ${amount(crowd.received)}`,
    atMost: 1.1,
  });
  report({
    measure: "CPU time to send a frame to one more viewer",
    figure: (1e6 * 3 * (crowd.cores - alone.cores)) / (crowd.received * (CROWD - 1)),
    unit: "µs",
    peer: `${amount(crowd.cores, "cores")} for all`,
  });
}

async function reportStalledViewers(server) {
  const seat = await scrollingSeat(server);
  const good = await Viewer.of(seat);
  const alone = await watch(server, [good], 3);
  const stalled = await many(STALLED, () => Viewer.of(seat));
  stalled.forEach((viewer) => viewer.socket.pause());
  const typist = await server.createSeat();
  await typist.expect("A>");
  const keyboard = await Viewer.of(typist);
  const delays = await keyDelays([keyboard], 20);
  await keyboard.settle(100);
  const before = residentBytes(server);
  const beside = await watch(server, [good], 6);
  report({
    measure: "memory that each stalled viewer gains in 6 seconds",
    figure: Math.max(0, residentBytes(server) - before) / STALLED / KB,
    unit: "KB",
    peer: `${amount(((good.bytes / good.frames) * beside.received) / KB, "KB")} of frames go past it`,
    atMost: 1,
  });
  report({
    measure: `frames for a viewer beside ${STALLED} stalled ones, against alone`,
    figure: beside.received / 2 / alone.received,
    unit: "times",
    peer: `the slowest key takes ${amount(Math.max(...delays), "ms")}`,
    atLeast: 0.95,
  });
}

await withServer(async (server) => {
  for (const { name } of DOS_MACHINES) await reportFirstPrompt(server, name);
  for (const { name } of DOS_MACHINES.filter(({ consoles }) => consoles.includes("screen"))) {
    await reportBytes(server, name);
  }
});
await withServer(reportCrowd);
await withServer(reportStalledViewers);
