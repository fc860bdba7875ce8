// A fixture is a folder of what one release stored, as text, and of what its server said about it.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT, scratchFolder } from "../support/lab80.js";

export const FIXTURES = join(ROOT, "tests/formats/fixtures");
export const CONFIG = { serial: { gateway: { listen: "127.0.0.1:0" } } };

/** A snapshot with the ROMs and stock disks of an earlier release. The fixtures have no system disks. */
export const EARLIER_P2 = Buffer.from(
  readFileSync(join(FIXTURES, "../stock-p2.snapshot.base64"), "utf8"),
  "base64",
);

export const fixtureNumbers = () =>
  readdirSync(FIXTURES)
    .map(Number)
    .sort((a, b) => a - b);

export function sqlite(data, input) {
  return execFileSync("sqlite3", ["-bail", join(data, "lab80.db")], {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
}

export const storeVersion = (data) => Number(sqlite(data, "PRAGMA user_version;"));
export const snapshotVersion = (file) => file.readUInt16LE("lab80 snapshot\x1a".length);

export class Fixture {
  constructor(number) {
    this.folder = join(FIXTURES, String(number));
  }

  text(name) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  bytes(name) {
    return Buffer.from(this.text(`${name}.base64`), "base64");
  }

  writeBytes(name, bytes) {
    writeFileSync(join(this.folder, `${name}.base64`), bytes.toString("base64").replace(/.{1,120}/g, "$&\n"));
  }

  /** A dump has every row as it is stored, but not the two numbers in the file's header. */
  writeStore(data) {
    const header = ["application_id", "user_version"].map(
      (name) => `PRAGMA ${name} = ${Number(sqlite(data, `PRAGMA ${name};`))};\n`,
    );
    writeFileSync(
      join(this.folder, "store.dump"),
      header.join("") + sqlite(data, ".dump --preserve-rowids\n"),
    );
  }

  /** A new data folder with the store. */
  dataFolder() {
    const data = scratchFolder();
    sqlite(data, this.text("store.dump"));
    return data;
  }
}

/** An answer as a fixture keeps it: JSON and text as they are, and anything else as a hash. */
export function essenceOf({ status, headers, json, bytes }) {
  if (status !== 200) return { status, error: json?.error };
  if (json) return json;
  const isText = headers["content-type"].startsWith("text/");
  return isText ? String(bytes) : `sha256 ${createHash("sha256").update(bytes).digest("hex")}`;
}

/** An attachment that takes an exported room past its first piece. */
export const LONG_TEXT = "Seite\n".repeat(800_000);
