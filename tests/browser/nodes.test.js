// The page behind HAProxy, in a browser that has keys for two nodes.
import { browserSuite, notice, online } from "../support/browser.js";
import { startHaproxy } from "../support/proxies.js";
import { createRoom } from "../support/rooms.js";
import { startServer, until } from "../support/server.js";

async function onTwoNodes(lab, step) {
  const a = await startServer({ config: { node: "a" } });
  const proxy = await startHaproxy(a, lab.server);
  const url = `http://127.0.0.1:${proxy.port}/`;
  const rooms = [await createRoom(a, { name: "On A" }), await createRoom(lab.server, { name: "On B" })];
  const seat = await rooms[1].join("Anna");
  const page = await lab.page();
  const heading = (name) => page.getByRole("heading", { name, level: 1 });

  await step("a teacher opens rooms on both", async () => {
    for (const room of rooms) {
      await page.goto(`${url}#key=${room.token}`);
      await heading((await room.describe()).name).waitFor();
      await online(page);
    }
  });

  await a.kill();
  await step("with one node down, the other's room and seats still open", async () => {
    await until(() => proxy.output.includes("node_a/a is DOWN"));
    await page.goto(`${url}#/`);
    await notice(page, "cannot be reached just now");
    await page.getByRole("link", { name: "On B" }).click();
    await heading("On B").waitFor();
    await page.goto(`${url}#/seats/${seat.id}`);
    await page.locator(".seat-page .connection.lit").waitFor();
  });
  await proxy.stop();
}

browserSuite("two nodes", onTwoNodes, { config: { node: "b" } });
