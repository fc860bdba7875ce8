// `lab80 backup` beside a running server, and the way back.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

import { LAB80, lab80, scratchFolder } from "../support/lab80.js";
import { createRoom } from "../support/rooms.js";
import { startServer } from "../support/server.js";

test("a backup taken during writes brings back rooms, keys, codes and disks", async (t) => {
  const server = await startServer({ env: {} });
  t.after(() => server.stop());
  server.key = readFileSync(join(server.data, "admin.key"), "utf8").trim();
  const room = await createRoom(server);
  const anna = await room.join("Anna");

  let written = 0;
  const content = (number) => Buffer.alloc(20_480, `version ${number} `);
  const write = async () => {
    await anna.call("PUT", "drives/A/files/WORK.DAT", content(written + 1));
    written++;
  };
  await write();
  await write();
  const writtenBefore = written;
  const backup = join(scratchFolder(), "monday");
  let isCopying = true;
  const copying = promisify(execFile)(LAB80, ["backup", "--data", server.data, `${backup}/`]);
  copying.child.on("close", () => (isCopying = false));
  while (isCopying) await write();
  assert.match((await copying).stdout, /monday\/: 2 seats, \d+ KiB\n/);
  const modes = ["", "admin.key", "lab80.db"].map((name) => statSync(join(backup, name)).mode & 0o777);
  assert.deepEqual(modes, [0o700, 0o600, 0o600]);

  await room.call("DELETE", "");
  await server.stop();
  rmSync(server.data, { recursive: true });
  cpSync(backup, server.data, { recursive: true });
  await server.startAgain();

  const work = await anna.call("GET", "drives/A/files/WORK.DAT");
  const version = Number(/\d+/.exec(work)[0]);
  assert.ok(version >= writtenBefore && version <= written, `${version} of ${written}`);
  assert.deepEqual(work, content(version));
  await anna.type("DIR\r");
  await anna.expect(/WORK +DAT/);
  assert.equal((await room.join(undefined, anna.code)).id, anna.id);
  assert.equal((await room.describe()).students, 1);
  assert.equal((await server.call("GET", "rooms"))[0].id, room.id);
});

test("a backup replaces nothing, and one that fails leaves nothing", async () => {
  const server = await startServer();
  const seat = await server.createSeat();
  await server.kill();
  const folder = scratchFolder();
  const target = join(folder, "copy");
  const refusal = ({ status, stderr }) => {
    assert.deepEqual([status, readdirSync(folder)], [1, []], stderr);
    return stderr;
  };
  const backUp = (data, to = target) => lab80(["backup", "--data", data, to]);

  assert.match(refusal(backUp(server.data, folder)), /exists already/);
  assert.match(refusal(backUp(server.data, join(target, "below"))), /copy\/below: No such file/);
  const other = scratchFolder();
  assert.match(refusal(backUp(other)), /lab80\.db: No such file/);
  writeFileSync(join(other, "lab80.db"), "a letter ".repeat(100));
  assert.match(refusal(backUp(other)), /lab80\.db: .*not a database/);
  const withLittleSpace = ["--fsize=40000", LAB80, "backup", "--data", server.data, target];
  assert.match(
    refusal(spawnSync("prlimit", withLittleSpace, { encoding: "utf8" })),
    /cannot copy .*lab80\.db/,
  );
  assert.equal(lab80(["backup", "--data", server.data]).status, 2);

  // The killed server's last transactions are still in its write-ahead log.
  assert.equal(backUp(server.data).status, 0);
  const restored = await startServer({ data: target });
  assert.equal((await restored.call("GET", "seats"))[0].id, seat.id);
  await restored.stop();
});
