// Runs nginx and HAProxy on loopback, from the files in configs/.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { ROOT, scratchFolder } from "./lab80.js";
import { dial, until } from "./server.js";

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
async function launch(program, prepare) {
  const port = await freePort();
  const child = spawn(program, prepare(port), { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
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
  if (hasEnded && /already in use/i.test(proxy.output)) return launch(program, prepare);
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
