// The listings of "BASIC Computer Games", as people have them.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ON_LINE, sentOnLine, withMbasic, withText } from "../support/basic.js";
import { corpusFile, needsCorpus, scratchFile } from "../support/lab80.js";

const ERROR = /^(.* in \d+|Direct statement in file|Line buffer overflow|Syntax error)\n(?=Ok)/m;

function listings() {
  const root = corpusFile("coding-horror/basic-computer-games", "");
  const folders = readdirSync(root).filter((name) => /^\d\d_/.test(name) && name > "01" && name < "49");
  return folders.flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => name.endsWith(".bas"))
      .map((name) => join(root, folder, name)),
  );
}

/** Runs GAME.BAS for a minute, breaks it and asks for a sign of life. */
function play(interpreter, setup) {
  const start = ["--expect", "A>", "--type", `${interpreter} GAME\\r`, "--wait", "60"];
  const alive = interpreter === "BASIC" ? ["--type", "\\x03?6*7*11\\r", "--expect", " 462"] : [];
  return sentOnLine([...ON_LINE, ...setup, ...start, ...alive]);
}

const errorIn = (output) => output.replace(/^Break in \d+\n/gm, "").match(ERROR)?.[1];

test(
  "each runs to its first input or its end without an error that MBASIC does not give",
  needsCorpus,
  () => {
    const paths = listings();
    assert.ok(paths.length >= 48);
    for (const path of paths) {
      const ours = play("BASIC", ["--put", `A=${scratchFile("GAME.BAS", readFileSync(path))}`]);
      if (errorIn(ours)) {
        const theirs = play("MBASIC", [...withMbasic(), ...withText("GAME.BAS", readFileSync(path, "utf8"))]);
        assert.ok(errorIn(theirs), `${path}: ${errorIn(ours)}`);
      } else {
        assert.doesNotMatch(ours, /GAME\n\s*(Ok|Break)/, `${path} has printed nothing`);
      }
    }
  },
);
