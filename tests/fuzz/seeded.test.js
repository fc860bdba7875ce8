// Every fuzzing target, on a fixed set of mutations (docs/fuzzing.md).
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import test from "node:test";
import { ROOT } from "../support/lab80.js";

const FUZZER = join(ROOT, "build/asan/fuzzer");
const env = {
  ...process.env,
  ASAN_OPTIONS: "max_allocation_size_mb=512:hard_rss_limit_mb=2048:handle_abort=1",
};

for (const target of execFileSync(FUZZER, { encoding: "utf8" }).trim().split("\n")) {
  test(`${target} survives its mutations`, () => {
    const { status, signal, stdout, stderr } = spawnSync(FUZZER, [target], { encoding: "utf8", env });
    const round = /(\d+)\n$/.exec(stdout)?.[1];
    assert.ok(round, stderr);
    assert.equal(signal ?? status, 0, `to repeat it: ${FUZZER} ${target} 1 ${round}\n${stderr}`);
  });
}
