// What descriptions and devices change about the seat page: light pen, joysticks, view-only, tablets.
import assert from "node:assert/strict";
import { browserSuite, eventually, online } from "../support/browser.js";
import { showsPicture } from "./screen.js";

const [KEY, POINTER] = [0x11, 0x12];

/** Opens the seat with `change` applied to each JSON answer and message. The result lists what the page sends. */
async function openChanged(lab, seat, change, prepare) {
  const page = await lab.page();
  const sent = [];
  const changed = (json) => JSON.stringify(JSON.parse(json, change));
  await page.route(/\/api\/v1\/(me|machines|seats\/\w+)$/, async (route) =>
    route.fulfill({ body: changed(await (await route.fetch()).text()) }),
  );
  await page.routeWebSocket(/stream$/, (socket) => {
    const server = socket.connectToServer();
    server.onMessage((message) => socket.send(typeof message === "string" ? changed(message) : message));
    socket.onMessage((message) => {
      sent.push(message);
      server.send(message);
    });
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(`${lab.server.url}#key=${seat.token}`);
  await online(page);
  return { page, sent };
}

browserSuite(
  "variants of the seat page",
  async (lab, step) => {
    const seat = await lab.seat();
    await seat.type("DIR\r");

    await step("the mouse is a light pen, in the machine's pixels", async () => {
      const page = await lab.open(await lab.server.createSeat("grip1"));
      const canvas = page.locator(".screen-view canvas");
      await eventually(async () => assert.ok((await canvas.boundingBox()).width > 0));
      const box = await canvas.boundingBox();
      await page.mouse.move(box.x + box.width * 0.25, box.y + box.height * 0.75);
      await page.mouse.down();
      await page.mouse.move(0, 0);
      await page.mouse.up();
      await eventually(() => {
        const moves = page.wire.sent
          .filter((message) => message[0] === POINTER)
          .map((message) => [message.readUInt16LE(1), message.readUInt16LE(3), message[5]]);
        const [x, y] = moves.find((move) => move[2] === 1);
        assert.ok(Math.abs(x - 192) <= 2 && Math.abs(y - 210) <= 2, `${x}, ${y}`);
        assert.deepEqual(moves.at(-1), [0, 0, 0]);
      });
    });

    await step("cursor keys and a gamepad move a joystick", async () => {
      await lab.closePages();
      const names = ["up", "down", "left", "right", "fire"];
      const asJoystick = (key, index) =>
        names[index] ? { ...key, name: `joystick1-${names[index]}`, role: "joystick" } : key;
      const plugInGamepad = () => {
        window.pad = { axes: [0, 0], buttons: [] };
        navigator.getGamepads = () => [null, window.pad];
      };
      const change = (field, value) => (field === "keys" ? value.map(asJoystick) : value);
      const { page, sent } = await openChanged(lab, seat, change, plugInGamepad);
      const moves = (...expected) =>
        eventually(() => {
          const keys = sent.filter((message) => message[0] === KEY);
          assert.deepEqual(
            keys.map(([, key, down]) => `${down ? "+" : "-"}${names[key]}`),
            expected,
          );
          sent.length = 0;
        });
      await page.getByRole("button", { name: "Keyboard" }).click();
      await page.getByLabel("My keyboard").selectOption("joystick");
      await page.locator(".host-keyboard").press("ArrowLeft+Space");
      await moves("+left", "+fire", "-fire", "-left");
      await page.evaluate(() => Object.assign(window.pad, { axes: [0.2, -1], buttons: [{ pressed: true }] }));
      await moves("+up", "+fire");
      await page.evaluate(() => Object.assign(window.pad, { axes: [0, 0], buttons: [] }));
      await moves("-up", "-fire");
    });

    await step("view-only shows the screen and offers nothing that changes the seat", async () => {
      await lab.closePages();
      const { page, sent } = await openChanged(lab, seat, (field, value) =>
        value === "owner" ? "viewer" : value,
      );
      await page.getByText("View only").waitFor();
      await showsPicture(page, seat);
      await page.locator(".tube").click();
      await page.keyboard.type("x");
      const buttons = await page
        .locator("button:visible")
        .evaluateAll((all) => all.map((b) => b.ariaLabel ?? b.textContent));
      assert.deepEqual(
        buttons.filter((name) => /Reset|Paste|Keyboard|Setup|V.24|Disks|Bench/.test(name)),
        [],
      );
      assert.deepEqual(
        sent.filter((message) => typeof message !== "string" && message[0] !== 0x01),
        [],
      );
    });

    await step("on a tablet the machine's keyboard takes taps, and fits both ways up", async () => {
      await lab.closePages();
      await seat.call("POST", "power");
      await seat.expect("A>");
      const page = await lab.open(seat, {
        hasTouch: true,
        isMobile: true,
        viewport: { width: 768, height: 1024 },
      });
      await page.getByRole("button", { name: "Keyboard", exact: true }).tap();
      for (const name of ["shift", "h", "i"]) await page.locator(`.key[name="${name}"]`).tap();
      await seat.expect(/A>Hi$/m);
      for (const [width, height] of [
        [768, 1024],
        [1024, 768],
      ]) {
        await page.setViewportSize({ width, height });
        await eventually(async () => {
          for (const part of [".tube", ".screen-keyboard", ".tabs"]) {
            const box = await page.locator(part).boundingBox();
            assert.ok(
              box.x >= 0 && box.x + box.width <= width && box.y + box.height <= height,
              `${part}: ${JSON.stringify(box)}`,
            );
          }
        });
      }
    });

    await step("full screen makes the picture larger", async () => {
      await lab.closePages();
      const page = await lab.open(seat);
      const width = async () => (await page.locator(".tube").boundingBox()).width;
      const before = await width();
      await page.getByRole("button", { name: "Full screen" }).click();
      await eventually(async () => assert.ok((await width()) > before));
      await page.keyboard.type("!");
      await seat.expect("A>Hi!");
    });
  },
  { fast: true },
);
