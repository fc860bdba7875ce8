// Typing on a phone: the special keys, the phone's own keyboard and the machine's, judged by what reaches the guest.
import assert from "node:assert/strict";
import { Bench } from "../support/bench.js";
import { browserSuite, eventually, notice, online } from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";
import { layoutFaults } from "../support/layout.js";

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const KEY_MESSAGE = 0x11;

/** Headless Chromium has no keyboard to show, so the page is told what a phone would tell it. */
function coverWithKeyboard(page, height, offsetTop = 0) {
  return page.evaluate(
    (sight) => {
      for (const [name, value] of Object.entries(sight))
        Object.defineProperty(visualViewport, name, { value, configurable: true });
      visualViewport.dispatchEvent(new Event("resize"));
    },
    { height: page.viewportSize().height - height, offsetTop },
  );
}

browserSuite(
  "a touch screen",
  async (lab, step) => {
    const seat = await echoSeat(lab.server);
    const page = await lab.open(seat, PHONE);
    const field = page.locator(".host-keyboard");
    const tap = async (on, ...names) => {
      for (const name of names) await on.getByRole("button", { name, exact: true }).tap();
    };
    /** As Android's keyboards type: the word so far is composed anew with each letter. */
    const compose = async (on, words, result) => {
      const devtools = await on.context().newCDPSession(on);
      for (const text of words) {
        const end = text.length;
        await devtools.send("Input.imeSetComposition", { text, selectionStart: end, selectionEnd: end });
      }
      if (result) await devtools.send("Input.insertText", { text: result });
    };

    await step(
      "the special keys are the machine's own, and Ctrl waits for the phone's keyboard",
      async () => {
        assert.deepEqual(
          (await page.locator(".special-keys .key").allTextContents()).join(" "),
          "ABC ESC CTRL TAB BREAK Space RETURN ← ↑ ↓ →",
        );
        await tap(page, "TAB", "ESC", "Space", "RETURN", "←");
        await seat.receives("\t\x1b \r\b");
        await tap(page, "CTRL");
        await page.keyboard.insertText("w");
        await page.keyboard.insertText("w");
        await seat.receives("\x17w");
      },
    );

    await step("the phone's keyboard comes only for a tap on the picture or on ABC", async () => {
      assert.equal(await field.getAttribute("inputmode"), "none");
      await field.tap();
      assert.equal(await field.getAttribute("inputmode"), "text");
      await coverWithKeyboard(page, 300);
      await page.getByRole("button", { name: /^ABC/ }).tap();
      assert.equal(await field.getAttribute("inputmode"), "none");
      await coverWithKeyboard(page, 0);
    });

    await step(
      "a word that Android composes arrives letter by letter, and so do its corrections",
      async () => {
        await compose(page, ["d", "di"]);
        await seat.receives("di");
        await compose(page, ["dix", "di", "dir"], "dir ");
        await seat.receives("x\br ");
        await compose(page, ["t", "te", "teh"], "the");
        await compose(page, ["^"], "^");
        await compose(page, ["a", ""], ".");
        await seat.receives("teh\b\bhe^a\b.");
      },
    );

    await step("above the phone's keyboard stays what is being typed into", async () => {
      await tap(page, "Bench");
      for (const [width, height, keyboard] of [
        [360, 640, 300],
        [844, 390, 220],
        [1024, 698, 360],
      ]) {
        await page.setViewportSize({ width, height });
        for (const [typedInto, part] of [
          [field, ".special-keys"],
          [page.locator(".cm-content"), ".editor-pane .pane-bar"],
        ]) {
          await coverWithKeyboard(page, 0);
          await typedInto.focus();
          await coverWithKeyboard(page, keyboard);
          await eventually(async () => {
            const box = await page.locator(part).boundingBox();
            assert.ok(box.y >= 0 && box.y + box.height <= height - keyboard, `${part} at ${width}: ${box.y}`);
          });
        }
      }
      await coverWithKeyboard(page, 0);
      await tap(page, "Bench");
      await page.setViewportSize(PHONE.viewport);
      await field.focus();
      await coverWithKeyboard(page, 300);
      assert.deepEqual(await layoutFaults(page), []);
      await coverWithKeyboard(page, 300, 120);
      assert.equal((await page.locator(".seat-page").boundingBox()).y, 120, "it follows Safari's push");
      await coverWithKeyboard(page, 0);
    });

    await step("taps set a breakpoint, start a program, which comes into sight, step and patch", async () => {
      const debugged = await lab.seat();
      const other = await lab.open(debugged, PHONE);
      const bench = new Bench(other);
      await tap(other, "Bench");
      await bench.line("ld c,PRINT").tap({ position: { x: 200, y: 12 } });
      const [line, gutter] = [
        await bench.line("ld c,PRINT").boundingBox(),
        await other.locator(".breakpoint-gutter").boundingBox(),
      ];
      await other.touchscreen.tap(gutter.x + gutter.width / 2, line.y + line.height / 2);
      await coverWithKeyboard(other, 300);
      assert.ok(await other.locator(".tube").isHidden());
      await tap(other, "Run");
      await other.locator('.host-keyboard:focus[inputmode="none"]').waitFor();
      await coverWithKeyboard(other, 0);
      await bench.standsAt(/ld c,PRINT/);
      await tap(other, "Step over");
      await bench.standsAt(/call BDOS/);
      await other
        .locator(".instructions .at-counter")
        .evaluate((row) => row.scrollIntoView({ block: "center" }));
      const [keys, panel] = [
        await bench.button("Step over").boundingBox(),
        await other.locator("#panel-bench").boundingBox(),
      ];
      assert.ok(keys.y >= panel.y, "the step keys stay in sight above the instructions");

      const byte = other.locator('.hex [data-address="9"]');
      await byte.evaluate((cell) => cell.scrollIntoView({ block: "center" }));
      await byte.tap();
      const entry = await other.getByLabel("New byte").boundingBox();
      assert.ok(entry.y + entry.height <= panel.y + panel.height, "the field is in sight with the byte");
      for (const entered of ["xy", "c"]) {
        await other.getByLabel("New byte").fill(entered);
        await other.keyboard.press("Enter");
      }
      await notice(other, "one or two hex digits");
      await eventually(async () =>
        assert.match((await debugged.call("GET", "debug/memory?address=9&length=1")).data, /^0c$/i),
      );
      await other.close();
    });

    await step("the machine's keyboard is remembered, and has its other keys on a second page", async () => {
      await tap(page, "Keyboard");
      await page.reload();
      await online(page);
      await page.locator(".folded-keys").waitFor();
      assert.ok(await page.locator(".special-keys").isHidden());
      await field.tap();
      assert.equal(await field.getAttribute("inputmode"), "none");
      await tap(page, "H", "SHIFT", "I", "More keys", "* :", "SHIFT", "` @", "More keys", "RETURN");
      await seat.receives("hI:`\r");
      await tap(page, "More keys");
      assert.deepEqual(await layoutFaults(page), []);
    });

    await step("folded, no machine's keyboard loses a legend or has a key that is too small", async () => {
      for (const { name } of (await lab.server.call("GET", "machines")).filter(({ screen }) => screen)) {
        const other = await lab.server.createSeat(name);
        await page.goto(`${lab.server.url}#key=${other.token}`);
        await page.waitForURL(`**/seats/${other.id}`);
        await page.locator("body > :not([inert]) .folded-keys").waitFor();
        const shown = await page.locator(".folded-keys .key > *").allTextContents();
        const wanted = (await other.describe()).keys.flatMap((key) => [key.label, key.shifted_label]);
        assert.deepEqual(
          wanted.filter((legend) => legend && !shown.includes(legend)),
          [],
          name,
        );
        await tap(page, "More keys");
        assert.deepEqual(await layoutFaults(page), [], name);
      }
    });

    await step("in joystick mode, the special keys are the joystick", async () => {
      const player = await lab.server.createSeat("z9001");
      const game = await lab.open(player, PHONE);
      await tap(game, "Keyboard", "More keys");
      await game.getByLabel("My keyboard").selectOption("joystick");
      await tap(game, "Keyboard", "↑", "Space", "STOP");
      const { keys } = await player.describe();
      await eventually(() =>
        assert.deepEqual(
          game.wire.sent
            .filter((message) => message[0] === KEY_MESSAGE && message[2])
            .map(([, key]) => keys[key].name),
          ["joystick1-up", "joystick1-fire", "stop"],
        ),
      );
    });

    await step("a V.24 console has the special keys, and takes composed words at once", async () => {
      await lab.closePages();
      const remote = await echoSeat(lab.server, { console: "v24" });
      const terminal = await lab.open(remote, PHONE);
      await terminal.locator(".xterm-screen").tap();
      assert.equal(await terminal.locator(".xterm textarea").getAttribute("inputmode"), "text");
      await tap(terminal, "ESC", "↑");
      await compose(terminal, ["d", "di"]);
      await remote.receives("\x1b\x05di");
      await compose(terminal, ["d"], "do");
      await tap(terminal, "CTRL");
      await compose(terminal, ["w"], "w");
      await terminal.keyboard.type(".");
      await remote.receives("\bo\x17.");
    });
  },
  { fast: true },
);
