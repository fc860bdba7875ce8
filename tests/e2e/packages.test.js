// What `make test` does to a fresh host, with stand-ins for its package tools.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { ROOT, scratchFolder } from "../support/lab80.js";

test("the tests get an sshd without installing, starting or disabling an ssh service", () => {
  const folder = scratchFolder();
  const file = (name) => join(folder, name);
  mkdirSync(file("package/DEBIAN"), { recursive: true });
  mkdirSync(file("package/usr/sbin"), { recursive: true });
  writeFileSync(file("package/usr/sbin/sshd"), "the daemon");
  const control = "Package: openssh-server\nVersion: 1\nArchitecture: all\nMaintainer: -\nDescription: -\n";
  writeFileSync(file("package/DEBIAN/control"), control);
  const standIns = {
    "dpkg-query": "",
    sudo: 'exec "$@"',
    systemctl: "",
    "apt-get": `for option; do case $option in Dir::Cache=*) cache=\${option#*=};; --download-only)
      dpkg-deb --nocheck -b ${file("package")} "$cache/archives/openssh-server_1.deb";; esac; done`,
  };
  for (const [name, script] of Object.entries(standIns))
    writeFileSync(file(name), `#!/bin/sh\necho "${name} $*" >>${file("log")}\n${script}\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };

  execFileSync(join(ROOT, "tools/install-packages.sh"), ["build", "test"], { env });
  execFileSync(join(ROOT, "tools/unpack-sshd.sh"), [file("ssh")], { env });
  const log = readFileSync(file("log"), "utf8");
  assert.match(log, /^apt-get install .*openssh-client/m);
  assert.doesNotMatch(log, /^apt-get.* install (?!--download-only).*openssh-server|^systemctl .*ssh/m);
  assert.equal(readFileSync(file("ssh/sshd"), "utf8"), "the daemon");
});
