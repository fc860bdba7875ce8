// The WebSocket of a seat.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PNG } from "pngjs";

import { FrameDecoder } from "../support/frames.js";
import { startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";
import { counting, printed, seatWithGuest } from "./guests.js";

const server = await startServer({ config: { limits: { viewers_per_seat: 25 } } });
after(() => server.stop());

/** Whether the frames so far give the screen's PNG, judged by which pixels differ from the first. */
async function showsScreen(stream, seat) {
  const png = PNG.sync.read(await seat.call("GET", "screen.png"));
  const decoder = new FrameDecoder();
  stream.frames.forEach((frame) => decoder.decode(frame));
  if (decoder.width !== png.width || decoder.height !== png.height) return false;
  const colours = new Map();
  return decoder.pixels.every((index, at) => {
    const colour = png.data.readUInt32LE(at * 4);
    if (!colours.has(index)) colours.set(index, colour);
    return colours.get(index) === colour;
  });
}

/** All that the server sent before this has arrived. */
async function roundTrip(stream) {
  stream.send(0xee);
  await stream.next("error");
}

test("a typed character costs at most 40 bytes, and an unchanged screen none", async () => {
  const seat = await server.seatAtPrompt();
  const stream = await openStream(seat);
  assert.deepEqual([stream.hello.version, stream.hello.role, stream.hello.seat.id], [1, "owner", seat.id]);
  await until(() => showsScreen(stream, seat));
  let typed = "";
  for (const character of "DIR B:") {
    const [bytes, messages] = [stream.bytesReceived, stream.frames.length];
    stream.type(character);
    await seat.expect(`A>${(typed += character).trim()}`);
    await until(async () => stream.frames.length > messages && showsScreen(stream, seat));
    const onTheWire = stream.bytesReceived - bytes + 2 * (stream.frames.length - messages);
    assert.ok(onTheWire <= 40, `${onTheWire} bytes for '${character}'`);
  }
  const frames = stream.frames.length;
  for (let count = 0; count < 10; count++) await seat.call("DELETE", "keys");
  await roundTrip(stream);
  assert.equal(stream.frames.length, frames);
  await stream.close();
});

test("frames are encoded once for all viewers, up to their limit", async () => {
  const seat = await server.seatAtPrompt();
  const streams = await Promise.all(Array.from({ length: 25 }, () => openStream(seat)));
  await assert.rejects(openStream(seat), /503/);
  await until(() => streams.every((stream) => stream.frames.length > 0));
  const before = await server.metric("frames_encoded_total");
  streams[0].type("x");
  await seat.expect(/A>x/i);
  await until(() => showsScreen(streams[0], seat));
  await until(() => streams.every((stream) => stream.frames.length === streams[0].frames.length));
  assert.equal((await server.metric("frames_encoded_total")) - before, streams[0].frames.length - 1);
  await seat.call("DELETE", "");
  for (const stream of streams) assert.equal(await stream.closed, 4404);
});

test("a viewer that is behind or hidden gets no backlog, and then the present picture", async () => {
  const seat = await server.seatAtPrompt();
  const [quick, slow, hidden] = await Promise.all([1, 2, 3].map(() => openStream(seat)));
  await until(() => slow.frames.length > 0 && hidden.frames.length > 0);
  slow.acknowledgesFrames = false;
  hidden.sendJson({ type: "frames", on: false });
  await Promise.all([roundTrip(hidden), roundTrip(slow)]);
  const [slowBefore, hiddenBefore] = [slow.frames.length, hidden.frames.length];
  for (const character of "ABCDEFGHIJKL") {
    const frames = quick.frames.length;
    quick.type(character);
    await until(() => quick.frames.length > frames);
  }
  await seat.expect("ABCDEFGHIJKL");
  await Promise.all([roundTrip(hidden), roundTrip(slow)]);
  assert.deepEqual([slow.frames.length - slowBefore, hidden.frames.length - hiddenBefore], [8, 0]);
  assert.equal(await showsScreen(slow, seat), false);

  slow.acknowledgesFrames = true;
  for (let count = 0; count < 8; count++) slow.send(0x01);
  hidden.sendJson({ type: "frames", on: true });
  quick.type("\r");
  await seat.expect(/JKL[^]*A>/);
  for (const stream of [quick, slow, hidden]) await until(() => showsScreen(stream, seat));

  await seat.call("PATCH", "", { settings: { boot: "monitor" } });
  assert.equal(
    (await quick.next("seat", (message) => message.seat.settings.boot === "monitor")).seat.id,
    seat.id,
  );
  await seat.expect("*");
  await until(() => showsScreen(quick, seat));
  await seat.call("DELETE", "");
});

test("keys that a client holds are released when it goes, and in a snapshot", async () => {
  const seat = await seatWithGuest(server, "spaceWatcher");
  const stream = await openStream(seat);
  stream.key("space", true);
  await until(async () => String(await printed(seat)) === "R\x04");
  const snapshot = await seat.call("GET", "snapshot");
  stream.socket.terminate();
  await until(async () => String(await printed(seat)) === "R\x04\x00");
  await seat.call("PUT", "snapshot", snapshot);
  await until(async () => String(await printed(seat)) === "R\x04\x00");
});

test("lamps, drives and the bell are reported", async () => {
  const seat = await server.seatAtPrompt({ speed: "real" });
  const stream = await openStream(seat);
  stream.key("lock", true);
  stream.key("lock", false);
  stream.type("DIR B:\r");
  await until(() => stream.lamps.some(({ drives }) => drives === 2) && stream.lamps.at(-1).drives === 0);
  assert.ok(stream.lamps.some(({ lamps }) => lamps & 1));

  await seat.call("PATCH", "", { settings: { boot: "monitor" } });
  await seat.expect("*");
  stream.type("GE457\r"); // Switches the buzzer on.
  await until(() => stream.tones.some(({ millihertz, volume }) => millihertz > 100_000 && volume > 0));
  await seat.call("POST", "power");
  await until(() => stream.tones.at(-1).volume === 0);
  await stream.close();
});

test("a drive's lamp shows an access that is over between two reports", async (t) => {
  const fast = await startServer({ fast: true });
  t.after(() => fast.stop());
  const seat = await fast.createSeat("alphatronic-pc", { speed: "max" });
  await seat.expect("A>");
  const stream = await openStream(seat);
  for (let count = 0; count < 20; count++) {
    stream.lamps.length = 0;
    stream.type(`SAVE 0 B:${count}\r`);
    await until(() => stream.lamps.some(({ drives }) => drives & 2) && stream.lamps.at(-1).drives === 0);
  }
});

test("a paste shows its progress and can be cancelled, and the printer leaves nothing out", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter", { console: "v24", speed: "real" });
  const stream = await openStream(seat);
  stream.sendJson({ type: "printer", from: 0 });
  stream.send(0x13, 0x0a, "x".repeat(100_000));
  await until(() => stream.textWaiting.some((count) => count < 99_990));
  stream.sendJson({ type: "cancel-text" });
  stream.type(".");
  await until(() => stream.printed.includes(".") && stream.textWaiting.at(-1) === 0);
  assert.match(String(stream.printed), /^R\nx+\.$/);
  assert.deepEqual(stream.printed, await printed(seat));
  await seat.call("DELETE", "printer");
  await until(() => stream.printed.length === 0);
  await stream.close();
});

