// Every page, panel and dialog under axe-core, in light and in dark.
import { assertAccessible } from "../support/axe.js";
import { browserSuite } from "../support/browser.js";
import { SERVER, walkViews } from "../support/pages.js";

/** These views have controls that only a small touch screen gets. */
const PHONE = {
  only: /^(seat|seat: keyboard|bench|terminal)$/,
  viewport: { width: 360, height: 640 },
  hasTouch: true,
};

browserSuite(
  "axe-core",
  async (lab, step) => {
    for (const [device, options] of Object.entries({ desktop: {}, phone: PHONE })) {
      const check = (name, page) => step(`${name}, on a ${device}`, () => assertAccessible(page));
      await walkViews(lab, check, { reducedMotion: "reduce", ...options });
    }
  },
  SERVER,
);
