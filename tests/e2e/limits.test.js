// Hostile input, against a server whose memory and processor time are capped.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { after, test } from "node:test";
import { constants, deflateRawSync } from "node:zlib";

import { BINARY, CLOSE, frame, openRawStream, PING, TEXT } from "../support/raw-websocket.js";
import { createRoom } from "../support/rooms.js";
import { ADMIN_KEY, assertRefused, dial, startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";
import { tapeOf } from "../support/misuse.js";

const MIB = 1 << 20;

/** The kernel ends a server that goes past a cap. The sanitizers' build could not live under one. */
async function startCapped(memoryMib, config) {
  const server = await startServer({ fast: true, config: { workers: 1, ...config } });
  execFileSync("prlimit", [`--pid=${server.child.pid}`, `--data=${memoryMib * MIB}`, "--cpu=20"]);
  return server;
}

const server = await startCapped(512, { limits: { connections: 200 } });
after(() => server.stop());
const seat = await server.createSeat();
const room = await createRoom(server);

const head = (method, path, size) =>
  `${method} ${path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${ADMIN_KEY}\r\nContent-Length: ${size}\r\n\r\n`;

/** Sends the start, and then a byte every second until the server answers. */
async function trickle(start) {
  const client = await dial(server.port);
  client.socket.write(start);
  const timer = setInterval(() => client.socket.write(" "), 1000);
  await client.closed;
  clearInterval(timer);
  return String(client.received());
}

/** A proxy that hangs up a little sooner than the usual minute after the server last sent something. */
async function startImpatientProxy() {
  const proxy = createServer((client) => {
    const upstream = connect(server.port, "127.0.0.1");
    const timer = setTimeout(() => client.destroy(), 55_000).unref();
    client.pipe(upstream).pipe(client);
    upstream.on("data", () => timer.refresh()).on("error", () => {});
    client.on("close", () => upstream.destroy()).on("error", () => {});
  });
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
  return proxy.address();
}

// These take up to a minute, in which the other tests run.
const quietSeat = await server.seatAtPrompt();
const answering = await openStream({ ...quietSeat, server: await startImpatientProxy() });
answering.sendJson({ type: "frames", on: false });
const silent = await openRawStream(quietSeat);
const trickles = [
  trickle("GET / HTTP/1.1\r\nHost: x\r\nX-Slow:"),
  trickle(head("POST", "/api/v1/seats", 1000)),
];

test("every route refuses a body past its limit unread", async () => {
  for (const { method, path, body_limit: limit } of await server.call("GET", "routes")) {
    const target = path.replace("{seat}", seat.id).replace("{room}", room.id).replaceAll(/{\w+}/g, "A");
    const client = await dial(server.port);
    client.socket.write(head(method, target, Math.max(limit, 1024) + 1));
    await client.closed;
    assert.match(String(client.received()), /^HTTP\/1\.1 413 [^]*the limit of this route/, path);
  }
});

/** Sends the start and then the piece again and again, until the other side closes. Gives its answer. */
async function flood(client, start, piece) {
  client.socket.write(start);
  for (let sent = 0; client.socket.writable; sent += piece.length) {
    assert.ok(sent < 256 * MIB, "the server takes it all");
    await new Promise((resolve) => client.socket.write(piece, () => setImmediate(resolve)));
  }
  await client.closed;
  return String(client.received());
}

test("endless headers, chunks and Telnet subnegotiation are cut off", async () => {
  const filler = "x".repeat(0x4000);
  assert.match(await flood(await dial(server.port), "GET /", filler), /^HTTP\/1\.1 431/);
  assert.match(
    await flood(await dial(server.port), "GET / HTTP/1.1\r\nHost: x\r\n", "A: b\r\n".repeat(999)),
    /^HTTP\/1\.1 431/,
  );
  const chunked = "POST /api/v1/join HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n";
  assert.match(await flood(await dial(server.port), chunked, `4000\r\n${filler}\r\n`), /^HTTP\/1\.1 413/);
  assert.match(await flood(await dial(server.port), `${chunked}1;`, filler), /^HTTP\/1\.1 431/);
  assert.match(
    await flood(await dial(server.port), `${chunked}0\r\n`, `A: ${filler}\r\n`),
    /^HTTP\/1\.1 431/,
  );
  await flood(await seat.dial("telnet"), Buffer.from([0xff, 0xfa, 0x18]), filler);
  await until(async () => (await seat.describe()).lines[0].plug === null);
});

test("JSON may nest 32 deep, and no deeper", async () => {
  const nested = (depth) =>
    seat.request("PATCH", "", { body: `{"name":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}` });
  assertRefused(await nested(32), 400, /'name' must be/);
  assertRefused(await nested(33), 400, /nested too deeply/);
  assertRefused(await seat.request("POST", "keys", { body: "[".repeat(2 * MIB) }), 400, /nested too deeply/);
});

function littleEndian(...fields) {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, size);
    }),
  );
}

