// A set of recordings is a folder with one of each machine, as text, and the screen at which it ends.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { ROOT } from "../support/lab80.js";

export const RECORDINGS = join(ROOT, "tests/formats/recordings");

function readSet(number) {
  const folder = join(RECORDINGS, String(number));
  const text = (name) => readFileSync(join(folder, name), "utf8");
  const recordings = readdirSync(folder)
    .filter((name) => name.endsWith(".base64"))
    .map((name) => basename(name, ".base64"))
    .map((machine) => ({
      machine,
      file: Buffer.from(text(`${machine}.base64`), "base64"),
      screen: text(`${machine}.txt`),
    }));
  return { number, recordings };
}

export const recordingSets = () =>
  readdirSync(RECORDINGS)
    .map(Number)
    .sort((a, b) => a - b)
    .map(readSet);
