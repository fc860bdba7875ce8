// Stores one of everything with the present build, and keeps that as the next fixture:
//     make && node tests/formats/add-fixture.js
// Run it when a machine or a stored format is added. Older fixtures never change.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { visit } from "../support/exhibits.js";
import { createRoom } from "../support/rooms.js";
import { startServer, until } from "../support/server.js";
import { greeter, tapOfKcc } from "../support/z9001.js";
import { CONFIG, essenceOf, Fixture, FIXTURES, fixtureNumbers, LONG_TEXT, storeVersion } from "./fixture.js";

// A recipe leaves a machine in the middle of something. It gives the paths that show its media, and the
// input that goes on from there with what the screen then shows.

/** An empty disk takes the system disk's place for good, which keeps the fixture small. */
async function dropSystemDisk(seat) {
  await seat.call("POST", "drives/A", {});
  for (const { id } of (await seat.call("GET", "shelf")).items) await seat.call("DELETE", `shelf/${id}`);
}

async function withDos(seat) {
  await seat.expect("A>");
  await seat.call("POST", "drives/B", { label: "Übungen" });
  await seat.call("PUT", "drives/B/files/LETTER.TXT?mode=text", "Kept for years\n");
  await seat.type("SAVE 2 B:GUEST.COM\rDIR B:\r");
  await seat.expect(/GUEST +COM[^]*A>/);
  await seat.type("\x10PRINTED");
  await until(async () => String(await seat.call("GET", "printer.raw")).includes("PRINTED"));
  await seat.type(`\x10${"\b".repeat(7)}TYPE B:LETTER`);
  await seat.expect("TYPE B:LETTER");
  await dropSystemDisk(seat);
  await seat.call("PATCH", "drives/B", { protected: true });
  const files = ["", "/LETTER.TXT", "/GUEST.COM"].map((name) => `drives/B/files${name}`);
  return { paths: ["drives/B?format=raw", ...files, "printer.raw"], type: ".TXT\r", shows: "Kept for years" };
}

async function withHardDisk(seat) {
  await seat.call("PUT", "drives/H/files/HARD.TXT?mode=text&user=2", "In the last block\n");
  const sequel = await withDos(seat);
  return { ...sequel, paths: [...sequel.paths, "drives/H/files", "drives/H/files/HARD.TXT?user=2"] };
}

async function withBasicAndTape(seat) {
  await seat.expect(">");
  await seat.call("PUT", "tape?name=ONE.TAP", tapOfKcc(greeter("ONE", "FIRST")));
  await seat.type("BASIC\r\r10 PRINT 1900+84\rRU");
  await seat.expect(">RU");
  return { paths: ["tape"], type: "N\r", shows: "1984" };
}

async function asTerminal(seat) {
  await seat.expect("GRIP");
  const host = await seat.dial();
  host.socket.end("From the host");
  await seat.expect("From the host");
  await until(async () => (await seat.describe()).lines[0].plug === null);
  return { paths: [], send: ", again", shows: "From the host, again" };
}

const recipes = {
  "alphatronic-pc": [withDos, { country: "german", baud: 1200 }],
  "alphatronic-p2": [withDos],
  ct80: [withDos, { country: "german" }],
  prof80: [withHardDisk, { "hard-disk": "8" }],
  grip1: [asTerminal],
  z9001: [withBasicAndTape],
};

const server = await startServer({ fast: true, config: CONFIG });
const files = {};

/** `answers` are for `GET` with that key, below `base`. */
async function witness(key, base, paths) {
  const answers = {};
  for (const path of paths) {
    const answer = await server.request("GET", path ? `${base}/${path}` : base, { key });
    assert.equal(answer.status, 200, `${base}/${path}: ${answer.bytes}`);
    answers[path] = essenceOf(answer);
  }
  return { key, base, answers };
}

const pick = (object, ...names) => Object.fromEntries(names.map((name) => [name, object[name]]));

async function storeMachine(machine) {
  assert.ok(recipes[machine], `add a recipe for ${machine}`);
  const [recipe, settings] = recipes[machine];
  const seat = await server.createSeat(machine, settings);
  const { paths, ...sequel } = await recipe(seat);
  files[`${machine}.snapshot`] = await seat.call("GET", "snapshot");
  const seen = await witness(seat.token, `seats/${seat.id}`, ["", "screen.txt", ...paths]);
  seen.answers[""] = pick(seen.answers[""], "machine", "settings", "roms", "drives");
  return { machine, id: seat.id, token: seat.token, answers: seen.answers, ...sequel };
}

async function storeTerm(room, student) {
  const checks = [{ name: "Draft", points: 3, hidden: true, restart: false, seconds: 1, expect: "A>" }];
  const definition = {
    title: "Übung 1",
    text: "# Lies mich",
    hints: ["Seite 2"],
    released: true,
    checks,
  };
  const path = `assignments/${(await room.call("POST", "assignments", definition)).id}`;
  for (const kind of ["attachments", "starter", "solution"])
    await room.call("PUT", `${path}/files/${kind}/NOTE.TXT`, `${kind}\n`);
  const { id } = await student.call("POST", `${path}/submissions`);
  await room.call("PUT", `submissions/${id}/comments`, { file: "A/WORK.TXT", line: 1, text: "Schön" });
  await room.call("PATCH", path, { due: "2001-01-01T00:00:00Z" });
  await room.call("PATCH", `${path}/students/${student.id}`, {
    mark: 2.5,
    comment: "Gut",
    extension: "2001-02-01T00:00:00Z",
  });
  await room.call("POST", "staff", { name: "Käthe" });
  await room.call("GET", "marks.csv"); // It waits for the marking.
}

