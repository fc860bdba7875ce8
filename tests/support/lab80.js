// Runs the executable under test, and finds the files that tests need.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The build with ASan and UBSan, unless LAB80 names another. */
export const LAB80 = process.env.LAB80 ?? join(ROOT, "build/asan/lab80");
/** The optimised build, for guests that compute for emulated minutes. */
export const LAB80_FAST = process.env.LAB80_FAST ?? join(ROOT, "build/lab80");

// A sanitizer's report must not look like the exit status 1 of an expected failure.
process.env.ASAN_OPTIONS ??= "exitcode=99";
process.env.UBSAN_OPTIONS ??= "exitcode=99:print_stacktrace=1";

let scratchRoot;

/** A new, empty folder that is removed when the test file ends. */
export function scratchFolder() {
  if (!scratchRoot) {
    scratchRoot = mkdtempSync(join(tmpdir(), "lab80-test-"));
    process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratchRoot, "f"));
}

/** The path of a scratch file of that name, written if there is content. */
export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/** Runs lab80 and gives { status, stdout, stderr }. */
export function lab80(args, { fast = false, ...options } = {}) {
  return spawnSync(fast ? LAB80_FAST : LAB80, args, { encoding: "utf8", maxBuffer: 1 << 26, ...options });
}

/** Runs `lab80 run`, which must succeed, and gives the text of the last screen. */
export function run(machine, args, options) {
  const { status, stdout, stderr } = lab80(["run", machine, ...args, "--screen", "-"], options);
  assert.equal(status, 0, `${stderr}\n${stdout}`);
  return stdout;
}

/** Options for test(): outside software is in LAB80_CORPUS, and its tests are skipped without it. */
export const needsCorpus = { skip: process.env.LAB80_CORPUS ? false : "LAB80_CORPUS is not set" };

/** A file of the corpus, which has a folder OWNER/NAME for each public repository. */
export function corpusFile(repository, path) {
  return join(process.env.LAB80_CORPUS, repository, path);
}
