// Records each machine with the present build, and keeps that as the next set of recordings:
//     make && node tests/formats/add-recordings.js
// Run it when a machine is added, or the format changes. Older sets never change.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { Debugger } from "../support/debugger.js";
import { startServer, until } from "../support/server.js";
import { greeter, tapOfKcc } from "../support/z9001.js";
import { RECORDINGS, recordingSets } from "./recordings.js";

// A recipe waits for its machine, calls `begin`, and then gives it input and media.

async function withDos(seat, begin) {
  await seat.expect("A>");
  await seat.call("POST", "drives/A", {}); // An empty disk keeps the recording small.
  await begin();
  await seat.call("PUT", "drives/B/files/NOTE.TXT?mode=text", "From the host\n");
  await seat.type("SAVE 1 B:GUEST.COM\rTYPE B:NOTE.TXT\r");
  await seat.expect(/From the host\s+A>/);
}

async function withTape(seat, begin) {
  await seat.expect(">");
  await begin();
  await seat.call("PUT", "tape?name=ONE.TAP", tapOfKcc(greeter("ONE", "FROM THE TAPE")));
  await seat.call("POST", "recorder/start", {});
  await seat.expect("FROM THE TAPE");
}

async function asTerminal(seat, begin) {
  await seat.expect("GRIP");
  await begin();
  (await seat.dial()).socket.end("From the line");
  await seat.expect("From the line");
  await until(async () => (await seat.describe()).lines[0].plug === null);
}

const recipes = {
  "alphatronic-pc": withDos,
  "alphatronic-p2": withDos,
  ct80: withDos,
  prof80: withDos,
  grip1: asTerminal,
  z9001: withTape,
};

const server = await startServer();
const files = {};
for (const { name } of await server.call("GET", "machines")) {
  const seat = await server.createSeat(name);
  const debug = new Debugger(seat);
  await recipes[name](seat, () => seat.call("PUT", "debug", {}));
  await debug.do("pause");
  await seat.call("PUT", "debug/memory", { address: 0x4700, data: "1984" });
  await seat.call("PATCH", "debug/registers", { registers: { HL: 0x1984 } });
  await debug.step("into");
  files[`${name}.base64`] = (await debug.get("recording")).toString("base64").replace(/.{1,120}/g, "$&\n");
  files[`${name}.txt`] = await seat.screen();
}
await server.stop();

mkdirSync(RECORDINGS, { recursive: true });
const folder = join(RECORDINGS, String((recordingSets().at(-1)?.number ?? 0) + 1));
mkdirSync(folder);
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
console.log(`wrote ${folder}`);
