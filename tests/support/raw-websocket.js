// A WebSocket client that sends whatever bytes it is told to, and answers nothing by itself.
import { dial, until } from "./server.js";

export const [CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG] = [0, 1, 2, 8, 9, 10];
const MASK = Buffer.from([0x37, 0xfa, 0x21, 0x3d]);

function lengthField(size) {
  if (size < 126) return Buffer.from([size]);
  const field = Buffer.alloc(size < 0x10000 ? 3 : 9);
  field[0] = size < 0x10000 ? 126 : 127;
  if (size < 0x10000) field.writeUInt16BE(size, 1);
  else field.writeBigUInt64BE(BigInt(size), 1);
  return field;
}

/** A string stands for its characters' codes, so that it can hold bytes that are not UTF-8. */
export function frame(opcode, payload = "", { isFinal = true, reserved = 0, isMasked = true } = {}) {
  const bytes = Buffer.from(payload, "latin1");
  const length = lengthField(bytes.length);
  if (isMasked) length[0] |= 0x80;
  return Buffer.concat([
    Buffer.from([(isFinal ? 0x80 : 0) | (reserved << 4) | opcode]),
    length,
    ...(isMasked ? [MASK, bytes.map((byte, at) => byte ^ MASK[at & 3])] : [bytes]),
  ]);
}

export const closeFrame = (code, reason = "") =>
  frame(CLOSE, String.fromCharCode(code >> 8, code & 0xff) + reason);

/** The key is the example of RFC 6455. A header that is null is left out, and an array repeats it. */
export function handshake(seat, { method = "GET", host = "", version = "1.1", ...changes } = {}) {
  const headers = {
    Host: "lab",
    Upgrade: "websocket",
    Connection: "Upgrade",
    "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
    "Sec-WebSocket-Version": "13",
    Authorization: `Bearer ${seat.token}`,
    ...changes,
  };
  const lines = Object.entries(headers).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${name}: ${value}\r\n`),
  );
  return `${method} ${host}/api/v1/seats/${seat.id}/stream HTTP/${version}\r\n${lines.join("")}\r\n`;
}

function parseFrames(bytes) {
  const frames = [];
  for (let at = bytes.indexOf("\r\n\r\n") + 4; at >= 4 && at + 2 <= bytes.length;) {
    const short = bytes[at + 1];
    const start = at + 2 + (short < 126 ? 0 : short === 126 ? 2 : 8);
    if (start > bytes.length) break;
    const size =
      short < 126 ? short : short === 126 ? bytes.readUInt16BE(at + 2) : bytes.readUInt32BE(at + 6);
    if (start + size > bytes.length) break;
    frames.push({ opcode: bytes[at] & 0x7f, payload: bytes.subarray(start, start + size) });
    at = start + size;
  }
  return frames;
}

/** A TCP client (see `dial`) whose stream has said hello. `payloads` gives those of one opcode so far. */
export async function openRawStream(seat, port = seat.server.port) {
  const client = await dial(port);
  client.frames = () => parseFrames(client.received());
  client.payloads = (wanted) =>
    client.frames().flatMap(({ opcode, payload }) => (opcode === wanted ? [payload] : []));
  client.send = (...frames) => client.socket.write(Buffer.concat(frames));
  client.socket.write(handshake(seat));
  await until(() => client.payloads(TEXT).length > 0, client.received);
  return client;
}
