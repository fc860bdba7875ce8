// The ways in to a V.24 line besides its own ports: the gateway and the pseudo-terminal.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, existsSync, readdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";

import { lab80, scratchFile, scratchFolder } from "../support/lab80.js";
import { Room } from "../support/rooms.js";
import { assertRefused, dial, startServer, until } from "../support/server.js";
import { counting, printed, seatWithGuest } from "./guests.js";

const folder = join(scratchFolder(), "lines");
const gateway = { listen: "127.0.0.1:0" };
const server = await startServer({ config: { serial: { gateway, pty_folder: folder } } });
after(() => server.stop());

const plugOf = async (seat) => (await seat.describe()).lines[0].plug;

async function restart() {
  await server.stop();
  await server.startAgain();
}

/** Runs a program until `use` is done with it. `use` gets its input and a way to wait for its output. */
async function withProgram([program, ...args], use) {
  // In a process group of its own, since picocom passes a SIGTERM on to its whole group.
  const child = spawn(program, args, { detached: true });
  const closed = once(child, "close");
  let output = Buffer.alloc(0);
  child.stdout.on("data", (piece) => (output = Buffer.concat([output, piece])));
  const expect = (wanted) =>
    until(
      () => output.includes(wanted),
      () => String(output),
    );
  try {
    await use({ input: child.stdin, expect, closed });
  } finally {
    child.kill();
    await closed;
  }
}

test("the real telnet reaches a seat through the gateway, with a code that outlives a restart", async () => {
  const seat = await server.createSeat("prof80");
  await seat.expect("A>");
  assert.equal((await seat.call("GET", "lines/v24/code")).code, null);
  const { code } = await seat.call("PUT", "lines/v24/code");
  assert.match(code, /^[a-z2-9]{4}-[a-z2-9]{4}$/);
  assert.ok(!JSON.stringify(await seat.describe()).includes(code));
  await restart();
  const { host, port, code: kept } = await seat.call("PUT", "lines/v24/code");
  assert.equal(kept, code);
  await withProgram(["telnet", host, port], async ({ input, expect, closed }) => {
    await expect("Serial code: ");
    input.write(`${code.toUpperCase().replace("-", " ")}x\b\r`);
    await expect("Connected.");
    input.write("HELLO\r");
    await expect("HELLO?");
    assert.equal((await plugOf(seat)).kind, "gateway");
    await seat.call("DELETE", "lines/v24/code");
    await closed;
  });
  const late = await dial(port);
  late.socket.write(`${code}\r`);
  await late.expect("No seat has this code.");
  late.socket.destroy();
  assert.ok(!(server.stdout + server.stderr).includes(code));
});

test("a new token withdraws the serial code, and ends its call", async () => {
  const seat = await server.createSeat();
  const { port, code } = await seat.call("PUT", "lines/v24/code");
  const caller = await dial(port);
  caller.socket.write(`${code}\r`);
  await caller.expect("Connected.");
  seat.token = (await seat.call("POST", "token")).token;
  assert.equal((await seat.call("GET", "lines/v24/code")).code, null);
  await caller.closed;
});

test("what a student sends by port, gateway or pseudo-terminal waits while the teacher holds the seat", async () => {
  const template = await seatWithGuest(server, "serialToPrinter");
  const room = new Room(server, await server.call("POST", "rooms", { template: template.id }));
  const seats = [await room.join("Port"), await room.join("Gateway"), await room.join("Terminal")];
  const client = await seats[0].dial();
  const { port, code } = await seats[1].call("PUT", "lines/v24/code");
  const { path } = await seats[2].call("PUT", "lines/v24/pty");
  const sentBefore = await server.metric("serial_bytes_to_guests_total");
  const prints = (seat, text) => until(async () => String(await printed(seat)) === text);

  await room.call("PATCH", "", { frozen: true });
  await room.seat(seats[0].id).call("PUT", "keyboard");
  client.socket.end("wait");
  const caller = await dial(port);
  caller.socket.end(`${code}\rwait`);
  writeFileSync(path, "wait", { flag: constants.O_WRONLY | constants.O_NOCTTY });
  await caller.expect("Connected.");
  await until(() => plugOf(seats[2]));
  assert.equal(await server.metric("serial_bytes_to_guests_total"), sentBefore);

  await room.call("PATCH", "", { frozen: false });
  for (const seat of seats.slice(1)) await prints(seat, "wait");
  assert.equal(await server.metric("serial_bytes_to_guests_total"), sentBefore + 2 * "wait".length);
  await room.seat(seats[0].id).call("DELETE", "keyboard");
  await prints(seats[0], "wait");
  await room.call("DELETE", "");
});

test("a raw gateway passes on all that follows the code, and says when the line is busy", async () => {
  server.config.serial.gateway = { ...gateway, protocol: "raw" };
  await restart();
  const seat = await seatWithGuest(server, "echo");
  const { port, code } = await seat.call("PUT", "lines/v24/code");
  const [first, second] = [await dial(port), await dial(port)];
  const data = counting(3000).subarray(1);
  first.socket.write(Buffer.concat([Buffer.from(`${code}\r\n`), data]));
  const expected = Buffer.concat([Buffer.from("lab80 V.24 gateway\r\nSerial code: Connected.\r\n"), data]);
  await until(() => first.received().equals(expected));
  second.socket.write(`${code}\nintruding`);
  await second.closed;
  assert.match(String(second.received()), /busy: the line v24 is in use \(gateway\)/);
  assert.equal((await plugOf(seat)).refused.count, 1);
  assert.ok(first.received().equals(expected));
  await seat.call("DELETE", "");
  await first.closed;
});

