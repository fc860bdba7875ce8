// The routes of the cassette and its recorder.
import assert from "node:assert/strict";
import test from "node:test";

import { assertRefused, startServer, until } from "../support/server.js";
import { greeter, tapOfKcc } from "../support/z9001.js";

const TAP = Buffer.concat([tapOfKcc(greeter("ONE", "FIRST")), tapOfKcc(greeter("TWO", "SECOND"))]);

test("the recorder", async (t) => {
  const server = await startServer();
  t.after(() => server.stop());
  const seat = await server.createSeat("z9001");
  const recorder = () => seat.call("GET", "recorder");
  const names = async () => (await recorder()).programs.map(({ name }) => name).join(" ");

  await t.test("machines say what their recorder takes", async () => {
    const machines = await server.call("GET", "machines");
    const recorderOf = (wanted) => machines.find(({ name }) => name === wanted).recorder;
    assert.deepEqual(recorderOf("z9001").writes, ["tap", "wav"]);
    assert.equal(recorderOf("grip1"), null);
    assertRefused(
      await (await server.createSeat("grip1")).request("GET", "tape"),
      404,
      /no cassette recorder/,
    );
    assertRefused(await seat.request("GET", "tape"), 404, /no cassette in/);
  });

  await t.test("a tape goes in, is listed, and comes back as TAP and WAV", async () => {
    const { programs, length, loaded } = await seat.call("PUT", "tape", TAP);
    assert.deepEqual(programs[0], {
      name: "ONE",
      type: "COM",
      kind: "code",
      size: 128,
      counter: 0,
      damage: null,
    });
    assert.ok(loaded && programs[1].counter > 5 && length > programs[1].counter + 5);
    await seat.call("PUT", "tape", await seat.call("GET", "tape?format=wav"));
    assert.deepEqual(await seat.call("GET", "tape"), TAP);
  });

  await t.test("bad requests change nothing", async () => {
    assertRefused(await seat.request("PUT", "tape?name=a.txt", { body: "text" }), 400, /^a\.txt: .*KC-TAP/);
    assertRefused(await seat.request("PUT", "tape", { body: TAP.subarray(0, 200) }), 400, /block 255/);
    assertRefused(await seat.request("GET", "tape?format=mp3"), 400, /tap or wav/);
    assertRefused(await seat.request("PATCH", "recorder", { body: { play: 1 } }), 400, /play/);
    for (const action of ["wind", "start"])
      assertRefused(
        await seat.request("POST", `recorder/${action}`, { body: { program: 2 } }),
        404,
        /no program/,
      );
    assert.equal(await names(), "ONE TWO");
  });

  await t.test("a program is started, or wound to and loaded once PLAY is down", async () => {
    await seat.call("POST", "recorder/start", { program: 1 });
    await seat.expect("SECOND");
    await seat.call("PATCH", "recorder", { play: false });
    assert.equal((await seat.call("POST", "recorder/wind")).counter, 0);
    await seat.type("ONE\r\r");
    await until(async () => (await seat.describe()).text_waiting === 0);
    assert.equal((await recorder()).counter, 0);
    await seat.call("PATCH", "recorder", { play: true });
    await seat.expect("FIRST");
  });

  await t.test("only what is saved with RECORD down is added", async () => {
    await seat.call("PATCH", "recorder", { record: false });
    await seat.type('BASIC\r\r10 END\rCSAVE"LOST"\r');
    await seat.expect("VERIFY");
    await seat.call("PATCH", "recorder", { record: true });
    await seat.type('NCSAVE"KEPT"\r');
    await until(async () => (await names()) === "ONE TWO KEPT");
    assert.equal((await recorder()).recorded, true);
  });

  await t.test("the tape outlasts a restart, a change of settings and a snapshot", async () => {
    const tape = await seat.call("GET", "tape");
    await server.stop();
    await server.startAgain();
    await seat.call("PATCH", "", { settings: { ram: "16" } });
    const snapshot = await seat.call("GET", "snapshot");
    await seat.call("DELETE", "tape");
    assert.equal((await recorder()).loaded, false);
    await seat.call("PUT", "snapshot", snapshot);
    assert.deepEqual(await seat.call("GET", "tape"), tape);
  });
});
