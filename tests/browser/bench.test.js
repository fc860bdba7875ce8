// The lab bench as a class uses it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { Bench } from "../support/bench.js";
import { browserSuite, downloaded, eventually, notice, online } from "../support/browser.js";
import { LAB80_FAST, scratchFile } from "../support/lab80.js";

// It should add 1, 2 and 3, but subtracts.
const SUM = `start:  ld b,3
        xor a
again:  sub b
        djnz again
        add a,'0'
        ld (digit),a
        ld de,message
        ld c,9
        jp 5
message: db 'Sum: '
digit:  db '?$'
`;

browserSuite(
  "the lab bench",
  async (lab, step) => {
    const seat = await lab.seat();
    const debugState = () => seat.call("GET", "debug");
    const fileOn = async (name) => String(await seat.call("GET", `drives/B/files/${name}?mode=text`));
    let bench, page;

    await step("nothing of it is loaded while it is closed", async () => {
      const closed = await lab.open(seat);
      const sizes = await closed.evaluate(() =>
        performance.getEntriesByType("resource").map((entry) => [entry.name, entry.decodedBodySize]),
      );
      assert.deepEqual(
        sizes.filter(([name, size]) => /debug|bench/.test(new URL(name).pathname) || size > 100_000),
        [],
      );
      await lab.closePages();
    });

    await step("an error is shown at its line, and the text is saved all the same", async () => {
      bench = await Bench.open(lab, seat);
      page = bench.page;
      await bench.newFile("sum.asm", SUM.replace("xor a", "xor <b>"));
      await bench.run();
      await bench.shows(".problems", /^Line 2 <b> cannot stand here/);
      await bench.shows(".cm-lintRange-error", /^<\s*b\s*>/);
      await bench.shows(".editor-status", /^Saved/);
      assert.match(await fileOn("SUM.ASM"), /xor <b>/);
    });

    await step("unsaved text and breakpoints survive a reload", async () => {
      await bench.write(SUM);
      await bench.shows(".editor-status", /Not saved\s+\d+ bytes/);
      await bench.clickGutter("add a");
      await page.reload();
      await online(page);
      await bench.line("xor a").waitFor();
      await page.locator(".breakpoint-gutter .breakpoint").waitFor();
      await bench.shows(".editor-status", /Not saved/);
    });

    await step("run, stop at the breakpoint, step back, mend, run again", async () => {
      await bench.run();
      await bench.standsAt(/add a,'0'/);
      await bench.holds("A", "FA");
      await bench.shows(".instructions", /again:\s+0103\s+90\s+SUB B\s+3\s+0104\s+10FD\s+DJNZ again/);
      await bench.press("Shift+F10");
      await bench.standsAt(/djnz/);
      await bench.press("Shift+F10");
      await bench.standsAt(/sub b/);
      await bench.holds("A", "FB");
      assert.match(await bench.register("A").getAttribute("class"), /changed/);
      assert.doesNotMatch(await bench.register("HL").getAttribute("class"), /changed/);
      await bench.shows(".stopwatch", /-4\b/);

      await bench.line("sub b").click();
      await page.keyboard.press("End");
      for (let count = 0; count < "sub b".length; count++) await page.keyboard.press("Backspace");
      await page.keyboard.type("add a,b");
      await bench.run();
      await bench.standsAt(/add a,'0'/);
      await bench.holds("A", "06");
      await bench.press("F8");
      await seat.expect("Sum: 6");
      assert.match(await fileOn("SUM.ASM"), /again: {2}add a,b/);
    });

    await step("registers, flags and memory can be edited, and bad input is named", async () => {
      await bench.run();
      await bench.standsAt(/add a,'0'/);
      await bench.register("A").fill("100");
      await bench.register("A").press("Enter");
      await notice(page, /255|FF/);
      await bench.register("A").fill("8");
      await bench.register("A").press("Enter");
      await bench.holds("A", "08");
      await bench.button("Flag C").click();
      await page.locator('[aria-label="Flag C"][aria-pressed="true"]').waitFor();
      const address = page.getByLabel("Address or label");
      await address.fill("nowhere");
      await address.press("Enter");
      await notice(page, "nowhere");
      await address.fill("message+1");
      await address.press("Enter");
      await bench.shows(".memory .instrument-foot", /0114 = 117/);
      await page.keyboard.type("554d");
      await bench.shows(".memory-grid .characters", /SUM/);
      await bench.line("ld c,9").click();
      await bench.press("Control+F10");
      await bench.standsAt(/ld c,9/);
    });

    await step("it runs back to the last write of a byte", async () => {
      await page.getByLabel("Address or label").fill("digit");
      await page.getByLabel("Address or label").press("Enter");
      await bench.shows(".memory .instrument-foot", /= 56 · digit/);
      await bench.button("Run back to the last write of this byte").click();
      await bench.standsAt(/ld \(digit\),a/);
      await bench.shows(".memory .instrument-foot", /= 63 · digit/);
    });

    await step("the program runs on to its end", async () => {
      await bench.press("F10");
      await bench.standsAt(/ld de,message/);
      await bench.press("F8");
      await seat.expect("SUM: 8");
    });

    await step("conditions, watchpoints, chips and the I/O log", async () => {
      await bench.clickGutter("add a,'0'");
      await bench.clickGutter("djnz");
      const points = await bench.show("Breakpoints");
      await bench.shows(".points .place", /^Execute 0104 Line 4$/);
      await points.locator("li input.expression").fill("B == 1");
      await page.keyboard.press("Enter");
      await page.locator(".breakpoint-gutter .conditional").waitFor();
      await points.getByLabel("Stop on").selectOption("write");
      await points.getByLabel("Address, or from..to").fill("digit");
      await points.locator("form").getByLabel("Condition").fill("value == '6'");
      await bench.button("Add").click();
      await bench.shows(".points .place", /Write 0118 digit/);
      await bench.run();
      await bench.standsAt(/djnz/);
      await bench.holds("A", "06");
      await bench.press("F8");
      await bench.shows(".debug-state", /Watchpoint · 0118 ← 36/);
      await bench.show("Chips");
      await bench.shows(".chips", /8251/);
      const log = await bench.show("I/O log");
      await log.getByLabel("Ports, such as").fill("50..51");
      await page.keyboard.press("Enter");
      await eventually(async () => assert.ok((await debugState()).io_log));
      await bench.press("F8");
      await bench.shows(".io-log table", /OUT 51/);
    });

    await step("a closed bench has nothing traced", async () => {
      const traced = async () => {
        const { points, io_log } = await debugState();
        return points.filter(({ enabled }) => enabled).length + io_log;
      };
      assert.equal(await traced(), 3);
      await page.locator('[aria-controls="panel-bench"]').click();
      await eventually(async () => assert.equal(await traced(), 0));
      await page.locator('[aria-controls="panel-bench"]').click();
      await eventually(async () => assert.equal(await traced(), 2));
      await seat.call("DELETE", "debug/points");
    });

    await step("BASIC starts from the prompt, from a running program and from BASIC", async () => {
      await bench.newFile("loop.bas", '10 PRINT "RUN";7\\7\n20 GOTO 20\n');
      await bench.run();
      await seat.expect("RUN 1");
      await bench.write('10 PRINT "RUN";2\n');
      await bench.run();
      await seat.expect(/RUN 2\s+Ok/);
      await bench.write('10 PRINT "RUN";3\nPRINT\n');
      await bench.run();
      await bench.shows(".problems", /Line 2 Each line starts with a number/);
      await bench.write('10 PRINT "RUN";3\n');
      await bench.run();
      await seat.expect(/RUN 3\s+Ok/);
    });

    await step("a file that has changed on the disk is not replaced unasked", async () => {
      await seat.call("PUT", "drives/B/files/LOOP.BAS?mode=text", "10 REM FROM THE GUEST\n");
      await bench.write("10 REM FROM THE EDITOR\n");
      await page.keyboard.press("Control+s");
      await bench.button("Cancel").click();
      assert.match(await fileOn("LOOP.BAS"), /GUEST/);
      await page.locator("dialog").waitFor({ state: "detached" });
      await bench.press("Control+S");
      await bench.button("Replace").click();
      await eventually(async () => assert.match(await fileOn("LOOP.BAS"), /EDITOR/));
    });

    await step("a file is saved under another name, and unsaved text is discarded on request", async () => {
      await bench.button("Save as").click();
      const name = page.locator('dialog [name="file-name"]');
      await name.fill("my program.bas");
      await name.press("Enter");
      await notice(page, "is no file name");
      await name.fill("sum.asm");
      await name.press("Enter");
      await page
        .getByRole("dialog", { name: "Replace B:SUM.ASM?" })
        .getByRole("button", { name: "Cancel" })
        .click();
      await notice(page, "B:SUM.ASM exists already");
      await name.fill("copy.bas");
      await name.press("Enter");
      await page.locator("dialog").waitFor({ state: "detached" });
      assert.match(await fileOn("COPY.BAS"), /EDITOR/);
      await bench.write("10 REM A SLIP\n");
      await bench.openButton.click();
      await bench.button("Discard B:COPY.BAS").click();
      await bench.button("Discard").click();
      await bench.line("FROM THE EDITOR").waitFor();
      await page.locator("dialog").getByRole("button", { name: "Close" }).last().click();
    });

    await step("a snapshot is kept with its picture, downloaded and restored", async () => {
      const snapshots = await bench.show("Snapshots");
      await snapshots.getByLabel("Name for this moment").fill("<i>three</i>");
      await bench.button("Keep").click();
      await bench.shows(".snapshot b", /^<i>three<\/i>$/);
      await eventually(async () =>
        assert.ok(await snapshots.locator("img").evaluate((image) => image.naturalWidth > 0)),
      );
      const { content } = await downloaded(page, () => bench.button("Download").click());
      const { id } = (await seat.call("GET", "snapshots")).find(({ automatic }) => !automatic);
      assert.deepEqual(content, await seat.call("GET", `snapshots/${id}`));
      await seat.type('CLS:PRINT "LATE";"R"\r');
      await seat.expect("LATER");
    });

    await step("the recording replays to the same screen", async () => {
      const { content } = await downloaded(page, () => bench.button("Recording").click());
      const replay = [
        "run",
        "alphatronic-pc",
        "--replay",
        scratchFile("recording", content),
        "--screen",
        "-",
      ];
      assert.match(String(execFileSync(LAB80_FAST, replay)), /LATER/);
    });

    await step("the slider rewinds, and going on asks before it discards disk writes", async () => {
      await page.getByLabel("Rewind").press("Home");
      await page.locator(".timeline.in-past").waitFor();
      await page.getByText("Rewound on the bench").waitFor();
      await eventually(async () => assert.doesNotMatch(await seat.screen(), /LATER/));
      await bench.button("Go on from here").click();
      await bench.button("Cancel").click();
      assert.equal((await debugState()).in_past, true);
      await bench.button("Back to the present").click();
      await seat.expect("LATER");
      await bench.shows(".debug-state", /Running/);
      await page.getByLabel("Rewind").press("Home");
      await page.locator(".timeline.in-past").waitFor();
      await bench.button("Go on from here").click();
      await bench.button("Discard them").click();
      await bench.shows(".debug-state", /Running/);
      assert.equal((await seat.request("GET", "drives/B/files/LOOP.BAS")).status, 404);

      await bench.button("Restore").click();
      await page.locator("dialog").getByRole("button", { name: "Restore" }).click();
      await seat.expect("RUN 3");
      assert.match(await fileOn("LOOP.BAS"), /EDITOR/);
    });

    await step("the operator forks a snapshot, in German", async () => {
      await lab.closePages();
      const operator = await Bench.open(lab, { token: lab.server.key }, { locale: "de-DE" });
      await operator.show("Schnappschüsse");
      await operator.button("In einen neuen Platz abzweigen").click();
      const link = await operator.page.locator("dialog a").getAttribute("href");
      assert.match(String(await lab.server.call("GET", `${link.slice(2)}/screen.txt`)), /RUN 3/);
      await lab.closePages();
    });
  },
  { fast: true },
);
