// Follows docs/tour.md in Chromium: types what its boxes say, and finds their answers on the screen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { browserSuite, downloaded, eventually, online, press, sees } from "../support/browser.js";
import { ROOT } from "../support/lab80.js";
import { Seat } from "../support/server.js";

const tour = readFileSync(join(ROOT, "docs/tour.md"), "utf8");
const shipped = JSON.parse(readFileSync(join(ROOT, "configs/lab80.json"), "utf8"));
const PROMPT = /^[AB]>/;

/** A box is `keys` for the editor, or a dialogue with the DOS (`cpm`) or BASIC, which indents its answers. */
function exchangesIn(kind, box) {
  const exchanges = [];
  for (const line of box.trimEnd().split("\n")) {
    const isTyped = kind === "cpm" ? PROMPT.test(line) : !/^( |Ok$|\.\.\.$)/.test(line);
    if (isTyped) exchanges.push({ kind, line, answer: [] });
    else exchanges.at(-1).answer.push(line);
  }
  return exchanges;
}

const chapters = tour
  .split(/^## /m)
  .slice(1)
  .map((text) => ({
    title: text.split("\n")[0],
    text,
    exchanges: [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, ...box]) => exchangesIn(...box)),
  }));

const literal = (text) => text.replace(/[^\w ]/g, "\\$&");

/** The whole end of the screen, so that an error message or a missing line does not pass. */
function screenAfter({ kind, line, answer }) {
  if (line.includes(">EDIT ")) return /LETTER\.TXT +line 1[^]*eXit/;
  if (line.startsWith("<Esc>")) return /B>\s*$/;
  if (kind === "keys") return new RegExp(`line 2[^]*${literal(line)}`);
  // A picture clears the screen, with the line that started it.
  if (line.includes("WAVE")) return /A swing that dies away[^]*\nOk\s*$/;
  const lines = [line, ...answer].map((each) => (each === "..." ? "(.*\n)+" : `${literal(each)}\n`));
  const endsAtPrompt = line === "SYSTEM" || (kind === "cpm" && !answer.includes("Ok"));
  return new RegExp(`${lines.join("")}${endsAtPrompt ? "\\s*[AB]>" : ""}\\s*$`);
}

browserSuite(
  "the tour",
  async (lab, step) => {
    const page = await lab.page();
    const seat = new Seat(lab.server, { id: "ct80", token: lab.server.key });
    const clickScreen = () => page.getByLabel("Screen and keyboard of c't80").click();
    const openTab = async (text) => {
      const tab = page.locator(".tab", { hasText: /\*\*(\w+)\*\* tab/.exec(text)[1] });
      if ((await tab.getAttribute("aria-expanded")) !== "true") await tab.click();
    };

    /** What a chapter has the reader do with the mouse, after its boxes. */
    const clicks = {
      "Switch on": async () => {
        await page.goto(lab.server.link);
        await online(page);
        await seat.expect(/A>\s*$/);
        await clickScreen();
      },
      Print: async (text) => {
        await openTab(text);
        const { content } = await downloaded(page, () => press(page, "Download as PDF"));
        assert.match(content.toString("latin1"), /^%PDF/);
        await press(page, "Show as text");
        await page.getByRole("group", { name: "Printout" }).getByText("Greetings from 1984!").waitFor();
        await clickScreen();
      },
      "Take your files home": async (text) => {
        await openTab(text);
        const { content } = await downloaded(page, () => press(page, "Download LETTER.TXT"));
        assert.equal(String(content), "Greetings from 1984!\n");
        await page.getByRole("link", { name: "lab80" }).click();
        await sees(page, "My seats");
        const before = await seat.screen();
        await lab.server.stop();
        await lab.server.startAgain();
        await eventually(async () => assert.equal(await seat.screen(), before));
      },
    };
    assert.ok(Object.keys(clicks).every((title) => chapters.some((chapter) => chapter.title === title)));
    assert.ok(chapters.flatMap(({ exchanges }) => exchanges).length > 20);

    for (const { title, text, exchanges } of chapters) {
      await step(title, async () => {
        for (const exchange of exchanges) {
          const keys = exchange.line.replace(PROMPT, "");
          if (keys.startsWith("<Esc>")) await page.keyboard.press("Escape");
          await page.keyboard.type(keys.startsWith("<Esc>") ? keys.replace("<Esc>", "") : `${keys}\n`);
          await seat.expect(screenAfter(exchange));
        }
        await clicks[title]?.(text);
      });
    }
  },
  { config: { seats: shipped.seats.map((seat) => ({ ...seat, ports: [] })) } },
);
