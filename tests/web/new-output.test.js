// What of a changed screen is announced to a screen reader.
import assert from "node:assert/strict";
import { test } from "node:test";
import { importFromPage } from "../support/page-module.js";

const { newOutput } = await importFromPage("web/screen/new-output.ts");

const CASES = {
  "an answer below the prompt": ["A>dir", "A>dir\nNO  FILE\nA>", ["NO FILE", "A>"]],
  "rows that have only scrolled are left out": ["one\ntwo\nthree", "three\nfour\nfive", ["four", "five"]],
  "a row that repeats an earlier one is new": ["x\nOK\nrun", "OK\nrun\nOK", ["OK"]],
  "a row that has grown, from its last word on": ["Your name: Ad", "Your name: Ada L", ["Ada L"]],
  "a figure that has changed, with its label": ["Game\nScore 10\nEnd", "Game\nScore 20\nEnd", ["Score 20"]],
  "a cleared screen with new text": ["one\ntwo\nthree", "Menu", ["Menu"]],
  "nothing for a deleted character": ["A>dirr", "A>dir", []],
  "nothing for a cursor or a frame": ["OS\n>", "OS\n>█\n┌──┐", []],
  "nothing for an empty screen": ["one", "", []],
};

for (const [name, [before, now, wanted]] of Object.entries(CASES))
  test(name, () => assert.deepEqual(newOutput(before.split("\n"), now.split("\n")), wanted));
