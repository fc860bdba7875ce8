// `lab80 course`: the shipped courses pass, and each kind of mistake is named with its file and line.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { lab80, ROOT, scratchFolder } from "../support/lab80.js";
import { smallCourse, writeCourse } from "../support/courses.js";

const course = (...words) => lab80(["course", ...words]);

function mistakesWith(changes) {
  const folder = writeCourse({ ...smallCourse, ...changes });
  const { status, stderr } = course("check", folder);
  assert.equal(status, 1);
  return stderr.replaceAll(`${folder}/`, "");
}

const inJson = (from, to) => ({ "course.json": smallCourse["course.json"].replace(from, to) });

for (const [name, lessons] of [
  ["basic", 10],
  ["v24", 5],
  ["z80", 12],
]) {
  test(`each model solution of the course ${name} passes its checks, in both languages`, () => {
    const { status, stdout, stderr } = lab80(["course", "check", join(ROOT, "courses", name)], {
      fast: true,
    });
    assert.equal(status, 0, stderr);
    assert.match(stdout, new RegExp(`lessons: ${lessons}, checks: \\d+, languages: 2`));
  });
}

test("no shipped course is left out above", () => {
  assert.deepEqual(
    readdirSync(join(ROOT, "courses")).filter((name) => !name.includes(".")),
    ["basic", "v24", "z80"],
  );
});

test("mistakes in the JSON are named with their lines", () => {
  assert.match(mistakesWith(inJson('"z9001",', '"z9001"')), /^course.json:6: broken JSON/);
  assert.match(mistakesWith(inJson("z9001", "z9002")), /^course.json:5: .*z9002/);
  assert.match(
    mistakesWith(inJson('"output"', '"outptu"')),
    /^course.json:12: unknown key 'outptu' \(did you mean 'output'\?\)\n$/,
  );
  assert.match(
    mistakesWith(inJson(', "de": "JA"', "")),
    /^course.json:12: 'output' lacks the language 'de'\n$/,
  );
});

test("all mistakes in the texts are named at once", () => {
  const changes = {
    "one/en.md": "# One\n\n![a](plan.png)\n![b](plna.png)\n<!-- hint -->\n",
    "one/de.md": "\nEins\n",
  };
  assert.deepEqual(mistakesWith(changes).trimEnd().split("\n"), [
    "one/en.md:4: the lesson's folder has no file 'plna.png'",
    "one/en.md:5: no text follows this line",
    "one/de.md:2: a lesson begins with its title: # Title",
  ]);
});

test("a starter file in an old encoding gets a remedy that a course has", () => {
  const mistakes = mistakesWith({ "one/starter/OLD.BAS": Buffer.from("10 REM Grüße\n", "latin1") });
  assert.match(mistakes, /OLD.BAS: line 1 is not text in UTF-8; save the file as UTF-8$/m);
  assert.doesNotMatch(mistakes, /encoding/);
});

test("a file that no student would get is named", () => {
  for (const path of ["one/Starter/B.BAS", "one/starter/old/B.BAS", "one/pictures/b.png"])
    assert.match(mistakesWith({ [path]: "10 REM\n" }), new RegExp(`^${path}: a lesson's only folders .*\n$`));
  assert.match(
    mistakesWith({ "one/solution/A.BAS": Buffer.from("10 REM\n20 REM Grüße\n", "latin1") }),
    /^one\/solution: A.BAS: line 2 is not text in UTF-8/,
  );
});

test("a solution must pass, and the starter must not", () => {
  assert.match(
    mistakesWith({ "one/solution/de/A.BAS": '10 PRINT "NEIN"\n' }),
    /^course.json:10: the model solution \(de\) fails this check: .*\n +expected: JA\n +came: +NEIN\n$/,
  );
  assert.match(
    mistakesWith({ "one/starter/A.BAS": smallCourse["one/solution/A.BAS"] }),
    /^course.json:9: the starter files pass/,
  );
  const broken = { ...inJson("A.BAS", "A.ASM"), "one/solution/A.ASM": " nop\n jp nowhere\n" };
  assert.match(mistakesWith(broken), /^one\/solution\/A.ASM:2: [^]*nowhere/);
});

test("a course is as good from Windows, from pack, and from zip with its folder around it", () => {
  const fromWindows = Object.entries(smallCourse).map(([name, text]) => [
    name,
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
  ]);
  const folder = writeCourse(Object.fromEntries(fromWindows));
  mkdirSync(join(folder, ".git"));
  writeFileSync(join(folder, ".git/config"), "private");
  const [packed, zipped] = ["packed.zip", "zipped.zip"].map((name) => join(scratchFolder(), name));
  assert.equal(course("pack", folder, "-o", packed).stderr, "");
  assert.doesNotMatch(spawnSync("unzip", ["-l", packed], { encoding: "utf8" }).stdout, /\.git/);
  assert.equal(spawnSync("zip", ["-r", zipped, "course"], { cwd: dirname(folder) }).status, 0);
  for (const zip of [packed, zipped]) assert.match(course("check", zip).stdout, /no mistakes \(lessons: 1,/);
});
