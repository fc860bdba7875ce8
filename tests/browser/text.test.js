// Character sets, encodings and class lists in the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  browserSuite,
  dropFiles,
  eventually,
  notice,
  online,
  press,
  sees,
  upload,
} from "../support/browser.js";
import { createRoom } from "../support/rooms.js";

const encoded = (text, encoding) => execFileSync("iconv", ["-f", "utf-8", "-t", encoding], { input: text });

browserSuite("text in the page", async (lab, step) => {
  const { server } = lab;
  const countryOf = async (seat) => (await seat.describe()).settings.country;
  const textOf = async (seat, name) => String(await seat.call("GET", `drives/B/files/${name}?mode=auto`));

  await step("a German page makes German seats and rooms", async () => {
    const page = await lab.page({ locale: "de-DE" });
    await page.goto(`${server.url}#key=${server.key}`);
    await press(page, "Klassenraum eröffnen");
    await page.getByRole("dialog").locator("input").first().fill("9b");
    await press(page, "Eröffnen");
    await eventually(async () =>
      assert.equal((await server.call("GET", "rooms"))[0].settings.country, "german"),
    );
    await page.reload();
    await page.getByRole("button", { name: "Einschalten: c't80" }).click();
    await online(page);
    assert.equal((await server.call("GET", "seats"))[0].settings.country, "german");
    await lab.closePages();
  });

  await step("a refused key leads to its character set in one click", async () => {
    const seat = await lab.seat();
    const page = await lab.open(seat);
    await page.keyboard.insertText("ö");
    await notice(page, "has no 'ö'");
    await press(page, "Switch to german and restart");
    await eventually(async () => assert.equal(await countryOf(seat), "german"));
    await seat.expect("A>");
    await page.keyboard.insertText("ö");
    await seat.expect("A>ö");
    await lab.closePages();
  });

  await step(
    "a dropped text is asked for its encoding and its character set, and arrives whole",
    async () => {
      const seat = await lab.seat();
      const page = await lab.open(seat, { locale: "de-DE" });
      await dropFiles(page.locator(".host-keyboard"), { "a.txt": encoded("Grüße\n", "windows-1252") });
      await sees(page, "Wie wurde a.txt gespeichert?");
      await press(page, "Kopieren");
      await sees(page, "In Zeile 1 steht „ü“");
      await press(page, "Auf „deutsch“ umstellen und neu starten");
      await notice(page, "Jetzt auf B: A.TXT");
      assert.equal(await textOf(seat, "A.TXT"), "Grüße\n");

      await dropFiles(page.locator(".host-keyboard"), { "a.pas": "(* Zähler *) a[1]\n" });
      await press(page, "Mit geteilten Codes kopieren");
      await notice(page, "Jetzt auf B: A.PAS");
      assert.equal(await textOf(seat, "A.PAS"), "(* Zähler *) aÄ1Ü\n");
      await lab.closePages();
    },
  );

  await step("the terminal of a German seat shows umlauts, and refuses their brackets", async () => {
    const seat = await server.seatAtPrompt({ country: "german" }, "prof80");
    const page = await lab.open(seat);
    const shows = (pattern) =>
      eventually(async () => assert.match(await page.locator(".xterm-rows").innerText(), pattern));
    await shows(/A>/);
    await page.keyboard.insertText("Grüße");
    await page.keyboard.type("[1");
    await notice(page, "has no '['");
    await shows(/A>Grüße1/);
    await lab.closePages();
  });

  await step("the preview of a class list lets the teacher choose encoding, columns and rows", async () => {
    const room = await createRoom(server);
    const page = await lab.open(room);
    const list =
      "Klasse 9b;;\n4711;Eins;Şahin\n4712;Zwei;Jörg\n4713;Zwei;Jörg\n4714;Drei;Gast\n;Anzahl: 4;\n";
    await press(page, "Class list");
    await upload(page, () => press(page, "Import list"), "9b.csv", encoded(list, "windows-1254"));
    await sees(page, "choose the columns of the names");
    await page.getByLabel("First or whole name").selectOption("3");
    await page.locator(".names", { hasText: "Þahin" }).waitFor();
    await page.getByLabel("Encoding").selectOption("windows-1254");
    await page.locator(".names", { hasText: "Şahin" }).waitFor();
    await page.getByLabel("Last name").selectOption("2");
    await page.getByLabel("Gast Drei").uncheck();
    await sees(page, "To add: 3.");
    await press(page, "Add");
    await page.locator(".table").getByText("4713").waitFor();
    assert.deepEqual(
      (await room.describe()).seats.map(({ name, identifier }) => `${name} ${identifier}`),
      ["Şahin Eins 4711", "Jörg Zwei 4712", "Jörg Zwei (2) 4713"],
    );
  });
});
