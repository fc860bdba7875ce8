// What typing and scrolling on the real machines cost on the wire.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { echoSeat } from "../support/echo-guest.js";
import { BLINK_PHASES, FrameDecoder } from "../support/frames.js";
import { startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";

const CODES = 0x13;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const lineNumber = (n) =>
  Array.from({ length: 76 }, (_, column) => LETTERS[(n * 7 + column * (n + 1)) % 61]).join("");

/** Gives a function that waits until the viewer has the seat's picture, and says how many bytes that took. */
function meter(seat, stream) {
  const decoder = new FrameDecoder();
  return async () => {
    let bytes = 0;
    await until(async () => {
      const { data } = PNG.sync.read(await seat.call("GET", "screen.png"));
      for (const frame of stream.frames.splice(0)) {
        decoder.decode(frame);
        bytes += frame.length + (frame.length < 125 ? 3 : 5);
      }
      const agrees = (index, at) => decoder.palette[index * BLINK_PHASES] === data.readUIntBE(4 * at, 3);
      return decoder.pixels.length * 4 === data.length && decoder.pixels.every(agrees);
    });
    return bytes;
  };
}

async function assertCosts(t, seat, stream, write) {
  const measure = meter(seat, stream);
  const cost = async (text, shown) => {
    await write(text);
    await seat.expect(shown);
    return measure();
  };
  const filling = Array.from({ length: 32 }, (_, n) => `${lineNumber(n)}\r\n`).join("");
  await cost(filling, lineNumber(31));
  const lines = [];
  for (let n = 32; n < 41; n++) lines.push(await cost(`${lineNumber(n)}${n}..`, `${n}..`));
  await cost(">>", ">>");
  const keys = [];
  for (const key of "#?%&ax") keys.push(await cost(key, `>>${"#?%&ax".slice(0, keys.length + 1)}`));
  t.diagnostic(`lines: ${lines}; new and known characters: ${keys}`);
  // How many frames catch the guest half way through its work depends on the host's load.
  const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
  assert.ok(median(lines) <= 300, `lines: ${lines}`);
  assert.ok(median(keys) <= 40, `characters: ${keys}`);
}

test("a character costs at most 40 bytes and a scrolled line at most 300", async (t) => {
  const server = await startServer({ fast: true });
  try {
    const seat = await server.createSeat("grip1");
    const stream = await openStream(seat);
    await stream.attach();
    await t.test("grip1", (t) => assertCosts(t, seat, stream, (text) => stream.sendSerial(text)));
    for (const machine of ["alphatronic-pc", "ct80", "alphatronic-p2"]) {
      const echo = await echoSeat(server, {}, machine);
      const keyboard = await openStream(echo);
      await t.test(machine, (t) => assertCosts(t, echo, keyboard, (text) => keyboard.send(CODES, text)));
    }
  } finally {
    await server.stop();
  }
});
