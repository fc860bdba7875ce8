// Runs every tape of the hcddr/z9001 collection on the original firmware and on ours, and compares the screens.
// Usage: make compare-z9001 [ONLY=PART_OF_A_PATH]. docs/machines/z9001.md gives the method.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { promisify } from "node:util";

import { corpusFile, LAB80_FAST, needsCorpus, ROOT, scratchFolder } from "../support/lab80.js";
import { originalRoms } from "../support/z9001.js";

const TARGET = 0.9;
const AGREEMENT = 0.8;
const OUTPUT = join(ROOT, "build/compare-z9001");

// Seconds between looks at the screen: after the start, and after a press of ENTER.
const PAUSES = [1, 1, 2, 2, 4];
const LATER_PAUSES = [1, 1, 3];

// All up to the last command that was typed, and the prompts.
const FIRMWARE_TEXT =
  /^[^]*^(>RUN|>CLOAD.*\n[^]*?F\s*O\s*U\s*N\s*D|start tape)|^(OS|OK|>.*)$|robotron +Z 9001|lab80 +Z 9001/gm;
const ERROR_LINE = /^(\?.. ERROR|BOS-error|error\d).*/m;

function tapesBelow(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return tapesBelow(path);
    return /\.(tap|zbs|sss|kcc)$/i.test(entry.name) ? [path] : [];
  });
}

/** The words and the kinds of graphic symbol that the program has shown. Numbers are often random, so all are one. */
function tokensOf(screens) {
  const text = screens.map((screen) => screen.replace(FIRMWARE_TEXT, "")).join("\n");
  return new Set(text.replace(/\d/g, "#").match(/[A-Za-z]{2,}|[^\0-\x7f]|[*#]/gu));
}

async function play(tape, roms, folder) {
  const files = (pauses, name) => pauses.map((_, i) => join(folder, `${name}${i}.txt`));
  const looks = (pauses, name) =>
    files(pauses, name).flatMap((file, i) => ["--wait", `${pauses[i]}`, "--screen", file]);
  const read = (pauses, name) => files(pauses, name).map((file) => readFileSync(file, "utf8"));
  const steps = ["--start", ...looks(PAUSES, "early"), "--key", "enter", ...looks(LATER_PAUSES, "late")];
  try {
    await promisify(execFile)(LAB80_FAST, [
      "run",
      "z9001",
      ...roms,
      "--timeout",
      "20",
      "--tape",
      tape,
      ...steps,
    ]);
  } catch (error) {
    if (error.code !== 1) throw error;
    return { text: "", fault: error.stderr.trim().replace(`lab80: ${tape}: `, "") };
  }
  const early = read(PAUSES, "early");
  const screens = [...early, ...read(LATER_PAUSES, "late")];
  const tokens = tokensOf(screens);
  return {
    text: screens.join(""),
    tokens,
    fault: ERROR_LINE.exec(early.join(""))?.[0] ?? (tokens.size === 0 ? "shows nothing" : undefined),
  };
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
  const folder = scratchFolder();
  for (let tape; (tape = waiting.shift());) {
    const name = relative(collection, tape);
    const [original, ours] = [await play(tape, originalRoms(), folder), await play(tape, [], folder)];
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