async function storeRoom() {
  const room = await createRoom(server, { name: "Klasse 9b", seats: 12 });
  await dropSystemDisk(room.seat(room.template));
  await room.call("PUT", "checks", { checks: [{ name: "Sum", type: "DIR\r", expect: "SUM", seconds: 1 }] });
  const student = await room.join("Jürgen");
  await room.call("PUT", "roster.csv", "Name;Matrikelnummer\nJürgen;471101\n");
  await student.call("PUT", "drives/A/files/WORK.TXT?mode=text", "Draft\n");
  await student.call("PUT", "drives/A/files/WORK.TXT?mode=text", "Homework\n");
  await student.call("POST", "drives/B", { label: "Letztes Jahr" });
  await student.call("PUT", "drives/B/files/OLD.TXT?mode=text", "Shelved\n");
  await student.call("DELETE", "drives/B");
  await student.call("POST", "snapshots", { name: "Abgabe" });
  await student.call("PUT", "sources/HI.ASM", { text: "; Entwurf\n" });
  await room.call("POST", "results");
  await storeTerm(room, student);
  await room.call("PATCH", "", { message: "Five more minutes", joinable: false });
  // Only the export gets this, since the store's dump is not packed.
  const long = `assignments/${(await student.call("GET", "assignments"))[0].id}/files/attachments/LONG.TXT`;
  await room.call("PUT", long, LONG_TEXT);
  files.room = await room.call("GET", "export");
  await room.call("DELETE", long);
  const seen = await witness(room.token, `rooms/${room.id}`, [
    "",
    "checks",
    "results",
    "results.csv",
    "roster.csv",
    "marks.csv",
    "assignments",
    "staff",
  ]);
  seen.answers[""] = pick(seen.answers[""], "name", "code", "size", "joinable", "message", "seats");
  return {
    ...seen,
    student: pick(student, "id", "token", "code"),
    work: "Homework\n",
    has_way_back: true,
    has_term: true,
    has_pieces: true,
  };
}

/** What the store has beside the machines. */
async function storeExtras() {
  const [seat, other] = [await server.createSeat("grip1"), await server.createSeat("grip1")];
  await seat.expect("GRIP");
  await seat.call("PATCH", "", { name: "Käthe" });
  await seat.call("PUT", "roms/grip", Buffer.from("\x76a ROM of the user's", "latin1"));
  await seat.call("PUT", "lines/v24/plug", { kind: "cable", seat: other.id, line: "v24", key: other.token });
  await seat.call("PUT", "lines/v24/code");
  await seat.call("POST", "ports", { protocol: "telnet" });
  const link = await seat.call("POST", "links", { label: "For the parents" });
  const moment = await other.call("POST", "snapshots", { name: "Before" });
  const item = await server.call(
    "POST",
    "library?name=Texte/ALT.TXT&description=Gr%C3%BC%C3%9Fe",
    "Kept for all\n",
  );
  const paths = ["", "links", "lines/v24/code"];
  const seen = await witness(seat.token, `seats/${seat.id}`, paths);
  const { name, created, roms, lines, ports } = seen.answers[""];
  // A port comes back under another number if its own is taken.
  const kept = {
    name,
    created,
    roms,
    lines: lines.map(({ plug }) => ({ plug: pick(plug, "kind", "seat", "line") })),
  };
  seen.answers[""] = { ...kept, ports: ports.map((port) => pick(port, "line", "protocol")) };
  seen.answers["lines/v24/code"] = pick(seen.answers["lines/v24/code"], "code");
  return {
    witnesses: [
      seen,
      await witness(link.token, "me", [""]),
      await witness(server.key, "library", ["", item.id]),
      await witness(other.token, `seats/${other.id}`, ["snapshots", `snapshots/${moment.id}/thumbnail.png`]),
    ],
    modem: await storeModem(),
    restore: `seats/${other.id}/snapshots/${moment.id}/restore`,
  };
}

/** A terminal whose modem has a setting of its own. */
async function storeModem() {
  const seat = await server.createSeat("grip1");
  await seat.expect("GRIP");
  await seat.call("PUT", "lines/v24/plug", { kind: "modem" });
  await seat.type("ATS7=19\r");
  await seat.expect("OK");
  return { id: seat.id, token: seat.token };
}

/** With a moment that a visitor has saved, whose seal must hold in later releases. */
async function storeExhibit() {
  const template = await server.createSeat("z9001", { boot: "basic" });
  await template.type("PRINT 19");
  await template.expect("PRINT 19");
  const details = { title: "Rechnen", description: "Zwei\nZeilen", german: { keys: "Ziffern" }, bench: true };
  await server.call("POST", "exhibits", { name: "sums", template: template.id, ...details });
  await template.call("DELETE", "");
  const visitor = await visit(server, "sums");
  await visitor.type("00+");
  await visitor.expect("PRINT 1900+");
  files["visitor.snapshot"] = await visitor.call("GET", "snapshot");
  return witness(null, "exhibits/sums", ["", "picture.png"]);
}

const seats = [];
for (const { name } of await server.call("GET", "machines")) seats.push(await storeMachine(name));
const facts = { seats, room: await storeRoom(), exhibit: await storeExhibit(), ...(await storeExtras()) };
await server.stop();

mkdirSync(FIXTURES, { recursive: true });
const fixture = new Fixture((fixtureNumbers().at(-1) ?? 0) + 1);
mkdirSync(fixture.folder);
fixture.writeStore(server.data);
for (const [name, bytes] of Object.entries(files)) fixture.writeBytes(name, bytes);
const json = JSON.stringify({ store_version: storeVersion(server.data), ...facts }, null, 1);
writeFileSync(join(fixture.folder, "facts.json"), `${json}\n`);
console.log(`wrote ${fixture.folder}`);
