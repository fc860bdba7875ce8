// The page says what has happened and why, in words that people know.
import assert from "node:assert/strict";
import { Bench } from "../support/bench.js";
import { browserSuite, dropFiles, eventually, notice, press, sees, upload } from "../support/browser.js";
import { imageWith } from "../support/library.js";
import { createRoom, Room } from "../support/rooms.js";
import { greeter, tapOfKcc } from "../support/z9001.js";

const GERMAN = { locale: "de-DE" };
const SAME_IN_GERMAN = ["international", "parallel"];
const COMMENT = /(?<=; |REM ).*[a-z]{2}.*/gi;
const hasTitle = (page, title) =>
  eventually(async () => assert.equal(await page.title(), `${title} · lab80`));

browserSuite(
  "what the page says",
  async (lab, step) => {
    const { server } = lab;
    const machines = await server.call("GET", "machines");
    const seat = await lab.seat();
    const page = await lab.open({ token: server.key }, GERMAN);

    await step("Apply confirms, and the tab's title follows the name", async () => {
      await press(page, "Einrichten");
      await page.getByLabel("Name des Platzes").fill("Werkbank");
      await page.getByLabel("Geschwindigkeit").selectOption({ label: "wie das Original" });
      await press(page, "Übernehmen");
      await notice(page, "Die Einstellungen wurden übernommen.");
      await hasTitle(page, "Werkbank");
      assert.equal((await seat.describe()).settings.speed, "real");
    });

    await step("Plug in names seats by name, room and time", async () => {
      await Promise.all([server.createSeat("z9001"), server.createSeat("z9001")]);
      for (const name of ["9a", "9b"]) await (await createRoom(server, { name })).join("Anna");
      await press(page, "V.24");
      await press(page, "Anstecken…");
      const cables = page.locator("dialog optgroup").last().locator("option");
      await cables.first().waitFor();
      const [first, second, ...others] = (await cables.allTextContents()).sort();
      assert.deepEqual([first, second, others.length], ["Anna, 9a", "Anna, 9b", 2]);
      for (const label of others) assert.match(label, /9001.* \(angelegt am [\d.]+, \d\d:\d\d:\d\d\)$/);
    });

    await step("greyed XMODEM buttons have their reason beside them", async () => {
      await page.getByRole("listbox").selectOption({ label: "Hayes-Modem" });
      await press(page, "Anstecken");
      const description = /XMODEM braucht die Leitung für sich/;
      await sees(page, description);
      await page.getByRole("button", { name: "Datei senden", description, disabled: true }).waitFor();
      await press(page, "Trennen");
      await page.getByText(description).waitFor({ state: "hidden" });
    });

    await step("each setting's values are German", async () => {
      await page.goto(`${server.url}#/`);
      for (const { title, settings } of machines) {
        await page
          .getByRole("button", {
            name: new RegExp(`^Einstellungen für .*: ${title.replace(/[()]/g, "\\$&")}$`),
          })
          .click();
        const labels = await page.locator("dialog option").allTextContents();
        const values = settings.flatMap(({ choices }) => choices);
        assert.equal(labels.length, values.length);
        const english = values.filter((value, index) => /^[a-z]+$/.test(value) && labels[index] === value);
        assert.deepEqual(
          english.filter((word) => !SAME_IN_GERMAN.includes(word)),
          [],
        );
        await press(page, "Abbrechen");
      }
      await lab.closePages();
    });

    await step("an example differs in German by each of its comments, and by nothing else", async () => {
      for (const { name: machine } of machines) {
        const { examples } = await server.call("GET", `machines/${machine}/bench`);
        for (const { name, text, german_text: german } of examples) {
          assert.equal(german.replace(COMMENT, ""), text.replace(COMMENT, ""), name);
          assert.deepEqual(
            german.match(COMMENT).filter((each) => text.match(COMMENT).includes(each)),
            [],
          );
          assert.doesNotMatch(german.match(COMMENT).join(), /[^ -?A-Za-z]/, "not in each character set");
        }
      }
    });

    await step("the German bench opens a German example, and does not look for it on the disk", async () => {
      const bench = await Bench.open(lab, seat, GERMAN);
      await bench.line("Zeigt einen Gruss").waitFor();
      await bench.show("Schnappschüsse");
      const nextLook = () => bench.page.waitForResponse(/\/sources$/);
      await nextLook();
      const missing = [];
      bench.page.on("response", (answer) => answer.status() === 404 && missing.push(answer.url()));
      for (let looks = 0; looks < 3; looks++) await nextLook();
      assert.deepEqual(missing, []);
      await lab.closePages();
    });

    await step("a disk's files are offered to the drive that has room for them", async () => {
      const roomy = await server.seatAtPrompt({ "hard-disk": "8" }, "prof80");
      const { free } = await roomy.call("GET", "drives/B/files");
      await roomy.call("PUT", "drives/B/files/FULL.DAT", Buffer.alloc(free - 16384));
      const owner = await lab.open(roomy);
      const files = { "BIG.DAT": "x".repeat(100_000), "SMALL.DAT": "x" };
      await dropFiles(owner.locator(".tube"), { "kaypro.imd": imageWith("kaypro-4", files) });
      const target = owner.getByLabel("Copy to drive");
      assert.equal(await target.inputValue(), "H");
      assert.match(await target.locator("[value=B]").textContent(), /\(16 KB free\)/);
      await owner.getByLabel("BIG.DAT").uncheck();
      assert.equal(await target.inputValue(), "B");
      await lab.closePages();
    });

    const wanted = { name: "7c", machine: "z9001" };
    const room = new Room(server, await server.call("POST", "rooms", wanted));
    const student = await room.join("Ben");
    const [teacher, pupil] = [await lab.open(room), await lab.open(student)];

    await step("a room's tab follows its name, and a cassette is handed out", async () => {
      await room.call("PATCH", "", { name: "8c" });
      await hasTitle(teacher, "8c");
      await press(teacher, "Hand out");
      await upload(
        teacher,
        () => press(teacher, "A cassette"),
        "gruss.tap",
        tapOfKcc(greeter("GRUSS", "HI")),
      );
      await notice(teacher, "gruss.tap is on 1 seat and the template.");
      await press(pupil, "Cassette");
      await pupil.locator(".tape-name", { hasText: "GRUSS" }).waitFor();
    });

    await step("an assignment's tab and heading follow its title", async () => {
      const { id } = await room.call("POST", "assignments", { title: "Old", draft: true });
      await teacher.goto(`${server.url}#/rooms/${room.id}/assignments/${id}`);
      await teacher.getByLabel("Title", { exact: true }).fill("New");
      await press(teacher, "Save");
      await hasTitle(teacher, "New");
      await teacher.getByRole("heading", { name: "New", level: 1 }).waitFor();
    });

    await step("a student who is shown to a frozen room is told why the keys do nothing", async () => {
      await room.call("PATCH", "", { frozen: true, shown: student.id });
      const reason = pupil.locator(".banner", { hasText: "Your teacher has paused typing" });
      await reason.waitFor();
      await room.call("PATCH", "", { frozen: false });
      await reason.waitFor({ state: "detached" });
    });

    await step(
      "a dismissed message stays away after a restart and in a new tab, until it is sent again",
      async () => {
        await room.call("PATCH", "", { message: "Page 12" });
        await press(pupil, "OK");
        await server.stop();
        await server.startAgain();
        const tab = await pupil.context().newPage();
        await tab.goto(pupil.url());
        await tab.getByRole("button", { name: "Raise hand" }).waitFor();
        assert.equal((await student.describe()).class.message.text, "Page 12");
        assert.equal(await tab.getByText("Page 12").count(), 0);
        await room.call("PATCH", "", { message: "Page 12" });
        await sees(tab, "Page 12");
      },
    );
  },
  { fast: true },
);
