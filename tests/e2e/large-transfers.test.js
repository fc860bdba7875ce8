// Downloads that are made while they are read, and uploads that wait in a file.
import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { scratchFile, scratchFolder } from "../support/lab80.js";
import { ask, padded, statusOf, tapeOf } from "../support/misuse.js";
import { createRoom, Room, unzip } from "../support/rooms.js";
import { assertRefused, startServer, until } from "../support/server.js";

const MIB = 1 << 20;
const CURL_RECEIVE_ERROR = 56;
const server = await startServer();
after(() => server.stop());

/** Each student has a cassette of their own in the recorder, and with `shelved` another on the shelf. */
async function roomWithTapes(t, count, { shelved = false } = {}) {
  const room = await createRoom(server);
  t.after(() => room.request("DELETE", ""));
  const students = [];
  for (let number = 0; number < count; number++) {
    const seat = await room.join(`Student ${number}`);
    const tapes = [...(shelved ? [tapeOf(3 * MIB)] : []), tapeOf(3 * MIB)];
    for (const tape of tapes) await seat.call("PUT", "tape?name=t.cas&undo=0", tape);
    students.push({ seat, tape: await seat.call("GET", "tape"), first: tapes[0] });
  }
  return { room, students };
}

/** The answer with its head read, and its body not. */
async function begin(room, path) {
  const headers = { Authorization: `Bearer ${room.token}` };
  const url = `${server.url}api/v1/rooms/${room.id}/${path}`;
  return (await once(request(url, { headers, agent: false }).end(), "response"))[0];
}

function curlArguments(owner, path) {
  const url = `${server.url}api/v1/${owner instanceof Room ? "rooms" : "seats"}/${owner.id}/${path}`;
  return ["-sSf", "--noproxy", "*", "-H", `Authorization: Bearer ${owner.token}`, url];
}

async function curl(owner, path, ...options) {
  const args = [...curlArguments(owner, path), ...options];
  return (await promisify(execFile)("curl", args, { encoding: "buffer", maxBuffer: Infinity })).stdout;
}

function unpack(bytes) {
  const folder = scratchFolder();
  execFileSync("unzip", ["-q", scratchFile("room.zip", bytes), "-d", folder]);
  return folder;
}

const zipOf = (folder) => execFileSync("zip", ["-qr0", "-", "."], { cwd: folder, maxBuffer: Infinity });

test("a class's work comes in chunks, whole for curl with HTTP/1.1 and 1.0", async (t) => {
  const { room, students } = await roomWithTapes(t, 3);
  const { headers } = await room.request("HEAD", "work.zip");
  assert.deepEqual([headers["transfer-encoding"], headers["content-length"]], ["chunked", undefined]);
  for (const version of ["--http1.1", "--http1.0"]) {
    const work = unzip(await curl(room, "work.zip", version));
    students.forEach(({ tape }, number) => assert.ok(work.read(`Student ${number}/tape.cas`).equals(tape)));
  }
  const small = await room.request("GET", `work.zip?seats=${students[0].seat.id}`);
  assert.equal(small.headers["content-length"], String(small.bytes.length));
});

test("an export in pieces is imported whole, and refused if one is missing", async (t) => {
  const { room, students } = await roomWithTapes(t, 4, { shelved: true });
  const folder = unpack(await curl(room, "export"));
  assert.deepEqual(
    readdirSync(folder).filter((name) => name.startsWith("kept")),
    ["kept", "kept.0", "kept.1"],
  );
  const copy = new Room(server, await server.call("POST", "room-imports", zipOf(folder)));
  t.after(() => copy.call("DELETE", ""));
  for (const [number, { id }] of (await copy.describe()).seats.entries()) {
    const seat = copy.seat(id);
    assert.ok((await seat.call("GET", "tape")).equals(students[number].tape));
    const [item] = (await seat.call("GET", "shelf")).items;
    assert.ok(
      (await seat.call("GET", `shelf/${item.id}`)).includes(students[number].first.subarray(10, -10)),
    );
  }
  rmSync(join(folder, "kept.1"));
  assertRefused(await server.request("POST", "room-imports", { body: zipOf(folder) }), 400, /lacks kept\.1/);
});

test("an export waits for its reader, and breaks off visibly if a seat goes meanwhile", async (t) => {
  const { room, students } = await roomWithTapes(t, 10);
  const before = await server.metric("http_bytes_sent_total");
  const unread = await begin(room, "export");
  await room.seat(students.at(-1).seat.id).call("DELETE", "");
  assert.ok((await server.metric("http_bytes_sent_total")) - before < 20 * MIB);
  await assert.rejects(unread.toArray(), /aborted/);
  await until(() => /export .*broke off: a seat was removed/.test(server.stderr));
  (await begin(room, "work.zip")).destroy(); // The server's end shows that neither has leaked.
});

test("a download by HTTP/1.0 that breaks off does not end like a whole one", async (t) => {
  const { room, students } = await roomWithTapes(t, 8);
  const client = spawn("curl", [...curlArguments(room, "export"), "--http1.0"]);
  const ended = once(client, "close");
  await once(client.stdout, "readable");
  await room.seat(students.at(-1).seat.id).call("DELETE", "");
  await client.stdout.toArray();
  assert.equal((await ended)[0], CURL_RECEIVE_ERROR);
});

test("a download ends with its key", async (t) => {
  const { room } = await roomWithTapes(t, 8);
  const { id, token } = await room.call("POST", "staff", { name: "Tom", role: "teacher" });
  const unread = await begin({ id: room.id, token }, "export");
  assert.equal(unread.statusCode, 200);
  await room.call("DELETE", `staff/${id}`);
  await assert.rejects(unread.toArray(), /aborted/);
});

