// What `make install` and `make deb` lay down.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { lab80, ROOT, scratchFolder } from "../support/lab80.js";
import { until } from "../support/server.js";

const env = { ...process.env, MAKEFLAGS: "", DPKG_DEB_COMPRESSOR_LEVEL: "0", LAB80_ADMIN_KEY: "" };
const execute = (program, ...args) => execFileSync(program, args, { cwd: ROOT, env, encoding: "utf8" });
const version = /^lab80 (\d+\.\d+\.\d+)\n$/.exec(lab80(["--version"]).stdout)[1];

const prefix = join(scratchFolder(), "my programs");
execute("make", "install-built", `PREFIX=${prefix}`);
const unit = join(prefix, "lib/systemd/system/lab80.service");

test("the unit's command serves a c't80 from any folder, and prints no key", async (t) => {
  const command = /^ExecStart=(.+)$/m.exec(readFileSync(unit, "utf8"))[1];
  const cwd = scratchFolder();
  const child = spawn("sh", ["-c", `exec ${command} --listen 127.0.0.1:0 --data here`], { cwd, env });
  t.after(() => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const [, address] = await until(
    () => /listening on http:\/\/(\S+)\//.exec(output),
    () => output,
  );

  const link = execute(join(prefix, "bin/lab80"), "link", "--listen", address, "--data", join(cwd, "here"));
  const [url, key] = link.trim().split("#key=");
  const screen = () =>
    fetch(`${url}api/v1/seats/ct80/screen.txt`, { headers: { Authorization: `Bearer ${key}` } });
  await until(async () => (await (await screen()).text()).includes("A>"));

  const isHealthy = () =>
    spawnSync(join(ROOT, "packaging/health-check.sh"), [new URL(url).port]).status === 0;
  assert.ok(isHealthy());
  child.kill("SIGTERM");
  assert.deepEqual(await once(child, "close"), [0, null]);
  assert.ok(!output.includes(key) && !output.includes("#key"), output);
  assert.ok(!isHealthy());
});

test("systemd accepts the unit, and finds it hardened", () => {
  const { status, stderr } = spawnSync("systemd-analyze", ["verify", "--man=no", unit], { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /lab80/);
  const verdict = execute("systemd-analyze", "security", "--offline=true", "--threshold=15", unit);
  assert.match(verdict, /exposure level for lab80\.service: [01]\.\d/);
});

test("the manual page has every command", () => {
  const page = readFileSync(join(prefix, "share/man/man1/lab80.1"), "utf8");
  const names = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]).sort();
  assert.deepEqual(names(page, /^\.It Ic (\w+)/gm), names(lab80(["--help"]).stdout, /^ {2}(\w+) /gm));
});

test("installing again and uninstalling keep the operator's configuration", () => {
  const config = join(prefix, "etc/lab80/lab80.json");
  writeFileSync(config, '{"node": "ours"}');
  execute("make", "install-built", `PREFIX=${prefix}`);
  execute("make", "uninstall", `PREFIX=${prefix}`);
  assert.equal(execute("find", prefix, "!", "-type", "d"), `${config}\n`);
  assert.equal(readFileSync(config, "utf8"), '{"node": "ours"}');
});

test("the package names its libraries, and its program runs", () => {
  const folder = scratchFolder();
  execute("packaging/build-deb.sh", version, folder);
  const deb = join(folder, readdirSync(folder)[0]);
  assert.equal(execute("dpkg-deb", "--field", deb, "Version"), `${version}\n`);
  assert.match(execute("dpkg-deb", "--field", deb, "Depends"), /libsqlite3-0.*libwebsockets-evlib-uv/);
  const root = scratchFolder();
  execute("dpkg-deb", "--raw-extract", deb, root);
  assert.equal(execute(join(root, "usr/bin/lab80"), "--version"), `lab80 ${version}\n`);
  assert.ok(existsSync(join(root, readFileSync(join(root, "DEBIAN/conffiles"), "utf8").trim())));
  assert.match(
    readFileSync(join(root, "usr/lib/systemd/system/lab80.service"), "utf8"),
    /^ExecStart="\/usr\/bin\/lab80" /m,
  );
  assert.match(
    readFileSync(join(root, "usr/share/doc/lab80/copyright"), "utf8"),
    /lab80 authors[^]*xterm\.js authors/,
  );
});
