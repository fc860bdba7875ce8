// Each machine with a busy guest against MAME, on the same ROMs and disks. Times are CPU seconds.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { mameRoms } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { typed } from "../support/dos.js";
import { lab80, LAB80_FAST, run, scratchFile } from "../support/lab80.js";
import { exportedFirmware, mame } from "../support/mame.js";
import { prof80InMame, program, systemDisk } from "../support/prof80.js";
import { BUSY_BASIC, BUSY_BASIC_COUNTER } from "./guests.js";
import { amount, report } from "./report.js";

const TURNS = 3;
const OUR_SECONDS = 200;
const MAME_SECONDS = 7;

const source = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

function cpuSeconds(args) {
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", 'TIMEFORMAT="%U %S"; time "$@"', "bash", LAB80_FAST, "run", ...args],
    { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } },
  );
  assert.equal(status, 0, stderr);
  return stderr.split(" ").reduce((sum, part) => sum + Number(part), 0);
}

/**
 * `start` are the steps of `lab80 run` that set the guest going. `inMame` does the same, and then runs the Lua
 * that it is given. The guest keeps changing the bytes at `counter` of MAME's `cpu`. Each side's best turn counts.
 */
function compare({ machine, guest, start, inMame, counter, cpu = ":maincpu", atLeast = 15 }) {
  const snapshot = scratchFile("started");
  run(machine, [...start, "--wait", "3", "--snapshot", snapshot], { fast: true });
  const turn = () => cpuSeconds([machine, "--load", snapshot, "--wait", `${OUR_SECONDS}`]);
  const ours = OUR_SECONDS / Math.min(...Array.from({ length: TURNS }, turn));

  const spent = inMame(`
    wait(3)
    local best = math.huge
    for turn = 1, ${TURNS} do
      local before, started = read_memory(${counter}, 2, "${cpu}"), os.clock()
      wait(${MAME_SECONDS})
      best = math.min(best, os.clock() - started)
      assert(read_memory(${counter}, 2, "${cpu}") ~= before, "the guest is not busy")
    end
    report("spent", tostring(best))`).bytes("spent");
  const theirs = MAME_SECONDS / Number(spent);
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
const inBasic = { guest: "BASIC computing and printing", counter: BUSY_BASIC_COUNTER };
const typeBasicInMame = BUSY_BASIC.split(/(?<=\r)/)
  .map((line) => `type_text(${JSON.stringify(line)}) wait(1)`)
  .join("\n");

compare({
  machine: "alphatronic-pc",
  ...inBasic,
  start: ["--set", "boot=basic", "--expect", "Ok", ...typed(BUSY_BASIC), "--expect", "ROUND 2"],
  inMame: (measuring) =>
    mame("alphatro", {
      roms: mameRoms("--set", "boot=basic"),
      script: `wait_for("Ok", 0xf000, 960) ${typeBasicInMame} ${measuring}`,
      seconds: 90,
    }),
});

const z9001Firmware = exportedFirmware("z9001");
compare({
  machine: "z9001",
  ...inBasic,
  start: ["--wait", "2", ...typed("BASIC\r\r"), "--wait", "5", ...typed(BUSY_BASIC), "--expect", "ROUND 2"],
  inMame: (measuring) =>
    mame("kc87_11", {
      roms: {
        "os____f0.851": z9001Firmware("os.rom"),
        "basic_c0.87a": z9001Firmware("basic.rom"),
        ...Object.fromEntries(
          ["chargen.851", "zg_cga.rom", "zg_cgai.rom", "zg_de.rom"].map((name) => [
            name,
            z9001Firmware("chargen.rom"),
          ]),
        ),
      },
      script: `wait(2) type_text("BASIC\\r") wait(1) type_text("\\r") wait(5) ${typeBasicInMame} ${measuring}`,
      seconds: 90,
    }),
});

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
        ld a, BANK_0 >> 8
        bit 7, b
        jr z, 2f
        ld a, BANK_0 & 0xff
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
