// What differs when Playwright drives a stock Firefox, over WebDriver BiDi.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./lab80.js";

const MARK = "lab80 socket";
let downloads;

export function downloadFolder() {
  return (downloads ??= scratchFolder());
}

/**
 * Playwright does not report what a link with `download` saves, so it is taken from the folder. Throws until the file
 * is whole: Firefox keeps its place with an empty one, and writes beside it.
 */
export function takeDownload() {
  const names = readdirSync(downloads);
  assert.ok(names.length === 1 && !names[0].endsWith(".part"), `the downloads are: ${names}`);
  const path = join(downloads, names[0]);
  const content = readFileSync(path);
  assert.ok(content.length > 0, `${names[0]} is empty`);
  rmSync(path);
  return { name: names[0], content };
}

export function firefoxPreferences(lanName) {
  return {
    // Fewer processes start sooner.
    "fission.autostart": false,
    "dom.ipc.processCount": 1,
    "dom.ipc.processPrelaunch.enabled": false,
    // It looks up no name, so its own services reach nothing.
    "network.dns.disabled": true,
    "network.dns.localDomains": lanName,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "dom.push.connection.enabled": false,
  };
}

/** Runs in the page. */
function reportSockets(mark) {
  const report = (list, data) => {
    const base64 = typeof data === "string" ? undefined : new Uint8Array(data).toBase64();
    console.debug(mark + JSON.stringify({ list, base64, text: base64 === undefined ? data : undefined }));
  };
  window.WebSocket = class extends WebSocket {
    constructor(url, protocols) {
      super(url, protocols);
      report("urls", url);
      this.addEventListener("message", ({ data }) => report("received", data));
    }

    send(data) {
      report("sent", data);
      super.send(data);
    }
  };
}

/** BiDi does not show WebSockets, so the page tells of them. `note` gets the name of a list of `wire`, and an entry. */
export async function tapSockets(page, note) {
  await page.addInitScript(reportSockets, MARK);
  page.on("console", (line) => {
    if (!line.text().startsWith(MARK)) return;
    const { list, base64, text } = JSON.parse(line.text().slice(MARK.length));
    note(list, text ?? Buffer.from(base64, "base64"));
  });
}