/** A zip file whose entries all point at the same deflated data, and claim that size. */
function zipOf(deflated, claimedSize, names) {
  const facts = (name) =>
    littleEndian([2, 20], [2, 0], [2, 8], [8, 0], [4, deflated.length], [4, claimedSize], [4, name.length]);
  const local = Buffer.concat([Buffer.from("PK\x03\x04"), facts(names[0]), Buffer.from(names[0]), deflated]);
  const entries = names.flatMap((name) => [
    Buffer.from("PK\x01\x02\x14\0"),
    facts(name),
    Buffer.alloc(14),
    Buffer.from(name),
  ]);
  const directory = Buffer.concat(entries);
  const end = littleEndian(
    [4, 0],
    [2, names.length],
    [2, names.length],
    [4, directory.length],
    [4, local.length],
    [2, 0],
  );
  return Buffer.concat([local, directory, Buffer.from("PK\x05\x06"), end]);
}

test("archives that unpack to 3 GiB are refused wherever one is taken", async () => {
  const piece = deflateRawSync(Buffer.alloc(MIB), { finishFlush: constants.Z_FULL_FLUSH });
  const deflated = Buffer.concat([...Array(3072).fill(piece), deflateRawSync("")]);
  const gzip = Buffer.concat([Buffer.from("1f8b0800000000000003", "hex"), deflated, Buffer.alloc(8)]);
  const many = Array.from({ length: 5000 }, (_, number) => `${number}.TXT`);
  const zips = [
    zipOf(deflated, 3072 * MIB, ["A.TXT"]),
    zipOf(deflated, 100, ["A.TXT"]),
    zipOf(deflated, 100, many),
  ];
  const snapshot = (claimedSize) =>
    Buffer.concat([
      Buffer.from("lab80 snapshot\x1a"),
      littleEndian([2, 1], [4, claimedSize], [2, 0x9c78]),
      deflated,
    ]);
  const snapshots = [snapshot(3072 * MIB), snapshot(64 * MIB)];

  await seat.expect("A>");
  const before = await seat.call("GET", "drives/A");
  for (const [method, path, bodies] of [
    ["PUT", `seats/${seat.id}/drives/A`, [gzip, ...zips]],
    ["POST", `seats/${seat.id}/drives/A/files?name=A.ZIP`, zips],
    ["PUT", `seats/${seat.id}/snapshot`, snapshots],
    ["POST", `rooms/${room.id}/handout/files?name=A.ZIP&drive=A`, zips],
    ["POST", `rooms/${room.id}/handout/disk?drive=A`, [gzip, ...zips]],
    ["POST", `rooms/${room.id}/handout/snapshot`, snapshots],
    ["POST", "room-imports", zips],
  ]) {
    for (const body of bodies) {
      const { status, json } = await server.request(method, path, { body });
      assert.match(`${status} ${json.error}`, /^413 .*more than the limit|^400 .*truncated or damaged/, path);
    }
  }
  assert.deepEqual(await seat.call("GET", "drives/A"), before);
  const peakKib = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, "utf8"))[1]);
  assert.ok(peakKib < 256 * 1024, `${peakKib} KiB`);
});

test("connections past the limit are told so, and the others go on", async () => {
  const early = await dial(server.port);
  const crowd = [];
  while (crowd.length < 400) crowd.push(await dial(server.port));
  await crowd[399].expect("too many connections");
  early.socket.write("GET /healthz HTTP/1.0\r\n\r\n");
  await early.expect("200 OK");
  for (const { socket } of crowd) socket.destroy();
  await until(async () => (await server.request("GET", "/healthz").catch(() => ({}))).status === 200);
});

test("one address cannot take all connections, and a trusted proxy and streams do not count", async (t) => {
  const guarded = await startServer({
    config: { limits: { connections_per_address: 3 }, trusted_proxies: ["127.0.0.1"] },
  });
  t.after(() => guarded.stop());
  const open = async (localAddress) => {
    const socket = connect({ port: guarded.port, host: "127.0.0.1", localAddress });
    t.after(() => socket.destroy());
    socket.on("error", () => {}).write("GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n");
    assert.match(String(await once(socket, "data")), /^HTTP\/1\.1 200/);
    return socket;
  };
  const watched = await guarded.createSeat();
  for (let count = 0; count < 4; count++) {
    await openStream(watched, { localAddress: "127.0.0.2" });
    await open("127.0.0.1");
  }
  const held = [await open("127.0.0.2"), await open("127.0.0.2"), await open("127.0.0.2")];
  const ask = (from) => guarded.request("GET", "/healthz", { from });
  assertRefused(await ask("127.0.0.2"), 429, /connections_per_address/);
  await until(() => guarded.stderr.includes("warning: 429 (connection) client=127.0.0.2"));
  assert.equal((await ask("127.0.0.3")).status, 200);
  held[0].destroy();
  await until(async () => (await ask("127.0.0.2")).status === 200);
});

