// Runs every tape of the hcddr/z9001 collection on the original firmware and on ours, and compares the screens.
// Usage: make compare-z9001 [ONLY=PART_OF_A_PATH]. docs/machines/z9001.md gives the method.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";

import { corpusFile, LAB80_FAST, needsCorpus, ROOT } from "../support/lab80.js";
import { originalRoms } from "../support/z9001.js";

const TARGET = 0.9;
const AGREEMENT = 0.8;
const OUTPUT = join(ROOT, "build/compare-z9001");

const look = (seconds) => ["--wait", String(seconds), "--screen", "-"];
const STEPS = ["--timeout", "20", "--start", ...[1, 1, 2, 2, 4].flatMap(look)];
STEPS.push("--press", "enter", ...[1, 1, 3].flatMap(look));
const SCREENS_BEFORE_ENTER = 5;

const FIRMWARE_LINE =
  /^(robotron +Z 9001|lab80 .*|OS|OK|>.*|start tape|HC-BASIC|MEMORY END.*|\s*\d+ BYTES FREE|.*FILE FOUND)$/;
const ERROR_LINE = /^(\?.. ERROR|BOS-error|error\d).*/m;

function tapesBelow(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return tapesBelow(path);
    return /\.(tap|zbs|sss|kcc)$/i.test(entry.name) ? [path] : [];
  });
}

function screensOf(text) {
  const rows = text.split("\n").slice(0, -1);
  const height = rows.length % 24 === 0 ? 24 : Math.ceil(rows.length / 8);
  return Array.from({ length: rows.length / height }, (_, i) =>
    rows.slice(i * height, (i + 1) * height).join("\n"),
  );
}

/** The words and the kinds of graphic symbol that the program has shown. Numbers are often random. */
function tokensOf(text) {
  const rows = text
    .split("\n")
    .filter((row, i, all) => !FIRMWARE_LINE.test(row) && !/^FILE FOUND/.test(all[i + 1]));
  return new Set(rows.join("\n").match(/[A-Za-z]{2,}|[^\0-\x7f]|[*#]/gu));
}

function play(tape, roms) {
  return new Promise((resolve) => {
    execFile(LAB80_FAST, ["run", "z9001", ...roms, "--tape", tape, ...STEPS], (failed, text, complaint) => {
      const early = screensOf(text).slice(0, SCREENS_BEFORE_ENTER).join("\n");
      const tokens = tokensOf(text);
      const fault = failed ? complaint.trim().split(": ").pop() : ERROR_LINE.exec(early)?.[0];
      resolve({ text, tokens, early, fault: fault ?? (tokens.size === 0 ? "shows nothing" : undefined) });
    });
  });
}

function judge(original, ours) {
  if (original.fault) return { kind: "does not start on the original", note: original.fault };
  if (ours.fault) return { kind: "fails on ours", note: ours.fault };
  const shared = [...original.tokens].filter((token) => ours.tokens.has(token)).length;
  const agreement = shared / Math.max(original.tokens.size, ours.tokens.size);
  if (agreement < AGREEMENT) return { kind: "differs", note: `${Math.round(agreement * 100)}% agree` };
  return { kind: agreement === 1 ? "same" : "similar" };
}

if (needsCorpus.skip) throw new Error(needsCorpus.skip);
const collection = corpusFile("hcddr/z9001", "");
const waiting = tapesBelow(collection)
  .filter((tape) => tape.includes(process.argv[2] ?? ""))
  .sort();
const total = waiting.length;
const counts = { same: 0, similar: 0, differs: 0, "fails on ours": 0, "does not start on the original": 0 };
mkdirSync(OUTPUT, { recursive: true });

async function work() {
  for (let tape; (tape = waiting.shift());) {
    const name = relative(collection, tape);
    const [original, ours] = [await play(tape, originalRoms()), await play(tape, [])];
    const { kind, note } = judge(original, ours);
    counts[kind]++;
    if (kind === "same") continue;
    if (note) console.log(`${kind}: ${name}: ${note}`);
    const stem = join(OUTPUT, name.replaceAll("/", "_"));
    writeFileSync(`${stem}.original.txt`, original.text);
    writeFileSync(`${stem}.ours.txt`, ours.text);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

const started = total - counts["does not start on the original"];
const passed = counts.same + counts.similar;
console.log(`\n${total} tapes; the screens that are not the same are in ${relative(ROOT, OUTPUT)}`);
for (const [kind, count] of Object.entries(counts)) console.log(`${String(count).padStart(5)} ${kind}`);
console.log(
  `${passed} of the ${started} that start on the original start on ours: ${((100 * passed) / started).toFixed(1)}%`,
);
process.exitCode = passed >= TARGET * started ? 0 : 1;
