// What seats cost while they wait for a key: in our firmware, in the store, and in other people's software.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { originalMonitor } from "../support/alphatronic-pc.js";
import { withMbasic } from "../support/basic.js";
import { typed } from "../support/dos.js";
import { corpusFile, run, scratchFile } from "../support/lab80.js";
import { originalRoms } from "../support/z9001.js";
import { busySeat, calmDown, coresUsed, forEach, KB, many, mixedSeats } from "./load.js";
import { residentBytes, Viewer, withServer } from "./load.js";
import { amount, report, reportSkipped } from "./report.js";

const SEATS = 2000;
/** Longer than a seat may go unsaved, so that checkpoints are part of the figure. */
const WAITING_SECONDS = 35;
const GROUP = 30;

await withServer(async (server) => {
  const empty = residentBytes(server);
  await mixedSeats(server, SEATS);
  await calmDown(server);
  const first = await coresUsed(server, WAITING_SECONDS);
  const later = await coresUsed(server, 5);
  assert.equal(await server.metric("seats_awake"), SEATS);
  const measure = `${amount(SEATS)} mixed seats at their prompts`;
  report({
    measure: `${measure}: share of one core`,
    figure: 100 * first,
    unit: "%",
    peer: `${amount(100 * later, "%")} once their start is saved`,
    atMost: 5,
  });
  report({
    measure: `${measure}: memory for each`,
    figure: (residentBytes(server) - empty) / SEATS / KB,
    unit: "KB",
    peer: `beside ${amount(empty / KB / KB, "MB")} of an empty server`,
    atMost: 512,
  });

  await server.stop();
  const start = performance.now();
  await server.startAgain();
  assert.equal((await server.call("GET", "seats")).length, SEATS);
  report({
    measure: `from the start of a server until it lists ${amount(SEATS)} seats`,
    figure: performance.now() - start,
    unit: "ms",
    peer: `${amount((residentBytes(server) - empty) / SEATS / KB, "KB")} for each that sleeps`,
    atMost: 1000,
  });
});

/** The cores that one watched seat needs. */
function costOf(makeSeat) {
  return withServer(async (server) => {
    await forEach(await many(GROUP, () => makeSeat(server)), Viewer.of);
    await calmDown(server);
    return (await coresUsed(server, 2)) / GROUP;
  });
}

function outsideSoftware() {
  const wordStar = ["WS.COM", "WSMSGS.OVR", "WSOVLY1.OVR"].flatMap((name) => [
    "--put",
    `A=${corpusFile("skx/cpm-dist", `E/${name}`)}`,
  ]);
  const starting = (command, shown) => ["--expect", "A>", ...typed(command), "--expect", shown];
  return [
    ["alphatronic-pc", "the original monitor", [...originalMonitor(), "--set", "boot=monitor"]],
    ["z9001", "the original OS", [...originalRoms(), "--expect", "robotron"]],
    [
      "z9001",
      "the original BASIC",
      [...originalRoms(), "--wait", "3", ...typed("BASIC\r\r"), "--expect", "OK"],
    ],
    ...["alphatronic-pc", "ct80"].flatMap((machine) => [
      [machine, "MBASIC", [...withMbasic(), ...starting("MBASIC\r", "Ok")]],
      [machine, "WordStar", [...wordStar, ...starting("WS T.TXT\r", "PAGE 1")]],
    ]),
  ];
}

if (process.env.LAB80_CORPUS) {
  const busy = await costOf(busySeat);
  for (const [machine, software, steps] of outsideSoftware()) {
    const snapshot = scratchFile("waiting");
    run(machine, [...steps, "--wait", "30", "--snapshot", snapshot], { fast: true });
    const cost = await costOf(async (server) => {
      const seat = await server.createSeat(machine);
      await seat.call("PUT", "snapshot", readFileSync(snapshot));
      return seat;
    });
    report({
      measure: `${machine} waiting in ${software}, against a busy seat`,
      figure: (100 * cost) / busy,
      unit: "%",
      peer: `${amount(1e6 * cost)} against ${amount(1e6 * busy, "µs a second")}`,
      atMost: 10,
    });
  }
} else {
  reportSkipped("waiting in the original ROMs, MBASIC and WordStar");
}
