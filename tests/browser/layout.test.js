// Every page, panel and dialog, in German and dark, from a small phone to 4K.
import assert from "node:assert/strict";
import { browserSuite } from "../support/browser.js";
import { becomeDevice, layoutFaults } from "../support/layout.js";
import { SERVER, walkViews } from "../support/pages.js";

const bothWaysUp = (width, height) => [
  { width, height, touch: true },
  { width: height, height: width, touch: true },
];
const DEVICES = [
  ...bothWaysUp(360, 640),
  ...bothWaysUp(390, 844),
  ...bothWaysUp(698, 1024),
  { width: 3840, height: 2160, touch: false },
  { width: 1920, height: 1080, touch: false },
];

/** Styles that break a phone's page, and what must then be reported. */
const SABOTAGE = [
  [".bar { min-width: 400px } .page.seat-page { position: static }", /^overflow: the page/],
  [".panel > * { min-width: 400px }", /^overflow: section.panel/],
  [".tab { overflow: hidden; max-width: 42px; min-width: 0 }", /^clipped: button.tab "Einrichten" by/],
  [".tab { max-width: 42px; min-width: 0 }", /^clipped: button.tab "Einrichten" spills/],
  [".bar h1 { max-width: 40px }", /^clipped: h1/],
  [".panel .legend { margin-bottom: -30px }", /^overlap: .*legend/],
  [".tab + .tab { margin-left: -20px }", /^overlap: button.tab .* and button.tab/],
  [".bar .brand { width: 20px !important }", /^target: a.brand/],
  [".tab { min-height: 30px }", /^target: button.tab/],
  [".tabs::after { content: ''; position: fixed; inset: 90% 0 0 }", /^out of reach: button.tab/],
  [".panel { overflow: hidden }", /^clipped: .* by section.panel/],
  [".tabs { flex-wrap: nowrap; justify-content: start } .tab { flex: 0 0 100px }", /^hidden tab/],
  [".panel { max-height: 60px }", /^pane: section.panel/],
  [".panel { translate: 0 400px }", /^pane: .* is out of sight/],
  [".panel { display: none } .monitor { max-width: 200px }", /^picture: .*% of what would fit/],
  [".panel { display: none } .monitor { translate: 0 -200px }", /^picture: a part/],
];

browserSuite(
  "the layout",
  async (lab, step) => {
    const check = (name, page) =>
      step(name, async () => {
        const faults = [];
        for (const device of DEVICES) {
          await becomeDevice(page, device);
          for (const fault of await layoutFaults(page))
            faults.push(`${device.width} x ${device.height}, ${fault}`);
        }
        assert.deepEqual(faults, []);
      });
    await walkViews(lab, check, { colorScheme: "dark", only: new RegExp(process.env.VIEWS ?? "") });

    const sabotage = (_, page) =>
      step("each check finds the fault that it is for", async () => {
        await becomeDevice(page, DEVICES[0]);
        assert.deepEqual(await layoutFaults(page), []);
        for (const [rules, expected] of SABOTAGE) {
          await page.evaluate((text) => {
            document.adoptedStyleSheets = [new CSSStyleSheet()];
            document.adoptedStyleSheets[0].replaceSync(text);
          }, rules);
          const faults = await layoutFaults(page);
          assert.ok(
            faults.some((fault) => expected.test(fault)),
            `${rules} gave only:\n${faults.join("\n")}`,
          );
        }
      });
    await walkViews(lab, sabotage, { only: /^seat: setup$/ });
  },
  SERVER,
);
