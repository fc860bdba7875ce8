// The screen as text, as Chromium's accessibility tree gives it to a screen reader.
import assert from "node:assert/strict";
import { assertAccessible } from "../support/axe.js";
import { browserSuite, eventually, online } from "../support/browser.js";
import { declared } from "../support/exhibits.js";

const REGION = "The screen as text";
const SWITCH = "Read the screen as text";

/** The nodes that are not hidden from a screen reader, each with the `texts` below it. */
async function accessibleNodes(page) {
  page.devtools ??= await page.context().newCDPSession(page);
  const { nodes } = await page.devtools.send("Accessibility.getFullAXTree");
  const byId = new Map(nodes.map((node) => [node.nodeId, node]));
  const textsOf = (node) =>
    node.role?.value === "StaticText"
      ? [node.name.value]
      : node.childIds.flatMap((id) => (byId.has(id) ? textsOf(byId.get(id)) : []));
  return nodes
    .filter(({ ignored }) => !ignored)
    .map((node) => ({
      ...Object.fromEntries(node.properties.map(({ name, value }) => [name, value.value])),
      role: node.role.value,
      name: node.name?.value,
      description: node.description?.value,
      texts: textsOf(node),
    }));
}

const find = async (page, role, name) =>
  (await accessibleNodes(page)).find((node) => node.role === role && node.name === name);
const focused = async (page) =>
  (await accessibleNodes(page)).find((node) => node.focused && node.role !== "RootWebArea");
const filled = (rows) => rows.map((row) => row.trimEnd()).filter(Boolean);

function readsScreen(page, screen) {
  return eventually(async () =>
    assert.deepEqual(
      filled((await find(page, "region", REGION)).texts),
      filled((await screen()).split("\n")),
    ),
  );
}

/** From now on, `window.spoken` lists each announcement with its time. */
function listen(page) {
  return page.getByRole("log").evaluate((log) => {
    window.spoken = [];
    const note = () =>
      window.spoken.push({ at: performance.now(), rows: [...log.children].map((row) => row.textContent) });
    new MutationObserver(note).observe(log, { childList: true });
  });
}
const spoken = (page) => page.evaluate(() => window.spoken);
const announces = (page, row) =>
  eventually(async () => assert.ok((await spoken(page)).some(({ rows }) => rows.includes(row))));

async function switchOn(page) {
  await page.getByRole("button", { name: SWITCH }).press("Enter");
  await page.getByRole("region", { name: REGION }).waitFor({ state: "attached" });
}

browserSuite(
  "the screen as text",
  async (lab, step) => {
    const seat = await lab.seat();
    const page = await lab.page({ reducedMotion: "reduce" });
    const asked = [];
    page.on("request", (request) => /screen\.txt|screen-text/.test(request.url()) && asked.push(request));
    await page.goto(`${lab.server.url}#key=${seat.token}`);
    await online(page);

    await step("it costs no request until the keys that the screen names switch it on", async () => {
      await page.keyboard.type("dir\n");
      await seat.expect("BASIC");
      assert.match((await focused(page)).description, /Shift\+Escape, then Shift\+Tab/);
      assert.equal(await find(page, "region", REGION), undefined);
      assert.equal(asked.length, 0);

      await page.keyboard.press("Shift+Escape");
      await page.keyboard.press("Shift+Tab");
      assert.equal((await focused(page)).name, SWITCH);
      await page.keyboard.press("Enter");
      await readsScreen(page, () => seat.screen());
      assert.equal((await find(page, "button", SWITCH)).pressed, "true");
    });

    await step("the focus goes from the machine to the text, and on either way", async () => {
      await page.keyboard.press("Shift+Tab");
      assert.equal((await focused(page)).role, "textbox");
      await page.keyboard.press("Shift+Escape");
      assert.equal((await focused(page)).name, REGION);
      await assertAccessible(page);
      await page.keyboard.press("Tab");
      assert.ok(await page.evaluate(() => !document.activeElement.closest(".tube")));
      await page.locator(".host-keyboard").focus();
    });

    await step("new rows are announced politely, and old ones are not", async () => {
      await listen(page);
      await page.keyboard.type("dir b:\n");
      await announces(page, "No file.");
      assert.equal((await find(page, "log", "New on the screen")).live, "polite");
      assert.doesNotMatch(JSON.stringify(await spoken(page)), /BASIC/);
      await readsScreen(page, () => seat.screen());
    });

    await step("endless output gives short announcements, with time to speak each", async () => {
      await seat.call("PATCH", "", { settings: { speed: "real" } });
      await seat.type('BASIC\r10 N=N+1:PRINT "ROW";N:GOTO 10\rRUN\r');
      await seat.expect(/ROW \d\d+/);
      await page.evaluate(() => (window.spoken = []));
      const [first, second] = await eventually(async () => {
        const all = await spoken(page);
        assert.ok(all.length >= 2);
        return all;
      });
      assert.match(second.rows[0], /^\d+ new rows, ending with:$/);
      assert.equal(second.rows.length, 13);
      assert.ok(second.at - first.at > 35 * first.rows.join().length);
      await page.keyboard.press("Control+c");
      await readsScreen(page, () => seat.screen());
    });

    await step("the choice outlasts a reload, and switching off removes the text", async () => {
      await page.reload();
      await readsScreen(page, () => seat.screen());
      await page.getByRole("button", { name: SWITCH }).press("Enter");
      await eventually(async () => assert.equal(await find(page, "region", REGION), undefined));
      await lab.closePages();
    });

    await step("a view-only link reads a V.24 console", async () => {
      const terminal = await lab.seat({ console: "v24" });
      const { token } = await terminal.call("POST", "links", { role: "viewer" });
      const viewer = await lab.open({ token });
      await switchOn(viewer);
      await readsScreen(viewer, () => terminal.screen());
      await terminal.type("dir\r");
      await terminal.expect("BASIC");
      await readsScreen(viewer, () => terminal.screen());
    });

    await step("a visitor reads an exhibit", async () => {
      const visitor = await lab.page();
      await visitor.goto(`${lab.server.url}#/exhibits/prompt`);
      await online(visitor);
      await switchOn(visitor);
      await visitor.locator(".host-keyboard").focus();
      await visitor.keyboard.type("dir\n");
      await eventually(async () =>
        assert.match((await find(visitor, "region", REGION)).texts.join(), /BASIC/),
      );
    });
  },
  { fast: true, config: { exhibits: [declared("prompt")] } },
);
