// The bench loses no text and no file, and says truly what is saved.
import assert from "node:assert/strict";
import { Bench } from "../support/bench.js";
import { browserSuite, eventually, notice, online, press, upload } from "../support/browser.js";

const version = (number) => ` ld a,${number}\n ret\n`;

/** Another tab of the same browser. One that is `asleep` hears nothing of the others. */
async function secondTab(bench, { asleep = false } = {}) {
  const page = await bench.page.context().newPage();
  if (asleep) {
    await page.addInitScript(() => {
      addEventListener("storage", (event) => event.stopImmediatePropagation());
      Object.defineProperty(document, "hidden", { value: true }); // So it does not look at the disk either.
    });
  }
  await page.goto(bench.page.url());
  await online(page);
  if (!(await page.locator(".bench").count())) await page.locator('[aria-controls="panel-bench"]').click();
  return new Bench(page);
}

browserSuite(
  "what the bench keeps",
  async (lab, step) => {
    const seat = await lab.seat();
    const fileOn = async (name) => String(await seat.call("GET", `drives/B/files/${name}?mode=text`));
    const bench = await Bench.open(lab, seat);
    const { page } = bench;
    const save = async (text, on = bench) => {
      await on.write(text);
      await on.shows(".editor-status", /^Not saved/);
      await on.press("Control+S");
      await on.shows(".editor-status", /^Saved/);
    };

    await step("after a snapshot is restored, the text stays and is not called saved", async () => {
      await bench.newFile("v.asm", "");
      await save(version(1));
      const { id } = await seat.call("POST", "snapshots");
      await save(version(2));
      await seat.call("POST", `snapshots/${id}/restore`);
      await bench.shows(".editor-status", /^Not saved/);
      await bench.line("ld a,2").waitFor();
      await bench.button("Take the disk's text").click();
      await bench.line("ld a,1").waitFor();
      await bench.shows(".editor-status", /^Saved/);
    });

    await step("a reload while rewound keeps the newest text, which is saved in the present", async () => {
      const { cycles } = await seat.call("PUT", "debug", {});
      await eventually(async () => assert.ok((await seat.call("GET", "debug")).cycles > cycles + 1000));
      await save(version(3));
      await seat.call("POST", "debug/rewind", { cycles });
      assert.match(await fileOn("V.ASM"), /ld a,1/);
      await page.reload();
      await bench.line("ld a,3").waitFor();
      await bench.shows(".editor-status", /^Not saved/);
      await bench.button("Back to the present").click();
      await bench.shows(".editor-status", /^Saved/);
      assert.match(await fileOn("V.ASM"), /ld a,3/);
    });

    await step("Run asks before it replaces a .COM that it did not make, and only then", async () => {
      await seat.call("PUT", "drives/B/files/V.COM", "precious");
      await bench.run();
      await press(page, "Cancel");
      await page.locator("dialog").waitFor({ state: "detached" });
      assert.match(await fileOn("V.COM"), /^precious/);
      const built = (number) =>
        eventually(async () => assert.equal((await seat.call("GET", "drives/B/files/V.COM"))[1], number));
      await bench.run();
      await press(page, "Replace");
      await built(3);
      await bench.shows(".editor-status", /^Saved/);
      await bench.write(version(4));
      await bench.run();
      await built(4);
      const points = (await seat.call("GET", "snapshots")).filter(({ before }) => before === "overwrite");
      assert.deepEqual(
        points.map(({ name }) => name),
        ["V.COM"],
        "only what was another's has a point for Undo",
      );
    });

    await step("Save as replaces a file after asking", async () => {
      await seat.call("PUT", "drives/B/files/OLD.ASM?mode=text", "; old\n");
      await bench.button("Save as").click();
      await page.locator('dialog [name="file-name"]').fill("old.asm");
      await page.keyboard.press("Enter");
      await press(page, "Replace");
      await bench.shows(".file-name", /^B:OLD.ASM$/);
      assert.equal(await fileOn("OLD.ASM"), version(4));
    });

    await step(
      "a breakpoint stops a program that patches itself, and the text can be saved there",
      async () => {
        const source = "start: ld a,3ch\n ld (start),a\n ld (feed),a\nfeed: nop\n ld b,a\n ret\n";
        await bench.newFile("patch.asm", source);
        await bench.shows(".editor-status", /11 bytes/);
        await bench.clickGutter("feed: nop");
        await bench.run();
        await bench.shows(".debug-state", /Breakpoint/);
        await bench.holds("PC", "0108");
        await bench.line("ret").click();
        await page.keyboard.press("End");
        await page.keyboard.type(" ; noted");
        await bench.press("Control+S");
        await bench.shows(".editor-status", /^Saved/);
        assert.match(await fileOn("PATCH.ASM"), /noted/);
      },
    );

    await step("a label that looks like a number is the label", async () => {
      for (const [entered, shown] of [
        ["feed", /^0108 /],
        ["face", /^FACE /],
      ]) {
        await page.getByLabel("Address or label").fill(entered);
        await page.keyboard.press("Enter");
        await bench.shows(".memory .instrument-foot", shown);
      }
      await bench.press("F8");
      await bench.shows(".debug-state", /Running/);
    });

    await step("the breakpoint is back after a restart of the server", async () => {
      await lab.server.stop();
      await lab.server.startAgain();
      await eventually(async () => assert.equal((await seat.call("GET", "debug")).points.length, 1));
      await seat.type("B:PATCH\r");
      await bench.shows(".debug-state", /Breakpoint/);
      await bench.holds("PC", "0108");
      await lab.closePages();
    });

    await step("on a German seat, umlauts and operators both survive the disk", async () => {
      const german = await lab.seat({ country: "german" });
      const source = " ld a,1|2 ; größer\n ret\n db 'Öl', ~1\n";
      const other = await Bench.open(lab, german);
      await other.openButton.click();
      await upload(
        other.page,
        () => press(other.page, "From this computer"),
        "oil.asm",
        Buffer.from(source, "latin1"),
      );
      await other.page.getByRole("dialog", { name: "oil.asm" }).getByRole("button", { name: "Open" }).click();
      await other.page.locator("dialog").last().waitFor({ state: "detached" });
      await other.line("größer").click();
      await other.run();
      await eventually(async () =>
        assert.equal(
          (await german.call("GET", "drives/B/files/OIL.COM")).toString("hex", 0, 6),
          "3e03c95c6cfe",
        ),
      );
      assert.equal((await german.call("POST", "assembler", { name: "B:OIL.ASM" })).data, "3e03c95c6cfe");
      const elsewhere = await Bench.open(lab, german);
      await elsewhere.openFile("OIL.ASM");
      await elsewhere.shows(".cm-line", /1\|2 ; größer[^]*'Öl', ~1/);
      await lab.closePages();
    });

    await step("tabs follow each other, and one that slept destroys nothing", async () => {
      const z9001 = await lab.server.createSeat("z9001");
      const first = await Bench.open(lab, z9001);
      await first.newFile("t.asm", "");
      await save(version(1), first);
      const [awake, asleep] = [await secondTab(first), await secondTab(first, { asleep: true })];
      await asleep.shows(".editor-status", /3 bytes/);
      await save(version(2), first);
      await awake.line("ld a,2").waitFor();
      await asleep.line("ld a,1").click();
      await asleep.run();
      await asleep.line("ld a,2").waitFor();
      await eventually(async () =>
        assert.equal((await z9001.call("GET", "debug/memory?address=400h&length=2")).data, "3e02"),
      );
      await asleep.shows(".editor-status", /^Saved/);

      await save(version(3), first);
      await asleep.write(version(4));
      await notice(asleep.page, "kept as T2.ASM");
      await asleep.openFile("T2.ASM");
      await asleep.line("ld a,3").waitFor();
      await first.line("ld a,4").waitFor();
    });
  },
  { fast: true },
);
