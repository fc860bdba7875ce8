// What a student can do with an ordinary key to an alphatronic PC, for the tests and benchmarks of shares.
import { randomBytes } from "node:crypto";
import { connect } from "node:net";
import { deflateSync, inflateSync } from "node:zlib";

export const UPGRADE =
  "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n" +
  "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

/** A cassette with one program of that many bytes, which do not pack. */
export function tapeOf(size) {
  const program = randomBytes(size).map((byte) => (byte === 0 || byte === 0xd3 ? 1 : byte));
  return Buffer.concat([Buffer.alloc(10, 0xd3), Buffer.from("PROG01"), program, Buffer.alloc(10)]);
}

const SNAPSHOT_HEAD = 21;

/** The snapshot with one more field, which lab80 does not know and passes over. */
export function padded(snapshot, padding) {
  const field = Buffer.from("\x03pad\x01size");
  field.writeUInt32LE(padding.length, 5);
  const content = Buffer.concat([inflateSync(snapshot.subarray(SNAPSHOT_HEAD)), field, padding]);
  const file = Buffer.concat([snapshot.subarray(0, SNAPSHOT_HEAD), deflateSync(content, { level: 1 })]);
  file.writeUInt32LE(content.length, SNAPSHOT_HEAD - 4);
  return file;
}

/** Sends the head of a request below the seat, and reads nothing until the caller does. */
export function ask(seat, path, headers = "", method = "GET") {
  const socket = connect({ host: "127.0.0.1", port: seat.server.port }).on("error", () => {});
  socket.write(
    `${method} /api/v1/seats/${seat.id}/${path} HTTP/1.1\r\nHost: x\r\n` +
      `Authorization: Bearer ${seat.token}\r\n${headers}\r\n`,
  );
  return socket;
}

/** The status of the answer, or 0 if the connection ends without one. The rest stays unread. */
export function statusOf(socket) {
  return new Promise((resolve) => {
    const look = () => {
      const start = socket.read("HTTP/1.1 200".length);
      if (start) resolve(Number(String(start).slice(-3)));
      else socket.once("readable", look);
    };
    socket.once("close", () => resolve(0));
    look();
  });
}

export async function runProgram(seat, hex) {
  await seat.expect("A>");
  await seat.call("PUT", "drives/B/files/P.COM", Buffer.from(hex, "hex"));
  await seat.type("B:P\r");
}

export const BUZZER = "f33e91d3103e81d31018f6";

/** Makes the seat a thousand times dearer. */
export async function watchEveryRead(seat) {
  await runProgram(seat, "237e18fc"); // INC HL, LD A,(HL), and again.
  await seat.expect("B:P");
  const condition = `${Array(30).fill("[HL]").join("+")}<0`;
  for (let count = 0; count < 64; count++) {
    await seat.call("POST", "debug/points", { kind: "read", address: 0, length: 65535, condition });
  }
}
