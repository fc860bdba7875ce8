// Works the lab bench in a page, as a user does.
import assert from "node:assert/strict";
import { eventually } from "./browser.js";

export const WIDE = { viewport: { width: 1366, height: 768 } };

export class Bench {
  constructor(page) {
    this.page = page;
    this.editor = page.locator(".cm-content");
    this.openButton = page.getByRole("button", { name: /^Open:/ });
  }

  static async open(lab, seat, options = {}) {
    const bench = new Bench(await lab.open(seat, { ...WIDE, ...options }));
    await bench.page.locator('[aria-controls="panel-bench"]').click();
    await bench.editor.waitFor();
    return bench;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async show(instrument) {
    await this.page.getByRole("tab", { name: instrument }).click();
    return this.page.getByRole("tabpanel", { name: instrument });
  }

  async openFile(name) {
    await this.openButton.click();
    await this.page.locator(`dialog [name="${name}"]`).first().click();
    await this.page.locator("dialog").waitFor({ state: "detached" });
  }

  async newFile(name, text) {
    await this.button("New file").click();
    await this.page.locator('dialog [name="file-name"]').fill(name);
    await this.button("Create").click();
    await this.page.locator("dialog").waitFor({ state: "detached" });
    await this.write(text);
  }

  /** Replaces the whole text. */
  async write(text) {
    await this.editor.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  line(text) {
    return this.page.locator(".cm-line", { hasText: text });
  }

  async clickGutter(text) {
    const { y, height } = await this.line(text).boundingBox();
    const { x } = await this.page.locator(".breakpoint-gutter").boundingBox();
    await this.page.mouse.click(x + 8, y + height / 2);
  }

  run() {
    return this.page.keyboard.press("Control+Enter");
  }

  /** Waits until an element's text matches. */
  shows(selector, pattern) {
    return eventually(async () =>
      assert.match((await this.page.locator(selector).allInnerTexts()).join("\n"), pattern),
    );
  }

  /** Waits until the machine stands before the instruction of that source line. */
  standsAt(pattern) {
    return this.shows(".cm-line.at-counter", pattern);
  }

  register(name) {
    return this.page.locator(".registers").getByLabel(name, { exact: true });
  }

  holds(name, value) {
    return eventually(async () => assert.equal(await this.register(name).inputValue(), value));
  }

  /** Presses a debugger's shortcut, once its key can be pressed. */
  async press(keys) {
    const key = `[aria-keyshortcuts="${keys}"]`;
    await this.page.locator(`${key}:visible:enabled:not([aria-busy])`).waitFor();
    await this.page.keyboard.press(keys);
  }
}
