// A room's routes and its wall.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import WebSocket from "ws";
import { FrameDecoder } from "./frames.js";
import { scratchFile } from "./lab80.js";
import { Seat, until } from "./server.js";

/** Paths are relative to the room; requests carry the teacher's token. */
export class Room {
  constructor(server, { id, token, code, template }) {
    Object.assign(this, { server, id, token, code, template });
  }

  request(method, path, options) {
    const target = `rooms/${this.id}${path ? "/" : ""}${path}`;
    return this.server.request(method, target, { key: this.token, ...options });
  }

  /** A request that must succeed. Gives its JSON, or else its bytes. */
  async call(method, path, body) {
    const answer = await this.request(method, path, { body });
    assert.ok(answer.status < 300, `${answer.status} ${answer.bytes}`);
    return answer.json ?? answer.bytes;
  }

  describe() {
    return this.call("GET", "");
  }

  /** A student's seat, with its personal `code`. */
  async join(name, code = this.code) {
    const answer = await tryJoin(this.server, code, name);
    assert.equal(answer.status, 201, String(answer.bytes));
    return Object.assign(new Seat(this.server, answer.json), { code: answer.json.code });
  }

  /** A seat of the room, under the teacher's key. */
  seat(id) {
    return new Seat(this.server, { id, token: this.token });
  }
}

export function tryJoin(server, code, name) {
  return server.request("POST", "join", { key: null, body: { code, name } });
}

/** Once its template shows the prompt. */
export async function createRoom(server, fields = {}) {
  const wanted = { name: "9b", machine: "alphatronic-pc", seats: 30, ...fields };
  const room = new Room(server, await server.call("POST", "rooms", wanted));
  await room.seat(room.template).expect("A>");
  return room;
}

/** The socket at `path`/stream. `screens` has a FrameDecoder for each seat, and `texts` each V.24 console. */
export async function openWall(server, path, key) {
  const url = `ws://127.0.0.1:${server.port}/api/v1/${path}/stream`;
  const socket = new WebSocket(url, ["lab80.v1", `key.${key}`]);
  const wall = { socket, screens: new Map(), texts: new Map(), last: {}, bytes: 0, frames: 0 };
  wall.closed = new Promise((resolve) => socket.on("close", resolve));
  socket.on("message", (data, isBinary) => {
    wall.bytes += data.length;
    if (isBinary) {
      const id = String(data.subarray(2, 2 + data[1]));
      if (!wall.screens.has(id)) wall.screens.set(id, new FrameDecoder());
      wall.screens.get(id).decode(data.subarray(2 + data[1]));
      wall.frames++;
      return;
    }
    const message = JSON.parse(data);
    wall.last[message.type] = message;
    if (message.type === "text") wall.texts.set(message.seat, message.text);
  });
  await once(socket, "open");
  /** Waits until the wall's entry for that seat fits. */
  wall.shows = (id, fits) =>
    until(
      () => wall.last.room?.room.seats.some((seat) => seat.id === id && fits(seat)),
      () => JSON.stringify(wall.last.room),
    );
  return wall;
}

/** A zip file as unzip sees it: `names`, and `read(name)`. */
export function unzip(bytes) {
  const path = scratchFile("work.zip", bytes);
  const run = (...args) =>
    execFileSync("unzip", args, { env: { ...process.env, LC_ALL: "C.UTF-8" }, maxBuffer: Infinity });
  return { names: String(run("-Z1", path)).trimEnd().split("\n"), read: (name) => run("-p", path, name) };
}
