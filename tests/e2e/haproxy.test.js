// Two nodes behind the shipped configuration for HAProxy.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { startHaproxy } from "../support/proxies.js";
import { createRoom, openWall, Room, tryJoin } from "../support/rooms.js";
import { assertRefused, Seat, startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";

const startNode = (node) => startServer({ config: { node, trusted_proxies: ["127.0.0.1"] } });
const [a, b] = await Promise.all([startNode("a"), startNode("b")]);
const proxy = await startHaproxy(a, b);
after(() => Promise.all([proxy.stop(), a.stop(), b.stop()]));
/** Asked like a server, through the proxy. */
const front = Object.create(a, { port: { value: proxy.port } });

const nodeOf = ({ id }) => id.split("-")[0];
const rooms = [];
for (let count = 0; count < 4; count++) rooms.push(await createRoom(front));
const [roomA, roomB] = ["a", "b"].map((node) => rooms.find((room) => nodeOf(room) === node));

test("new rooms spread over both nodes, unless they belong on one", async () => {
  assert.deepEqual(rooms.map(nodeOf).sort(), ["a", "a", "b", "b"]);
  for (let count = 0; count < 2; count++) {
    assert.equal(nodeOf(await front.call("POST", "rooms", { template: roomB.template })), "b");
    assert.equal(nodeOf(await front.call("POST", "/nodes/a/api/v1/rooms", { machine: "ct80" })), "a");
  }
});

test("every link, code and WebSocket reaches the node that has its room", async () => {
  for (const room of [roomA, roomB]) {
    const anna = await room.join("Anna");
    await room.join("Ben", ` ${room.code.toLowerCase().replace("-", " ")}`);
    const byQuery = await front.request("POST", `join?code=%20${anna.code}`, { key: roomA.token });
    assert.equal(byQuery.json.id, anna.id);
    assert.equal((await room.join(undefined, anna.code.replace("-", ""))).id, anna.id);

    const shared = await anna.call("POST", "links", {});
    for (const key of [room.token, anna.token, shared.token]) {
      assert.equal((await front.request("GET", "me", { key })).json.room, room.id);
      assert.equal((await front.request("GET", "/nodes/a/api/v1/me", { key })).json.room, room.id);
    }
    assert.equal((await front.call("GET", `rooms/${room.id}`)).students, 2);

    const stream = await openStream(anna);
    const wall = await openWall(front, `rooms/${room.id}`, room.token);
    await wall.shows(anna.id, (seat) => seat.present);
    stream.socket.close();
    wall.socket.close();
    assert.ok(!proxy.output.includes(anna.code) && !proxy.output.includes(anna.token));
  }
  assert.match(proxy.output, /node_b\/b POST \/api\/v1\/join 201/);
  assertRefused(await front.request("GET", `rooms/${roomA.id}`, { key: roomB.token }), 403, /does not open/);
  assertRefused(await tryJoin(front, "Z-234567", "Zoe"), 404, /no such code/);
});

test("the operator reaches each node, which knows the client's address", async () => {
  const headers = { "X-Forwarded-For": "192.0.2.7" };
  for (const node of ["a", "b"]) {
    const { json } = await front.request("GET", `/nodes/${node}/api/v1/status`, {
      headers,
      from: "127.0.0.3",
    });
    assert.deepEqual([json.node, json.client], [node, "127.0.0.3"]);
  }
  assert.equal((await front.request("GET", "/nodes/b")).headers.location, "/nodes/b/");
  assert.match(String(await front.call("GET", "/nodes/b/")), /<title>lab80/);
});

test("when a node is killed the other's rooms go on, and its own return whole", async () => {
  const [onA, onB] = [await roomA.join("Cem"), await roomB.join("Cem")];
  await onA.call("PUT", "drives/A/files/WORK.TXT", "x".repeat(128));
  const described = await roomA.describe();
  const stream = await openStream(onB);
  await a.kill();
  await until(() => proxy.output.includes("node_a/a is DOWN"));

  await onB.type("STILLHERE");
  await onB.expect(/STILLHERE/i);
  assert.equal(stream.socket.readyState, stream.socket.OPEN);
  stream.socket.close();
  assert.equal((await front.request("GET", "/")).status, 200);
  assert.deepEqual([await createRoom(front), await createRoom(front)].map(nodeOf), ["b", "b"]);
  assert.equal((await front.request("GET", "me", { key: onA.token })).status, 503);

  await a.startAgain();
  await until(async () => (await onA.request("GET", "")).status === 200);
  assert.deepEqual((await roomA.describe()).seats, described.seats);
  assert.equal(String(await onA.call("GET", "drives/A/files/WORK.TXT")), "x".repeat(128));
  assert.equal((await roomA.join(undefined, onA.code)).id, onA.id);
});

test("a room moves from one node to the other", async () => {
  const dora = await roomA.join("Dora");
  await dora.call("PUT", "drives/A/files/DORA.TXT", "d".repeat(128));
  const file = await roomA.call("GET", "export");
  const moved = new Room(front, await front.call("POST", "/nodes/b/api/v1/room-imports", file));
  await roomA.call("DELETE", "");
  assert.equal(moved.code, roomA.code.replace(/^A/, "B"));
  const seat = new Seat(front, (await tryJoin(front, dora.code.replace(/^A/, "B"))).json);
  assert.equal(nodeOf(seat), "b");
  assert.equal(String(await seat.call("GET", "drives/A/files/DORA.TXT")), "d".repeat(128));
});
