// Drives the page in a real Chromium, or in Firefox with LAB80_BROWSER=firefox, against a real server.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { chromium, firefox } from "playwright-core";
import { downloadFolder, firefoxPreferences, takeDownload, tapSockets } from "./firefox.js";
import { startServer } from "./server.js";

/** A name for the loopback address that, like any name on a LAN, makes no secure context. */
export const LAN_NAME = "lab.test";
const PATIENCE_MS = 90_000;

/** The first of these programs on PATH, unless the environment variable names one. */
function findProgram(variable, ...names) {
  const found = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  assert.ok(process.env[variable] ?? found, `${names[0]} is not on PATH, and ${variable} is not set`);
  return process.env[variable] ?? found;
}

/** The headless shell is Chromium without its own windows, and takes a third less time. */
export function launchChromium() {
  return chromium.launch({
    executablePath: findProgram("CHROMIUM", "chromium-headless-shell", "chromium", "chromium-browser"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      `--host-resolver-rules=MAP ${LAN_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
    ],
  });
}

function launchFirefox() {
  return firefox.launch({
    channel: "moz-firefox",
    downloadsPath: downloadFolder(),
    executablePath: findProgram("FIREFOX", "firefox-esr", "firefox"),
    firefoxUserPrefs: firefoxPreferences(LAN_NAME),
  });
}

export function isFirefox() {
  return process.env.LAB80_BROWSER === "firefox";
}

/** Repeats `check` until it throws nothing, and gives its result. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE_MS; ; await pause(60)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** A server and a browser. */
class Lab {
  contexts = [];
  pageErrors = [];

  constructor(server, browser) {
    Object.assign(this, { server, browser });
  }

  /** A new seat, once it shows its prompt. */
  seat(settings) {
    return this.server.seatAtPrompt(settings);
  }

  /** A page in a browser profile of its own. Its `wire` lists the WebSocket messages of both directions. */
  async page(options = {}) {
    const context = await this.browser.newContext({
      locale: "en-GB",
      viewport: { width: 1100, height: 700 },
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    this.contexts.push(context);
    const page = await context.newPage();
    page.on("pageerror", (error) => this.pageErrors.push(error.stack));
    page.on(
      "console",
      (line) => /Content Security Policy/.test(line.text()) && this.pageErrors.push(line.text()),
    );
    page.wire = { urls: [], sent: [], received: [] };
    const note = (list, entry) =>
      page.wire[list].push(
        list !== "urls" && typeof entry === "string" ? JSON.parse(entry || "null") : entry,
      );
    if (isFirefox()) await tapSockets(page, note);
    page.on("websocket", (socket) => {
      note("urls", socket.url());
      socket.on("framesent", ({ payload }) => note("sent", payload));
      socket.on("framereceived", ({ payload }) => note("received", payload));
    });
    return page;
  }

  /** The seat's page, opened by its link and online. `prepare` runs in the page before its own scripts. */
  async open(seat, { url = this.server.url, prepare, ...options } = {}) {
    const page = await this.page(options);
    if (prepare) await page.addInitScript(prepare);
    await page.goto(`${url}#key=${seat.token}`);
    await online(page);
    return page;
  }

  async closePages() {
    await Promise.all(this.contexts.splice(0).map((context) => context.close()));
  }
}

export function online(page) {
  return page.locator(".connection.lit").waitFor();
}

/** Presses the button of that name; of several, the one in the topmost dialog. */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).last().click();
}

export function sees(page, text) {
  return page.getByText(text).first().waitFor();
}

export function notice(page, text) {
  return page.locator(".notice", { hasText: text }).waitFor();
}

/** Headless Chromium has no hidden tabs, so the page is told what a browser would tell it. */
export function setHidden(page, hidden) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

/** Runs `action`, which makes the page save a file, and gives { name, content }. */
export async function downloaded(page, action) {
  if (isFirefox()) return action().then(() => eventually(takeDownload));
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const chunks = [];
  for await (const chunk of await download.createReadStream()) chunks.push(chunk);
  return { name: download.suggestedFilename(), content: Buffer.concat(chunks) };
}

/** Runs `action`, which opens the file chooser, and chooses a file of that name and content. */
export async function upload(page, action, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), action()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

/** Drops files, given as { name: content }, on an element. */
export function dropFiles(locator, files) {
  const listed = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString("base64"),
  ]);
  return locator.evaluate((element, entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of entries) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    }
    for (const type of ["dragover", "drop"]) {
      element.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
    }
  }, listed);
}

/** `last` fits the title of the last step that is run. */
async function runSuite(t, browser, { body, serverOptions }, last) {
  const lab = new Lab(await startServer(serverOptions), browser);
  const enough = new Error("the last step has run");
  const step = async (title, run) => {
    await t.test(title, async () => {
      await run();
      assert.deepEqual(lab.pageErrors.splice(0), []);
    });
    if (last?.test(title)) throw enough;
  };
  try {
    await body(lab, step);
    assert.ok(!last, `no step fits ${last}`);
  } catch (error) {
    if (error !== enough) throw error;
  } finally {
    await lab.closePages();
    await lab.server.stop();
  }
}

function testWithBrowser(name, run) {
  test(name, async (t) => {
    const browser = await (isFirefox() ? launchFirefox() : launchChromium());
    try {
      await run(t, browser);
    } finally {
      await browser.close();
    }
  });
}

let takeSuite = (suite) => testWithBrowser(suite.name, (t, browser) => runSuite(t, browser, suite));

/**
 * One server and one browser for a series of steps: `body(lab, step)` awaits `step(name, async () => ...)` for
 * each. A step also fails if a page threw an error or broke its content security policy.
 */
export function browserSuite(name, body, serverOptions) {
  takeSuite({ name, body, serverOptions });
}

/** Runs files of tests/browser in one Firefox. Each is given as [name], or as [name, pattern of its last step]. */
export function suitesInFirefox(files) {
  process.env.LAB80_BROWSER = "firefox";
  testWithBrowser("in Firefox", async (t, browser) => {
    for (const [file, last] of files) {
      const suites = [];
      takeSuite = (suite) => suites.push(suite);
      await import(`../browser/${file}`);
      for (const suite of suites) await t.test(suite.name, (inner) => runSuite(inner, browser, suite, last));
    }
  });
}