/** What the server holds open in its data folder under no name. */
function spools() {
  const folder = `/proc/${server.child.pid}/fd`;
  return readdirSync(folder).filter((name) => {
    try {
      return /upload-\w+ \(deleted\)/.test(readlinkSync(join(folder, name)));
    } catch {
      return false; // It was closed meanwhile.
    }
  });
}

test("a recording larger than a seat's share of memory gives the same tape", async (t) => {
  const { room } = await roomWithTapes(t, 0);
  const bob = await room.join("Bob");
  await bob.call("PUT", "tape?name=t.cas", tapeOf(4000));
  const tape = await bob.call("GET", "tape");
  const wide = ["-r", "96000", "-b", "24", "-c", "3"];
  const path = scratchFile("wide.wav", "");
  execFileSync("sox", ["-V1", scratchFile("t.wav", await bob.call("GET", "tape?format=wav")), ...wide, path]);
  const wav = readFileSync(path);
  assert.ok(wav.length > 24 * MIB);
  await bob.call("DELETE", "tape");
  await bob.call("PUT", "tape", wav);
  assert.ok((await bob.call("GET", "tape")).equals(tape));

  await bob.call("DELETE", "tape");
  await curl(bob, "tape", "-T", path, "-H", "Transfer-Encoding: chunked");
  assert.ok((await bob.call("GET", "tape")).equals(tape));
  assertRefused(await bob.request("PUT", "tape", { body: wav.subarray(4) }), 400, /no tape for this machine/);
  await until(() => spools().length === 0);
});

test("a snapshot larger than a seat's share of memory is restored", async () => {
  const seat = await server.seatAtPrompt();
  const tape = tapeOf(7.5 * MIB);
  await seat.call("PUT", "tape?name=t.cas&undo=0", tape);
  const snapshot = padded(await seat.call("GET", "snapshot"), randomBytes(6 * MIB));
  assert.ok(snapshot.length > 12 * MIB);
  await seat.call("DELETE", "tape");
  await seat.call("PUT", "snapshot", snapshot);
  assert.ok((await seat.call("GET", "tape")).includes(tape.subarray(10, -10)));
  await seat.call("DELETE", "");
});

test("an upload of 128 MiB that stalls takes only its own seat's share", async (t) => {
  const { room } = await roomWithTapes(t, 0);
  const [bob, ann] = [await room.join("Bob"), await room.join("Ann")];
  const stalled = ask(bob, "tape", `Content-Length: ${128 * MIB}\r\n`, "PUT");
  stalled.write(Buffer.alloc(3 * MIB));
  await until(() => spools().length === 1);
  assert.equal(await statusOf(ask(bob, "tape", `Content-Length: ${128 * MIB}\r\n`, "PUT")), 429);
  await ann.call("PUT", "tape?name=t.cas", tapeOf(3 * MIB));
  assert.ok((await ann.call("GET", "tape")).length > 3 * MIB);
  stalled.destroy();
  await until(() => spools().length === 0);
});

test("a seat that is refused for its classmates' uploads is not blamed", async (t) => {
  const { room } = await roomWithTapes(t, 0);
  const stalled = [];
  for (let number = 0; number < 8; number++) {
    stalled.push(ask(await room.join(`Bob ${number}`), "tape", `Content-Length: ${20 * MIB}\r\n`, "PUT"));
    stalled.at(-1).write(Buffer.alloc(2 * MIB));
  }
  await until(() => spools().length === 8);
  const ann = await room.join("Ann");
  const refusal = await ann.request("PUT", "tape?name=t.cas", { body: tapeOf(2 * MIB) });
  assertRefused(refusal, 429, /under way in this room/);
  await ann.call("PUT", "tape?name=t.cas", tapeOf(MIB));
  stalled.forEach((socket) => socket.destroy());
  await until(() => spools().length === 0);
});

test("small uploads that stall are refused at twice the share, and keys still pass", async (t) => {
  const { room } = await roomWithTapes(t, 0);
  const [bob, ann] = [await room.join("Bob"), await room.join("Ann")];
  const head = `Content-Length: ${MIB / 16}\r\n`;
  const stalled = Array.from({ length: 24 * 16 }, () => ask(bob, "drives/B/files/X", head, "PUT"));
  t.after(() => stalled.forEach((socket) => socket.destroy()));
  const save = (seat) => seat.request("PUT", "drives/B/files/Y?undo=0", { body: Buffer.alloc(2000) });
  await until(async () => (await save(bob)).status === 429);
  await bob.type("DIR\r");
  assert.equal((await save(ann)).status, 200);
});

test("clients that read only after they have sent all get their refusals", async () => {
  const seat = await server.createSeat("z9001");
  const body = Buffer.alloc(16 * MIB);
  const send = async () => {
    const socket = ask(seat, "keys", `Content-Length: ${body.length}\r\n`, "POST");
    assert.ifError(await new Promise((resolve) => socket.write(body, resolve)));
    assert.equal(await statusOf(socket), 413);
    socket.destroy();
  };
  await Promise.all([send(), send(), send()]);
});

test("the server stops cleanly in the middle of a large upload and a download", async (t) => {
  const { room, students } = await roomWithTapes(t, 6);
  ask(students[0].seat, "tape", `Content-Length: ${128 * MIB}\r\n`, "PUT").write(Buffer.alloc(30 * MIB));
  await until(() => spools().length === 1);
  const unread = (await begin(room, "export")).on("error", () => {});
  await server.stop();
  unread.destroy();
  await server.startAgain();
  assert.deepEqual(
    readdirSync(server.data).filter((name) => name.startsWith("upload")),
    [],
  );
});
