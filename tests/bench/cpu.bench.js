// The CPUs alone, on plain memory.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/lab80.js";
import { amount, report } from "./report.js";

const built = (name) => join(ROOT, "build/tests/bench", name);
const workloads = ["MIXED", "COMPUTATION", "ONLY_8080"].map((kind) => built(`workload_${kind}.bin`));
const measure = (linking) =>
  JSON.parse(execFileSync(built(`cpu_speed_${linking}`), workloads, { encoding: "utf8" }));
const speeds = (ours, theirs) => `${amount(ours)} against ${amount(theirs, "MHz")}`;

let measured;
for (const linking of ["shared", "static"]) {
  measured = measure(linking);
  report({
    measure: `Z80 against the ${linking} libz80ex, mixed workload`,
    figure: measured.z80 / measured.libz80ex,
    unit: "times",
    peer: speeds(measured.z80, measured.libz80ex),
    atLeast: 7,
  });
  report({
    measure: "the same without its scroll of the screen",
    figure: measured.z80Computing / measured.libz80exComputing,
    unit: "times",
    peer: speeds(measured.z80Computing, measured.libz80exComputing),
  });
}
report({
  measure: "8085 against our Z80, on the same 8080 code",
  figure: measured.i8085 / measured.z80On8080Code,
  unit: "times",
  peer: speeds(measured.i8085, measured.z80On8080Code),
});
report({
  measure: "busy Z80 with idle skipping against without",
  figure: measured.z80 / measured.z80WithoutSkipping,
  unit: "times",
  peer: speeds(measured.z80, measured.z80WithoutSkipping),
});
report({
  measure: "an interrupt in a polling loop, until it is skipped again",
  figure: measured.microsecondsPerTick,
  unit: "µs",
});
