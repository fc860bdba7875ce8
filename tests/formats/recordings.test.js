// What any release has recorded, this one replays to the recorded state.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { run, scratchFile } from "../support/lab80.js";
import { startServer } from "../support/server.js";
import { recordingSets } from "./recordings.js";

const sets = recordingSets();
const versionOf = (file) => file.readUInt16LE("lab80 recording\x1a".length);

for (const { number, recordings } of sets) {
  for (const { machine, file, screen } of recordings) {
    test(`recordings ${number}: ${machine}`, () => {
      assert.equal(run(machine, ["--replay", scratchFile("recording", file)]), screen);
    });
  }
}

test("the last set has today's format and machines", async () => {
  const server = await startServer();
  const machines = (await server.call("GET", "machines")).map(({ name }) => name);
  await server.stop();
  const today = scratchFile("recording");
  run(machines[0], ["--record", today]);
  const { recordings } = sets.at(-1);
  assert.deepEqual(
    [versionOf(recordings[0].file), recordings.map(({ machine }) => machine).sort()],
    [versionOf(readFileSync(today)), machines.sort()],
    "add one: node tests/formats/add-recordings.js",
  );
});
