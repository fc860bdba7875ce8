// Each machine with a busy guest against MAME, on the same ROMs and disks. Times are CPU seconds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { mameRoms as p2Roms, typedInMame } from "../support/alphatronic-p2.js";
import { mameRoms } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { typed } from "../support/dos.js";
import { lab80, run, scratchFile } from "../support/lab80.js";
import { exportedFirmware, mame } from "../support/mame.js";
import { prof80InMame, program, systemDisk } from "../support/prof80.js";
import * as z9001 from "../support/z9001.js";
import { cpuSecondsOfRun } from "./cpu-time.js";
import { BASIC_COUNTER, BUSY_BASIC, SCROLLING_BASIC } from "./guests.js";
import { percentile } from "./load.js";
import { amount, report } from "./report.js";

const TURNS = 5;
const OUR_SECONDS = 200;
const MAME_SECONDS = 5;
/** The kernel counts a thread's time in steps of a few milliseconds, and MAME's Z 9001 is quick. */
const Z9001_IN_MAME = { turn: 20, limit: 200 };

// For its first half second or so, a second thread of MAME prepares the names of all systems for its menus.
// The process's CPU time would count that as emulation.
const THREAD_SECONDS_IN_LUA = `
  local function thread_seconds()
    local file = assert(io.open("/proc/thread-self/schedstat"))
    local nanoseconds = file:read("n")
    file:close()
    return nanoseconds / 1e9
  end`;

const source = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

/**
 * `start` are the steps of `lab80 run` that set the guest going. `inMame` does the same, and then runs the Lua
 * that it is given. The guest keeps changing the bytes at `counter`, if it has one, of MAME's `cpu`. Each side's median turn counts,
 * without its start-up.
 */
function compare({
  machine,
  guest,
  start,
  inMame,
  counter,
  cpu = ":maincpu",
  atLeast = 15,
  mameSeconds = MAME_SECONDS,
}) {
  const snapshot = scratchFile("started");
  run(machine, [...start, "--wait", "3", "--snapshot", snapshot], { fast: true });
  const timeOf = (seconds) => cpuSecondsOfRun(machine, ["--load", snapshot, "--wait", `${seconds}`]);
  const usualTimeOf = (seconds) =>
    percentile(
      Array.from({ length: TURNS }, () => timeOf(seconds)),
      50,
    );
  const ours = OUR_SECONDS / (usualTimeOf(OUR_SECONDS) - usualTimeOf(0));

  const spent = inMame(`${THREAD_SECONDS_IN_LUA}
    wait(3)
    local times = {}
    for turn = 1, ${TURNS} do
      local before, started = read_memory(${counter ?? 0}, 2, "${cpu}"), thread_seconds()
      wait(${mameSeconds})
      times[turn] = thread_seconds() - started
      assert(${counter === undefined} or read_memory(${counter ?? 0}, 2, "${cpu}") ~= before, "the guest is not busy")
    end
    table.sort(times)
    report("spent", tostring(times[${(TURNS + 1) / 2}]))`).bytes("spent");
  const theirs = mameSeconds / Number(spent);
  report({
    measure: `${machine} against MAME, ${guest}`,
    figure: ours / theirs,
    unit: "times",
    peer: `${amount(ours)} against ${amount(theirs, "times real time")}`,
    atLeast,
  });
}

function diskWithLoad(code) {
  const disk = scratchFile("system.imd", systemDisk());
  assert.equal(lab80(["disk", "put", disk, scratchFile("LOAD.COM", code)], { fast: true }).status, 0);
  return disk;
}

const startLoad = (disk) => ["--disk", `A=${disk}`, "--expect", "A>", ...typed("LOAD\r")];
const typingInMame = (text) =>
  text
    .split(/(?<=\r)/)
    .map((line) => `type_text(${JSON.stringify(line)}) wait(1)`)
    .join("\n");

