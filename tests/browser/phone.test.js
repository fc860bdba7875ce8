// A student's page on a small phone: what matters is in sight, and a part that fails to load is no dead end.
import assert from "node:assert/strict";
import { browserSuite, eventually, notice, online, press, sees } from "../support/browser.js";
import { createRoom } from "../support/rooms.js";

/** The page takes two taps within this time for one. */
const DOUBLE_TAP_MS = 600;
const PHONE = { locale: "de-DE", viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

/** Fails unless the element is in the window from top to bottom, with nothing over its middle. */
function inSight(locator) {
  const isInSight = (element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    const uppermost = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return top >= 0 && bottom <= innerHeight && element.contains(uppermost);
  };
  return eventually(async () => assert.ok(await locator.evaluate(isInSight), `${locator} is out of sight`));
}

browserSuite("a phone", async (lab, step) => {
  const room = await createRoom(lab.server);
  const anna = await room.join("Anna");
  const page = await lab.page(PHONE);
  await page.clock.install();
  await page.goto(`${lab.server.url}#key=${anna.token}`);
  await online(page);
  const offer = page.locator(".notice.offer");

  await step("a panel opens in sight", async () => {
    await press(page, "Mein Platz");
    await inSight(page.getByRole("button", { name: "Meine Arbeit herunterladen" }));
  });

  await step("Reset works beside an open panel, held either way", async () => {
    const reset = page.getByRole("button", { name: "Reset", exact: true });
    for (const viewport of [{ width: 667, height: 375 }, PHONE.viewport]) {
      await page.setViewportSize(viewport);
      await inSight(reset);
    }
    const [response] = await Promise.all([page.waitForResponse(/\/reset$/), reset.tap()]);
    assert.ok(response.ok());
  });

  await step(
    "the student's own drive shows below the system disk, and a closed tab looks closed",
    async () => {
      const tab = page.getByRole("button", { name: "Disketten", exact: true });
      const ground = () => tab.evaluate((element) => getComputedStyle(element).backgroundColor);
      const closed = await ground();
      await tab.tap();
      await sees(page, "BASIC.COM");
      await inSight(page.getByRole("region", { name: "Laufwerk B" }).locator(".disk-label"));
      await page.waitForTimeout(DOUBLE_TAP_MS);
      await tab.tap();
      await eventually(async () => assert.equal(await ground(), closed));
      await press(page, "Mein Platz");
    },
  );

  await step("the bar keeps the student's name beside the raised hand", async () => {
    await press(page, "Melden");
    await sees(page, "Du meldest dich");
    const name = page.getByRole("heading", { name: "Anna", level: 1 });
    await inSight(name);
    assert.ok((await name.boundingBox()).width > 100);
  });

  await step("the choice of conversion is not cut off in a panel beside the screen", async () => {
    const desktop = await lab.open(anna, { locale: "de-DE", viewport: { width: 1200, height: 760 } });
    await press(desktop, "Disketten");
    const spare = await desktop.getByLabel("Textdateien umwandeln").evaluate((select) => {
      const given = select.offsetWidth;
      select.style.cssText = "flex: none; width: max-content; max-width: none";
      return given - select.offsetWidth;
    });
    assert.ok(spare >= 0, `${-spare} pixels are missing`);
  });

  await step("the words of a freeze are in sight", async () => {
    await room.call("PATCH", "", { frozen: true });
    await inSight(page.getByText("Deine Arbeit bleibt erhalten."));
    await room.call("PATCH", "", { frozen: false });
    await page.locator(".curtain").waitFor({ state: "hidden" });
  });

  await step("a notice does not hide that the teacher is typing", async () => {
    for (const content of ["first\n", "second\n"]) {
      await room.call("POST", "handout/files?drive=B&name=TASK.TXT&replace=1", content);
    }
    await notice(page, "ausgeteilt");
    await room.seat(anna.id).call("PUT", "keyboard");
    await inSight(page.locator(".banner p"));
    await room.seat(anna.id).call("DELETE", "keyboard");
  });

  await step("a message is in sight while a panel is scrolled down", async () => {
    await page.locator("#panel-own").evaluate((panel) => panel.scrollTo(0, 300));
    await room.call("PATCH", "", { message: "Bitte speichern!" });
    await inSight(page.getByText("Bitte speichern!"));
  });

  await step("the offer to undo a hand-out waits for the student, and ends once they work on", async () => {
    await page.clock.fastForward("00:31");
    assert.equal(await offer.count(), 1);
    await page.keyboard.press("a");
    await page.clock.fastForward("00:31");
    assert.equal(await offer.count(), 0);
  });

  const reloadsAfter = async (action) => {
    await page.route("**/part-*.js", (route) => route.fulfill({ status: 404 }));
    await action();
    await sees(page, "Ein Teil der Seite ließ sich nicht laden");
    await page.unrouteAll();
    await Promise.all([page.waitForEvent("load"), press(page, "Seite neu laden")]);
  };

  await step("a panel whose part an update has renamed offers a reload", async () => {
    await online(page);
    await reloadsAfter(() => press(page, "Teilen"));
    await sees(page, "Vergebene Links");
  });

  await step("so does a page", async () => {
    await reloadsAfter(() => page.evaluate(() => (location.hash = "#/join")));
    await page.getByLabel("Dein Name").waitFor();
  });
});
