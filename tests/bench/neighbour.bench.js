// What one student's abuse costs a classmate, and a seat in another room. ABUSE=word tries those with that word.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createRoom } from "../support/rooms.js";
import { ABUSES } from "./abuser.js";
import { keyDelays, peakBytes, percentile, resetPeak, Viewer, withServer } from "./load.js";
import { amount, report } from "./report.js";

const KEYS = 100;
const MB = 1024 * 1024;

async function timeOf(act) {
  const start = performance.now();
  await act();
  return performance.now() - start;
}

/** The 99th percentiles for two students of that room, of whom one types and one works with files. */
async function work({ viewer, clerk }) {
  const [lists, saves] = [[], []];
  let keys;
  const typing = keyDelays([viewer], KEYS).then((delays) => (keys = delays));
  for (let count = 0; !keys; count++) {
    lists.push(await timeOf(() => clerk.call("GET", "drives/B/files")));
    saves.push(await timeOf(() => clerk.call("PUT", "drives/B/files/WORK.TXT?undo=0", `version ${count}`)));
    await Promise.race([typing, sleep(40)]);
  }
  return { key: percentile(keys, 99), list: percentile(lists, 99), save: percentile(saves, 99) };
}

async function measure(server, abuse) {
  const rooms = [await createRoom(server), await createRoom(server)];
  const neighbours = [];
  for (const room of rooms) {
    neighbours.push({ viewer: await Viewer.of(await room.join("Ann")), clerk: await room.join("Cy") });
  }
  const { id, token } = await rooms[0].join("Bob");
  const before = resetPeak(server);
  const abuser = abuse && fork(new URL("abuser.js", import.meta.url), [abuse, server.port, id, token]);
  try {
    if (abuser) await Promise.race([once(abuser, "message"), once(abuser, "exit")]);
    await sleep(1000);
    const [classmate, stranger] = await Promise.all(neighbours.map(work));
    if (abuser && abuser.exitCode !== null) throw new Error(`'${abuse}' has ended early`);
    return { classmate, stranger, growth: (peakBytes(server) - before) / MB };
  } finally {
    abuser?.kill();
    neighbours.forEach(({ viewer }) => viewer.close());
  }
}

const worse = ({ classmate, stranger }, kind) => Math.max(classmate[kind], stranger[kind]);

function reportWorse(measure, times, kind, atMost) {
  const peer = `classmate ${amount(times.classmate[kind])}, other room ${amount(times.stranger[kind])}`;
  report({ measure, figure: worse(times, kind), unit: "ms", peer, atMost });
}

const alone = await withServer(measure);
reportWorse("alone: a key on screen", alone, "key");
reportWorse("  a file list", alone, "list");
reportWorse("  a save", alone, "save");
for (const abuse of Object.keys(ABUSES).filter((name) => name.includes(process.env.ABUSE ?? ""))) {
  const times = await withServer((server) => measure(server, abuse));
  reportWorse(`${abuse}: a key on screen`, times, "key", worse(alone, "key") + 25);
  reportWorse("  a file list", times, "list", 100);
  reportWorse("  a save", times, "save", 500);
  report({ measure: "  memory that it adds", figure: times.growth, unit: "MB", atMost: 64 });
}
