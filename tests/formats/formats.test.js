// What any release has stored, this one opens whole, and its machines go on from there.
import assert from "node:assert/strict";
import { test } from "node:test";

import { visit } from "../support/exhibits.js";
import { createRoom, Room, tryJoin, unzip } from "../support/rooms.js";
import { Seat, startServer } from "../support/server.js";
import {
  CONFIG,
  essenceOf,
  Fixture,
  fixtureNumbers,
  LONG_TEXT,
  snapshotVersion,
  storeVersion,
} from "./fixture.js";

/** Leaves out of `actual` the fields that have been added since, and the empty ROM sockets. */
function asKnownThen(actual, known) {
  if (Array.isArray(actual)) {
    const wasThere = (item, index) => index < known?.length || item?.source !== "empty";
    return actual.filter(wasThere).map((item, index) => asKnownThen(item, known?.[index]));
  }
  if (!actual || !known || typeof known !== "object") return actual;
  return Object.fromEntries(Object.keys(known).map((name) => [name, asKnownThen(actual[name], known[name])]));
}

async function assertAnswers(server, { key, base, answers }) {
  for (const [path, known] of Object.entries(answers)) {
    const answer = essenceOf(await server.request("GET", path ? `${base}/${path}` : base, { key }));
    assert.deepEqual({ [path]: asKnownThen(answer, known) }, { [path]: known });
  }
}

async function assertGoesOn(seat, { answers, type, send, shows }) {
  await assertAnswers(seat.server, { key: seat.token, base: `seats/${seat.id}`, answers });
  assert.ok(!answers["screen.txt"].includes(shows));
  if (type) await seat.type(type);
  else (await seat.dial()).socket.end(send);
  await seat.expect(shows);
}

async function assertWayBackIsThere(seat) {
  const read = async (path) => String(await seat.call("GET", `drives/${path}?mode=text`));
  const [{ id, label }] = (await seat.call("GET", "shelf")).items;
  assert.equal(label, "Letztes Jahr");
  await seat.call("POST", "drives/B", { shelf: id });
  assert.equal(await read("B/files/OLD.TXT"), "Shelved\n");
  assert.equal((await seat.call("GET", "sources/HI.ASM")).text, "; Entwurf\n");
  const [automatic, named] = await seat.call("GET", "snapshots");
  assert.deepEqual([automatic.before, automatic.name, named.name], ["overwrite", "WORK.TXT", "Abgabe"]);
  await seat.call("POST", `snapshots/${automatic.id}/restore`);
  assert.equal(await read("A/files/WORK.TXT"), "Draft\n");
}

async function assertTermIsThere(seat) {
  const [{ id, title, hints, due, mark }] = await seat.call("GET", "assignments");
  assert.deepEqual(
    [title, hints, due, mark.points, mark.of, mark.comment],
    ["Übung 1", ["Seite 2"], Date.UTC(2001, 1) / 1000, 2.5, 3, "Gut"],
  );
  assert.equal(String(await seat.call("GET", `assignments/${id}/files/starter/NOTE.TXT`)), "starter\n");
  const { files, comments } = await seat.call("GET", `submissions/${mark.submission}`);
  const textOf = (wanted) => files.find(({ name }) => name === wanted).text;
  assert.deepEqual(
    [textOf("A/WORK.TXT"), textOf("sources/HI.ASM"), comments[0].text],
    ["Homework\n", "; Entwurf\n", "Schön"],
  );
  const room = `rooms/${(await seat.describe()).room}`;
  assert.equal((await seat.server.call("GET", `${room}/assignments/${id}/students/${seat.id}`)).points, 3);
  assert.equal((await seat.server.call("GET", `${room}/staff`))[0].name, "Käthe");
}

async function assertLongTextIsThere(room) {
  const [{ id }] = await room.seat((await room.describe()).seats[0].id).call("GET", "assignments");
  assert.ok(String(await room.call("GET", `assignments/${id}/files/attachments/LONG.TXT`)) === LONG_TEXT);
}

