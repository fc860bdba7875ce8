// The seat routes.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PNG } from "pngjs";

import { assertRefused, Seat, startServer, until } from "../support/server.js";
import { counting, printed, seatWithGuest } from "./guests.js";

const PRINTOUT_LIMIT = 40_000;
const server = await startServer({ config: { node: "west", limits: { printout_bytes: PRINTOUT_LIMIT } } });
after(() => server.stop());

test("every machine describes itself in both languages, and starts", async () => {
  const machines = await server.call("GET", "machines");
  assert.ok(machines.some(({ name }) => name === "alphatronic-pc"));
  for (const machine of machines) {
    const labelled = [machine.settings, machine.roms, machine.lines, machine.lamps, machine.cpus].flat();
    for (const phrase of [machine.summary, ...labelled.map(({ label }) => label)]) {
      assert.ok(phrase.en && phrase.de, machine.name);
    }
    const seat = await server.createSeat(machine.name);
    const defaults = Object.fromEntries(machine.settings.map((setting) => [setting.name, setting.default]));
    const description = await seat.describe();
    assert.deepEqual(description.settings, defaults);
    assert.deepEqual(description.keys, machine.keys);
    if (machine.drives.length > 0) await seat.expect("A>");
    assert.equal((await seat.request("GET", "screen.png")).status, machine.screen ? 200 : 404);
    await seat.call("DELETE", "");
  }
});

test("a seat is created, listed, typed on, reset and removed", async () => {
  const name = 'Jürgen "<b>"; DROP TABLE seats';
  const created = await server.request("POST", "seats", { body: { machine: "alphatronic-pc", name } });
  assert.equal(created.status, 201);
  const seat = new Seat(server, created.json);
  assert.match(seat.id, /^west-[0-9a-z]{12}$/);
  assert.equal((await server.call("GET", "seats")).find(({ id }) => id === seat.id).name, name);

  await seat.expect("A>");
  await seat.type("FIRST\r\nSECOND\n");
  assert.equal((await seat.expect(/A>SECOND[^]*A>/)).match(/A>/g).length, 3);
  const picture = PNG.sync.read(await seat.call("GET", "screen.png"));
  assert.deepEqual([picture.width, picture.height], [640, 240]);
  const download = await seat.request("GET", "printer.txt");
  assert.match(
    download.headers["content-disposition"],
    /^attachment; filename="[\w.-]+"; filename\*=UTF-8''J%C3%BC/,
  );

  await seat.call("POST", "reset");
  await until(async () => /^(?![^]*FIRST)[^]*A>/.test(await seat.screen()));
  await seat.call("DELETE", "");
  assertRefused(await server.request("GET", `seats/${seat.id}`), 404, /no seat/);
  assertRefused(await seat.request("GET", ""), 401, /key/);
});

test("a wrong order names what is wrong and what there is", async () => {
  const before = (await server.call("GET", "seats")).length;
  const machine = "alphatronic-pc";
  for (const [body, message] of [
    [{ machine: "c64" }, /unknown machine 'c64'.*alphatronic-pc/],
    [{}, /'machine' is missing/],
    [{ machine: 7 }, /'machine' must be a string/],
    [{ machine, setings: {} }, /unknown key 'setings'.*settings/],
    [{ machine, settings: { turbo: "on" } }, /unknown setting 'turbo'.*speed/],
    [{ machine, settings: { speed: "warp" } }, /speed cannot be 'warp'.*real/],
    [{ machine, settings: [] }, /'settings' must be an object/],
    [{ machine, name: "a\0b" }, /control characters/],
    [{ machine, name: "x".repeat(201) }, /longer than 200/],
    ['{\n  "machine": nonsense\n}', /broken JSON at line 2, column 14/],
    ["[".repeat(5000), /nested too deeply/],
    ["[]", /expected a JSON object/],
    [Buffer.from('{"name": "\xe4"}', "latin1"), /not UTF-8 text at line 1, column 11/],
  ]) {
    assertRefused(await server.request("POST", "seats", { body }), 400, message);
  }
  assert.equal((await server.call("GET", "seats")).length, before);
});

test("speed changes at once, another setting restarts, and a wrong one changes nothing", async () => {
  const seat = await server.createSeat();
  await seat.type("MARK");
  await seat.expect("A>MARK");
  const changed = await seat.call("PATCH", "", { name: "Anna", settings: { speed: "real" } });
  assert.deepEqual([changed.name, changed.settings.speed], ["Anna", "real"]);
  const wrong = { name: "Bert", settings: { speed: "max", baud: 1 } };
  assertRefused(await seat.request("PATCH", "", { body: wrong }), 400, /baud/);
  assert.deepEqual(await seat.describe(), changed);
  assert.match(await seat.screen(), /A>MARK/);

  const restarted = await seat.call("PATCH", "", { settings: { speed: "auto", console: "v24", baud: 9600 } });
  assert.deepEqual([restarted.console, restarted.settings.baud], ["v24", "9600"]);
  assert.doesNotMatch(await seat.expect("A>"), /MARK/);
});

test("text is refused whole or typed whole, and can be cancelled", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter", { console: "v24" });
  assertRefused(await seat.request("POST", "keys", { body: { text: "AB€" } }), 400, /€/);
  const tooLong = { text: "x".repeat(300_000) };
  assertRefused(await seat.request("POST", "keys", { body: tooLong }), 413, /limit/);
  await seat.type("a\0b\\u0000");
  await until(async () => String(await printed(seat)) === "Ra\0b\\u0000");

  await seat.call("PATCH", "", { settings: { speed: "real" } });
  assert.equal((await seat.type("x".repeat(200_000))).waiting, 200_000);
  await seat.call("DELETE", "keys");
  assert.equal((await seat.describe()).text_waiting, 0);
});

