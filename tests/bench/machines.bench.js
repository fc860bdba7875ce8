// Each machine with a busy guest against MAME, on the same ROMs and disks. Times are CPU seconds.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { mameRoms } from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { typed } from "../support/dos.js";
import { lab80, LAB80_FAST, run, scratchFile } from "../support/lab80.js";
import { exportedFirmware, mame } from "../support/mame.js";
import { firmware, prof80InMame, systemDisk } from "../support/prof80.js";
import { builtFile, BUSY_BASIC, BUSY_BASIC_COUNTER } from "./guests.js";
import { amount, report } from "./report.js";

const TURNS = 3;
const OUR_SECONDS = 200;
const MAME_SECONDS = 7;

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

function diskWithLoad(program) {
  const disk = scratchFile("system.imd", systemDisk());
  assert.equal(lab80(["disk", "put", disk, scratchFile("LOAD.COM", program)], { fast: true }).status, 0);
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
const ct80Load = readFileSync(new URL("ct80_load.s", import.meta.url), "utf8");
for (const [kind, guest] of [
  ["TEXT", "scrolling text"],
  ["PLOT", "computing and drawing lines"],
]) {
  const disk = diskWithLoad(assemble(`KIND_${kind} = 1\n${ct80Load}`, 0x100));
  compare({
    machine: "ct80",
    guest,
    start: startLoad(disk),
    inMame: (measuring) => prof80InMame(readFileSync(disk), `type_text("LOAD\\r") ${measuring}`),
    ...onProf80,
    atLeast: 10,
  });
}

// Without GRIP, MAME has no console to type on, so the workload is put into its memory.
const workload = readFileSync(builtFile("workload_MIXED.bin"));
const moveWorkloadDown = `
        jp 2f
1:      .incbin "${builtFile("workload_MIXED.bin")}"
2:      di
        ld hl, 1b
        ld de, 0
        ld bc, 2b - 1b
        ldir
        rst 0`;
compare({
  machine: "prof80",
  guest: "the mixed workload",
  start: startLoad(diskWithLoad(assemble(moveWorkloadDown, 0x100))),
  inMame: (measuring) =>
    mame("prof80", {
      roms: { "prof80v17.z7": firmware("monitor.rom") },
      args: ["-ecb_1", ""],
      script: `
        wait(3)
        local cpu = manager.machine.devices[":z1"]
        for at, byte in ipairs({${[...workload]}}) do cpu.spaces["program"]:write_u8(at - 1, byte) end
        cpu.state["IFF1"].value, cpu.state["PC"].value = 0, 0
        ${measuring}`,
    }),
  ...onProf80,
});
