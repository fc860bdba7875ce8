// Lost connections, restarts and proxies.
import assert from "node:assert/strict";
import { browserSuite, eventually, online } from "../support/browser.js";
import { startProxy } from "./proxy.js";
import { showsPicture } from "./screen.js";

const FRAME = 0x01;
const SIZE_OPERATION = 0x00;

/** Records the delays of the timers that a lost socket sets, and runs them at once while `hurry` is set. */
function watchRetries() {
  const { setTimeout: real, WebSocket: Socket } = window;
  let closing = false;
  window.delays = [];
  window.WebSocket = class extends Socket {
    constructor(...parts) {
      super(...parts);
      this.addEventListener("close", () => (closing = true));
    }
  };
  window.setTimeout = (callback, delay) => {
    if (!closing) return real(callback, delay);
    closing = false;
    window.delays.push(delay);
    return real(callback, Math.min(delay, 100));
  };
}

browserSuite("connections", async (lab, step) => {
  const proxy = await startProxy(lab.server.port);
  const secure = await startProxy(lab.server.port, { tls: true });
  const seat = await lab.seat();
  const offline = (page) => page.getByText("Offline, trying again").waitFor();
  const firstFrame = (page) =>
    eventually(() => page.wire.received.find((message) => message[0] === FRAME).subarray(1));
  let page;

  await step("below a path, with or without its last slash, nothing is asked of another path", async () => {
    page = await lab.open(seat, { url: proxy.url.slice(0, -1), prepare: watchRetries });
    assert.equal(page.url(), `${proxy.url}#/seats/${seat.id}`);
    await page.keyboard.type("first");
    await seat.expect("A>first");
    await page.getByRole("button", { name: "V.24" }).click();
    await page.locator(".xterm").waitFor();
    await page.getByRole("button", { name: "V.24" }).click();
    assert.deepEqual(proxy.strays, []);
  });

  await step("a reload gives the same machine, with a whole picture first", async () => {
    page.wire.received.length = 0;
    await page.reload();
    assert.equal((await firstFrame(page))[0], SIZE_OPERATION);
    await showsPicture(page, seat);
  });

  await step(
    "offline, the page says so, retries at growing and random delays, and replays no key",
    async () => {
      proxy.cut();
      await offline(page);
      await page.keyboard.type("lost");
      await seat.type(" while away");
      await page.waitForFunction(() => window.delays.length >= 8);
      const delays = (await page.evaluate(() => window.delays)).slice(0, 8);
      delays.forEach((delay, attempt) => {
        const most = Math.min(500 * 2 ** attempt, 15000);
        assert.ok(delay >= most / 2 && delay <= most, `delays: ${delays}`);
      });
      assert.equal(new Set(delays).size, delays.length);

      page.wire.received.length = 0;
      proxy.down = false;
      await online(page);
      assert.equal((await firstFrame(page))[0], SIZE_OPERATION);
      await page.keyboard.type("!");
      await seat.expect("A>first while away!");
      await showsPicture(page, seat);
    },
  );

  await step("a network that goes away is noticed at once", async () => {
    await page.context().setOffline(true);
    await offline(page);
    await page.keyboard.type("lost");
    await page.context().setOffline(false);
    await online(page);
  });

  await step("a network that dies without a word is noticed once the user types", async () => {
    proxy.stall();
    await page.keyboard.type("?");
    await offline(page);
    proxy.down = proxy.stalled = false;
    await online(page);
  });

  await step("the page outlasts a restart of the server", async () => {
    await lab.server.stop();
    await offline(page);
    await lab.server.startAgain();
    await online(page);
    await page.keyboard.type(" again");
    await seat.expect("A>first while away! again");
  });

  await step("a quiet screen sends nothing but pings, which keep the socket open", async () => {
    await showsPicture(page, seat);
    const [bytes, messages, sockets] = [
      proxy.bytesFromServer,
      page.wire.received.length,
      page.wire.urls.length,
    ];
    await eventually(() =>
      assert.ok(proxy.bytesFromServer > bytes && page.wire.received.length === messages),
    );
    assert.equal(page.wire.urls.length, sockets);
  });

  await step("an empty or unknown message is refused or ignored, and the seat is not disturbed", async () => {
    const types = await page.evaluate(
      async ({ id, token }) => {
        const url = new URL(`api/v1/seats/${id}/stream`, location.href).href.replace("http", "ws");
        const socket = new WebSocket(url, ["lab80.v1", `key.${token}`]);
        await new Promise((resolve) => (socket.onopen = resolve));
        for (const message of ["", new Uint8Array(0), new Uint8Array([0x7f]), new Uint8Array([0x10, 0x3f])])
          socket.send(message);
        return new Promise((resolve) => {
          const seen = [];
          socket.onmessage = ({ data }) =>
            typeof data === "string" && seen.push(JSON.parse(data).type) >= 2 && resolve(seen);
        });
      },
      { id: seat.id, token: seat.token },
    );
    assert.deepEqual(types.slice(0, 2), ["hello", "error"]);
    await seat.expect("again?");
  });

  await step(
    "with TLS at the proxy, the socket is wss: and the server's own address stays hidden",
    async () => {
      await lab.closePages();
      page = await lab.open(seat, { url: secure.url, ignoreHTTPSErrors: true });
      assert.deepEqual(page.wire.urls, [
        `${secure.url.replace("https", "wss")}api/v1/seats/${seat.id}/stream`,
      ]);
      assert.ok(!(await page.content()).includes(`:${lab.server.port}`));
      await showsPicture(page, seat);
    },
  );

  await step("a withdrawn key ends the retries with its reason", async () => {
    secure.cut();
    await offline(page);
    await seat.call("POST", "token");
    secure.down = false;
    await page.getByText("has been withdrawn").waitFor();
  });

  proxy.close();
  secure.close();
});