async function assertStudentReturns(server, room) {
  const seat = new Seat(server, (await tryJoin(server, room.student.code)).json);
  assert.equal((await seat.describe()).name, "Jürgen");
  assert.equal(String(await seat.call("GET", "drives/A/files/WORK.TXT?mode=text")), room.work);
  if (room.has_term) await assertTermIsThere(seat);
  if (room.has_way_back) await assertWayBackIsThere(seat);
}

async function assertModemIsThere(seat) {
  await seat.type("ATS7?\r");
  await seat.expect("019");
}

async function assertExhibitIsThere(server, exhibit, moment) {
  await assertAnswers(server, exhibit);
  const visitor = await visit(server, "sums");
  await visitor.call("PUT", "snapshot", moment);
  await visitor.type("84\r");
  await visitor.expect("1984");
}

const factsOf = (fixture) => JSON.parse(fixture.text("facts.json"));

for (const number of fixtureNumbers()) {
  const fixture = new Fixture(number);
  const { seats, room, exhibit, witnesses, restore, modem } = factsOf(fixture);

  test(`fixture ${number}: the store`, async (t) => {
    const server = await startServer({ data: fixture.dataFolder(), config: CONFIG });
    t.after(() => server.stop());
    for (const stored of seats)
      await t.test(stored.machine, () => assertGoesOn(new Seat(server, stored), stored));
    for (const witness of [room, ...witnesses]) await assertAnswers(server, witness);
    await assertStudentReturns(server, room);
    if (modem) await assertModemIsThere(new Seat(server, modem));
    if (exhibit) await assertExhibitIsThere(server, exhibit, fixture.bytes("visitor.snapshot"));
    assert.equal((await server.call("POST", restore)).machine, "grip1");

    // Its port and cable were made with the seat's token, and so they end with it.
    await server.call("POST", `${witnesses[0].base}/token`);
    const { ports, lines } = await server.call("GET", witnesses[0].base);
    assert.deepEqual([ports, lines[0].plug], [[], null]);
  });

  test(`fixture ${number}: snapshots and the exported room`, async (t) => {
    const server = await startServer();
    t.after(() => server.stop());
    for (const stored of seats) {
      await t.test(stored.machine, async () => {
        const seat = await server.createSeat(stored.machine);
        await seat.call("PUT", "snapshot", fixture.bytes(`${stored.machine}.snapshot`));
        await assertGoesOn(seat, stored);
      });
    }
    const imported = new Room(server, await server.call("POST", "room-imports", fixture.bytes("room")));
    assert.equal(imported.code, room.answers[""].code);
    const answers = Object.fromEntries(
      Object.entries(room.answers).filter(([path]) => path === "checks" || path.endsWith(".csv")),
    );
    await assertAnswers(server, { key: imported.token, base: `rooms/${imported.id}`, answers });
    if (room.has_pieces) await assertLongTextIsThere(imported);
    await assertStudentReturns(server, room);
  });
}

test("the last fixture has today's formats and machines", async () => {
  const server = await startServer();
  const machines = (await server.call("GET", "machines")).map(({ name }) => name);
  const snapshot = await (await server.createSeat(machines[0])).call("GET", "snapshot");
  const room = await (await createRoom(server)).call("GET", "export");
  const exportVersion = (file) => JSON.parse(unzip(file).read("room.json")).version;
  await server.stop();
  const last = new Fixture(fixtureNumbers().at(-1));
  const { store_version: store, seats } = factsOf(last);
  assert.deepEqual(
    [
      store,
      snapshotVersion(last.bytes(`${seats[0].machine}.snapshot`)),
      exportVersion(last.bytes("room")),
      seats.map(({ machine }) => machine).sort(),
    ],
    [storeVersion(server.data), snapshotVersion(snapshot), exportVersion(room), machines.sort()],
    "add one: node tests/formats/add-fixture.js",
  );
});
