// The start page, and a seat's setup, terminal and printer.
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import {
  browserSuite,
  downloaded,
  dropFiles,
  eventually,
  notice,
  online,
  upload,
} from "../support/browser.js";
import { echoSeat } from "../support/echo-guest.js";
import { showsPicture } from "./screen.js";

const HOSTILE_NAME = '<img src=x onerror="alert(1)"> & Söhne';

browserSuite("the pages", async (lab, step) => {
  let page = await lab.page();
  const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
  const accept = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
  const terminalShows = (text) => page.locator(".xterm-rows", { hasText: text }).waitFor();

  await step("a wrong key is refused, and the right one offers every machine", async () => {
    await page.goto(lab.server.url);
    await page.getByLabel("Key or link").fill("wrong");
    await press("Sign in");
    await notice(page, "does not know this key");
    await page.getByLabel("Key or link").fill(lab.server.key);
    await press("Sign in");
    await page.locator(".machine-card").first().waitFor();
    const titles = (await lab.server.call("GET", "machines")).map((machine) => machine.title);
    assert.deepEqual(await page.locator(".machine-card h3").allTextContents(), titles);
  });

  await step("a new seat has the chosen settings, and its name stays text", async () => {
    await press("Settings for a new alphatronic PC");
    await page.getByLabel("Name of the seat").fill(HOSTILE_NAME);
    await page.locator('select[name="country"]').selectOption("german");
    await accept("Switch on");
    await online(page);
    assert.equal(await page.locator("h1").textContent(), HOSTILE_NAME);
    const seats = await lab.server.call("GET", "seats");
    assert.deepEqual(
      seats.map((seat) => seat.settings.country),
      ["german"],
    );
    await page.getByRole("link", { name: "lab80" }).click();
    await page.locator(".seat-card .thumbnail img").waitFor();
    await page.getByRole("link", { name: HOSTILE_NAME }).click();
  });

  await step("removing a seat asks first", async () => {
    await press("Setup");
    await press("Remove seat");
    await accept("Cancel");
    assert.equal((await lab.server.call("GET", "seats")).length, 1);
    await press("Remove seat");
    await accept("Remove seat");
    await page.locator(".machine-card").first().waitFor();
    assert.deepEqual(await lab.server.call("GET", "seats"), []);
  });

  const seat = await lab.seat();

  await step("the operator's link shows a running machine and leaves no key in the address", async () => {
    await page.goto(`${lab.server.url}#key=${lab.server.key}`);
    await online(page);
    assert.equal(page.url(), `${lab.server.url}#/seats/${seat.id}`);
    await showsPicture(page, seat);
  });

  await step("a snapshot comes back, and a foreign file is refused", async () => {
    await page.keyboard.type("kept");
    await seat.expect("A>kept");
    const { content } = await downloaded(page, () => press("Download"));
    await seat.type(" and more");
    await seat.expect("and more");
    await upload(page, () => press("Load"), "notes.txt", "no snapshot");
    await accept("Load");
    await page.locator(".notice.alert", { hasText: /snapshot/ }).waitFor();
    await upload(page, () => press("Load"), "seat.lab80", content);
    await accept("Load");
    await seat.expect(/A>kept$/m);
    await showsPicture(page, seat);
  });

  await step("a ROM is fitted and taken out, and one too large is refused", async () => {
    const source = async () => (await seat.describe()).roms.find((rom) => rom.name === "chargen").source;
    await upload(page, () => press("Upload a ROM: Character ROM"), "big.rom", Buffer.alloc(70_000));
    await page.locator(".notice.alert", { hasText: /70,?000/ }).waitFor();
    await upload(page, () => press("Upload a ROM: Character ROM"), "font.rom", Buffer.alloc(100));
    await notice(page, "font.rom is in its socket");
    assert.equal(await source(), "user");
    await press("Take out the uploaded ROM: Character ROM");
    await eventually(async () => assert.equal(await source(), "stock"));
  });

  await step("with the console on V.24, the terminal takes the stage and the focus", async () => {
    await page.locator('select[name="console"]').selectOption("v24");
    await page.getByText("switches the machine off and on. Its disks stay").waitFor();
    await press("Apply");
    await page.locator(".tube .xterm").waitFor();
    await terminalShows("A>");
    await press("Keyboard");
    await page.keyboard.type("wrong");
    await press("Ctrl");
    await page.keyboard.type("udix");
    await page.keyboard.press("Backspace");
    await page.keyboard.type("r\n");
    await terminalShows(/PIP\s+COM/);
    await page.reload();
    await terminalShows(/PIP\s+COM/);
  });

  await step("the command line of a port reaches the seat, and its client can be disconnected", async () => {
    await press("V.24");
    await press("Open a Telnet port");
    const [, host, port] = (await page.locator(".copyable code").first().textContent()).match(
      /^telnet (\S+) (\d+)$/,
    );
    assert.equal(host, "127.0.0.1");
    const client = connect(Number(port), host).resume();
    client.write("far away");
    await terminalShows("A>far away");
    await Promise.all([once(client, "close"), press("Disconnect")]);
  });

  await step("in German, the paper grows, downloads and is torn off", async () => {
    await lab.closePages();
    const echo = await echoSeat(lab.server);
    page = await lab.open(echo, { locale: "de-DE" });
    await press("Drucker");
    await page.getByText("Es wurde noch nichts gedruckt.").waitFor();
    await echo.type("<b>Blatt eins</b>");
    await page.getByAltText("Blatt 1").waitFor();
    await echo.type("\r\fBlatt zwei");
    await page.getByAltText("Blatt 2").waitFor();
    await press("Als Text zeigen");
    await page.locator(".paper.as-text", { hasText: /<b>Blatt eins<\/b>\s+Blatt zwei/ }).waitFor();
    const { name, content } = await downloaded(page, () => press("Als PDF herunterladen"));
    assert.deepEqual([name, String(content.subarray(0, 5))], ["alphatronic PC.pdf", "%PDF-"]);
    await press("Abreißen");
    await accept("Abreißen");
    await page.getByText("Es wurde noch nichts gedruckt.").waitFor();
  });

  await step("in German, the refusals of a route and of the stream are German", async () => {
    await dropFiles(page.locator(".tube"), { "Übung.txt": "x" });
    await notice(page, /^Der Name „Übung.txt“ passt nicht auf die Diskette/);
    await page.locator(".host-keyboard").focus();
    await page.keyboard.type("€");
    await notice(page, /^Die Tastatur dieses Rechners hat kein „€“/);
  });
});
