// The c't80 against MAME on the same ROMs and disk, with both CPUs busy. Times are CPU seconds.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { assemble } from "../support/assemble.js";
import { lab80, LAB80_FAST, scratchFile } from "../support/lab80.js";
import { prof80InMame, systemDisk } from "../support/prof80.js";
import { amount, report } from "./report.js";

const OUR_SECONDS = 200;
const MAME_SECONDS = 20;
const source = readFileSync(new URL("ct80_load.s", import.meta.url), "utf8");

function cpuSeconds(args) {
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", 'TIMEFORMAT="%U %S"; time "$@"', "bash", LAB80_FAST, "run", "ct80", ...args],
    { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } },
  );
  assert.equal(status, 0, stderr);
  return stderr.split(" ").reduce((sum, part) => sum + Number(part), 0);
}

function compare(kind, measure) {
  const disk = scratchFile("system.imd", systemDisk());
  const program = scratchFile("LOAD.COM", assemble(`KIND_${kind} = 1\n${source}`, 0x100));
  assert.equal(lab80(["disk", "put", disk, program], { fast: true }).status, 0);

  const snapshot = scratchFile("started");
  cpuSeconds([
    "--disk",
    `A=${disk}`,
    "--expect",
    "A>",
    "--type",
    "LOAD\r",
    "--wait",
    "3",
    "--snapshot",
    snapshot,
  ]);
  const ours = OUR_SECONDS / cpuSeconds(["--load", snapshot, "--wait", `${OUR_SECONDS}`]);

  const spent = prof80InMame(
    readFileSync(disk),
    `type_text("LOAD\\r")
     wait(3)
     local started = os.clock()
     wait(${MAME_SECONDS})
     report("spent", tostring(os.clock() - started))`,
  ).bytes("spent");
  const theirs = MAME_SECONDS / Number(spent);
  const peer = `real time: ${amount(ours, "x")}, MAME ${amount(theirs, "x")}`;
  report({ measure, figure: ours / theirs, unit: "x", peer, atLeast: 10 });
}

compare("TEXT", "ct80 scrolling text, against MAME");
compare("PLOT", "ct80 computing and drawing lines, against MAME");

const boot = cpuSeconds(["--wait", "5"]);
report({ measure: "ct80 from the start of the process to A>", figure: boot * 1000, unit: "ms", atMost: 100 });