for (const [guest, listing] of [
  ["BASIC computing", BUSY_BASIC],
  ["BASIC scrolling text", SCROLLING_BASIC],
]) {
  const running = [...typed(listing), "--expect", "ROUND 2"];
  compare({
    machine: "alphatronic-pc",
    guest,
    start: ["--set", "boot=basic", "--expect", "Ok", ...running],
    inMame: (measuring) =>
      mame("alphatro", {
        roms: mameRoms("--set", "boot=basic"),
        script: `wait_for("Ok", 0xf000, 960) ${typingInMame(listing)} ${measuring}`,
        seconds: 90,
      }),
    counter: BASIC_COUNTER,
    atLeast: 30,
  });
  compare({
    machine: "z9001",
    guest,
    start: ["--wait", "2", ...typed("BASIC\r\r"), "--wait", "5", ...running],
    inMame: (measuring) =>
      mame("kc87_10", {
        roms: z9001.mameRoms(),
        script: `wait(2) ${typingInMame("BASIC\r\r")} wait(4) ${typingInMame(listing)} ${measuring}`,
        seconds: Z9001_IN_MAME.limit,
      }),
    counter: BASIC_COUNTER,
    atLeast: 30,
    mameSeconds: Z9001_IN_MAME.turn,
  });
  const p2Disk = scratchFile("system.imd", exportedFirmware("alphatronic-p2")("system.imd"));
  const file = scratchFile("B.BAS", `${listing.replace("RUN\r", "")}\x1a`);
  assert.equal(lab80(["disk", "put", p2Disk, file], { fast: true }).status, 0);
  compare({
    machine: "alphatronic-p2",
    guest,
    start: ["--disk", `A=${p2Disk}`, ...typed("basic b\r"), "--expect", "ROUND 2"],
    inMame: (measuring) =>
      mame("alphatp2u", {
        roms: p2Roms(),
        media: { flop1: ["system.imd", readFileSync(p2Disk)] },
        script: `wait(3) ${typedInMame("basic b\r")} wait(2) ${measuring}`,
      }),
    counter: BASIC_COUNTER,
    atLeast: 30,
    mameSeconds: 2,
  });
}

const onProf80 = { counter: 0x8000, cpu: ":z1" };
for (const [kind, guest] of [
  ["TEXT", "scrolling text"],
  ["PLOT", "computing and drawing lines"],
]) {
  const disk = diskWithLoad(assemble(`KIND_${kind} = 1\n${source("ct80_load.s")}`, 0x100));
  compare({
    machine: "ct80",
    guest,
    start: startLoad(disk),
    inMame: (measuring) => prof80InMame(readFileSync(disk), `type_text("LOAD\\r") ${measuring}`),
    ...onProf80,
    atLeast: 10,
  });
}

// Without GRIP, MAME has no console to type on, so the CPU's workload takes the monitor's socket.
const workloadRom = program(
  `     ld bc, PORT_MMU
1:      ld a, b
        cp 0x20
        ld a, BLOCK_ROM
        jr c, 2f
        ld a, BLOCK_BANK_0_LOW
        bit 7, b
        jr z, 2f
        ld a, BLOCK_BANK_0_HIGH
2:      out (c), a
        ld a, b
        add a, 0x10
        ld b, a
        jr nc, 1b
        set_flag MMU_ON
KIND_MIXED = 1
${source("workload.s")}`,
  0,
);
compare({
  machine: "prof80",
  guest: "the mixed workload",
  start: ["--rom", `monitor=${scratchFile("workload.rom", workloadRom)}`],
  inMame: (script) =>
    mame("prof80", {
      roms: { "prof80v17.z7": Buffer.concat([workloadRom], 0x2000) },
      args: ["-ecb_1", ""],
      script,
    }),
  ...onProf80,
});

// Loops that a fast path could miss. They take the place of the ROMs, and must count, or they would be skipped.
function loopRom(hex, size) {
  const rom = Buffer.alloc(size, 0xff);
  rom.write(hex, "hex");
  return rom;
}
const fitted = (socket, rom) => ["--rom", `${socket}=${scratchFile(`${socket}.rom`, rom)}`];

for (const [guest, hex] of [
  ["writing to ROM", "f32100803c807723cb7428f818f3"],
  ["reading and writing ports", "f3db883cd30018f9"],
]) {
  const [monitor, grip] = [loopRom(hex, 0x2000), loopRom(hex, 0x4000)];
  compare({
    machine: "ct80",
    guest,
    start: [...fitted("monitor", monitor), ...fitted("grip", grip)],
    inMame: (script) =>
      mame("prof80", { roms: { "prof80v17.z7": monitor, "ecb_grip21/grip21.z2": grip }, script }),
    cpu: onProf80.cpu,
    atLeast: 20,
  });
}
for (const [guest, hex] of [
  ["writing to ROM", "c303f0f32100f03c80772313cb5c28f718f2"],
  ["reading and writing ports", "c303f0f3db883cd30018f9"],
  ["filling video RAM", "c303f0f32100ec3c807723cb6428f818f3"],
]) {
  const os = loopRom(hex, 0x1000);
  compare({
    machine: "z9001",
    guest,
    start: fitted("os", os),
    inMame: (script) =>
      mame("kc87_10", {
        roms: { ...z9001.mameRoms(), "z9001/os____f0.851": os },
        script,
        seconds: Z9001_IN_MAME.limit,
      }),
    atLeast: 10,
    mameSeconds: Z9001_IN_MAME.turn,
  });
}

const tape = scratchFile("long.kcc", z9001.greeter("LONG", "ARRIVED", 16384));
const loading = cpuSecondsOfRun("z9001", ["--tape", tape, "--start", "--expect", "ARRIVED"]);
report({ measure: "z9001 loading 16 KB through the tape signal", figure: loading * 1000, unit: "ms" });
