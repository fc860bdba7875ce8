// Host keyboards of all kinds, judged by the codes that reach the guest. A "." ends each step's typing, which
// shows that nothing came twice or late.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { browserSuite, eventually, notice, setHidden } from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";

const [ALT, CTRL] = [1, 2];
const KEY_MESSAGE = 0x11;

browserSuite(
  "the keyboard",
  async (lab, step) => {
    const seat = await echoSeat(lab.server);
    const page = await lab.open(seat);
    const { keyboard } = page;
    const devtools = await page.context().newCDPSession(page);
    const raw = (type, fields) => devtools.send("Input.dispatchKeyEvent", { type, ...fields });
    /** A key as a host with another layout reports it. */
    const strike = async (fields) => {
      await raw(fields.text ? "keyDown" : "rawKeyDown", fields);
      await raw("keyUp", { ...fields, text: undefined });
    };
    const gives = async (codes) => {
      await keyboard.press("Period");
      await seat.receives(`${codes}.`);
    };
    const { keys } = await seat.describe();
    const lastMovesAre = (...expected) =>
      eventually(() => {
        const moves = page.wire.sent.filter((message) => message[0] === KEY_MESSAGE).slice(-expected.length);
        assert.deepEqual(
          moves.map(([, key, down]) => `${down ? "+" : "-"}${keys[key].name}`),
          expected,
        );
      });
    const chooseMode = async (mode) => {
      await page.getByLabel("My keyboard").selectOption(mode);
      await page.locator(".host-keyboard").click();
    };

    await step("has the focus at once, and gives the character on the keycap", async () => {
      await strike({ code: "KeyY", key: "z", text: "z" });
      await strike({ code: "KeyQ", key: "a", text: "a" });
      for (const key of ["Enter", "Backspace", "Tab"]) await keyboard.press(key);
      await gives("za\r\b\t");
    });

    await step("AltGr on Windows and Option on a Mac give one character and no control code", async () => {
      await raw("rawKeyDown", { code: "ControlLeft", key: "Control", modifiers: CTRL });
      await raw("rawKeyDown", { code: "AltRight", key: "AltGraph", modifiers: CTRL | ALT });
      for (const key of "@[]{}\\|~") await strike({ code: "KeyQ", key, text: key, modifiers: CTRL | ALT });
      await raw("keyUp", { code: "ControlLeft", key: "Control" });
      await raw("keyUp", { code: "AltRight", key: "AltGraph" });
      await strike({ code: "Digit7", key: "|", text: "|", modifiers: ALT });
      await strike({ code: "KeyL", key: "@", text: "@", modifiers: ALT });
      await gives("@[]{}\\|~|@");
    });

    await step("a dead key sends nothing while composing, and one character afterwards", async () => {
      await strike({ code: "Backquote", key: "Dead" });
      await devtools.send("Input.imeSetComposition", { text: "^", selectionStart: 1, selectionEnd: 1 });
      await seat.type("1");
      await raw("rawKeyDown", { code: "Space", key: " ", windowsVirtualKeyCode: 229 });
      await devtools.send("Input.insertText", { text: "^" });
      await raw("keyUp", { code: "Space", key: " " });
      await gives("1^");
    });

    await step("a character that the machine lacks is refused visibly", async () => {
      await strike({ code: "KeyE", key: "€", text: "€" });
      await notice(page, "€");
      await gives("");
    });

    await step(
      "a late key-up gives one character, and a held key repeats only with the browser",
      async () => {
        await keyboard.down("x");
        await keyboard.down("ArrowLeft");
        await pause(1000);
        await keyboard.down("x");
        await keyboard.up("x");
        await keyboard.up("ArrowLeft");
        await keyboard.press("Period");
        assert.match(await seat.take((codes) => codes.endsWith(".")), /^x[^x]x\.$/);
      },
    );

    await step("a soft keyboard types, deletes and enters through input events", async () => {
      const field = page.locator(".host-keyboard");
      for (const [command, text] of [["insertText", "hi"], ["delete"], ["delete"], ["insertLineBreak"]]) {
        await raw("rawKeyDown", { key: "Unidentified", windowsVirtualKeyCode: 229 });
        await page.evaluate(([name, value]) => document.execCommand(name, false, value), [command, text]);
      }
      await gives("hi\b\b\r");
      for (const name of ["autocorrect", "autocapitalize", "autocomplete"])
        assert.equal(await field.getAttribute(name), "off");
    });

    await step("every control code has a way that the browser cannot take", async () => {
      const letters = [..."abcdefghijklmnopqrstuvwxyz"].map((letter) => `Alt+${letter}`);
      for (const key of [
        "Control+Space",
        ...letters,
        ...[3, 4, 5, 6, 7].map((digit) => `Control+${digit}`),
      ]) {
        await keyboard.press(key);
      }
      for (const key of ["Control+c", "Control+]"]) await keyboard.press(key);
      await gives(String.fromCharCode(...Array(32).keys(), 0x03, 0x1d));
    });

    await step(
      "AZERTY's digits and the letters of other scripts give control codes by their place",
      async () => {
        for (const [index, key] of [...`é"'(-è`].entries())
          await strike({ code: `Digit${index + 2}`, key, modifiers: CTRL });
        await strike({ code: "Digit8", key: "_", modifiers: CTRL });
        await strike({ code: "KeyQ", key: "a", modifiers: CTRL });
        await strike({ code: "KeyC", key: "с", modifiers: CTRL });
        await strike({ code: "KeyW", key: "ц", modifiers: ALT });
        await gives("\0\x1b\x1c\x1d\x1e\x1f\x1f\x01\x03\x17");
      },
    );

    await step("Alt alone is kept from the browser's menu", async () => {
      await page.evaluate(() =>
        addEventListener("keyup", (event) => (window.wasKept = event.defaultPrevented)),
      );
      await keyboard.press("Alt");
      assert.equal(await page.evaluate(() => window.wasKept), true);
    });

    await step(
      "Shift+Esc and Shift+Tab leave the machine, and the rest works by keyboard alone",
      async () => {
        const focused = () =>
          page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
        await keyboard.press("Shift+Tab");
        assert.equal(await focused(), "lab80");
        await keyboard.press("Tab");
        await keyboard.press("Shift+Escape");
        assert.equal(await focused(), "Sound");
        for (const key of ["Tab", "Tab", "Tab", "Enter"]) await keyboard.press(key);
        await page.locator('.key[name="q"]').focus();
        for (const key of ["ArrowRight", "Enter"]) await keyboard.press(key);
        await page.locator(".host-keyboard").focus();
        await gives("w");
      },
    );

    await step("on-screen keys latch their modifiers and leave the focus on the screen", async () => {
      for (const name of ["shift", "l", "l", "ctrl", "w"]) await page.locator(`.key[name="${name}"]`).click();
      await page.getByRole("button", { name: "Ctrl", exact: true }).click();
      await keyboard.type("tt");
      await gives("Ll\x17\x14t");
    });

    await step("by position, the key in that place is pressed, however briefly", async () => {
      await chooseMode("position");
      const key = { code: "KeyY", key: "z" };
      await Promise.all(["rawKeyDown", "keyUp", "rawKeyDown", "keyUp"].map((type) => raw(type, key)));
      await gives("yy");
    });

    await step("by position too, AltGr on Windows gives one character and no control code", async () => {
      await raw("rawKeyDown", { code: "ControlLeft", key: "Control", modifiers: CTRL });
      await raw("rawKeyDown", { code: "AltRight", key: "AltGraph", modifiers: CTRL | ALT });
      await lastMovesAre("+ctrl", "-ctrl");
      // The protocol has no modifier for AltGr, with which browsers report neither Ctrl nor Alt.
      await page.locator(".host-keyboard").evaluate((field) => {
        field.dispatchEvent(new KeyboardEvent("keydown", { code: "KeyQ", key: "@", modifierAltGraph: true }));
        field.dispatchEvent(new KeyboardEvent("keyup", { code: "KeyQ", key: "@", modifierAltGraph: true }));
      });
      await gives("@");
    });

    await step(
      "by position, the key that went down comes up, and the browser does not repeat it",
      async () => {
        await raw("rawKeyDown", { code: "ShiftLeft", key: "Shift" });
        await raw("rawKeyDown", { code: "Digit7", key: "/" });
        await raw("rawKeyDown", { code: "Digit7", key: "/", autoRepeat: true });
        await raw("keyUp", { code: "ShiftLeft", key: "Shift" });
        await raw("keyUp", { code: "Digit7", key: "7" });
        await keyboard.press("Period");
        await seat.take((codes) => codes.endsWith("."));
        await lastMovesAre("+shift", "+7", "-shift", "-7", "+period", "-period");
      },
    );

    await step("held keys are released by blur, a hidden tab and a lost socket", async () => {
      for (const lose of [() => page.locator(".host-keyboard").blur(), () => setHidden(page, true)]) {
        await page.locator(".host-keyboard").focus();
        await raw("rawKeyDown", { code: "ShiftLeft", key: "Shift" });
        await lastMovesAre("+shift");
        await lose();
        await lastMovesAre("+shift", "-shift");
      }
      await setHidden(page, false);
      await raw("rawKeyDown", { code: "ShiftLeft", key: "Shift" });
      await strike({ code: "KeyA", key: "A" });
      await seat.receives("A");
      await page.reload();
      await page.locator(".connection.lit").waitFor();
      await eventually(async () => assert.equal((await seat.describe()).viewers, 1));
      await strike({ code: "KeyA", key: "a" });
      await gives("a");
    });

    await step("a German machine gets umlauts in its own code", async () => {
      const german = await echoSeat(lab.server, { country: "german" });
      await (await lab.open(german)).keyboard.type("Größe");
      await german.receives("Gr|~e");
    });

    await step("the terminal takes dead keys and soft keyboards as the screen does", async () => {
      await lab.closePages();
      const remote = await echoSeat(lab.server, { console: "v24" });
      const terminal = await lab.open(remote);
      const session = await terminal.context().newCDPSession(terminal);
      const down = (fields) => session.send("Input.dispatchKeyEvent", { type: "rawKeyDown", ...fields });
      const compose = (text) =>
        session.send("Input.imeSetComposition", {
          text,
          selectionStart: text.length,
          selectionEnd: text.length,
        });
      await terminal.locator(".xterm textarea").focus();

      // Firefox reports the real key, ends the composition empty, and then inserts the character.
      for (const [key, windowsVirtualKeyCode] of [
        ["Backspace", 8],
        [" ", 32],
      ]) {
        await down({ key: "Dead" });
        await compose("^");
        await down({ key, windowsVirtualKeyCode });
        await compose("");
      }
      await session.send("Input.insertText", { text: "^" });
      await compose("`");
      await session.send("Input.insertText", { text: "`" });
      await terminal.keyboard.type("aB .");
      await remote.receives("^`aB .");

      // A busy browser handles the next dead key before the timers of the last one.
      await compose("`");
      const runTimers = await terminal.evaluateHandle(async () => {
        await new Promise((resolve) => setTimeout(resolve));
        const [real, held] = [window.setTimeout.bind(window), []];
        window.setTimeout = (run, delay) => (delay === 0 ? -held.push(run) : real(run, delay));
        return () => {
          window.setTimeout = real;
          held.forEach((run) => run());
        };
      });
      await session.send("Input.insertText", { text: "`" });
      await compose("^");
      await runTimers.evaluate((run) => run());
      await session.send("Input.insertText", { text: "^" });
      await terminal.keyboard.type(".");
      await remote.receives("`^.");

      await down({ key: "Unidentified", windowsVirtualKeyCode: 229 });
      await terminal.locator(".xterm textarea").evaluate((field) => {
        document.execCommand("insertText", false, "hi");
        field.value = "left over";
        document.execCommand("delete");
        document.execCommand("insertLineBreak");
      });
      await terminal.keyboard.press("Period");
      await remote.receives("hi\b\r.");
    });
  },
  { fast: true },
);
