// Only the one who is over a share is refused or slowed. How little others notice, `make bench` measures.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { after, test } from "node:test";
import { ask, BUZZER, runProgram, statusOf, tapeOf, UPGRADE, watchEveryRead } from "../support/misuse.js";
import { createRoom, openWall, tryJoin } from "../support/rooms.js";
import { assertRefused, Seat, startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";

const limits = { room_bytes: 4 << 20, connections: 500, viewers_per_seat: 5, room_cpu_percent: 10 };
const server = await startServer({ config: { workers: 1, limits } });
after(() => server.stop());

async function lesson(t, fields, on = server) {
  const room = await createRoom(on, fields);
  t.after(() => room.call("DELETE", ""));
  return { room, bob: await room.join("Bob"), ann: await room.join("Ann") };
}

async function assertShownAsOver(room, seat, share) {
  const wall = await openWall(server, `rooms/${room.id}`, room.token);
  await wall.shows(seat.id, ({ over_share }) => over_share.includes(share));
  wall.socket.terminate();
  const named = (await server.call("GET", "status")).seats_over_share;
  assert.deepEqual(
    named.filter(({ over_share }) => over_share.includes(share)).map(({ name }) => name),
    ["Bob"],
  );
}

const upload = (seat, size = 250_000) =>
  seat.request("PUT", "drives/B/files/BIG", { body: randomBytes(size) });

async function fill(seat) {
  for (let answer; ;) if ((answer = await upload(seat)).status !== 200) return answer;
}

test("a student who fills their storage is told what to remove, and stops nobody else", async (t) => {
  const { room, bob, ann } = await lesson(t);
  assertRefused(await fill(bob), 507, /no space for 245 KB more: .* its share is 1024 KB; delete snapshots/);
  await assertShownAsOver(room, bob, "storage");
  assert.equal((await upload(ann)).status, 200);
  assert.equal((await upload(room.seat(bob.id), 100)).status, 200);
  for (const { id } of await bob.call("GET", "snapshots")) await bob.call("DELETE", `snapshots/${id}`);
  assert.equal((await upload(bob)).status, 200);
});

test("a seat past its storage gets no new disks to fill, but the system disk", async (t) => {
  const { room, bob, ann } = await lesson(t);
  await room.seat(bob.id).call("PUT", "tape?name=t.cas", tapeOf(1_200_000));
  assertRefused(await bob.request("POST", "drives/B"), 507, /its share is 1024 KB/);
  await ann.call("POST", "drives/B");
  await bob.call("POST", "drives/B", { stock: "system" });
});

test("in a full room, the teacher and those with little go on", async (t) => {
  const { room, bob, ann } = await lesson(t);
  let refusal = await fill(bob);
  for (let count = 0; !/share is 68 KB/.test(refusal.json.error); count++) {
    refusal = await fill(await room.join(`Bob ${count}`));
  }
  assertRefused(refusal, 507, /^the room's storage is full: this seat stores/);
  assert.ok((await room.describe()).storage.bytes >= limits.room_bytes);
  assert.equal((await upload(ann, 1000)).status, 200);
  await room.call("POST", "handout/files?name=TASK.TXT", "Add two numbers.");
  await room.join("Cy");
});

test("what the teacher gives counts once, and can fill the room", async (t) => {
  const { room, bob } = await lesson(t);
  const handOut = (number) =>
    room.request("POST", `handout/files?name=COURSE.BIN`, { body: randomBytes(250_000).fill(number, 0, 9) });
  const measured = (least) =>
    until(async () =>
      ((description) => description.storage.bytes > least && description)(await room.describe()),
    );
  const before = (await measured(100_000)).storage.bytes;
  await handOut(0);
  const { storage } = await measured(before + 240_000);
  assert.ok(storage.bytes < before + 350_000);
  const template = room.seat(room.template);
  await template.call("PUT", "tape?name=t.cas", tapeOf(limits.room_bytes));
  assertRefused(await handOut(1), 507, /the room has used up its 4194304 bytes/);
  assertRefused(await tryJoin(server, room.code, "Cy"), 507, /storage/);
  await bob.type("DIR\r");
});

test("unread downloads hold up only the seat that asked for them", async (t) => {
  const own = await startServer({ fast: true });
  const { room, bob, ann } = await lesson(t, {}, own);
  t.after(() => own.stop());
  await bob.call("PUT", "tape?name=t.cas", tapeOf(8_000_000));
  const held = [];
  for (const count of [0, 1]) assert.equal(await statusOf((held[count] = ask(bob, "tape"))), 200);
  const upload = ask(bob, "tape", "Content-Length: 100000\r\n", "PUT");
  assert.equal(await statusOf(upload), 429);
  const waiting = bob.call("GET", "tape");
  await bob.call("GET", "drives/B/files");
  await ann.call("GET", "drives/A?format=raw");
  await room.seat(bob.id).call("GET", "tape");
  for (const socket of [...held, upload]) socket.destroy();
  assert.ok((await waiting).length > 8_000_000);
});

test("a WAV file is made as it is read, and a client that only stops sending gets it whole", async (t) => {
  const { bob } = await lesson(t);
  await bob.call("PUT", "tape?name=t.cas", tapeOf(500_000));
  const before = await server.metric("http_bytes_sent_total");
  const unread = ask(bob, "tape?format=wav");
  assert.equal(await statusOf(unread), 200);
  await bob.call("GET", "drives/B/files");
  assert.ok((await server.metric("http_bytes_sent_total")) - before < 50e6); // Of 202 MB.
  unread.destroy();

  await bob.call("PUT", "tape?name=t.cas&undo=0", tapeOf(2000));
  const wav = await bob.call("GET", "tape?format=wav");
  assert.equal(wav.readUInt32LE(4) + 8, wav.length);
  const answer = Buffer.concat(await ask(bob, "tape?format=wav").end().toArray());
  assert.match(answer.toString("latin1", 0, 20), /^HTTP\/1.1 200 OK\r\n/);
  assert.ok(answer.subarray(-wav.length).equals(wav));
  assert.equal((await bob.request("HEAD", "tape?format=wav")).headers["content-length"], String(wav.length));
});

test("downloads whose client has gone are not made", async (t) => {
  const { bob } = await lesson(t);
  const path = `snapshots/${(await bob.call("POST", "snapshots", {})).id}`;
  const [errors, jobs] = [await server.metric("http_errors_total"), await server.metric("store_jobs_total")];
  server.child.kill("SIGSTOP");
  for (let count = 0; count < 30; count++) {
    const socket = ask(bob, path);
    socket.destroySoon();
    await once(socket, "close");
  }
  server.child.kill("SIGCONT");
  await until(async () => (await server.metric("http_errors_total")) === errors + 30);
  assert.ok((await server.metric("store_jobs_total")) - jobs < 20);
});

test("a seat has its share of connections, and its links have another", async (t) => {
  const { room, bob, ann } = await lesson(t);
  const { token } = await bob.call("POST", "links", { role: "viewer" });
  const held = Array.from({ length: 64 }, () => ask(bob, "keys", "Content-Length: 10\r\n", "POST"));
  assertRefused(
    await until(() => bob.request("GET", "").then((got) => got.status > 200 && got)),
    429,
    /close/,
  );
  await assertShownAsOver(room, bob, "connections");
  assertRefused(await tryJoin(server, bob.code), 429, /close/); // No key, but the seat pays all the same.
  assert.equal((await tryJoin(server, ann.code)).status, 201);
  await Promise.all(
    [ann, room.seat(bob.id), new Seat(server, { id: bob.id, token })].map((seat) => seat.screen()),
  );
  held.forEach((socket) => socket.destroy());
  await until(async () => (await bob.request("GET", "")).status === 200);
});

test("a seat that is refused for its room's connections is not blamed", async (t) => {
  const { room, bob } = await lesson(t);
  const hold = (seat, count) =>
    Array.from({ length: count }, () => ask(seat, "keys", "Content-Length: 10\r\n", "POST"));
  const held = hold(bob, 10);
  for (let number = 0; number < 4; number++) held.push(...hold(await room.join(`Cy ${number}`), 62));
  const refusal = await until(() => bob.request("GET", "").then((got) => got.status > 200 && got));
  assertRefused(refusal, 429, /open in this room/);
  held.forEach((socket) => socket.destroy());
  await until(async () => (await bob.request("GET", "")).status === 200);
});

test("streams that arrive together do not pass the limit of viewers", async () => {
  const seat = await server.createSeat("z9001");
  server.child.kill("SIGSTOP");
  const streams = Array.from({ length: 20 }, () => ask(seat, "stream", UPGRADE));
  await Promise.all(streams.map((socket) => once(socket, "connect")));
  server.child.kill("SIGCONT");
  const statuses = await Promise.all(streams.map(statusOf));
  assert.deepEqual(statuses.sort(), [...Array(5).fill(101), ...Array(15).fill(503)]);
  streams.forEach((socket) => socket.destroy());
  await seat.call("DELETE", "");
});

test("a dear debugger slows its own seat, and keeps nobody out", async (t) => {
  const { room, bob, ann } = await lesson(t);
  await watchEveryRead(bob);
  await assertShownAsOver(room, bob, "processor");
  assert.equal(await server.metric("overloaded"), 0);
  await ann.type("DIR\r");
  await ann.expect("BASIC");
  await room.seat(bob.id).call("DELETE", "debug");
});

test("Telnet commands without end count as a seat's traffic", async (t) => {
  const { room, bob } = await lesson(t);
  const { socket } = await bob.dial("telnet");
  const noOperations = Buffer.alloc(1 << 20, "fff1", "hex");
  const pour = () => socket.destroyed || socket.write(noOperations, pour);
  pour();
  await assertShownAsOver(room, bob, "traffic").finally(() => socket.destroy());
});

test("a stream carries no more sound than can be heard", async (t) => {
  const { bob } = await lesson(t, { settings: { speed: "real" } });
  const stream = await openStream(bob);
  await runProgram(bob, BUZZER);
  await until(() => stream.tones.length > 3000);
  const tones = stream.tones.slice(-2000);
  assert.ok(tones.at(-1).time - tones[0].time > 2000 * 50);
  stream.socket.terminate();
});

test("seats and rooms are listed in pages", async (t) => {
  const [{ room, bob, ann }, other] = [await lesson(t), await lesson(t)];
  const lone = await server.createSeat();
  const ids = async (path, key) => (await server.request("GET", path, { key })).json.map(({ id }) => id);
  const all = [bob.id, ann.id, other.bob.id, other.ann.id, lone.id];
  assert.deepEqual(await ids("seats"), all);
  assert.deepEqual(await ids("seats?limit=2"), all.slice(0, 2));
  assert.deepEqual(await ids(`seats?limit=2&after=${ann.id}`), all.slice(2, 4));
  assert.deepEqual(await ids(`seats?after=${lone.id}`), []);
  assert.deepEqual(await ids("seats?room=none"), [lone.id]);
  assert.deepEqual(await ids(`seats?room=${other.room.id}`), all.slice(2, 4));
  assert.deepEqual(await ids(`seats?after=${bob.id}`, room.token), [ann.id]);
  assert.deepEqual(await ids(`seats?room=${other.room.id}`, room.token), []);
  assert.deepEqual(await ids("seats", ann.token), [ann.id]);
  assert.deepEqual(await ids(`rooms?after=${room.id}&limit=5`), [other.room.id]);
  assertRefused(await server.request("GET", `seats?after=${lone.id}`, { key: room.token }), 404, /'after'/);
  assertRefused(await server.request("GET", "rooms?limit=-1"), 400, /'limit'/);
});

test("a room is removed seat by seat, and a crash on the way leaves nothing of it", async (t) => {
  const own = await startServer({ fast: true });
  t.after(() => own.stop());
  const names = Array.from({ length: 80 }, (_, number) => `Student ${number}\n`).join("");
  const rooms = [await createRoom(own, { seats: 80 }), await createRoom(own, { seats: 80 })];
  for (const room of rooms) await room.call("PUT", "roster.csv", `Name\n${names}`);
  const jobs = await own.metric("store_jobs_total");
  await rooms[0].call("DELETE", "");
  assert.ok((await own.metric("store_jobs_total")) - jobs > 80);

  const removal = rooms[1].request("DELETE", "").catch(() => {});
  await until(async () => (await own.metric("rooms")) === 0);
  await Promise.all([own.kill(), removal]);
  await own.startAgain();
  assert.deepEqual([await own.call("GET", "rooms"), await own.call("GET", "seats")], [[], []]);
});

test("a long list is whole, though seats are removed while it is made", async (t) => {
  const own = await startServer({ fast: true });
  t.after(() => own.stop());
  const rooms = [await createRoom(own, { seats: 300 }), await createRoom(own, { seats: 300 })];
  const names = Array.from({ length: 300 }, (_, number) => `Student ${number}\n`).join("");
  for (const room of rooms) await room.call("PUT", "roster.csv", `Name\n${names}`);
  const removal = rooms[0].call("DELETE", "");
  for (let isOver; !isOver;) {
    const seats = await own.call("GET", "seats");
    assert.equal(seats.filter(({ room }) => room === rooms[1].id).length, 300);
    isOver = seats.length === 300;
  }
  await removal;
});

test("a room can be imported again while it is being removed, and nobody joins the old one", async (t) => {
  const own = await startServer({ fast: true });
  t.after(() => own.stop());
  const room = await createRoom(own, { seats: 200 });
  await room.call("PUT", "roster.csv", `Name\n${Array.from({ length: 150 }, (_, n) => `S${n}\n`).join("")}`);
  const file = await room.call("GET", "export");
  const joins = Array.from({ length: 20 }, (_, n) => tryJoin(own, room.code, `Late ${n}`));
  const removal = room.call("DELETE", "");
  await until(async () => (await own.call("GET", "rooms")).length === 0);
  const copy = await own.call("POST", "room-imports", file);
  await Promise.all([removal, ...joins]);
  assert.equal(copy.code, room.code);
  await own.call("DELETE", `rooms/${copy.id}`);
  assert.equal(await own.metric("seats"), 0);
});
