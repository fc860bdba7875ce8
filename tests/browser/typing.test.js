// Plain typing, by means that Firefox has too. keyboard.test.js has the layouts that only Chromium can imitate.
import { browserSuite, online } from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";

const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

browserSuite(
  "typing",
  async (lab, step) => {
    const page = await lab.page();
    const { keyboard } = page;
    const open = async (settings) => {
      const seat = await echoSeat(lab.server, settings);
      await page.goto("about:blank");
      await page.goto(`${lab.server.url}#key=${seat.token}`);
      await online(page);
      await page.locator(".tube textarea:focus").waitFor({ state: "attached" });
      return seat;
    };

    for (const console of ["screen", "v24"]) {
      await step(`characters, named keys and control codes reach the console on ${console}`, async () => {
        const seat = await open({ console });
        await keyboard.type(PRINTABLE);
        await seat.receives(PRINTABLE);
        const withAlt = LETTERS.map((letter) => `Alt+${letter}`);
        for (const key of ["Enter", "Backspace", "Tab", "Escape", "Control+c", ...withAlt, "Period"])
          await keyboard.press(key);
        await seat.receives(`\r\b\t\x1b\x03${String.fromCharCode(...LETTERS.map((_, index) => index + 1))}.`);
      });
    }

    await step("umlauts, and keys by their position", async () => {
      const seat = await open({ country: "german" });
      await keyboard.type("Größe");
      await seat.receives("Gr|~e");
      await page.evaluate((id) => localStorage.setItem(`lab80:/:keyboard:${id}`, '"position"'), seat.id);
      for (const key of ["KeyY", "Shift+KeyA"]) await keyboard.press(key);
      await seat.receives("zA");
    });
  },
  { fast: true },
);
