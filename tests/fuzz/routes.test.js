// Several users at once walk through all routes and stream messages at random (docs/fuzzing.md).
import assert from "node:assert/strict";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { scratchFolder } from "../support/lab80.js";
import { operationsOf } from "../support/openapi.js";
import { startServer, until } from "../support/server.js";
import { Dice } from "./walk/dice.js";
import { Knowledge } from "./walk/knowledge.js";
import { SERIAL_HOST, User } from "./walk/user.js";

const FIRST_SEED = Number(process.env.WALK_SEED ?? 0);
const DEADLINE = Date.now() + 1000 * Number(process.env.WALK_SECONDS ?? 0);
const [USERS, STEPS, STEPS_BETWEEN_LOOKS] = [4, 600, 10];

async function lookAround({ server, known }) {
  known.seats = await server.call("GET", "seats");
  known.rooms = await server.call("GET", "rooms");
}

async function wander(walk, seed) {
  const user = new User(walk, new Dice(seed));
  try {
    for (let step = 0; step < STEPS; step++) {
      if (step % STEPS_BETWEEN_LOOKS === 0) await lookAround(walk);
      await user.step();
    }
  } finally {
    user.leave();
  }
}

const wanderTogether = (walk, seed) =>
  Array.from({ length: USERS }, (_, user) => wander(walk, seed * USERS + user));

/** Users give up at their first refused or broken connection. */
async function endAmidUsers(walk, seed) {
  const lastRush = Promise.allSettled(wanderTogether(walk, ~seed));
  await sleep(100);
  await (seed % 4 === 3 ? walk.server.kill() : walk.server.stop());
  await lastRush;
}

async function assertAllOpensAndGoes(walk) {
  const { server, known } = walk;
  await lookAround(walk);
  for (const id of known.ids("seat")) await server.call("GET", `seats/${id}/snapshot`);
  for (const id of known.ids("room")) await server.call("DELETE", `rooms/${id}`);
  for (const { id, room } of known.seats) if (!room) await server.call("DELETE", `seats/${id}`);
  await until(async () => (await server.metric("seats")) === 0);
}

/** A server's whole life, which ends with its leak check. */
async function walkOnce(seed, note) {
  const serial = { host: SERIAL_HOST, gateway: { listen: `${SERIAL_HOST}:0` }, pty_folder: scratchFolder() };
  const config = { serial, hibernate_after_seconds: 1, limits: { seats: 16, room_cpu_percent: 20 } };
  const server = await startServer({ config });
  const [operations, machines] = [await operationsOf(server), await server.call("GET", "machines")];
  const walk = { server, operations, machines, known: new Knowledge(), note };
  try {
    await Promise.all(wanderTogether(walk, seed));
    await endAmidUsers(walk, seed);
    await server.startAgain();
    await assertAllOpensAndGoes(walk);
  } catch (fault) {
    await server.kill();
    assert.fail(
      `with WALK_SEED=${seed}: ${fault.message}\n${server.stderr.replace(/^lab80: info.*\n/gm, "")}`,
    );
  }
  await server.stop();
  return operations;
}

test("whatever users ask and in any order, they get an answer, and what is stored opens again", async (t) => {
  const succeeded = new Set();
  let [seed, answers, operations] = [FIRST_SEED, 0];
  const note = ({ operationId }, status) => {
    answers++;
    if (status < 300) succeeded.add(operationId);
  };
  do operations = await walkOnce(seed++, note);
  while (Date.now() < DEADLINE);

  const refused = operations.map(({ operationId }) => operationId).filter((id) => !succeeded.has(id));
  t.diagnostic(`${answers} answers from ${seed - FIRST_SEED} servers; never granted: ${refused.join(" ")}`);
  assert.ok(refused.length < operations.length / 2, "the walk does not get past the handlers' checks");
});
