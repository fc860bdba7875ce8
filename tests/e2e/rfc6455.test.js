// What RFC 6455 asks of a server, by section. docs/protocol.md lists where we differ.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  BINARY,
  CLOSE,
  closeFrame,
  CONTINUATION,
  frame,
  handshake,
  openRawStream,
  PING,
  PONG,
  TEXT,
} from "../support/raw-websocket.js";
import { dial, startServer, until } from "../support/server.js";

const server = await startServer();
after(() => server.stop());
const seat = await server.seatAtPrompt();

const MORE = { isFinal: false };
/** The server answers this with an error that repeats the word. */
const ask = (word) => frame(TEXT, `{"type":"${word}"}`);
const typing = (text) => frame(BINARY, `\x10${text}`);

async function answerTo(changes) {
  const client = await dial(server.port);
  client.socket.write(handshake(seat, changes));
  await client.expect("\r\n\r\n");
  client.socket.destroy();
  return String(client.received()).split("\r\n\r\n")[0];
}

test("4.2: a handshake is accepted in every form that it may have", async () => {
  for (const changes of [
    {},
    { host: "http://lab" },
    { version: "1.0" },
    { Upgrade: "WebSocket", Connection: "keep-alive, upgrade" },
    { Connection: ["keep-alive", "Upgrade"] },
    { "Sec-WebSocket-Extensions": "permessage-deflate" },
  ]) {
    const answer = await answerTo(changes);
    assert.match(
      answer,
      /^HTTP\/1\.1 101 [^]*Accept: s3pPLMBiTxaQ9kYGzzhZRbK\+xOo=/,
      JSON.stringify(changes),
    );
    assert.doesNotMatch(answer, /Sec-WebSocket-(Protocol|Extensions)/i);
  }
  const offers = ["other", "lab80.v1", `key.${seat.token}`];
  assert.match(
    await answerTo({ Authorization: null, "Sec-WebSocket-Protocol": offers }),
    /^HTTP\/1\.1 101 [^]*^Sec-WebSocket-Protocol: lab80\.v1$/m,
  );
});

test("4.2: any other is refused", async () => {
  for (const [changes, status] of [
    [{ method: "HEAD" }, 426],
    [{ method: "POST" }, 405],
    [{ Host: null }, 400],
    [{ Connection: null }, 400],
    [{ Upgrade: "h2c" }, 426],
    [{ "Sec-WebSocket-Key": null }, 426],
    [{ "Sec-WebSocket-Key": `${"!".repeat(22)}==` }, 400],
    [{ "Sec-WebSocket-Key": "A".repeat(24) }, 400],
    [{ "Sec-WebSocket-Protocol": "other" }, 400],
    [{ Origin: "http://elsewhere" }, 403],
  ]) {
    assert.match(await answerTo(changes), new RegExp(`^HTTP/1.1 ${status} `), JSON.stringify(changes));
  }
  assert.match(await answerTo({ "Sec-WebSocket-Version": "8" }), /^HTTP\/1\.1 426 [^]*Version: 13\r/);
});

test("5.4, 5.5: fragments are joined, whatever control frames come between them", async () => {
  const client = await openRawStream(seat);
  const ping = "\xff".repeat(125);
  client.send(
    frame(TEXT, "", MORE),
    frame(CONTINUATION, '{"type":"B\xc3', MORE),
    frame(PING, ping),
    frame(PONG, "unasked"),
    frame(CONTINUATION, '\xa4r"}', MORE),
    frame(CONTINUATION, ""),
    frame(PONG, "\xff"),
    ask("last"),
  );
  await until(() => client.received().includes("last") || client.payloads(CLOSE).length > 0);
  assert.match(client.payloads(TEXT).join(), /Bär.*last/);
  assert.deepEqual(client.payloads(PONG), [Buffer.from(ping, "latin1")]);
  client.socket.destroy();
});

test("7.1.7: a bad frame fails the connection, and no message passes after it", async () => {
  for (const [code, ...frames] of [
    ...[1, 2, 4].map((reserved) => [1002, frame(TEXT, "{}", { reserved })]),
    ...[3, 7, 11, 15].map((opcode) => [1002, frame(opcode)]),
    [1002, frame(PING, "", MORE)],
    [1002, frame(CONTINUATION, "a")],
    [1002, frame(TEXT, "a", MORE), frame(TEXT, "b")],
    ...["\xff", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xc3"].map((text) => [
      1007,
      frame(TEXT, text),
    ]),
    [1007, frame(TEXT, "\xc3", MORE), frame(CONTINUATION, "")],
  ]) {
    const client = await openRawStream(seat);
    client.send(ask("before"), ...frames, typing("FAILED"));
    const [close] = await until(() => client.payloads(CLOSE).length > 0 && client.payloads(CLOSE));
    assert.equal(close.readUInt16BE(), code, frames[0].toString("hex"));
    client.socket.end(closeFrame(code));
    await client.closed;
    assert.equal(
      client.frames().findIndex(({ opcode }) => opcode === CLOSE),
      client.frames().length - 1,
    );
  }
  await seat.type("1");
  await seat.expect("A>1");
});

test("5.5.1, 7.4: a close frame is answered if it is sound, and the server hangs up", async () => {
  for (const [sent, answers] of [
    [frame(CLOSE), [""]],
    [closeFrame(1000, "\xc3\xa4"), ["03e8c3a4"]],
    [closeFrame(4999), ["1387"]],
    ...[0, 999, 1004, 1005, 1006, 1015, 2999].map((code) => [closeFrame(code), ["03ea"]]),
    [frame(CLOSE, "\x03"), []],
    [closeFrame(1000, "\xff"), []],
    [closeFrame(1000, "\xc3"), []],
    [closeFrame(1000, "a".repeat(124)), []],
    [frame(PING, "a".repeat(126)), []],
    [Buffer.from("82ff800000000000000000000000", "hex"), []],
  ]) {
    const client = await openRawStream(seat);
    client.send(sent, typing("CLOSED"));
    await client.closed;
    const received = client.payloads(CLOSE).map((payload) => payload.toString("hex"));
    assert.deepEqual(received, answers, sent.toString("hex"));
  }
  await seat.type("2");
  assert.doesNotMatch(await seat.expect(/A>.*2/), /CLOSED/);
});

test("input that came with a pause is taken, even if the client does not read", async () => {
  const deaf = await server.seatAtPrompt();
  const client = await openRawStream(deaf);
  client.socket.pause();
  client.send(...Array(5000).fill(ask("x".repeat(40))));
  for (const digit of "123456") {
    client.send(typing("\xff".repeat(140_000)), typing(digit));
    await deaf.expect(new RegExp(`A>\\d*${digit}`));
  }
  client.socket.destroy();
});

test("a client that leaves during its handshake is no error of the server's", async () => {
  await until(async () => (await server.metric("sockets")) === 1);
  const client = await dial(server.port);
  server.child.kill("SIGSTOP");
  client.socket.write(handshake(seat), () => client.socket.resetAndDestroy());
  await client.closed;
  server.child.kill("SIGCONT");
  await until(async () => (await server.metric("sockets")) === 1);
  await server.stop();
  assert.doesNotMatch(server.stderr, /error|warning/);
});
