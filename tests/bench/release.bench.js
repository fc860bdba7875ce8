// What busy seats cost now, against the last release. Both servers run at once, since a host's speed drifts.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { ROOT } from "../support/lab80.js";
import { busySeat, coresUsed, many, percentile, withServer } from "./load.js";
import { amount, report, reportSkipped } from "./report.js";

const RELEASE = join(ROOT, "build/tests/bench/release/build/lab80");
const MEASURE = "busy seats that a core holds, against release 0.1.0";
const SEATS = 250;
const TURNS = 9;

async function compare(servers) {
  await Promise.all(servers.map((server) => many(SEATS, () => busySeat(server))));
  await sleep(5000);
  const turns = [];
  while (turns.length < TURNS) turns.push(await Promise.all(servers.map((server) => coresUsed(server, 2))));
  const median = (figureOf) => percentile(turns.map(figureOf), 50);
  report({
    measure: MEASURE,
    figure: median(([now, then]) => then / now),
    unit: "times",
    peer: `${amount(SEATS / median(([now]) => now))} and ${amount(SEATS / median(([, then]) => then))} seats`,
    atLeast: 1.5,
  });
}

if (existsSync(RELEASE)) {
  await withServer((now) => withServer((then) => compare([now, then]), {}, RELEASE));
} else {
  reportSkipped(MEASURE, "this copy has no git history");
}