test("a ROM that does not fit disturbs nothing, and ours can be put back", async () => {
  const seat = await server.createSeat("alphatronic-pc", { boot: "monitor" });
  const source = async () => (await seat.describe()).roms.find(({ name }) => name === "monitor").source;
  await seat.type("D0,7\r");
  const screen = await seat.expect(/0000.*\n\*/);
  assertRefused(await seat.request("PUT", "roms/monitor", { body: Buffer.alloc(8193) }), 413, /8192/);
  assertRefused(await seat.request("PUT", "roms/monitor", { body: Buffer.alloc(0) }), 400, /empty/);
  assertRefused(await seat.request("PUT", "roms/kernal", { body: Buffer.alloc(8) }), 404, /kernal.*monitor/);
  assert.equal(await seat.screen(), screen);

  await seat.call("PUT", "roms/monitor", Buffer.from([0x76]));
  assert.equal(await source(), "user");
  await seat.call("DELETE", "roms/monitor");
  assert.equal(await source(), "stock");
  await seat.expect("*");
});

test("past its limit the printer is busy, and tearing off goes on with the next byte", async () => {
  const seat = await seatWithGuest(server, "printFlood", { speed: "max" });
  const fullPaper = async () => {
    await until(async () => (await seat.describe()).printer.busy);
    return printed(seat);
  };
  const first = await fullPaper();
  assert.ok(
    first.length >= PRINTOUT_LIMIT && first.length < PRINTOUT_LIMIT + 10_000,
    `${first.length} bytes`,
  );
  await seat.call("DELETE", "printer");
  const all = Buffer.concat([first, await fullPaper()]).subarray(1);
  assert.ok(all.length >= 2 * PRINTOUT_LIMIT - 1);
  assert.ok(all.equals(counting(all.length)));
  await seat.call("DELETE", "");
});

test("the printout downloads as text, PDF and sheets", async () => {
  const seat = await seatWithGuest(server, "serialToPrinter", { console: "v24" });
  await seat.type("one\ftwo");
  await until(async () => (await printed(seat)).length === 8);
  assert.deepEqual(await seat.call("GET", "printer"), {
    size: 8,
    limit: PRINTOUT_LIMIT,
    busy: false,
    sheets: 2,
  });
  assert.match(String(await seat.call("GET", "printer.txt")), /^Rone\s+two/);
  assert.equal((await seat.call("GET", "printer.pdf")).toString("latin1", 0, 5), "%PDF-");
  assert.equal((await seat.request("GET", "printer.png?sheet=2")).headers["content-type"], "image/png");
  assertRefused(await seat.request("GET", "printer.png?sheet=3"), 404, /sheet/);
  assertRefused(await seat.request("GET", "printer.png?sheet=-1"), 400, /sheet/);
});

test("a snapshot takes machine, settings, ROMs and printout to another seat", async () => {
  const original = await seatWithGuest(server, "serialToPrinter", { console: "v24" });
  await original.type("before");
  await until(async () => String(await printed(original)) === "Rbefore");
  const snapshot = await original.call("GET", "snapshot");

  const copy = await server.createSeat();
  const screen = await copy.expect("A>");
  const foreign = await (await server.createSeat("grip1")).call("GET", "snapshot");
  for (const [body, message] of [
    [snapshot.subarray(0, -10), /snapshot/],
    [Buffer.from("something else"), /snapshot/],
    [foreign, /grip1.*alphatronic-pc/],
  ]) {
    assertRefused(await copy.request("PUT", "snapshot", { body }), 400, message);
  }
  assert.equal(await copy.screen(), screen);

  assert.equal((await copy.call("PUT", "snapshot", snapshot)).console, "v24");
  await copy.type(", after");
  await until(async () => String(await printed(copy)) === "Rbefore, after");
  assert.equal(String(await printed(original)), "Rbefore");
});

test("requests that meet the seat's removal are answered", async () => {
  const seat = await server.createSeat();
  const ask = (method, path, body) => server.request(method, `seats/${seat.id}${path}`, { body });
  const answers = await Promise.all(
    Array.from({ length: 24 }, (_, index) => {
      if (index % 8 === 7) return ask("DELETE", "");
      return index % 2
        ? ask("GET", "/snapshot")
        : ask("PATCH", "", { settings: { baud: index % 4 ? 300 : 600 } });
    }),
  );
  for (const { status, bytes } of answers) assert.ok([200, 204, 404].includes(status), `${status} ${bytes}`);
});

test("what is stored for a seat just behind its removal is refused as not found", async () => {
  const statuses = new Set();
  for (let round = 0; round < 10; round++) {
    const { id } = await server.createSeat("grip1");
    const paths = ["", "/links", "/token", "/links", "/snapshots"];
    // A stopped server finds them all waiting at once.
    server.child.kill("SIGSTOP");
    const asked = paths.map((path) => server.request(path ? "POST" : "DELETE", `seats/${id}${path}`));
    setTimeout(() => server.child.kill("SIGCONT"), 10);
    for (const { status } of await Promise.all(asked)) statuses.add(status);
  }
  assert.ok(statuses.has(404) && !statuses.has(500), [...statuses].join());
});
