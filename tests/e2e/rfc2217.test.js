// RFC 2217 on the Telnet port: byte by byte, and with pyserial and C-Kermit.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, test } from "node:test";

import { scratchFolder } from "../support/lab80.js";
import { startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";
import { counting, printed, seatWithGuest } from "./guests.js";

const server = await startServer({ config: { serial: { gateway: { listen: "127.0.0.1:0" } } } });
after(() => server.stop());

const [CTS, DSR, BREAK] = [1, 2, 4];
const plugOf = async (seat) => (await seat.describe()).lines[0].plug;
const message = (hex) => Buffer.from(`fffa2c${hex.replaceAll(" ", "")}fff0`, "hex");

async function watchSignals(seat) {
  const stream = await openStream(seat);
  await stream.attach();
  return (signals) =>
    until(
      () => stream.lineState.peer === signals,
      () => `signals ${signals}, not ${stream.lineState.peer}`,
    );
}

/** A client that has agreed on the option. `ask` sends a command, and checks all that comes back. */
async function comPortClient(seat) {
  const client = await seat.dial("telnet");
  client.socket.write(Buffer.from("fffb00fffd00fffb2c", "hex"));
  await client.expect(message("6b b0"));
  let seen = client.received().length;
  const ask = async (sent, expected) => {
    client.socket.write(sent);
    await until(() => client.received().length >= seen + expected.length);
    assert.equal(client.received().toString("hex", seen), expected.toString("hex"));
    seen += expected.length;
  };
  return Object.assign(client, { ask });
}

/** Python with pyserial imported. Gives a function that runs a statement and gives what it printed. */
function python(t) {
  const loop = "import serial, sys\nfor statement in sys.stdin:\n  exec(statement)\n  print('.', flush=True)";
  const child = spawn("/usr/bin/python3", ["-c", loop], { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return async (statement) => {
    child.stdin.write(`${statement}\n`);
    let output = "";
    for (let line; (line = await lines.next()).value !== "."; output += line.value)
      assert.ok(!line.done, `Python failed at: ${statement}`);
    return output;
  };
}

test("queries give the guest's settings, and what is set is confirmed", async () => {
  const seat = await seatWithGuest(server, "echo", { baud: 2400 });
  const client = await comPortClient(seat);
  assert.equal((await plugOf(seat)).format, undefined);
  for (const [command, answer] of [
    ["00", `64 ${Buffer.from("lab80").toString("hex")}`],
    ["01 00000000", "65 00000960"],
    ["02 00", "66 08"],
    ["03 00", "67 01"],
    ["04 00", "68 01"],
    ["05 00", "69 01"],
    ["05 0d", "69 0e"],
    ["05 04", "69 06"],
    ["05 07", "69 08"],
    ["05 0a", "69 0b"],
    ["07", "6b b0"],
    ["0a ffff", "6e ffff"],
    ["0b 30", "6f 30"],
    ["07", "6b 30"],
    ["01 0000ffff00", "65 0000ff ff00"],
    ["01 0001", "65 0000ff ff00"], // Cut short, and
    ["02 09", "66 08"], // out of range: nothing changes.
    ["03 04", "67 04"],
    ["04 03", "68 03"],
    ["05 02", "69 02"],
    ["05 0d", "69 0f"],
  ])
    await client.ask(message(command), message(answer));
  await client.ask(Buffer.concat([message("63 01"), message(""), counting(200)]), counting(200));
  const { format, mismatch } = await plugOf(seat);
  assert.deepEqual(format, { baud: 0xff00, data_bits: 8, parity: "mark", stop_bits: 1.5 });
  assert.equal(mismatch, true);
  client.socket.destroy();
});

test("a client can suspend the guest's bytes, and purge either direction", async () => {
  const echo = await seatWithGuest(server, "echo");
  const client = await comPortClient(echo);
  const hold = async (text) => {
    const before = await server.metric("serial_bytes_from_guests_total");
    client.socket.write(Buffer.concat([message("08"), Buffer.from(text)]));
    await until(async () => (await server.metric("serial_bytes_from_guests_total")) === before + text.length);
  };
  await hold("held");
  await client.ask(message("02 00"), message("66 08"));
  await client.ask(message("09"), Buffer.from("held"));
  await hold("stale");
  const resumed = Buffer.concat([message("0c 01"), message("09"), Buffer.from("fresh")]);
  await client.ask(resumed, Buffer.concat([message("70 01"), Buffer.from("fresh")]));
  client.socket.destroy();

  const slow = await seatWithGuest(server, "serialToPrinter", { baud: 300, speed: "real" });
  const sender = await comPortClient(slow);
  sender.socket.write("x".repeat(20_000));
  await until(async () => (await printed(slow)).length > 1);
  sender.socket.end(Buffer.concat([Buffer.from("yy"), message("0c 02"), Buffer.from("!")]));
  await until(async () => /^Rx+y*!$/.test(await printed(slow)));
});

test("the guest's DTR, RTS and break come as notices", async () => {
  const client = await comPortClient(await seatWithGuest(server, "commands"));
  await client.ask(message("0a 10"), message("6e 10"));
  await client.ask(Buffer.from([0x35]), message("6b 92"));
  await client.ask(Buffer.from([0x3f]), Buffer.concat([message("6a 10"), message("6b b2")]));
  await client.ask(Buffer.from([0x17]), message("6b a1"));
  client.socket.destroy();
});

test("pyserial sets the format and the modem lines, and gets its bytes whatever it sets", async (t) => {
  const seat = await seatWithGuest(server, "echo");
  const signalsAre = await watchSignals(seat);
  const { port } = await seat.call("POST", "ports", { protocol: "telnet" });
  const run = python(t);
  await run(`line = serial.serial_for_url("rfc2217://127.0.0.1:${port}?timeout=60", 9600, timeout=60)`);
  assert.equal(await run("print(line.cts, line.dsr, line.cd, line.ri)"), "True True True False");
  assert.equal((await plugOf(seat)).mismatch, false);
  await run("line.apply_settings({'baudrate': 1200, 'bytesize': 7, 'parity': 'E', 'stopbits': 2})");
  const { format, mismatch } = await plugOf(seat);
  assert.deepEqual([format, mismatch], [{ baud: 1200, data_bits: 7, parity: "even", stop_bits: 2 }, true]);
  await run("data = bytes(range(256)) + b'\\r\\0\\r\\n'; line.write(data)");
  assert.equal(await run("print(line.read(len(data)) == data)"), "True");

  await run("line.dtr = False");
  await signalsAre(CTS);
  await run("line.dtr = True; line.rts = False");
  await signalsAre(DSR);
  await run("line.rts = True; line.break_condition = True");
  await signalsAre(CTS | DSR | BREAK);
  await run("line.break_condition = False; line.reset_input_buffer(); line.reset_output_buffer()");
  await signalsAre(CTS | DSR);
  await run("line.dtr = line.rts = False; line.close()");
  await signalsAre(CTS | DSR);
});

test("pyserial goes through the gateway", async (t) => {
  const seat = await seatWithGuest(server, "echo");
  const { port, code } = await seat.call("PUT", "lines/v24/code");
  const run = python(t);
  await run(`line = serial.serial_for_url("rfc2217://127.0.0.1:${port}?timeout=60", 300, timeout=60)`);
  await run(`line.write(b"${code}\\r"); line.read_until(b"Connected.\\r\\n"); line.write(b"\\xff!")`);
  assert.equal(await run("print(line.read(2).hex())"), "ff21");
  assert.equal((await plugOf(seat)).format.baud, 300);
});

test("C-Kermit finds its carrier, and sets speed and format", async () => {
  const seat = await seatWithGuest(server, "echo");
  const stream = await openStream(seat);
  const { port } = await seat.call("POST", "ports", { protocol: "telnet" });
  const commands = [
    `set host 127.0.0.1 ${port} /telnet`,
    "set speed 1200",
    "set parity even",
    "set stop-bits 2",
    "output ping",
    "input 60 ping",
    "output \\B",
    "hangup",
  ];
  const script = `set tcp reverse-dns-lookup off, ${commands.map((each) => `${each}, if fail exit 1`)}, exit 0`;
  const kermit = spawn("kermit", ["-Y", "-B", "-C", script], {
    env: { HOME: scratchFolder(), PATH: process.env.PATH },
  });
  let output = "";
  kermit.stdout.on("data", (text) => (output += text));
  assert.deepEqual(await once(kermit, "close"), [0, null], output);
  const told = await stream.next("seat", ({ seat: { lines } }) => lines[0].plug?.format?.stop_bits === 2);
  assert.deepEqual(told.seat.lines[0].plug.format, {
    baud: 1200,
    data_bits: 7,
    parity: "even",
    stop_bits: 2,
  });
});