test("a client that is turned away is not reset for what it has sent", async (t) => {
  const full = await startServer({ config: { limits: { connections: 1 } } });
  t.after(() => full.stop());
  await dial(full.port);
  full.child.kill("SIGSTOP");
  const late = await dial(full.port);
  late.socket.allowHalfOpen = true;
  late.socket.write("PUT / HTTP/1.1\r\nHost: x\r\nContent-Length: 4\r\n\r\n", () =>
    full.child.kill("SIGCONT"),
  );
  await once(late.socket, "end");
  late.socket.end("body");
  const hadError = await late.closed;
  assert.equal(hadError, false);
  assert.match(
    String(late.received()),
    /^HTTP\/1\.1 503 [^]*too many connections","code":"too_many_connections",.*}$/,
  );
});

test("unread answers are bounded together, and leave room for small ones", async (t) => {
  const large = await startCapped(700);
  t.after(() => large.stop());
  const taped = await large.createSeat();
  await taped.call("PUT", "tape?name=t.cas", tapeOf(8_000_000));
  const download = async () => {
    const socket = connect(large.port, "127.0.0.1").on("error", () => {});
    t.after(() => socket.destroy());
    socket.write(head("GET", `/api/v1/seats/${taped.id}/tape`, 0));
    await once(socket, "readable");
    const [, status, size] = /^HTTP\/1\.1 (\d+)[^]*?Content-Length: (\d+)/.exec(socket.read());
    return { socket, status, size: Number(size) };
  };
  const unread = [];
  for (let total = 0; total <= 256 * MIB; total += unread.at(-1).size) {
    unread.push(await download());
    assert.equal(unread.at(-1).status, "200");
  }
  const refused = await large.request("GET", `seats/${taped.id}/tape`);
  assertRefused(refused, 503, /too many downloads/);
  assert.equal(refused.headers["content-disposition"], undefined);
  await taped.describe();
  unread[0].socket.destroy();
  await until(async () => (await download()).status === "200");
});

test("what streams leave unfinished or unread is bounded together, and others go on", async (t) => {
  const large = await startCapped(700);
  t.after(() => large.stop());
  const watched = await large.seatAtPrompt();
  const nearlyAll = frame(BINARY, Buffer.alloc(MIB - 1), { isFinal: false });
  for (let count = 0; count < 128; count++) (await openRawStream(watched)).send(nearlyAll);
  await until(async () => (await large.metric("stream_bytes_received_total")) === 128 * (MIB - 1));

  const errors = Buffer.concat(Array(20_000).fill(frame(TEXT, '{"type":"none"}')));
  for (const [bytes, reason] of [
    [nearlyAll, "too many large messages"],
    [errors, "does not read"],
  ]) {
    const before = await large.metric("stream_bytes_received_total");
    const late = await openRawStream(watched);
    late.socket.pause().write(bytes);
    await until(async () => (await large.metric("stream_bytes_received_total")) >= before + 300_000);
    late.socket.resume();
    await late.expect(reason);
    assert.equal(late.payloads(CLOSE)[0].readUInt16BE(), 1009);
  }
  (await openStream(watched)).type("STILL");
  await watched.expect("A>STILL");
});

test("unfinished uploads are bounded together, and leave room for small requests", async (t) => {
  const large = await startCapped(1300);
  t.after(() => large.stop());
  const path = `/api/v1/seats/${(await large.createSeat()).id}/snapshot`;
  const nearlyAll = Buffer.alloc(32 * MIB - 1);
  for (let count = 0; count < 16; count++) {
    const { socket } = await dial(large.port);
    socket.write(head("PUT", path, 32 * MIB));
    if (!socket.write(nearlyAll)) await once(socket, "drain");
    t.after(() => socket.destroy());
  }
  await until(async () => (await large.metric("http_bytes_received_total")) > 512 * MIB);
  const late = await dial(large.port);
  late.socket.write(Buffer.concat([Buffer.from(head("PUT", path, MIB)), Buffer.alloc(MIB)]));
  await late.expect("too many uploads");
  await large.createSeat();
});

test("a request that trickles in is refused", async () => {
  for (const answer of await Promise.all(trickles))
    assert.match(answer, /^HTTP\/1\.1 408 [^]*came too slowly/);
});

test("a stream that answers no ping is dropped, and a quiet one that does outlasts a proxy's patience", async () => {
  await until(() => silent.payloads(PING).length > 0);
  await until(() => silent.socket.closed);
  answering.sendJson({ type: "still-there" });
  await answering.next("error");
  await answering.close();
});