test("after a code that ends in LF, a first byte of 00h is data", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter");
  const { port, code } = await seat.call("PUT", "lines/v24/code");
  (await dial(port)).socket.end(`${code}\n\0!`);
  await until(async () => String(await printed(seat)).endsWith("!"));
  assert.equal(String(await printed(seat)), "R\0!");
});

test("the gateway bounds its callers and what they send", async () => {
  const { port } = (await (await server.createSeat()).call("GET", "serial")).gateway;
  const babbler = await dial(port);
  babbler.socket.write("x".repeat(2000));
  await babbler.expect("wants a seat's serial code first");
  const callers = [];
  while (callers.length < 257) callers.push(await dial(port));
  await callers[0].expect("too many callers");
  for (const { socket } of callers) socket.destroy();
});

test("guessing is cut off, but not for those who know their code", async () => {
  const [known, other] = [await seatWithGuest(server, "echo"), await seatWithGuest(server, "echo")];
  const { code: otherCode } = await other.call("PUT", "lines/v24/code");
  const { port, code } = await known.call("PUT", "lines/v24/code");
  const answerTo = async (text, localAddress) => {
    let answer = "";
    for await (const piece of connect({ port, host: "127.0.0.1", localAddress }).end(text)) answer += piece;
    return answer;
  };
  const exhaust = async (address) => {
    let calls = 0;
    while (!/too many wrong codes/.test(await answerTo("a\rb\rc\rd\r", address))) assert.ok(++calls < 100);
    assert.ok(calls >= 15, `${calls} calls`);
  };
  await exhaust("127.0.0.1");
  assert.match(await answerTo(`${code}\r`, "127.0.0.1"), /Connected/);
  // From where it was never looked up, a right code gets the answer of a wrong one.
  await exhaust("127.0.0.2");
  assert.match(await answerTo(`a\rb\r${otherCode}\r`, "127.0.0.2"), /too many wrong codes/);
});

test("picocom works a line through its pseudo-terminal, which keeps its name", async () => {
  const seat = await seatWithGuest(server, "echo");
  const { path } = await seat.call("PUT", "lines/v24/pty");
  assert.equal(path, join(folder, `${seat.id}.v24`));
  const data = Buffer.concat([Buffer.from("start"), counting(20_000)]);
  for (const round of ["first", "second", "after a restart"]) {
    if (round === "after a restart") await restart();
    await withProgram(["picocom", "--quiet", "--no-escape", path], async ({ input, expect }) => {
      await until(async () => (await plugOf(seat))?.kind === "pty");
      input.write(round === "first" ? data : round);
      await expect(round === "first" ? data : round);
    });
    await until(async () => (await plugOf(seat)) === null);
  }
  const client = await seat.dial("raw");
  await withProgram(["cat", path], ({ expect }) => expect("busy: the line v24 is in use (raw)"));
  client.socket.destroy();
  await seat.call("DELETE", "lines/v24/pty");
  await until(() => readdirSync(folder).length === 0);
});

test("a pseudo-terminal passes on what was written in passing, and the owner can end it", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter");
  const { path } = await seat.call("PUT", "lines/v24/pty");
  writeFileSync(path, "brief\n");
  await until(async () => String(await printed(seat)) === "Rbrief\n" && !(await plugOf(seat)));
  await withProgram(["cat", path], async ({ closed }) => {
    await until(() => plugOf(seat));
    await seat.call("DELETE", "lines/v24/plug");
    await closed;
  });
  assert.equal((await seat.describe()).lines[0].pty, null);
  assert.ok(!existsSync(path));
});

test("a program that leaves a pseudo-terminal while its bytes wait for the guest frees the line", async () => {
  const seat = await seatWithGuest(server, "deaf");
  const { path } = await seat.call("PUT", "lines/v24/pty");
  const before = await server.metric("serial_bytes_to_guests_total");
  const size = 72 * 1024 + 100; // A little more than the line and the machine take.
  writeFileSync(path, counting(size), { flag: constants.O_WRONLY | constants.O_NOCTTY });
  await until(async () => (await server.metric("serial_bytes_to_guests_total")) === before + size);
  await until(async () => (await plugOf(seat)) === null);
});

test("by default there is no gateway, no host and no pseudo-terminal", async () => {
  server.config = undefined;
  await restart();
  const seat = await server.createSeat();
  assert.deepEqual(await seat.call("GET", "serial"), { gateway: null, destinations: [], pty: false });
  assertRefused(await seat.request("PUT", "lines/v24/code"), 409, /serial.gateway/);
  assertRefused(await seat.request("PUT", "lines/v24/pty"), 409, /serial.pty_folder/);
});

test("a wrong configuration is named", () => {
  const host = { name: "a", host: "127.0.0.1", port: 1 };
  for (const [serial, message] of [
    [{ gateway: { listen: "2300" } }, /serial: gateway: '2300' is not HOST:PORT/],
    [{ gateway: { ...gateway, protocol: "ssh" } }, /gateway: unknown protocol 'ssh'/],
    [{ destinations: [host, host] }, /destinations\[1\]: the name 'a' is given twice/],
    [{ destinations: [{ name: "a", host: "127.0.0.1" }] }, /destinations\[0\].*'port'/],
    [{ pty_folder: join(folder, "no", "where") }, /pty_folder.*No such file/],
  ]) {
    const config = scratchFile("lab80.json", JSON.stringify({ listen: "127.0.0.1:0", serial }));
    const { status, stderr } = lab80(["serve", "--config", config, "--data", scratchFolder()]);
    assert.notEqual(status, 0);
    assert.match(stderr, message);
  }
});
