// The manual's shell examples run as they stand.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { LAB80_FAST, ROOT, scratchFolder } from "../support/lab80.js";
import { startServer } from "../support/server.js";

function examplesOf(...pages) {
  return pages
    .flatMap((name) => [...readFileSync(join(ROOT, "docs", name), "utf8").matchAll(/^```sh\n([^]*?)^```/gm)])
    .map(([, commands]) => commands)
    .join("");
}

async function outputOf(script, cwd) {
  const env = { ...process.env, PATH: `${dirname(LAB80_FAST)}:${process.env.PATH}`, no_proxy: "*" };
  return (await promisify(execFile)("bash", ["-euo", "pipefail", "-c", script], { cwd, env })).stdout;
}

test("the examples of the API's pages, one after the other", async (context) => {
  const server = await startServer({ fast: true });
  context.after(() => server.stop());
  const folder = scratchFolder();
  mkdirSync(join(folder, "data"));
  writeFileSync(join(folder, "data/admin.key"), server.key);
  const script = examplesOf("api.md", "classroom-api.md", "assignments-api.md", "debugging-api.md");
  const output = await outputOf(script.replaceAll("127.0.0.1:8080", `127.0.0.1:${server.port}`), folder);
  assert.doesNotMatch(output, /"error":"/);
  assert.match(output, /"name":"HELLO\.TXT"/);
  assert.match(output, /"name":"Student 1","outcome":"done"/);
  assert.match(output, /,Student 1,2,2/);
  assert.match(output, /"reason": "breakpoint"/);
});

test("the examples of the command line's page", async () => {
  const folder = scratchFolder();
  copyFileSync(join(ROOT, "LICENSE"), join(folder, "LICENSE"));
  assert.match(await outputOf(examplesOf("command-line.md"), folder), /^ 42\b/m);
  const read = (name) => readFileSync(join(folder, name), "latin1");
  assert.match(read("wave.png"), /^.PNG/);
  assert.ok(read("copy.txt").startsWith(read("LICENSE")));
  assert.match(read("firmware/system.imd"), /^IMD/);
});
