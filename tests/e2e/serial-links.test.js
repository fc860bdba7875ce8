// What a shared link has connected to a line ends with the link.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { dial, Seat, startServer } from "../support/server.js";

const server = await startServer();
after(() => server.stop());

const plugOf = async (seat) => (await seat.describe()).lines[0].plug;
const protocolsOf = async (seat) => (await seat.describe()).ports.map(({ protocol }) => protocol).sort();

async function restart() {
  await server.stop();
  await server.startAgain();
}

/** The seat as the holder of a new full link has it. */
async function share(seat) {
  const { id, token } = await seat.call("POST", "links", { role: "owner" });
  const revoke = () => seat.call("DELETE", `links/${id}`);
  return Object.assign(new Seat(server, { id: seat.id, token }), { revoke });
}

test("a link's port and its client end with the link, and the owner's port stays", async () => {
  const seat = await server.createSeat();
  const [visitor, other] = [await share(seat), await share(seat)];
  await seat.call("POST", "ports", { protocol: "telnet" });
  await visitor.call("POST", "ports", { protocol: "telnet" });
  await visitor.call("POST", "ports", { protocol: "raw" });
  await restart();
  await other.revoke();
  assert.deepEqual(await protocolsOf(seat), ["raw", "telnet"]);

  const client = await seat.dial("raw");
  const port = client.socket.remotePort;
  await visitor.revoke();
  assert.deepEqual([await protocolsOf(seat), await plugOf(seat)], [["telnet"], null]);
  await client.closed;
  await assert.rejects(dial(port), /ECONNREFUSED/);
  await restart();
  assert.deepEqual(await protocolsOf(seat), ["telnet"]);
});

test("a new token ends a link's client, even if its port has been closed", async () => {
  const seat = await server.createSeat();
  const visitor = await share(seat);
  const client = await visitor.dial("raw");
  await visitor.call("DELETE", `ports/${client.socket.remotePort}`);
  assert.equal((await plugOf(seat)).kind, "raw");
  seat.token = (await seat.call("POST", "token")).token;
  assert.equal(await plugOf(seat), null);
  await client.closed;
});

test("a cable ends with the link that reached either of its seats", async () => {
  const [seat, visitors] = [await server.createSeat(), await server.createSeat()];
  const connect = (from, to) =>
    from.call("PUT", "lines/v24/plug", { kind: "cable", seat: to.id, key: to.token });
  const kinds = async () => [(await plugOf(seat))?.kind, (await plugOf(visitors))?.kind];
  for (const startsAtLink of [true, false]) {
    const visitor = await share(seat);
    await (startsAtLink ? connect(visitor, visitors) : connect(visitors, visitor));
    await restart();
    assert.deepEqual(await kinds(), ["cable", "cable"]);
    await visitor.revoke();
    assert.deepEqual(await kinds(), [undefined, undefined]);
  }
  const visitor = await share(seat);
  await connect(seat, visitors);
  await visitor.revoke();
  assert.deepEqual(await kinds(), ["cable", "cable"]);
});
