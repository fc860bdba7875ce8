// Puts load on a server over loopback, and reads from the kernel what it costs.
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";

import { startServer } from "../support/server.js";
import { BUSY_BASIC } from "./guests.js";

const FRAME = 0x01;
const FRAME_ACKNOWLEDGEMENT = Buffer.of(0x01);
const CODES = 0x13;
const REQUESTS_AT_ONCE = 16;

export const KB = 1024;

/** Runs `body` with a server of its own, whose seats never hibernate. */
export async function withServer(body, config = {}, program) {
  const server = await startServer({
    fast: true,
    program,
    config: { hibernate_after_seconds: 0, ...config },
  });
  try {
    return await body(server);
  } finally {
    await server.kill();
  }
}

/** Gives the results of `make(index)`, of which a few are under way at a time. */
export async function many(count, make) {
  const results = [];
  let next = 0;
  const work = async () => {
    for (let index; (index = next++) < count;) results[index] = await make(index);
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
  return results;
}

export const forEach = (items, use) => many(items.length, (index) => use(items[index], index));

export async function machineNames(server) {
  return (await server.call("GET", "machines")).map(({ name }) => name);
}

/** Seats of all machines in turn, with the default settings. */
export async function mixedSeats(server, count) {
  const names = await machineNames(server);
  return many(count, (index) => server.createSeat(names[index % names.length]));
}

/** An alphatronic PC that has been given BUSY_BASIC. */
export async function busySeat(server) {
  const seat = await server.createSeat("alphatronic-pc", { boot: "basic" });
  await seat.expect("Ok");
  await seat.type(BUSY_BASIC);
  await seat.expect("ROUND 1");
  return seat;
}

/** A viewer that acknowledges frames and keeps only their number, so that hundreds cost little. */
export class Viewer {
  frames = 0;
  /** Of the frames, with the WebSocket's headers. */
  bytes = 0;
  acknowledges = true;
  #frameListener;

  static async of(seat) {
    const viewer = new Viewer();
    const url = `ws://127.0.0.1:${seat.server.port}/api/v1/seats/${seat.id}/stream`;
    viewer.socket = new WebSocket(url, ["lab80.v1", `key.${seat.token}`], { perMessageDeflate: false });
    viewer.socket.on("message", (data, isBinary) => isBinary && data[0] === FRAME && viewer.#take(data));
    await once(viewer.socket, "message");
    viewer.socket.on("error", () => {});
    return viewer;
  }

  #take(frame) {
    this.frames++;
    this.bytes += frame.length + (frame.length < 126 ? 2 : frame.length < 0x10000 ? 4 : 10);
    if (this.acknowledges) this.acknowledge();
    this.#frameListener?.();
  }

  acknowledge() {
    this.socket.send(FRAME_ACKNOWLEDGEMENT);
  }

  type(codes) {
    this.socket.send(Buffer.concat([Buffer.of(CODES), Buffer.from(codes, "latin1")]));
  }

  /** Types, and gives the milliseconds until the next frame. */
  async timeKey(code) {
    const start = performance.now();
    this.type(code);
    await new Promise((resolve, reject) => {
      this.#frameListener = resolve;
      setTimeout(reject, 30_000, new Error("a key has changed no pixel")).unref();
    });
    return performance.now() - start;
  }

  /** Waits until no frame has come for that long. */
  async settle(milliseconds) {
    for (let seen; seen !== this.frames; await sleep(milliseconds)) seen = this.frames;
  }

  close() {
    this.socket.terminate();
  }
}

/** Types on viewers of seats at their prompts, side by side, and gives the delay of each key. */
export async function keyDelays(viewers, keysEach) {
  const delays = [];
  await forEach(viewers, async (viewer) => {
    for (let count = 0; count < keysEach; count++) {
      // At random moments, and late enough that no frame of the key before is still to come.
      await viewer.settle(50 + 30 * Math.random());
      delays.push(await viewer.timeKey(count % 2 ? "\b" : "x"));
    }
  });
  return delays;
}

export function percentile(values, percent) {
  return [...values].sort((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

const processFile = (server, name) => `/proc/${server.child.pid}/${name}`;

export function cpuSeconds(server) {
  const ofThread = (id) => parseInt(readFileSync(processFile(server, `task/${id}/schedstat`), "utf8")) / 1e9;
  return readdirSync(processFile(server, "task")).reduce((sum, id) => sum + ofThread(id), 0);
}

function memory(server, field) {
  return (
    KB *
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(processFile(server, "status"), "utf8"))[1])
  );
}

export const residentBytes = (server) => memory(server, "VmRSS");
export const peakBytes = (server) => memory(server, "VmHWM");

/** Lets the peak begin anew, and gives where it starts from. */
export function resetPeak(server) {
  writeFileSync(processFile(server, "clear_refs"), "5");
  return residentBytes(server);
}

export const openFiles = (server) => readdirSync(processFile(server, "fd")).length;

/** How many cores the server uses during the next seconds. */
export async function coresUsed(server, seconds) {
  const [start, before] = [performance.now(), cpuSeconds(server)];
  await sleep(seconds * 1000);
  return (cpuSeconds(server) - before) / ((performance.now() - start) / 1000);
}

/** Waits until the server's work stops falling, as after many seats have booted. */
export async function calmDown(server) {
  for (let before = Infinity, now; (now = await coresUsed(server, 1)) < 0.8 * before;) before = now;
}
