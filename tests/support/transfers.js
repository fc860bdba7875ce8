// Real file-transfer programs at the other end of a seat's V.24 line, through a relay that can spoil it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { Transform } from "node:stream";

import { seededBytes } from "./disks.js";
import { scratchFolder } from "./lab80.js";
import { until } from "./server.js";

const PEER_TIME_LIMIT_MS = 240_000;

export const CAUTIOUS =
  "set reliable off, set streaming off, set clearchannel off, set prefixing all, set window 1, " +
  "set send packet-length 90, set receive packet-length 90, set block-check 1, set attributes off, " +
  "set transfer mode manual, set file type binary, set file names literal, set delay 0";

/** Every byte value alone and in runs of every telling length, what Telnet treats specially, then noise. */
export function awkwardBytes(size) {
  const values = Array.from({ length: 256 }, (_, value) => value);
  const runs = values.map((value) => Buffer.alloc([2, 3, 4, 94, 95][value % 5], value));
  const special = Buffer.from([0xff, 0xff, 0x0d, 0x00, 0x0d, 0x0a, 0x11, 0x13, 0x1a, 0x18, 0x18, 3, 3, 3]);
  return Buffer.concat([Buffer.from(values), special, ...runs, seededBytes(size, "noise")], size);
}

/** A stream that passes each byte through `change`, which gives a byte, an array of them, or nothing. */
function byteFilter(change) {
  return new Transform({
    transform: (piece, _, done) => done(null, Buffer.from([...piece].flatMap((byte) => change(byte) ?? []))),
  });
}

/** For `spoil`: damages and drops bytes in turn, one in about `gap` of the data and more of the answers. */
export function noise(gap) {
  const tally = { damaged: 0, dropped: 0 };
  const spoil = (carriesData) => {
    const mean = carriesData ? gap : Math.floor(gap / 40);
    const dice = seededBytes(4096, `${gap} ${carriesData}`);
    let [faults, left] = [0, mean];
    return (byte) => {
      if (--left > 0) return byte;
      left = Math.ceil(mean * (0.5 + dice[faults % dice.length] / 256));
      const damages = faults++ % 2 === 0;
      tally[damages ? "damaged" : "dropped"]++;
      return damages ? byte ^ (1 << (faults % 7)) : undefined;
    };
  };
  return { tally, spoil };
}

/** For `spoil`: a line that has lost its eighth bit. */
export const sevenBits = () => (byte) => byte & 0x7f;

/** Speaks binary Telnet for a program that cannot: [from the server, to the server]. */
function telnetFilters(socket) {
  const [IAC, WILL, DO, BINARY] = [255, 251, 253, 0];
  socket.write(Buffer.from([IAC, WILL, BINARY, IAC, DO, BINARY]));
  let command = [];
  const decode = (byte) => {
    if (command.length === 0 && byte !== IAC) return byte;
    command.push(byte);
    if (command.length < (command[1] >= WILL && command[1] < IAC ? 3 : 2)) return undefined;
    const [, kind] = command;
    command = [];
    return kind === IAC ? IAC : undefined;
  };
  return [decode, (byte) => (byte === IAC ? [IAC, IAC] : byte)];
}

/** The far end of a seat's line. Its programs work in a folder of their own. */
export class FarEnd {
  folder = scratchFolder();

  /** `spoil(carriesData)` gives a filter for one direction. */
  constructor(seat, { protocol = "raw", spoil } = {}) {
    Object.assign(this, { seat, protocol, spoil });
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
  }

  read(name) {
    return readFileSync(join(this.folder, name));
  }

  /**
   * Types `command` at the guest's prompt, and runs `peer` (see below) against it, which must succeed, or fail.
   * Gives { output, sent, received }: what the peer printed, and the bytes that it sent and got.
   */
  async transfer(command, peer, { toGuest, fails = false } = {}) {
    const { port } = await this.seat.call("POST", "ports", { protocol: this.protocol });
    const plug = async () => (await this.seat.describe()).lines[0].plug;
    await until(async () => !(await plug())?.peer);
    const line = connect({ port, host: "127.0.0.1", noDelay: true }).on("error", () => {});
    await until(async () => (await plug())?.peer);

    const [decode, encode] = this.protocol === "telnet" && !peer.dials ? telnetFilters(line) : [];
    const [sent, received] = [[], []];
    const keep = (list) => (byte) => (list.push(byte), byte);
    const chain = (source, ...changes) =>
      changes.filter(Boolean).reduce((stream, change) => stream.pipe(byteFilter(change)), source);
    const attach = (fromPeer, toPeer) => {
      toPeer.on("error", () => {});
      chain(line, decode, this.spoil?.(!toGuest), keep(received)).pipe(toPeer);
      chain(fromPeer, keep(sent), this.spoil?.(toGuest), encode).pipe(line, { end: false });
    };
    const relay = createServer({ noDelay: true }, (socket) => attach(socket, socket));
    await once(relay.listen(0, "127.0.0.1"), "listening");
    try {
      await this.seat.type(`${command}\r`);
      const [program, ...args] = peer.command(relay.address().port, this.protocol);
      const env = { ...process.env, HOME: this.folder };
      const child = spawn(program, args, { cwd: this.folder, env, timeout: PEER_TIME_LIMIT_MS });
      let output = "";
      child.stderr.on("data", (text) => (output += text));
      if (peer.dials) child.stdout.on("data", (text) => (output += text));
      else attach(child.stdout, child.stdin);
      const [exit] = await once(child, "close");
      assert.equal(exit !== 0, fails, `${command}: ${output}\n${await this.seat.screen()}`);
      return { output, sent: Buffer.from(sent), received: Buffer.from(received) };
    } finally {
      relay.close();
      line.end();
    }
  }
}

/** C-Kermit with these settings and commands, each of which must succeed. */
export function cKermit(settings, ...commands) {
  const command = (port, protocol) => {
    const host = `set host 127.0.0.1 ${port} /${protocol === "raw" ? "raw-socket" : "telnet"}`;
    const checked = [host, settings, ...commands].filter(Boolean).map((each) => `${each}, if fail exit 1`);
    return [
      "kermit",
      "-Y",
      "-B",
      "-q",
      "-C",
      `set tcp reverse-dns-lookup off, ${checked.join(", ")}, exit 0`,
    ];
  };
  return { dials: true, command };
}

/** A program that has the line as its standard input and output. */
export function onStandardStreams(commandLine) {
  return { command: () => commandLine.split(/ +/) };
}
