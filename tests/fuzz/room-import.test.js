// Importing a room is spread over the loop, the store and the workers, so a whole server gets the mutations.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { scratchFile, scratchFolder } from "../support/lab80.js";
import { createRoom, unzip } from "../support/rooms.js";
import { startServer, until } from "../support/server.js";

const ODD_VALUES = [undefined, null, true, -1, 1e99, "", "ä".repeat(300), [null], { name: 0 }];

/** Copies of `json`, each with one value replaced by an odd one. */
function* mutations(json) {
  for (const [key, value] of Object.entries(json)) {
    const inner = typeof value === "object" && value ? mutations(value) : [];
    for (const odd of [...ODD_VALUES, ...inner]) yield Object.assign(structuredClone(json), { [key]: odd });
  }
}

test("an exported room with any value in its index is imported whole, or refused and leaves nothing", async () => {
  const server = await startServer();
  const room = await createRoom(server, { seats: 2 });
  await room.join("Anna");
  const file = await room.call("GET", "export");
  const index = JSON.parse(unzip(file).read("room.json"));
  index.checks = [{ name: "sum", type: "DIR\r", expect: "A>" }];
  const [zip, indexFile] = [scratchFile("room.zip", file), join(scratchFolder(), "room.json")];

  const statuses = new Set();
  for (const mutation of mutations(index)) {
    writeFileSync(indexFile, JSON.stringify(mutation));
    execFileSync("zip", ["-qj", zip, indexFile]);
    const { status, json } = await server.request("POST", "room-imports", { body: readFileSync(zip) });
    statuses.add(status);
    assert.ok(status < 500, `${json.error} for ${JSON.stringify(mutation)}`);
    if (status === 201) {
      await server.call("GET", `rooms/${json.id}/checks`);
      await server.call("DELETE", `rooms/${json.id}`);
    }
  }
  assert.ok(statuses.has(201) && statuses.has(400));
  await until(async () => (await server.metric("rooms")) === 1 && (await server.metric("seats")) === 2);
  await server.stop();
});
