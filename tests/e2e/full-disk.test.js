// A data folder on a file system with no byte free.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inflateSync } from "node:zlib";

import { seededBytes } from "../support/disks.js";
import { ROOT, run, scratchFile, scratchFolder } from "../support/lab80.js";
import { ask, statusOf } from "../support/misuse.js";
import { ADMIN_KEY, assertRefused, startServer, until } from "../support/server.js";

// If the host allows it, the file runs again in namespaces of its own, where any user may mount.
const UNSHARE = ["--map-root-user", "--mount"];
const isInside = process.argv.includes("inside");
if (
  !isInside &&
  spawnSync("unshare", [...UNSHARE, "mount", "-t", "tmpfs", "none", scratchFolder()]).status === 0
) {
  const again = [process.execPath, ...process.execArgv, process.argv[1], "inside"];
  process.exit(spawnSync("unshare", [...UNSHARE, ...again], { stdio: "inherit" }).status ?? 1);
}

const CAPACITY = 32 << 20;

/** Each of these two makes a folder a small disk. `fill` gives all that is free to a file. */
function mountedDisk(folder) {
  execFileSync("mount", ["-t", "tmpfs", "-o", `size=${CAPACITY}`, "none", folder]);
  return {
    fill: (file) => assert.throws(() => appendFileSync(file, Buffer.alloc(CAPACITY)), /ENOSPC/),
    remove: () => execFileSync("umount", ["--lazy", folder]),
  };
}

function simulatedDisk(folder) {
  const library = join(ROOT, "build/tests/small_disk.so");
  assert.ok(existsSync(library), `${library} is missing: make test builds it`);
  const env = {
    LD_PRELOAD: library,
    ASAN_OPTIONS: `${process.env.ASAN_OPTIONS}:verify_asan_link_order=0`,
    SMALL_DISK: folder,
    SMALL_DISK_BYTES: CAPACITY,
  };
  const data = join(folder, "data");
  const inBlocks = (name) => Math.ceil(statSync(join(data, name)).size / 4096) * 4096;
  const fill = (file) => {
    appendFileSync(file, "");
    truncateSync(
      file,
      readdirSync(data).reduce((free, name) => free - inBlocks(name), CAPACITY),
    );
  };
  return { env, fill };
}

/** The simulated disk is tried everywhere, so that it stays true to the real one. */
function testOnSmallDisks(title, body) {
  for (const makeDisk of isInside ? [mountedDisk, simulatedDisk] : [simulatedDisk]) {
    test(`${makeDisk.name}: ${title}`, async (t) => body(await serverOn(makeDisk, t)));
  }
}

async function serverOn(makeDisk, t) {
  const folder = scratchFolder();
  const disk = makeDisk(folder);
  const server = await startServer({
    data: join(folder, "data"),
    env: { LAB80_ADMIN_KEY: ADMIN_KEY, ...disk.env },
  });
  t.after(() => server.stop().finally(disk.remove));
  const ballast = join(folder, "ballast");
  const fill = () => disk.fill(ballast);
  /** Also takes what the log had, and what the server gives back when it stops. */
  const restartFull = async (end = () => server.stop()) => {
    await end();
    fill();
    await server.startAgain();
    fill();
  };
  return { server, restartFull, makeRoom: () => rmSync(ballast) };
}

const names = async (seat) => (await seat.call("GET", "drives/B/files")).files.map(({ name }) => name);

testOnSmallDisks(
  "the server starts, and removing a seat makes room for the others",
  async ({ server, restartFull }) => {
    const [seat, large] = [await server.seatAtPrompt(), await server.seatAtPrompt({}, "prof80")];
    // More than the reserve, as one transaction.
    for (let seed = 0; seed < 7; seed++) {
      await large.call("PUT", "drives/B/files/LARGE", seededBytes(750 * 1024, seed));
      await large.call("POST", "snapshots", { name: `${seed}` });
    }
    const body = seededBytes(280 * 1024, "work");
    for (const end of [undefined, () => server.kill()]) {
      await restartFull(end);
      assertRefused(await seat.request("PUT", "drives/B/files/WORK", { body }), 507, /disk is full/);
    }
    await large.call("DELETE", "");
    await seat.call("PUT", "drives/B/files/WORK", body);
    await restartFull(() => server.kill());
    assert.ok(body.equals(await seat.call("GET", "drives/B/files/WORK")));
  },
);

testOnSmallDisks(
  "a guest is refused once its seat cannot be saved, and loses nothing",
  async ({ server, restartFull, makeRoom }) => {
    const seat = await server.seatAtPrompt();
    const content = seededBytes(40 * 1024, 1);
    await seat.call("PUT", "drives/A/files/OLD", content);
    await restartFull();
    await seat.type("PIP B:FIRST=BASIC.COM[O],OLD[O]\r");
    assert.match(await until(async () => (await seat.describe()).store_error), /disk is full/);
    const isLocked = async () => {
      const snapshot = await seat.call("GET", "snapshot");
      return inflateSync(snapshot.subarray(21)).includes("\x06locked\x00\x01") && snapshot;
    };
    const snapshot = await until(isLocked);
    await seat.type("SAVE 1 B:SECOND\r");
    await seat.expect("Drive B: is write-protected.");
    assert.deepEqual(await names(seat), ["FIRST"]);
    const first = await seat.call("GET", "drives/B/files/FIRST");

    const elsewhere = ["--load", scratchFile("seat.lab80", snapshot), "--type", "SAVE 1 B:THERE\rDIR B:\r"];
    assert.match(run("alphatronic-pc", [...elsewhere, "--wait", "20"]), /THERE\s+A>DIR[^]*THERE/);

    await restartFull();
    assert.ok(first.equals(await seat.call("GET", "drives/B/files/FIRST")));
    await seat.type("PIP B:THIRD=OLD[O],BASIC.COM\r");
    await until(isLocked);
    makeRoom();
    await until(async () => !(await isLocked()));
    await seat.type("SAVE 1 B:FOURTH\r");
    await until(async () => (await names(seat)).join() === "FIRST,FOURTH,THIRD");
  },
);

testOnSmallDisks("a large upload leaves the last of the disk to the store", async ({ server }) => {
  const seat = await server.seatAtPrompt();
  const socket = ask(seat, "tape", `Content-Length: ${20 << 20}\r\n`, "PUT");
  socket.write(Buffer.alloc(2 << 20));
  assert.equal(await statusOf(socket), 507);
  socket.destroy();
  await seat.call("PUT", "drives/B/files/WORK", "saved");
});
