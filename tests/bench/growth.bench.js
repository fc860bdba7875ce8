// Whether costs grow faster than the job: with a room's size, the number of stored seats, and a printout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { tapeOf } from "../support/misuse.js";
import { createRoom } from "../support/rooms.js";
import { until } from "../support/server.js";
import { calmDown, cpuSeconds, KB, peakBytes, resetPeak, residentBytes, withServer } from "./load.js";
import { amount, report } from "./report.js";

const STORED_ROOMS = 2500;
const CLASS = 39; // And the template.

async function cpuFor(server, act) {
  const before = cpuSeconds(server);
  await act();
  return cpuSeconds(server) - before;
}

async function roomOf(server, size) {
  const room = await createRoom(server, { seats: size });
  const names = Array.from({ length: size - 1 }, (_, number) => `Student ${number}\n`);
  await room.call("PUT", "roster.csv", `Name\n${names.join("")}`);
  return { room, seat: await room.join("Ann") };
}

async function costsInRoom(size) {
  const config = { limits: { seats_per_room: 600 } };
  const { upload, file } = await withServer(async (server) => {
    const { room, seat } = await roomOf(server, size);
    await calmDown(server);
    const seconds = await cpuFor(server, async () => {
      for (let count = 0; count < 100; count++) await seat.call("PUT", "drives/B/files/X.TXT", `${count}`);
    });
    return { upload: seconds * 10, file: await room.call("GET", "export") };
  }, config);
  const importing = await withServer(
    (server) => cpuFor(server, () => server.call("POST", "room-imports", file)),
    config,
  );
  return { upload, importing };
}

const [small, large] = [await costsInRoom(60), await costsInRoom(600)];
for (const [measure, kind, unit, atMost] of [
  ["CPU time of an upload in a room of 600, against one of 60", "upload", "ms", 1.5],
  ["CPU time to import 600 seats, against 60", "importing", "s", 12],
]) {
  const peer = `${amount(large[kind], unit)} and ${amount(small[kind], unit)}`;
  report({ measure, figure: large[kind] / small[kind], unit: "times", peer, atMost });
}

await withServer(async (server) => {
  const room = await createRoom(server);
  for (let number = 0; number < 30; number++) {
    const seat = await room.join(`Student ${number}`);
    for (const tape of [tapeOf(3e6), tapeOf(3e6)]) await seat.call("PUT", "tape?name=t.cas&undo=0", tape);
  }
  for (const path of ["export", "work.zip"]) {
    const before = resetPeak(server);
    const { length } = await room.call("GET", path);
    const figure = (peakBytes(server) - before) / KB / KB;
    const peer = `the file has ${amount(length / KB / KB, "MB")}`;
    report({ measure: `memory for a large room's ${path}`, figure, unit: "MB", peer, atMost: 64 });
  }
});

/** Copies the rows that a start reads. The copies have no checkpoints, so they cannot wake. */
function multiply(server) {
  const copy = (table, changes) => `
    CREATE TEMP TABLE copies AS SELECT ${table}.*, value AS n FROM ${table}, generate_series(2, ${STORED_ROOMS})
      ORDER BY n;
    UPDATE copies SET ${changes.map((column) => `${column} = ${column} || n`).join(", ")};
    ALTER TABLE copies DROP n; INSERT INTO ${table} SELECT * FROM copies; DROP TABLE copies;`;
  execFileSync("sqlite3", [`${server.data}/lab80.db`], {
    input:
      copy("rooms", ["id", "code", "template"]) +
      copy("seats", ["id", "room"]) +
      copy("students", ["seat", "room", "code"]) +
      copy("grants", ["seat", "room", "hash"]).replace("hash || n", "lower(hex(randomblob(32)))"),
  });
}

await withServer(
  async (server) => {
    const { room, seat } = await roomOf(server, CLASS);
    await server.stop();
    multiply(server);
    const start = performance.now();
    await server.startAgain();
    const count = await server.metric("seats");
    const seconds = (performance.now() - start) / 1000;
    report({ measure: `start with ${amount(count)} stored seats`, figure: seconds, unit: "s", atMost: 2 });
    report({ measure: "  memory for each", figure: residentBytes(server) / count / KB, unit: "KB" });
    const listing = performance.now();
    assert.equal((await server.call("GET", "seats")).length, STORED_ROOMS * CLASS);
    report({ measure: "  listing them all", figure: (performance.now() - listing) / 1000, unit: "s" });
    await server.call("GET", "rooms");
    await server.call("GET", "status");
    await seat.call("POST", "token");
    await server.createSeat();
    await room.call("DELETE", "");
    await sleep(1100);
    const figure = 1000 * (await server.metric("longest_turn_seconds"));
    report({
      measure: "  longest turn of the loop: lists, new keys and seats, a removal",
      figure,
      unit: "ms",
      atMost: 10,
    });
  },
  { limits: { seats: 200_000 } },
);

const words = readFileSync(new URL("../../docs/api.md", import.meta.url), "latin1").replace(/[^!-~]+/g, " ");
const lines = words.repeat(100).match(/.{78}/g);
for (const [name, text, atMost] of [
  ["1,000 nearly blank sheets", "x\f".repeat(1000), 0.3],
  ["a printout of 1 MB", lines.slice(0, 12_500).join("\r\n"), 1],
]) {
  await withServer(async (server) => {
    const seat = await server.seatAtPrompt({ speed: "max" });
    for (const part of text.match(/[^]{1,200000}/g)) {
      const { size } = (await seat.describe()).printer;
      await seat.call("PUT", "drives/B/files/T.TXT?mode=binary", `${part}\x1a`);
      await seat.type("PIP LST:=B:T.TXT\r");
      await until(async () => (await seat.describe()).printer.size >= size + part.length);
    }
    let pdf;
    const seconds = await cpuFor(server, async () => (pdf = await seat.call("GET", "printer.pdf")));
    report({ measure: `PDF of ${name}: CPU time`, figure: seconds, unit: "s", atMost });
    report({ measure: "  its size", figure: pdf.length / 1e6, unit: "MB", atMost: 5 });
  });
}
