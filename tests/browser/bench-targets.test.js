// The ways to start a program that the examples do not take, and the CPUs other than a first Z80.
import assert from "node:assert/strict";
import { Bench } from "../support/bench.js";
import { browserSuite } from "../support/browser.js";
import { assertRefused } from "../support/server.js";

const COUNT = "start:  ld a,41h\n        inc a\nstuck:  jp stuck\n";

browserSuite(
  "the bench's targets",
  async (lab, step) => {
    const onBench = (title, machine, settings, work) =>
      step(`${machine}: ${title}`, async () => {
        const seat = await lab.server.createSeat(machine, settings);
        await work(await Bench.open(lab, seat), seat);
        await lab.closePages();
        await seat.call("DELETE", "");
      });

    /** The second run must get the machine out of the first one's endless loop. */
    const runsTwice = (target) => async (bench) => {
      await bench.newFile("count.asm", COUNT);
      await bench.page.getByLabel("Where it runs").selectOption(target);
      await bench.shows(".editor-status", /6 bytes/);
      await bench.clickGutter("inc a");
      for (let round = 0; round < 2; round++) {
        await bench.run();
        await bench.standsAt(/inc a/);
        await bench.holds("A", "41");
        await bench.press("F11");
        await bench.standsAt(/stuck/);
        await bench.holds("A", "42");
        await bench.press("F8");
        await bench.shows(".debug-state", /Running/);
      }
    };
    await onBench("into memory below the DOS", "prof80", {}, runsTwice("dos-memory"));
    await onBench("on GRIP's CPU", "ct80", {}, runsTwice("grip"));
    await onBench("without drives", "z9001", {}, runsTwice("memory"));
    await onBench("from the monitor", "alphatronic-pc", { boot: "monitor" }, runsTwice("monitor"));

    await onBench("with the BASIC ROM", "alphatronic-pc", { boot: "basic" }, async (bench, seat) => {
      await runsTwice("basic-memory")(bench);
      await bench.newFile("rom.bas", "10 PRINT 6*7\n");
      await bench.run();
      await seat.expect(/ 42\s+Ok/);
    });

    await onBench("the 8085", "alphatronic-p2", {}, async (bench) => {
      await runsTwice("com")(bench);
      await bench.write(COUNT.replace("jp", "jr"));
      await bench.shows(".problems", /^Line 3 Only the Z80 has this instruction/);
    });

    await step("an unknown machine has no bench", async () => {
      assertRefused(await lab.server.request("GET", "machines/nothing/bench"), 404, /no such machine/);
      assert.deepEqual(
        (await lab.server.call("GET", "machines/grip1/bench")).targets.map(({ name }) => name),
        ["grip"],
      );
    });
  },
  { fast: true },
);
