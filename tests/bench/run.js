// Runs every *.bench.js of this folder, or those named, one after the other: they need the cores to themselves.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LAB80_FAST } from "../support/lab80.js";
import { printHeading } from "./report.js";

const ENDING = ".bench.js";
const folder = new URL(".", import.meta.url);
const known = readdirSync(folder)
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length))
  .sort();
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;

const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`there is no benchmark '${unknown}'; there are: ${known.join(", ")}`);
  process.exit(2);
}

process.env.LAB80 = LAB80_FAST;
printHeading();
for (const name of chosen) {
  console.log(`\n${name}`);
  const script = fileURLToPath(new URL(name + ENDING, folder));
  if (spawnSync(process.execPath, [script], { stdio: "inherit" }).status !== 0) {
    console.log(`  ${name} could not be measured`);
    process.exitCode = 1;
  }
}
