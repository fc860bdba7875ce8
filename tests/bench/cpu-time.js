// What a run of the optimised build costs.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";

import { LAB80_FAST } from "../support/lab80.js";

/** The CPU seconds of `lab80 run`, which must succeed. */
export function cpuSecondsOfRun(machine, args) {
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", 'TIMEFORMAT="%U %S"; time "$@"', "bash", LAB80_FAST, "run", machine, ...args],
    { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } },
  );
  assert.equal(status, 0, stderr);
  return stderr.split(" ").reduce((sum, part) => sum + Number(part), 0);
}
