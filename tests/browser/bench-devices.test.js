// The bench's files live with the seat, so every device has them.
import assert from "node:assert/strict";
import { Bench, WIDE } from "../support/bench.js";
import { browserSuite, eventually, notice, online, press } from "../support/browser.js";

const version = (number) => ` ld a,${number}\n ret\n`;

browserSuite(
  "the bench on several devices",
  async (lab, step) => {
    const seat = await lab.server.createSeat("z9001");
    const serverHas = (name, text) =>
      eventually(async () => assert.equal((await seat.call("GET", `sources/${name}`)).text, text));
    const names = async () => (await seat.call("GET", "sources")).map(({ name }) => name).sort();
    const school = await Bench.open(lab, seat);
    let home;

    await step("a second device opens the last file, with its unsaved text and its breakpoints", async () => {
      await school.newFile("first.asm", version(0));
      await school.newFile("t.asm", version(1));
      await school.shows(".editor-status", /3 bytes/);
      await school.clickGutter("ret");
      await eventually(async () => assert.match((await seat.call("GET", "sources/T.ASM")).notes, /"line":2/));
      assert.deepEqual(await names(), ["FIRST.ASM", "T.ASM"]);
      home = await Bench.open(lab, seat);
      await home.shows(".file-name", /^T.ASM$/);
      await home.run();
      await home.standsAt(/ret/);
      await home.press("F8");
    });

    await step("two open devices follow each other", async () => {
      await home.write(version(2));
      await school.line("ld a,2").waitFor();
      await school.write(version(3));
      await home.line("ld a,3").waitFor();
      assert.deepEqual(await names(), ["FIRST.ASM", "T.ASM"]);
    });

    await step("of two changes that cross, both are kept", async () => {
      await home.page.route("**/sources**", (route) => route.abort());
      await home.write(version(4));
      await home.press("Control+S");
      await home.shows(".editor-status", /^Saved in this browser/);
      await school.write(version(5));
      await serverHas("T.ASM", version(5));
      await home.page.unroute("**/sources**");
      await notice(home.page, "The text from this device is now T2.ASM");
      await serverHas("T2.ASM", version(4));
      await serverHas("T.ASM", version(5));
      await home.shows(".file-name", /^T2.ASM$/);
      await home.shows(".editor-status", /^Saved\n/);
      await home.openFile("T.ASM");
      await home.line("ld a,5").waitFor();
    });

    await step("a change whose answer was lost is not taken for another device's", async () => {
      await home.page.route("**/sources/T.ASM?*", (route) => route.fetch().then(() => route.abort()), {
        times: 1,
      });
      await home.write(version(6));
      await serverHas("T.ASM", version(6));
      await home.write(version(7));
      await serverHas("T.ASM", version(7));
      assert.deepEqual(await names(), ["FIRST.ASM", "T.ASM", "T2.ASM"]);
    });

    await step("a file that is discarded goes from the seat", async () => {
      await home.openButton.click();
      await home.page.getByRole("button", { name: /^Discard.*FIRST/ }).click();
      await press(home.page, "Discard");
      await eventually(async () => assert.deepEqual(await names(), ["T.ASM", "T2.ASM"]));
      await lab.closePages();
    });

    await step(
      "what a browser holds from an earlier release is taken over, and replaces nothing",
      async () => {
        const old = (name, text) => [name, { drive: "", name, text, saved: text, breakpoints: [] }];
        const drafts = Object.fromEntries([old("T.ASM", version(8)), old("OLD.BAS", "10 END\n")]);
        const page = await lab.open(seat, WIDE);
        await page.evaluate(
          ([key, value]) => localStorage.setItem(key, value),
          [`lab80:/:bench:${seat.id}:drafts`, JSON.stringify(drafts)],
        );
        await page.locator('[aria-controls="panel-bench"]').click();
        await serverHas("OLD.BAS", "10 END\n");
        await serverHas("T3.ASM", version(8));
        await serverHas("T.ASM", version(7));
        await lab.closePages();
      },
    );

    await step(
      "two devices that type on make one copy, and neither's text changes under its hands",
      async () => {
        const one = await Bench.open(lab, seat);
        await one.newFile("both.asm", ";");
        await serverHas("BOTH.ASM", ";");
        const other = await Bench.open(lab, seat);
        await other.shows(".file-name", /^BOTH.ASM/);
        await other.editor.press("Control+End");
        const lines = ["a", "b"].map((letter) => letter.repeat(20));
        const benches = [one, other];
        // Each has a change of its own before it can hear of the other's.
        for (const { page } of benches) await page.route("**/sources**", (route) => route.abort());
        for (const { page } of benches) await page.keyboard.type(" ");
        for (const { page } of benches) await page.unroute("**/sources**");
        await Promise.all(benches.map(({ page }, i) => page.keyboard.type(lines[i], { delay: 120 })));
        for (const [i, bench] of benches.entries()) {
          await bench.shows(".cm-line", new RegExp(`^; ${lines[i]}$`));
          await eventually(async () => {
            const name = await bench.page.locator(".file-name").innerText();
            assert.equal((await seat.call("GET", `sources/${name.trim()}`)).text, `; ${lines[i]}`);
          });
        }
        assert.deepEqual(
          (await names()).filter((name) => name.startsWith("BOTH")),
          ["BOTH.ASM", "BOTH2.ASM"],
        );
        await lab.closePages();
      },
    );

    await step("a tab says Saved when another has sent the text", async () => {
      home = await Bench.open(lab, seat);
      await home.page.route("**/sources**", (route) => route.abort());
      await home.newFile("last.asm", version(1));
      await home.press("Control+S");
      await home.shows(".editor-status", /^Saved in this browser\s+3 bytes/);
      const tab = await home.page.context().newPage();
      await tab.goto(home.page.url());
      await online(tab);
      const benchKey = tab.locator('[aria-controls="panel-bench"]');
      if ((await benchKey.getAttribute("aria-expanded")) !== "true") await benchKey.click();
      await home.shows(".editor-status", /^Saved\n/);
      await tab.close();
      await home.page.unroute("**/sources**");
    });

    await step("text from a time without a network is sent though the bench is closed", async () => {
      const benchKey = home.page.locator('[aria-controls="panel-bench"]');
      await lab.server.stop();
      await home.write(version(2));
      await benchKey.click();
      await lab.server.startAgain();
      await serverHas("LAST.ASM", version(2));
      await benchKey.click();
    });

    await step("the last keys reach the seat though the page is left at once", async () => {
      // The usual way starts by asking for the list.
      await home.page.evaluate(() => {
        const send = fetch;
        window.fetch = (url, init) =>
          `${url}`.endsWith("/sources") ? new Promise(() => {}) : send(url, init);
      });
      await home.write(version(9));
      await home.page.goto("about:blank");
      await serverHas("LAST.ASM", version(9));
      await lab.closePages();
    });

    await step("a late draft does not displace what another device has saved on the disk", async () => {
      const dos = await lab.seat();
      const source = async (name) => (await dos.call("GET", `sources/${name}`)).text;
      const early = await Bench.open(lab, dos);
      await early.newFile("t.asm", version(1));
      await eventually(async () => assert.equal(await source("B:T.ASM"), version(1)));
      const late = await Bench.open(lab, dos);
      await late.line("ld a,1").waitFor();
      await late.page.route("**/sources**", (route) => route.abort());
      await late.write(version(2));
      await early.write(version(3));
      await early.press("Control+S");
      await eventually(async () => assert.equal((await dos.call("GET", "sources/B:T.ASM")).collect, false));
      await late.page.unroute("**/sources**");
      await eventually(async () => assert.equal(await source("T2.ASM"), version(2)));
      await late.shows(".file-name", /^T2.ASM/);
      await early.line("ld a,3").waitFor();
    });
  },
  { fast: true },
);
