// Starts `lab80 serve` on a free port and talks to it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { LAB80, LAB80_FAST, scratchFile, scratchFolder } from "./lab80.js";
import { assertCoded } from "./refusals.js";

export const ADMIN_KEY = "the-tests-admin-key";
// ThreadSanitizer slows guests down many times over.
const PATIENCE_MS = process.env.TSAN_OPTIONS ? 300_000 : 60_000;

const children = new Set();
process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

/** Asks until the answer is truthy, and gives it. `explain` says what was seen instead. */
export async function until(ask, explain = () => String(ask)) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = 2; ; pause = Math.min(pause * 2, 50)) {
    const answer = await ask();
    if (answer) return answer;
    if (Date.now() > deadline) assert.fail(`waited in vain: ${await explain()}`);
    await sleep(pause);
  }
}

/** A seat's routes. Paths are relative to the seat; requests carry its token. */
export class Seat {
  constructor(server, { id, token }) {
    Object.assign(this, { server, id, token });
  }

  request(method, path, options) {
    const target = `seats/${this.id}${path ? "/" : ""}${path}`;
    return this.server.request(method, target, { key: this.token, ...options });
  }

  /** A request that must succeed. Gives its JSON, or else its bytes. */
  async call(method, path, body) {
    return bodyOfSuccess(await this.request(method, path, { body }));
  }

  describe() {
    return this.call("GET", "");
  }

  type(text) {
    return this.call("POST", "keys", { text });
  }

  async screen() {
    return String(await this.call("GET", "screen.txt"));
  }

  /** Waits until the screen shows the text or pattern, and gives the screen. */
  expect(wanted) {
    const shows = (screen) => (wanted instanceof RegExp ? wanted.test(screen) : screen.includes(wanted));
    return until(
      () => this.screen().then((screen) => shows(screen) && screen),
      async () => `${wanted} on\n${await this.screen()}`,
    );
  }

  /** Opens a port, connects to it, and waits until the connection has the line. */
  async dial(protocol = "raw") {
    const { port } = await this.call("POST", "ports", { protocol });
    const client = await dial(port);
    const peer = `127.0.0.1:${client.socket.localPort}`;
    await until(async () => (await this.describe()).lines[0].plug?.peer === peer);
    return client;
  }
}

function bodyOfSuccess(answer) {
  assert.ok(answer.status < 300, `${answer.status} ${answer.bytes}`);
  return answer.json ?? answer.bytes;
}

/** A TCP client on loopback that keeps what it receives. */
export async function dial(port) {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true });
  const pieces = [];
  const client = {
    socket,
    closed: new Promise((resolve) => socket.on("close", resolve)),
    received: () => Buffer.concat(pieces),
    expect: (text) => until(() => client.received().includes(text), client.received),
  };
  socket.on("data", (piece) => pieces.push(piece)).on("error", () => {});
  await once(socket, "connect");
  return client;
}

class Server {
  key = ADMIN_KEY;
  port = 0;

  constructor({
    fast = false,
    program = fast ? LAB80_FAST : LAB80,
    config,
    data = scratchFolder(),
    env = { LAB80_ADMIN_KEY: ADMIN_KEY },
  }) {
    Object.assign(this, { program, config, data, env });
  }

  /** After stop() or kill(): on the same port and data folder, and with the present `config`. */
  async startAgain() {
    const args = ["serve", "--listen", `127.0.0.1:${this.port}`, "--data", this.data];
    if (this.config) args.push("--config", scratchFile("lab80.json", JSON.stringify(this.config)));
    const env = { ...process.env, LAB80_ADMIN_KEY: "", ...this.env };
    const child = (this.child = spawn(this.program, args, { env }));
    children.add(child);
    this.stdout = this.stderr = "";
    child.stdout.on("data", (text) => (this.stdout += text));
    child.stderr.on("data", (text) => (this.stderr += text));
    this.exited = once(child, "close").finally(() => children.delete(child));
    await until(() => this.stdout.includes("\n") || !children.has(child));
    const listening = /^lab80: listening on (http:\/\/127\.0\.0\.1:(\d+)\/)\n/.exec(this.stdout);
    assert.ok(listening, this.stderr);
    this.url = listening[1];
    this.port = Number(listening[2]);
    this.link = /sign in at (\S+)/.exec(this.stdout)?.[1];
    return this;
  }

  /** SIGTERM. The server must end cleanly, which under ASan also means without leaks. */
  async stop() {
    if (!children.has(this.child) && this.child.killed) return;
    this.child.kill("SIGTERM");
    assert.deepEqual(await this.exited, [0, null], this.stderr);
  }

  async kill() {
    this.child.kill("SIGKILL");
    await this.exited;
  }

  /**
   * Gives { status, headers, bytes, json }. A path without a leading slash is below /api/v1/.
   * A body that is no Buffer or string is sent as JSON. `key: null` sends none.
   * `from` is the loopback address to send from.
   */
  async request(method, path, { key = this.key, body, headers, from } = {}) {
    const outgoing = httpRequest({
      host: "127.0.0.1",
      port: this.port,
      localAddress: from,
      method,
      path: path.startsWith("/") ? path : `/api/v1/${path}`,
      headers: { ...(key && { Authorization: `Bearer ${key}` }), ...headers },
      agent: false,
    });
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const content = isRaw ? body : JSON.stringify(body);
    if (content !== undefined) outgoing.setHeader("Content-Length", Buffer.byteLength(content));
    outgoing.end(content);
    const [incoming] = await once(outgoing, "response");
    outgoing.on("error", () => {}); // An early refusal cuts the upload short.
    const pieces = [];
    for await (const piece of incoming) pieces.push(piece);
    const bytes = Buffer.concat(pieces);
    const isJson = incoming.headers["content-type"] === "application/json" && bytes.length > 0;
    const json = isJson ? JSON.parse(bytes) : undefined;
    if (json && incoming.statusCode >= 400) assertCoded(json);
    return { status: incoming.statusCode, headers: incoming.headers, bytes, json };
  }

  /** The admin's request, which must succeed. Gives its JSON, or else its bytes. */
  async call(method, path, body) {
    return bodyOfSuccess(await this.request(method, path, { body }));
  }

  async createSeat(machine = "alphatronic-pc", settings = {}) {
    return new Seat(this, await this.call("POST", "seats", { machine, settings }));
  }

  /** A new seat, once it shows the DOS's prompt. */
  async seatAtPrompt(settings = {}, machine = "alphatronic-pc") {
    const seat = await this.createSeat(machine, settings);
    await seat.expect("A>");
    return seat;
  }

  /** By its name without "lab80_". */
  async metric(name) {
    const line = new RegExp(`^lab80_${name} (\\S+)$`, "m").exec(await this.call("GET", "/metrics"));
    assert.ok(line, `there is no metric ${name}`);
    return Number(line[1]);
  }
}

/** Options: `config` (an object), `data` (a folder), `env`, and `fast` for the optimised build or another `program`. */
export function startServer(options = {}) {
  return new Server(options).startAgain();
}

/** One that another process has started. */
export const serverAt = (port) => Object.assign(new Server({ data: null }), { port });

/** Checks an answer's status and the message of its error. */
export function assertRefused(answer, status, message) {
  assert.equal(answer.status, status, String(answer.bytes));
  assert.match(answer.json.error, message);
}
