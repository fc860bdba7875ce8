// The Z 9001 against MAME on the same ROMs, and the cost of seats at their prompt. Times are CPU seconds.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { scratchFile } from "../support/lab80.js";
import { mame } from "../support/mame.js";
import { startServer } from "../support/server.js";
import { greeter, mameRoms } from "../support/z9001.js";
import { cpuSecondsOfRun } from "./cpu-time.js";
import { amount, report } from "./report.js";

const OUR_SECONDS = 600;
const MAME_SECONDS = 60;
const IDLE_SEATS = 2000;
const SETTLING_SECONDS = 15;
const IDLE_SECONDS = 20;
const CLOCK_TICKS = 100;

function compare(measure, program) {
  const lines = ["BASIC", "", program, "RUN"];
  const snapshot = scratchFile("started");
  cpuSecondsOfRun("z9001", ["--type", `${lines.join("\r")}\r`, "--wait", "1", "--snapshot", snapshot]);
  const ours = OUR_SECONDS / cpuSecondsOfRun("z9001", ["--load", snapshot, "--wait", `${OUR_SECONDS}`]);

  const script = `wait_for(">", 0xec00, 960)
    ${lines.map((line) => `type_text("${line}\\r") wait(0.5)`).join("\n")}
    local started = os.clock()
    wait(${MAME_SECONDS})
    report("spent", tostring(os.clock() - started))`;
  const spent = mame("kc87_10", { roms: mameRoms(), script, seconds: MAME_SECONDS + 30 }).bytes("spent");
  const theirs = MAME_SECONDS / Number(spent);
  const peer = `real time: ${amount(ours, "x")}, MAME ${amount(theirs, "x")}`;
  report({ measure, figure: ours / theirs, unit: "x", peer, atLeast: 15 });
}

compare("z9001 computing in BASIC, against MAME", "10 X=X+1:Y=SIN(X)*SQR(X):GOTO 10");
compare("z9001 scrolling text, against MAME", "10 X=X+1:PRINT X;:GOTO 10");

const tape = scratchFile("long.kcc", greeter("LONG", "ARRIVED", 16384));
const loading = cpuSecondsOfRun("z9001", ["--tape", tape, "--start", "--expect", "ARRIVED"]);
report({ measure: "z9001 loading 16 KB through the tape signal", figure: loading * 1000, unit: "ms" });

const server = await startServer({ fast: true });
try {
  const secondsUsed = () => {
    const [user, system] = readFileSync(`/proc/${server.child.pid}/stat`, "utf8").split(" ").slice(13, 15);
    return (Number(user) + Number(system)) / CLOCK_TICKS;
  };
  for (let made = 0; made < IDLE_SEATS; made += 20)
    await Promise.all(Array.from({ length: 20 }, () => server.createSeat("z9001")));
  await sleep(SETTLING_SECONDS * 1000);
  const before = secondsUsed();
  await sleep(IDLE_SECONDS * 1000);
  const figure = (100 * (secondsUsed() - before)) / IDLE_SECONDS;
  report({ measure: "2,000 z9001 seats at their prompt, of one core", figure, unit: "%", atMost: 5 });
} finally {
  await server.kill();
}
