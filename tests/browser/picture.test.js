// Sharpness, blinking and sound.
import assert from "node:assert/strict";
import { PNG } from "pngjs";
import { browserSuite, eventually, isFirefox, LAN_NAME, online, setHidden } from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";
import { canvasPicture, showsPicture } from "./screen.js";

const [FRAME, TONES] = [0x01, 0x07];
const count = (page, type) => page.wire.received.filter((message) => message[0] === type).length;

/** For each bright stroke that a line of pixels crosses: its light in whole pixels, and its blended pixels. */
function strokesIn({ width, data }, y) {
  const line = Array.from({ length: width }, (_, x) => data[4 * (y * width + x) + 1]);
  const brightest = Math.max(...line);
  const strokes = [];
  line.forEach((light, x) => {
    if (light === 0) return;
    if (!line[x - 1]) strokes.push({ width: 0, blended: 0 });
    strokes.at(-1).width += light / brightest;
    strokes.at(-1).blended += light < brightest;
  });
  return strokes;
}

/** Taps what goes to the loudspeaker, and keeps the pitch of the loudest sound. */
function listen() {
  const { connect } = AudioNode.prototype;
  window.heard = { levels: 0, hertz: 0 };
  const { setValueAtTime } = AudioParam.prototype;
  AudioParam.prototype.setValueAtTime = function (value, time) {
    if (value > 0) window.heard.levels++;
    return setValueAtTime.call(this, value, time);
  };
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
      const analyser = new AnalyserNode(this.context, { fftSize: 32768, smoothingTimeConstant: 0 });
      const spectrum = new Float32Array(analyser.frequencyBinCount);
      connect.call(this, analyser);
      setInterval(() => {
        analyser.getFloatFrequencyData(spectrum);
        const peak = spectrum.reduce((best, level, bin) => (level > spectrum[best] ? bin : best), 0);
        if (spectrum[peak] > -70) window.heard.hertz = (peak * this.context.sampleRate) / analyser.fftSize;
      }, 200);
    }
    return connect.call(this, target);
  };
}

browserSuite(
  "picture and sound",
  async (lab, step) => {
    const seat = await echoSeat(lab.server, { speed: "auto" });

    await step("strokes are sharp and even, and the picture is 4:3, at every pixel ratio", async () => {
      await seat.type(`\r\n${"I".repeat(70)}`);
      await seat.expect("I".repeat(70));
      const row = (await seat.screen()).split("\n").findIndex((line) => line.includes("III"));
      for (const deviceScaleFactor of [1, 1.25, 1.5, 2]) {
        const page = await lab.open(seat, { deviceScaleFactor, viewport: { width: 1100, height: 760 } });
        await showsPicture(page, seat);
        const canvas = await canvasPicture(page);
        assert.ok(Math.abs(canvas.width / canvas.height - 4 / 3) < 0.01);
        // A screenshot, since only that shows whether the browser scales the canvas once more.
        const shot = PNG.sync.read(await page.locator(".screen-view canvas").screenshot());
        assert.ok(Math.abs(shot.width - canvas.width) <= 2 * deviceScaleFactor);
        const strokes = strokesIn(shot, Math.round(((row + 0.4) * shot.height) / 24)).slice(0, 70);
        const widths = strokes.map((stroke) => stroke.width);
        assert.equal(strokes.length, 70);
        assert.ok(Math.max(...widths) - Math.min(...widths) < 0.05, `at ${deviceScaleFactor}: ${widths}`);
        assert.ok(strokes.every((stroke) => stroke.blended <= 2));
        await lab.closePages();
      }
    });

    await seat.call("PATCH", "", { settings: { speed: "real" } });
    const page = await lab.page();
    const heard = () => page.evaluate(() => window.heard);
    const beep = async () => {
      const before = count(page, TONES);
      await seat.type("\x07");
      await eventually(() => assert.ok(count(page, TONES) > before));
      await eventually(() =>
        assert.equal(page.wire.received.findLast((message) => message[0] === TONES).at(-1), 0),
      );
    };

    await step("opened from a link it is muted and says so, and sounds after the first key", async () => {
      await page.addInitScript(listen);
      // In Firefox, Playwright runs a script of its own in each page at once.
      if (isFirefox()) await page.addInitScript(() => delete Navigator.prototype.userActivation);
      await page.goto(`${lab.server.url.replace("127.0.0.1", LAN_NAME)}#key=${seat.token}`);
      // Playwright's own scripts count as the user's gesture, so none may run before the page is built.
      await eventually(() => assert.ok(count(page, FRAME) > 0));
      await online(page);
      await page.getByText("Muted until a key or click").waitFor();
      await beep();
      assert.equal((await heard()).levels, 0);

      await page.keyboard.press("Control+g");
      await page.getByText("Muted until a key or click").waitFor({ state: "hidden" });
      await eventually(async () => {
        await beep();
        const tones = page.wire.received.filter((message) => message[0] === TONES);
        const hertz = Math.max(...tones.map((message) => message.readUInt32LE(5))) / 1000;
        const { levels, hertz: played } = await heard();
        // Firefox plays nothing on a host without a sound device.
        assert.ok(isFirefox() ? levels > 0 : Math.abs(played - hertz) < 20);
      });
    });

    await step("the cursor blinks without frames", async () => {
      const frames = count(page, FRAME);
      const first = await canvasPicture(page);
      await eventually(async () => assert.ok(!(await canvasPicture(page)).data.equals(first.data)));
      assert.equal(count(page, FRAME), frames);
    });

    await step("a hidden tab gets no frames and keeps no sound for later", async () => {
      await setHidden(page, true);
      await beep();
      const [frames, { levels }] = [count(page, FRAME), await heard()];
      await seat.type("\r\nwritten while hidden");
      await seat.expect("written while hidden");
      await beep();
      assert.equal(count(page, FRAME), frames);

      await setHidden(page, false);
      await showsPicture(page, seat);
      assert.ok(count(page, FRAME) <= frames + 2);
      assert.equal((await heard()).levels, levels);
    });
  },
  { fast: true },
);
