// Runs nginx, HAProxy and sshd on loopback, from the files in configs/.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LAB80, ROOT, scratchFolder } from "./lab80.js";
import { dial, until } from "./server.js";

const OPENSSH = join(ROOT, "build/tests/openssh");
// Newer releases of sshd start these programs for each connection.
const SSHD_HELPERS = { SshdSessionPath: "sshd-session", SshdAuthPath: "sshd-auth" };

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** The shipped file with this host's addresses and paths in place of the examples. */
function adapted(name, replacements) {
  let text = readFileSync(join(ROOT, "configs", name), "utf8");
  for (const [example, real] of Object.entries(replacements)) {
    assert.ok(text.includes(example), `${name} lacks ${example}`);
    text = text.replaceAll(example, real);
  }
  return text;
}

/** `prepare(port)` gives the arguments. Another test may take a free port first; then a new one is tried. */
async function launch(program, prepare, options = {}) {
  const port = await freePort();
  const env = { PATH: `${process.env.PATH}:/usr/sbin`, ...options.env };
  const child = spawn(program, prepare(port), { ...options, env });
  process.on("exit", () => child.kill());
  const proxy = { port, output: "" };
  child.stdout.on("data", (text) => (proxy.output += text));
  child.stderr.on("data", (text) => (proxy.output += text));
  let hasEnded = false;
  const ended = once(child, "close").then(() => (hasEnded = true));
  proxy.stop = () => (child.kill(), ended);
  const listens = () =>
    dial(port).then(
      ({ socket }) => socket.destroy(),
      () => false,
    );
  await until(() => hasEnded || listens());
  if (hasEnded && /already in use/i.test(proxy.output)) return launch(program, prepare, options);
  assert.ok(!hasEnded, proxy.output);
  return proxy;
}

/** With a new certificate for 127.0.0.1, which is its `certificate`. */
export async function startNginx(server) {
  const folder = scratchFolder();
  const file = (name) => join(folder, name);
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=lab80".split(" ");
  const output = ["-keyout", file("key.pem"), "-out", file("certificate.pem")];
  execFileSync("openssl", [...request, "-addext", "subjectAltName=IP:127.0.0.1", ...output], {
    stdio: "pipe",
  });
  const proxy = await launch("nginx", (port) => {
    const site = adapted("nginx.conf", {
      "127.0.0.1:8080": `127.0.0.1:${server.port}`,
      "listen 443": `listen 127.0.0.1:${port}`,
      "/etc/ssl/lab80": folder,
      "/var/log/nginx": folder,
    });
    const buffers = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (kind) => `${kind}_temp_path ${file(kind)};`,
    );
    const main = `daemon off; master_process off; pid ${file("pid")}; events {}`;
    writeFileSync(file("nginx.conf"), `${main} http { access_log off; ${buffers.join(" ")}\n${site} }`);
    return ["-e", "stderr", "-c", file("nginx.conf")];
  });
  return Object.assign(proxy, { certificate: readFileSync(file("certificate.pem")), log: file("lab80.log") });
}

/** Its log is its `output`. */
export function startHaproxy(a, b) {
  const file = join(scratchFolder(), "haproxy.cfg");
  return launch("haproxy", (port) => {
    const config = adapted("haproxy.cfg", {
      "192.0.2.11:8080": `127.0.0.1:${a.port}`,
      "192.0.2.12:8080": `127.0.0.1:${b.port}`,
      "bind :80\n": `bind 127.0.0.1:${port}\n`,
      "log /dev/log": "log stdout format raw",
      "    user haproxy\n    group haproxy\n": "    maxconn 100\n    noreuseport\n    nbthread 1\n",
      " check\n": " check inter 200ms\n",
      "    timeout connect": "    timeout check 1m\n    timeout connect",
    });
    writeFileSync(file, config);
    return ["-db", "-f", file];
  });
}

/**
 * An sshd without privileges, which sees a list of users of its own, with "lab" in it. With its `options`, ssh, scp
 * and sftp reach it.
 */
export async function startSshd(server) {
  const folder = mkdtempSync(join(tmpdir(), "lab80-sshd-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const file = (name) => join(folder, name);
  const [uid, gid] = process.getuid() === 0 ? [65534, 65534] : [process.getuid(), process.getgid()];
  for (const key of ["host", "user"])
    execFileSync("ssh-keygen", ["-qt", "ed25519", "-N", "", "-f", file(key)]);
  copyFileSync(LAB80, file("lab80"));
  for (const name of readdirSync(OPENSSH)) copyFileSync(join(OPENSSH, name), file(name));
  writeFileSync(file("passwd"), `lab:x:${uid}:${gid}::${folder}:/bin/sh\n`);
  writeFileSync(file("group"), `lab:x:${gid}:\n`);
  writeFileSync(
    file("lab80.conf"),
    adapted("sshd.conf", { "/usr/bin/lab80": file("lab80"), 8080: server.port }),
  );
  execFileSync("chown", ["-R", `${uid}:${gid}`, folder]);
  const env = {
    LD_LIBRARY_PATH: folder,
    LD_PRELOAD: "libnss_wrapper.so",
    NSS_WRAPPER_PASSWD: file("passwd"),
    NSS_WRAPPER_GROUP: file("group"),
  };
  const prepare = (port) => {
    const settings = [
      `Include ${file("lab80.conf")}`,
      `ListenAddress 127.0.0.1:${port}`,
      `HostKey ${file("host")}`,
      `AuthorizedKeysFile ${file("user.pub")}`,
      "PidFile none",
      "StrictModes no",
      "Subsystem sftp internal-sftp",
      ...Object.entries(SSHD_HELPERS)
        .filter(([, name]) => existsSync(file(name)))
        .map(([setting, name]) => `${setting} ${file(name)}`),
    ];
    writeFileSync(file("sshd_config"), `${settings.join("\n")}\n`);
    return ["-De", "-f", file("sshd_config")];
  };
  const sshd = await launch(file("sshd"), prepare, { uid, gid, env });
  writeFileSync(file("known_hosts"), `[127.0.0.1]:${sshd.port} ${readFileSync(file("host.pub"))}`);
  const options = [
    `Port=${sshd.port}`,
    `UserKnownHostsFile=${file("known_hosts")}`,
    "IdentitiesOnly=yes",
    "IdentityAgent=none",
    "BatchMode=yes",
  ];
  sshd.options = ["-F", "none", "-i", file("user"), ...options.map((option) => `-o${option}`)];
  return Object.assign(sshd, { folder });
}
