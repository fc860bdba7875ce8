// A guest that prints and shows every code that it reads, so that a test sees exactly what has arrived.
import assert from "node:assert/strict";
import { until } from "./server.js";

const ECHO_COM = Buffer.from(
  [
    [0x3e, 0x3f], //       0100 ld a,'?'
    [0xc3, 0x15, 0x01], // 0102 jp show
    [0x2a, 0x01, 0x00], // 0105 next: ld hl,(1)
    [0x2e, 0x09], //       0108 ld l,9      ; the BIOS's CONIN, since the BDOS keeps some codes to itself
    [0xcd, 0x1e, 0x01], // 010a call jump
    [0xf5, 0x5f], //       010d push af / ld e,a
    [0x0e, 0x05], //       010f ld c,5      ; print
    [0xcd, 0x05, 0x00], // 0111 call 5
    [0xf1], //             0114 pop af
    [0x5f, 0x0e, 0x06], // 0115 show: ld e,a / ld c,6
    [0xcd, 0x05, 0x00], // 0118 call 5
    [0xc3, 0x05, 0x01], // 011b jp next
    [0xe9], //             011e jump: jp (hl)
  ].flat(),
);

/** A seat that runs it. `receives` waits for the codes that have come since it was last called. */
export async function echoSeat(server, settings, machine) {
  const seat = await server.createSeat(machine, settings);
  await seat.expect("A>");
  await seat.call("PUT", "drives/B/files/ECHO.COM", ECHO_COM);
  await seat.type("B:ECHO\r");
  await seat.expect(/^ *\?/m);
  let seen = 0;
  const take = async (isComplete) => {
    let codes;
    const ask = async () =>
      (codes = (await seat.call("GET", "printer.raw")).subarray(seen).toString("latin1"));
    await until(
      async () => isComplete(await ask()),
      () => `the guest has only ${JSON.stringify(codes.slice(-200))}`,
    );
    seen += codes.length;
    return codes;
  };
  const receives = async (expected) =>
    assert.equal(await take((codes) => codes.length >= expected.length), expected);
  return Object.assign(seat, { take, receives });
}
