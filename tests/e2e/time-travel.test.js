import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { COUNTER, register, seatWithDebugger, STORE } from "../support/debugger.js";
import { lab80, run, scratchFile } from "../support/lab80.js";
import { assertRefused, Seat, startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";

const server = await startServer();
after(() => server.stop());

async function withSeat(context, machine, settings) {
  const both = await seatWithDebugger(server, machine, settings);
  context.after(() => both.seat.call("DELETE", ""));
  return both;
}

async function namesOn(seat, drive) {
  return (await seat.call("GET", `drives/${drive}/files`)).files.map((file) => file.name);
}

test("history is kept only while somebody has the seat open", async (context) => {
  const { seat } = await withSeat(context);
  const history = async () => (await seat.call("GET", "debug")).history;
  assert.equal(await history(), null);
  assertRefused(await seat.request("GET", "debug/recording"), 409, /there is no history/);
  assertRefused(
    await seat.request("POST", "debug/rewind", { body: { seconds: 1 } }),
    409,
    /there is no history/,
  );
  const stream = await openStream(seat);
  assert.ok((await until(history)).bytes > 0);
  await stream.close();
  await until(async () => (await history()) === null);
});

test("steps back retrace the steps forwards, and running back finds points and writes", async (context) => {
  const { seat, debug } = await withSeat(context);
  const trail = [await debug.loadCounting()];
  for (let i = 0; i < 12; i++) trail.push(await debug.step("into"));
  for (const expected of trail.slice(0, -1).reverse()) {
    const state = await debug.step("back");
    assert.deepEqual(
      [state.in_past, state.cycles, state.cpus[0].registers],
      [true, expected.cycles, expected.cpus[0].registers],
    );
  }
  assert.deepEqual((await debug.step("into")).cpus[0].registers, trail[1].cpus[0].registers);
  assert.equal((await debug.do("present")).cycles, trail.at(-1).cycles);

  const point = await debug.addPoint({ address: STORE, condition: "A == 200" });
  await debug.do("continue");
  await seat.call("PATCH", `debug/points/${point.id}`, { condition: "A == 3" });
  let state = await debug.do("run-back", { write: COUNTER });
  assert.deepEqual(
    [state.stop.reason, register(state, "PC"), state.stop.access.value],
    ["write", STORE, 199],
  );
  assert.equal(await debug.evaluate(`[${COUNTER}]`), 198);
  state = await debug.do("run-back");
  assert.deepEqual([state.stop.reason, register(state, "A")], ["breakpoint", 3]);
  state = await debug.do("run-back");
  assert.deepEqual([state.stop.reason, state.cycles], ["oldest", state.history.from]);
  assertRefused(
    await seat.request("POST", "debug/rewind", { body: { cycles: 1 } }),
    409,
    /history reaches from/,
  );
});

test("a rewind brings a disk back, but later writes go only when asked", async () => {
  const own = await startServer();
  const { seat, debug } = await seatWithDebugger(own);
  await seat.call("PUT", "debug", {});
  await seat.call("PUT", "drives/A/files/KEEP.TXT", "precious");
  const { cycles } = await debug.do("pause");
  await debug.resume();
  await until(async () => (await seat.call("GET", "debug")).cycles > cycles);
  await seat.type("\x03ERA KEEP.TXT\rSAVE 1 LATER.COM\rDIR LATER.*\r");
  await seat.expect(/LATER +COM/);

  assert.equal(
    (await seat.request("POST", "debug/rewind", { body: { cycles: cycles + 2 ** 32 } })).status,
    409,
  );
  const state = await debug.do("rewind", { cycles });
  assert.deepEqual([state.cycles, state.history.later_writes], [cycles, true]);
  assert.doesNotMatch(await seat.screen(), /ERA/);
  assert.ok((await namesOn(seat, "A")).includes("KEEP.TXT"));
  for (const [method, path, body] of [
    ["POST", "continue", {}],
    ["PATCH", "registers", { registers: { A: 1 } }],
  ]) {
    assertRefused(await seat.request(method, `debug/${path}`, { body }), 409, /would discard later changes/);
  }

  await own.stop();
  await own.startAgain();
  assert.ok((await namesOn(seat, "A")).includes("LATER.COM"), "the store keeps the present");

  const start = await seat.call("PUT", "debug", {});
  await until(async () => (await seat.call("GET", "debug")).cycles > start.cycles);
  await seat.call("DELETE", "drives/A/files/LATER.COM");
  await debug.do("rewind", { seconds: 1000 });
  await debug.resume({ discard: true });
  await own.stop();
  await own.startAgain();
  assert.ok((await namesOn(seat, "A")).includes("LATER.COM"), "and the past once it is the present");
  await own.stop();
});

test("a replay reaches neither the line nor the printer", async (context) => {
  const { seat, debug } = await withSeat(context, "alphatronic-pc", { console: "v24" });
  await seat.call("PUT", "debug", {});
  const stream = await openStream(seat);
  await stream.attach();
  await seat.type("\x10ONCE\r");
  await seat.expect(/ONCE\?.*\s+A>/);
  await debug.do("pause");
  const printed = await seat.call("GET", "printer.raw");
  assert.match(String(printed), /ONCE\?/);
  await debug.do("rewind", { seconds: 1000 });
  assert.equal((await debug.do("run-to", { address: 0x8000 })).stop.reason, "present");
  await debug.resume();
  await seat.type("\x10END\r");
  await until(() => String(stream.serial).includes("END?"));
  assert.equal(String(stream.serial).match(/ONCE\?/g).length, 1);
  assert.equal(String(await seat.call("GET", "printer.raw")).match(/ONCE\?/g).length, 1);
  await stream.close();
});

test("a downloaded recording replays to the seat's screen and memory", async (context) => {
  const { seat, debug } = await withSeat(context, "ct80");
  await seat.call("PUT", "debug", {});
  await seat.call("PUT", "drives/A/files/NOTE.TXT?mode=text", "from the host");
  await seat.type("\x03TYPE NOTE.TXT\r");
  await seat.expect("from the host");
  await debug.do("pause");
  await seat.type("x");
  await debug.step("into", "grip");
  await seat.call("PUT", "debug/memory", { cpu: "grip", address: 0x4700, data: "aa" });
  await debug.step("into");
  const file = scratchFile("bug.lab80run", await debug.get("recording"));
  assert.equal(run("ct80", ["--replay", file]), await seat.screen());
  assert.match(lab80(["run", "grip1", "--replay", file]).stderr, /it holds the machine ct80, not grip1/);
});

test("lab80 run records a run that fails, and explains a file that is no whole recording", () => {
  const [file, direct, replayed] = ["run", "a", "b"].map((name) => scratchFile(name));
  const steps = ["--expect", "A>", "--type", "DIR\\r", "--wait", "2", "--snapshot", direct];
  assert.equal(
    lab80(["run", "alphatronic-pc", "--record", file, ...steps, "--key", "no-such-key"]).status > 0,
    true,
  );
  run("alphatronic-pc", ["--replay", file, "--snapshot", replayed]);
  assert.ok(readFileSync(direct).equals(readFileSync(replayed)));
  for (const [content, message] of [
    [readFileSync(direct), /not a lab80 recording/],
    [readFileSync(file).subarray(0, 5000), /damaged|cut/],
  ]) {
    const { status, stderr } = lab80(["run", "alphatronic-pc", "--replay", scratchFile("bad", content)]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

test("named snapshots are restored, downloaded, forked and deleted, up to their limit", async (context) => {
  const { seat } = await withSeat(context);
  await seat.type("FIRST");
  await seat.expect("A>FIRST");
  const saved = await seat.call("POST", "snapshots", { name: "before <b>" });
  assert.deepEqual([saved.name, saved.thumbnail], ["before <b>", true]);
  assert.match(saved.text, /A>FIRST/);
  const path = `snapshots/${saved.id}`;
  assert.equal(String((await seat.call("GET", `${path}/thumbnail.png`)).subarray(1, 4)), "PNG");
  await seat.type("-SECOND");
  await seat.expect("SECOND");
  await seat.call("POST", `${path}/restore`);
  assert.equal(await seat.screen(), saved.text);
  assert.equal(run("alphatronic-pc", ["--load", scratchFile("s", await seat.call("GET", path))]), saved.text);

  assert.equal((await seat.request("POST", `${path}/fork`)).status, 403);
  const fork = new Seat(server, await server.call("POST", `seats/${seat.id}/${path}/fork`, { name: "twin" }));
  await fork.type("-TWIN");
  await fork.expect("A>FIRST-TWIN");
  assert.equal(await seat.screen(), saved.text);
  assertRefused(await fork.request("GET", path), 404, /has no snapshot/);

  for (let i = 1; i < 20; i++) await seat.call("POST", "snapshots");
  assertRefused(await seat.request("POST", "snapshots"), 409, /limit of 20 snapshots/);
  await seat.call("DELETE", path);
  assert.equal((await seat.call("GET", "snapshots")).filter(({ automatic }) => !automatic).length, 19);
  assertRefused(await seat.request("POST", `${path}/restore`), 404, /has no snapshot/);
});
