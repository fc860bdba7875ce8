// Compares what the page shows with the machine's own pixels.
import assert from "node:assert/strict";
import { PNG } from "pngjs";
import { eventually } from "../support/browser.js";

/** The light in each of 80 x 24 parts of a picture, from 0 to 255. */
function lightOfCells({ width, height, data }) {
  const sums = new Float64Array(80 * 24);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      sums[Math.floor(((y + 0.5) * 24) / height) * 80 + Math.floor(((x + 0.5) * 80) / width)] +=
        data[4 * (y * width + x) + 1];
    }
  }
  return sums.map((sum) => (sum * sums.length) / (width * height));
}

export async function canvasPicture(page) {
  const url = await page.locator(".screen-view canvas").evaluate((canvas) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(url.split(",")[1], "base64"));
}

/** Waits until the canvas has the seat's picture. One cell may differ, for the blinking cursor. */
export function showsPicture(page, seat) {
  return eventually(async () => {
    const wanted = lightOfCells(PNG.sync.read(await seat.call("GET", "screen.png")));
    const shown = lightOfCells(await canvasPicture(page));
    assert.ok(wanted.filter((light) => light > 25).length > 8, "the screen is too empty to compare");
    const wrong = wanted.filter((light, cell) => Math.abs(light - shown[cell]) > 20).length;
    assert.ok(wrong <= 1, `${wrong} cells differ`);
  });
}
