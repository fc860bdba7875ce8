// The shipped configuration for nginx: TLS, below a path.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:https";

import { browserSuite, LAN_NAME } from "../support/browser.js";
import { startNginx } from "../support/proxies.js";
import { until } from "../support/server.js";

async function behindNginx(lab, step) {
  const proxy = await startNginx(lab.server);
  const seat = await lab.seat();
  const ask = async (method, path, { body, headers, ...options } = {}) => {
    const outgoing = request({
      host: "127.0.0.1",
      port: proxy.port,
      ca: proxy.certificate,
      agent: false,
      method,
      path,
      headers: { Authorization: `Bearer ${lab.server.key}`, ...headers },
      ...options,
    });
    const [answer] = await once(outgoing.end(body), "response");
    let text = "";
    for await (const piece of answer) text += piece;
    return { status: answer.statusCode, headers: answer.headers, text };
  };

  await step("a link opens the seat over HTTPS and wss, and typing reaches the machine", async () => {
    const site = `${LAN_NAME}:${proxy.port}/lab80`;
    const page = await lab.open(seat, { url: `https://${site}`, ignoreHTTPSErrors: true });
    assert.deepEqual(page.wire.urls, [`wss://${site}/api/v1/seats/${seat.id}/stream`]);
    await page.keyboard.type("secure");
    await seat.expect(/A>secure/i);
    assert.ok(!(await page.content()).includes(`:${lab.server.port}`));
  });

  await step("the server learns the client's address, and not a forged one", async () => {
    const headers = { "X-Forwarded-For": "192.0.2.7" };
    const { text } = await ask("GET", "/lab80/api/v1/status", { headers, localAddress: "127.0.0.3" });
    assert.equal(JSON.parse(text).client, "127.0.0.3");
  });

  await step("large bodies and escaped names pass unchanged", async () => {
    const seatPath = `/lab80/api/v1/seats/${seat.id}`;
    const large = await ask("PUT", `${seatPath}/snapshot`, { body: Buffer.alloc(3 << 20) });
    assert.equal(large.status, 400);
    assert.match(JSON.parse(large.text).error, /snapshot/);
    const stored = await ask("PUT", `${seatPath}/drives/A/files/I%2FO.TXT?mode=binary`, { body: "x" });
    assert.deepEqual(JSON.parse(stored.text), { files: ["I/O.TXT"] });
  });

  await step("the proxy's log holds no code", async () => {
    await ask("POST", "/lab80/api/v1/join?code=K3V9X2");
    await until(() => readFileSync(proxy.log, "utf8").includes("/join"));
    assert.doesNotMatch(readFileSync(proxy.log, "utf8"), /K3V9X2/);
  });
  await proxy.stop();
}

browserSuite("behind nginx", behindNginx, { config: { trusted_proxies: ["127.0.0.1"] } });