test("a burst of messages that pauses the socket arrives whole", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter", { console: "v24", speed: "max" });
  const stream = await openStream(seat);
  const text = "abcdefghijklmnopqrstuvwxyz".repeat(40);
  // The stopped server finds them all at once.
  server.child.kill("SIGSTOP");
  for (const letter of text) stream.send(0x13, letter);
  server.child.kill("SIGCONT");
  await until(async () => String(await printed(seat)) === `R${text}`);
  await seat.call("DELETE", "");
});

test("a terminal moves every byte both ways, more than its windows hold", async () => {
  const seat = await seatWithGuest(server, "echo");
  const stream = await openStream(seat);
  await stream.attach();
  assert.equal(stream.lineState.baud, 9600);
  const data = counting(100_000);
  await stream.sendSerial(data);
  await until(() => stream.serial.length >= data.length);
  assert.ok(stream.serial.equals(data));

  const late = await openStream(seat);
  await late.attach();
  assert.deepEqual(late.history, data.subarray(-4096));
  await seat.call("DELETE", "");
});

test("the holder's window stops the guest, and a slow listener is told what it missed", async () => {
  const seat = await seatWithGuest(server, "serialFlood");
  const [holder, listener] = [await openStream(seat), await openStream(seat)];
  for (const stream of [holder, listener]) {
    stream.acknowledgesSerial = false;
    await stream.attach();
  }
  await holder.sendSerial("!");
  await until(() => (holder.lineState.peer & 1) === 0);
  assert.equal(holder.serial.length, 16384);

  holder.acknowledgesSerial = true;
  holder.acknowledgeSerial(16384);
  await until(() => holder.serial.length > 150_000);
  assert.ok(holder.serial.equals(counting(holder.serial.length)));
  listener.acknowledgesSerial = true;
  listener.acknowledgeSerial(16384);
  assert.ok((await listener.next("lost")).bytes > 0);
  await seat.call("DELETE", "");
});

