// The host changes disks under our DOS, while a program has files open on them.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { diskWorkshop, slowWriter, seededBytes } from "../support/disks.js";
import { lab80, run } from "../support/lab80.js";

const FORMAT = "alphatronic-pc";

function testOnBoth(title, body) {
  for (const machine of ["alphatronic-pc", "alphatronic-p2"])
    test(`${machine}: ${title}`, () => body(machine));
}

function workshop() {
  const { tool, path } = diskWorkshop();
  const file = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return {
    file,
    path,
    /** The files of an image as cpmtools sees them, once it has found the file system sound. */
    filesOf(image) {
      tool("fsck.cpm", "-f", FORMAT, "-T", "imd", "-n", image);
      const names = tool("cpmls", "-f", FORMAT, "-T", "imd", image)
        .split("\n")
        .filter((line) => line.includes("."));
      for (const name of names) tool("cpmcp", "-f", FORMAT, "-T", "imd", image, `0:${name}`, `got-${name}`);
      return Object.fromEntries(
        names.map((name) => [name, readFileSync(path(`got-${name}`)).toString("base64")]),
      );
    },
  };
}

const start = (file, writer) => [
  "--put",
  `A=${file("writer.com", writer.program)}`,
  "--expect",
  "A>",
  "--type",
  "WRITER B:GUEST.DAT\r",
];
const pause = (number) => ["--expect", `pause ${number}`];
const resume = ["--type", " "];

testOnBoth(
  "files that are added while a program writes fill the disk without harm to either side",
  (machine) => {
    const { file, path, filesOf } = workshop();
    const writer = slowWriter([1, 14, 1, 1, 111, 1, 130, 61]);
    const expected = { "guest.dat": writer.content.toString("base64") };
    const steps = [2, 30, 64, 2, 100, 20, 16, 2].flatMap((kilobytes, i) => {
      const content = seededBytes(kilobytes * 1024, i);
      expected[`host${i}.dat`] = content.toString("base64");
      return [
        ...pause(i),
        "--add",
        `B=${file(`host${i}.dat`, content)}`,
        ...(i === 4 ? ["--wait", "15"] : []),
        ...resume,
      ];
    });
    expected["rest.dat"] = seededBytes(24 * 1024, "rest").toString("base64");
    const rest = file("rest.dat", seededBytes(24 * 1024, "rest"));
    run(machine, [
      ...start(file, writer),
      ...steps,
      "--expect",
      "closed",
      "--add",
      `B=${rest}`,
      "--image",
      `B=${path("b.imd")}`,
    ]);
    assert.deepEqual(filesOf("b.imd"), expected);
  },
);

testOnBoth("a program that runs into the host's file gets a full disk", (machine) => {
  const { file, path, filesOf } = workshop();
  const writer = slowWriter([3, 400]);
  const content = seededBytes(270 * 1024, 1);
  run(machine, [
    ...start(file, writer),
    ...pause(0),
    "--add",
    `B=${file("host.dat", content)}`,
    ...resume,
    "--expect",
    "failed",
    "--image",
    `B=${path("b.imd")}`,
  ]);
  assert.deepEqual(filesOf("b.imd"), {
    "guest.dat": writer.content.subarray(0, 30 * 1024).toString("base64"),
    "host.dat": content.toString("base64"),
  });
});

testOnBoth("an open file never spills onto a disk that takes its disk's place", (machine) => {
  const { file, path, filesOf } = workshop();
  const content = seededBytes(50 * 1024, 2);
  assert.equal(lab80(["disk", "new", path("other.imd")]).status, 0);
  assert.equal(lab80(["disk", "put", path("other.imd"), file("other.dat", content)]).status, 0);
  for (const records of [1, 2, 16]) {
    const steps = [...pause(0), "--insert", `B=${path("other.imd")}`, ...resume, "--wait", "10"];
    run(machine, [...start(file, slowWriter([records, 20])), ...steps, "--image", `B=${path("b.imd")}`]);
    assert.deepEqual(filesOf("b.imd"), { "other.dat": content.toString("base64") });
  }
});

testOnBoth("a file that the host replaces while it is open keeps the host's content", (machine) => {
  const { file, path, filesOf } = workshop();
  const content = seededBytes(5 * 1024, 3);
  const steps = [...pause(0), "--add", `B=${file("guest.dat", content)}`, ...resume, "--wait", "10"];
  run(machine, [...start(file, slowWriter([17, 40])), ...steps, "--image", `B=${path("b.imd")}`]);
  assert.deepEqual(filesOf("b.imd"), { "guest.dat": content.toString("base64") });
});
