// Copy and paste through the browser's real clipboard, on a page that is no secure context.
import assert from "node:assert/strict";
import { browserSuite, eventually, LAN_NAME, notice } from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";

function putOnClipboard(page, text) {
  return page.evaluate((content) => {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", content);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    document.execCommand("copy");
  }, text);
}

async function paste(page, text) {
  await putOnClipboard(page, text);
  await page.keyboard.press("Control+v");
}

browserSuite(
  "copy and paste",
  async (lab, step) => {
    const url = lab.server.url.replace("127.0.0.1", LAN_NAME);
    const echo = await echoSeat(lab.server);
    let page = await lab.open(echo, { url });
    assert.equal(await page.evaluate(() => isSecureContext || "clipboard" in navigator), false);

    await step("CR LF, LF and CR give one Enter each", async () => {
      await paste(page, "one\r\ntwo\nthree\r\n\nfour\rfive");
      await echo.receives("one\rtwo\rthree\r\rfour\rfive");
    });

    await step("a word processor's spaces, quotes and dashes become the keys that were meant", async () => {
      await paste(page, "10\u00a0PRI\u00adNT „A“;“B”;2\u20131 ‘so’…");
      await echo.receives(`10 PRINT "A";"B";2-1 'so'...`);
    });

    await step(
      "a character that the machine lacks stops the whole paste, and its line is named",
      async () => {
        await paste(page, '10 A=1\r\n20 B=2\r\n30 PRINT A;"€"\r\n');
        await notice(page, /^Nothing was typed, because of line 3\. .* has no '€'/);
        const [message, buttons] = await Promise.all(
          [".notice", ".chin"].map((part) => page.locator(part).boundingBox()),
        );
        assert.ok(message.y + message.height < buttons.y, "the message covers the monitor's buttons");
        await page.keyboard.type(".");
        await echo.receives(".");
      },
    );

    await step(
      "the screen's text is copied, and the paste button types what is pasted into its field",
      async () => {
        await page.getByRole("button", { name: "Copy the screen's text" }).click();
        await notice(page, "Copied");
        await page.getByRole("button", { name: "Paste text" }).click();
        await page.keyboard.press("Control+v");
        const field = page.getByRole("dialog").getByRole("textbox");
        assert.equal(await field.inputValue(), await echo.screen());
        await field.fill("by button");
        await page.getByRole("button", { name: "Type it" }).click();
        await echo.receives("by button");
      },
    );

    await step(
      "a browser that refuses to copy after a request, as Safari does, copies at one more click",
      async () => {
        await page.evaluate(() => {
          document.execCommand = () => !delete document.execCommand;
        });
        await page.getByRole("button", { name: "Copy the screen's text" }).click();
        await page.getByRole("dialog").getByRole("button", { name: "Copy", exact: true }).click();
        await page.getByRole("button", { name: "Paste text" }).click();
        await page.keyboard.press("Control+v");
        assert.match(await page.getByRole("dialog").getByRole("textbox").inputValue(), /by button/);
        await page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
      },
    );

    await step("a paste over the limit is refused with a message, and the stream goes on", async () => {
      await paste(page, "x".repeat(300_000));
      await notice(page, "Too much is waiting");
      await paste(page, "x".repeat(1 << 20));
      await notice(page, "too much for one paste");
      await page.keyboard.type(".");
      await echo.receives(".");
      assert.equal(page.wire.urls.length, 1);
    });

    await step("a long paste can be cancelled, and reset clears it", async () => {
      await echo.call("PATCH", "", { settings: { speed: "real" } });
      const progress = page.locator(".paste-progress");
      for (const name of ["Cancel", "Reset"]) {
        // Chromium splits a message of this size over several WebSocket frames.
        await paste(page, "y".repeat(200_000));
        await progress.getByText(/Typing: [12]\d\d,\d\d\d characters/).waitFor();
        await page.getByRole("button", { name, exact: true }).click();
        await progress.waitFor({ state: "hidden" });
        assert.equal((await echo.describe()).text_waiting, 0);
      }
    });

    await lab.closePages();
    const seat = await lab.seat();
    page = await lab.open(seat, { url });

    await step("a paste waits while the guest is busy on disk", async () => {
      const names = Array.from({ length: 6 }, (_, index) => `FILE${index}.BIN`);
      await paste(page, names.map((name) => `SAVE 20 B:${name}\n`).join(""));
      await eventually(async () => {
        const { files } = await seat.call("GET", "drives/B/files");
        assert.deepEqual(
          files.map((file) => file.name),
          names,
        );
      });
    });

    await step("a 10 KB listing goes into BASIC unchanged while the screen scrolls", async () => {
      const lines = Array.from(
        { length: 190 },
        (_, n) => `${10 * n + 10} PRINT "Line ${n}: the quick brown fox, 1234567890";A${n % 10}`,
      );
      const listing = lines.join("\r\n");
      assert.ok(listing.length > 10_000);
      await seat.type("BASIC\r");
      await seat.expect(/^OK$/im);
      await paste(page, `${listing}\nLLIST\n`);
      await eventually(async () =>
        assert.equal(String(await seat.call("GET", "printer.raw")).trim(), listing),
      );
    });
  },
  { fast: true },
);