test("a TCP client takes the line from the terminals, which go on listening", async () => {
  const seat = await seatWithGuest(server, "echo");
  const stream = await openStream(seat);
  await stream.attach();
  const client = await seat.dial("raw");
  await stream.next("seat", (message) => message.seat.lines[0].plug?.kind === "raw");
  await stream.sendSerial("refused");
  assert.match((await stream.next("error")).error, /in use \(raw\)/);
  client.socket.write("one ");
  await client.expect("one ");
  stream.messages.length = 0;
  client.socket.end();
  await stream.next("seat", (message) => message.seat.lines[0].plug === null);
  await stream.sendSerial("two");
  await until(() => String(stream.serial) === "one two");
  await stream.close();
});

test("a bad message gets an error and disturbs nothing; an oversized one ends the stream", async () => {
  const seat = await server.seatAtPrompt();
  const stream = await openStream(seat);
  for (const [message, about, error] of [
    [Buffer.alloc(0), "message", /empty/],
    [Buffer.from([0x7f]), "message", /no message of type 7Fh/],
    [Buffer.from([0x11, 1]), "key", /2 bytes long/],
    [Buffer.from([0x11, 200, 1]), "key", /no key number 200/],
    [Buffer.from([0x02, 9, 65]), "serial", /no line number 9/],
    [Buffer.from([0x02, 0, 65]), "serial", /attach/],
    [Buffer.from([0x10, 65, 0xff]), "text", /UTF-8/],
    [Buffer.from("\x10A€"), "text", /€/],
    [Buffer.alloc(300_000, 0x10), "text", /limit/],
    ["{", "message", /broken JSON at line 1/],
    ['{"type": "dance"}', "message", /dance/],
    ['{"type": "attach", "line": "midi"}', "attach", /midi/],
  ]) {
    stream.socket.send(message);
    const answer = await stream.next("error");
    assert.match(answer.error, error);
    assert.equal(answer.about, about);
  }
  stream.socket.send(Buffer.from("\x10SP"), { fin: false });
  stream.socket.send(Buffer.from("LIT"), { fin: true });
  for (let count = 0; count < 1000; count++) stream.type("");
  stream.type("!");
  await seat.expect("A>SPLIT!");
  stream.socket.send(Buffer.alloc(1024 * 1024 + 1, 0x10));
  assert.equal(await stream.closed, 1009);
  assert.match(await seat.screen(), /A>SPLIT!\n/);
});

test("a stopping server says so", async () => {
  const stream = await openStream(await server.createSeat());
  await server.stop();
  assert.equal(await stream.closed, 1001);
  assert.doesNotMatch(server.stderr, /^(?!lab80: (info: |warning: 503 )).+/m);
});
