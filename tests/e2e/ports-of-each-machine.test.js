// What holds for every machine with a V.24 line or a printer port, through the server.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";

const PAPER = 500;
const server = await startServer({ config: { limits: { printout_bytes: PAPER } } });
after(() => server.stop());

const machines = await server.call("GET", "machines");
const choices = (machine, name) => machine.settings.find((setting) => setting.name === name)?.choices ?? [];
const NUMBERS = Array.from({ length: 200 }, (_, index) => 1000 + index);

/** Makes a seat print NUMBERS, whatever kind of machine it is. */
async function printNumbers(machine) {
  const seat = await server.createSeat(machine.name, { speed: "max" });
  const text = NUMBERS.map((number) => `${number}\r\n`).join("");
  if (machine.drives.length > 0) {
    await seat.expect("A>");
    await seat.call("PUT", "drives/B/files/NUMBERS.TXT", `${text}\x1a`);
    await seat.type("PIP LST:=B:NUMBERS.TXT\r");
  } else if (choices(machine, "host").length > 0) {
    await until(async () => (await seat.describe()).lines[0].format.baud > 0);
    (await seat.dial("raw")).socket.end(`\x1b\`${text}\x1ba`); // The terminal's transparent print.
  } else {
    await seat.expect(">");
    await seat.type("BASIC\r\r");
    await seat.expect("OK");
    await seat.type("FOR I=0 TO 199:PRINT CHR$(16);1000+I:PRINT CHR$(16);:NEXT\r");
  }
  return seat;
}

for (const machine of machines.filter(({ printer }) => printer)) {
  test(`${machine.name}: a full printer holds the guest back, and nothing is dropped`, async () => {
    const seat = await printNumbers(machine);
    let [torn, tears] = ["", 0];
    const paper = async () => torn + (await seat.call("GET", "printer.raw"));
    await until(async () => {
      if ((await seat.describe()).printer.busy) {
        torn = await paper();
        tears++;
        await seat.call("DELETE", "printer");
      }
      return (await paper()).includes(NUMBERS.at(-1));
    }, paper);
    assert.deepEqual((await paper()).match(/\d+/g).map(Number), NUMBERS);
    assert.ok(tears > 0);
    await seat.call("DELETE", "");
  });
}

for (const machine of machines.filter((each) => choices(each, "console").includes("v24"))) {
  test(`${machine.name}: grip1 is its terminal over a cable, and the monitor sees both directions`, async () => {
    const computer = await server.createSeat(machine.name, { console: "v24" });
    await computer.expect(">");
    const terminal = await server.createSeat("grip1");
    await server.call("PUT", `seats/${terminal.id}/lines/v24/plug`, { kind: "cable", seat: computer.id });
    const stream = await openStream(computer);
    const traffic = ["", ""];
    stream.socket.on("message", (data, isBinary) => {
      if (!isBinary || data[0] !== 0x10) return;
      for (let at = 14; at < data.length; at += 2) traffic[data[at]] += String.fromCharCode(data[at + 1]);
    });
    stream.sendJson({ type: "monitor" });
    await stream.attach();
    await terminal.type("NOTHING\r");
    await terminal.expect(/NOTHING\n/);
    await until(
      () => traffic[1] === "NOTHING\r" && traffic[0].startsWith("NOTHING\r"),
      () => JSON.stringify(traffic),
    );
    await Promise.all([computer.call("DELETE", ""), terminal.call("DELETE", "")]);
  });
}

test("a viewer gets no monitor, since it shows what is typed unseen", async () => {
  const seat = await server.createSeat();
  const { token } = await seat.call("POST", "links", { role: "viewer" });
  const stream = await openStream(seat, { key: token });
  stream.sendJson({ type: "monitor" });
  assert.equal((await stream.next("error")).about, "monitor");
  await stream.close();
});
