// A reverse proxy on loopback, as an operator would put before lab80.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { connect } from "node:net";
import { readFileSync } from "node:fs";
import { LAN_NAME } from "../support/browser.js";
import { scratchFile } from "../support/lab80.js";

function selfSigned() {
  const [key, cert] = [scratchFile("key.pem"), scratchFile("cert.pem")];
  const request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1".split(" ");
  execFileSync("openssl", [...request, "-subj", `/CN=${LAN_NAME}`, "-keyout", key, "-out", cert], {
    stdio: "pipe",
  });
  return { key: readFileSync(key), cert: readFileSync(cert) };
}

/** Serves lab80 below /lab/. */
export async function startProxy(serverPort, { tls = false } = {}) {
  const PREFIX = "/lab/";
  const tunnels = new Set();
  const listener = tls ? https.createServer(selfSigned()) : http.createServer();
  const proxy = { down: false, stalled: false, strays: [], bytesFromServer: 0 };

  listener.on("request", (request, response) => {
    if (proxy.stalled) return undefined;
    if (request.url === "/lab") return response.writeHead(301, { Location: PREFIX }).end();
    if (!request.url.startsWith(PREFIX)) proxy.strays.push(request.url);
    if (proxy.down || !request.url.startsWith(PREFIX)) return response.writeHead(502).end();
    const { method, headers } = request;
    const path = request.url.slice(PREFIX.length - 1);
    const onward = http.request({ host: "127.0.0.1", port: serverPort, path, method, headers, agent: false });
    onward.on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
    onward.on("error", () => (response.headersSent ? response.destroy() : response.writeHead(502).end()));
    request.pipe(onward);
  });

  listener.on("upgrade", (request, client) => {
    if (proxy.down) return client.destroy();
    const server = connect(serverPort, "127.0.0.1");
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    server.write(`GET ${request.url.slice(PREFIX.length - 1)} HTTP/1.1\r\n${headers.join("")}\r\n`);
    client.pipe(server).pipe(client);
    server.on("data", (data) => (proxy.bytesFromServer += data.length));
    tunnels.add(client);
    client.on("error", () => server.destroy()).on("close", () => server.destroy());
    server.on("error", () => client.destroy());
  });

  await once(listener.listen(0, "127.0.0.1"), "listening");
  proxy.url = `${tls ? "https" : "http"}://${LAN_NAME}:${listener.address().port}${PREFIX}`;
  proxy.cut = () => {
    proxy.down = true;
    for (const tunnel of tunnels) tunnel.destroy();
  };
  /** As a dead radio link: nothing passes, and nobody is told. */
  proxy.stall = () => {
    proxy.down = proxy.stalled = true;
    for (const tunnel of tunnels) tunnel.unpipe();
  };
  proxy.close = () => {
    proxy.cut();
    listener.closeAllConnections();
    listener.close();
  };
  return proxy;
}
