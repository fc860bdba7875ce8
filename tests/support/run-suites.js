// Runs test files (node:test scripts and cmocka programs), several at a time, and adds up their results.
import { spawn } from "node:child_process";
import { cpus } from "node:os";

const SUITE_TIME_LIMIT_MS = 8 * 60 * 1000;

function runSuite(file) {
  const [command, ...args] = file.endsWith(".js") ? [process.execPath, "--test-reporter=tap", file] : [file];
  const child = spawn(command, args, {
    env: { ...process.env, CMOCKA_MESSAGE_OUTPUT: "TAP" },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: SUITE_TIME_LIMIT_MS,
  });
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (output += data));
  return new Promise((resolve) => child.on("close", (status) => resolve({ status, output })));
}

const totals = { passed: 0, failed: 0, skipped: 0 };

async function report(file) {
  const started = Date.now();
  const { status, output } = await runSuite(file);
  const verdicts = output.match(/^\s*(not )?ok \d+ .*$/gm) ?? [];
  const skipped = verdicts.filter((line) => /# SKIP/i.test(line));
  const ran = verdicts.filter((line) => !skipped.includes(line));
  const passed = ran.filter((line) => line.trim().startsWith("ok")).length;
  const broken = status !== 0 || verdicts.length === 0;
  const failed = Math.max(ran.length - passed, broken ? 1 : 0);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skipped.length;

  const seconds = ((Date.now() - started) / 1000).toFixed(1);
  console.log(`${failed ? "FAIL" : "ok  "} ${file} (${passed} tests, ${seconds} s)`);
  for (const line of skipped) console.log(`     skipped: ${line.replace(/^\s*(not )?ok \d+ (- )?/, "")}`);
  if (failed) console.log(output);
}

const waiting = process.argv.slice(2);
// One more than there are cores, since many tests spend their time waiting for a guest.
await Promise.all(
  Array.from({ length: cpus().length + 1 }, async () => {
    while (waiting.length > 0) await report(waiting.shift());
  }),
);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
