// Every page, panel and dialog by name, in German and with something in it, for checks that concern them all.
import { GREETING, handIn, marksOf, write } from "./assignments.js";
import { dropFiles, online, upload } from "./browser.js";
import { declared } from "./exhibits.js";
import { folderWith, imageWith } from "./library.js";
import { createRoom } from "./rooms.js";
import { greeter, tapOfKcc } from "./z9001.js";

const STUDENT = "Annemarie Müller-Lüdenscheidt";
const FOREIGN_DISK = imageWith("kaypro-4", { "LETTER.TXT": "Hallo", "GAME.COM": "x" });
const TAPE = tapOfKcc(greeter("GRUSS", "HALLO"));
const EXHIBIT = {
  title: "Die Eingabeaufforderung",
  description: "So meldete sich 1983 ein Bürorechner. Er wartet auf einen Befehl.",
  keys: "Pfeile: lenken\nDIR: zeigt die Dateien der Diskette",
};

/** The options for `browserSuite` that the views need. */
export const SERVER = {
  fast: true,
  config: {
    exhibits: [declared("prompt", EXHIBIT)],
    library: folderWith({ "spiele/kaypro.imd": FOREIGN_DISK, "gruss.tap": TAPE }),
  },
};

/** Seats of several kinds, and a class in the middle of an assignment. */
async function furnish({ server }) {
  const [seat, terminal, recorder, room] = await Promise.all([
    server.seatAtPrompt(),
    server.seatAtPrompt({}, "prof80"),
    server.createSeat("z9001"),
    createRoom(server, { name: "9b Informatik" }),
  ]);
  await seat.type("DIR\r");
  const student = await room.join(STUDENT);
  const [other] = [await room.join("Ben"), await room.join("Cem"), await room.join("Dilara")];
  const assignment = await room.call("POST", "assignments", { ...GREETING, hints: ["Funktion 9 hilft."] });
  await write(student, "HELLO");
  await handIn(student, assignment);
  await other.call("PUT", "hand");
  await marksOf(room);
  return { server, seat, terminal, recorder, room, student, other, assignment };
}

// These work whatever covers the control, so that a fault of the layout is reported by the check that looks for it.
const activate = (locator) => locator.dispatchEvent("click");
/** By the start of its `name` attribute, which is usually its label. */
const press = (page, name) => activate(page.locator(`button[name^="${name}"]:visible`).last());
const shows = (page, selector) => page.locator(selector).filter({ visible: true }).first().waitFor();

/** With no name, it closes the one that is open. */
async function openPanel(page, name) {
  const tab = page.locator(name ? `[aria-controls="panel-${name}"]` : '.tab[aria-expanded="true"]');
  const hasToChange = name ? (await tab.getAttribute("aria-expanded")) !== "true" : await tab.count();
  if (hasToChange) await activate(tab);
}

async function setPressed(page, name, pressed) {
  const control = page.locator(`button[name="${name}"]`);
  if ((await control.getAttribute("aria-pressed")) !== String(pressed)) await activate(control);
}

// Steps, each of which takes the page and what `furnish` gave.
const see = (selector) => (page) => shows(page, selector);
const click = (selector) => (page) => activate(page.locator(selector).first());
const button = (name) => (page) => press(page, name);
const panel = (name) => (page) => openPanel(page, name);
const dialog = (name) => async (page) => {
  const before = await page.locator("dialog").count();
  await press(page, name);
  await page.locator("dialog").nth(before).waitFor();
};
const lesson = (change) => (_, world) => world.room.call("PATCH", "", change(world));
const machineKeys = (shown) => (page) => setPressed(page, "Tastatur", shown);
const picture = see(".tube canvas, .tube .xterm-rows");
const bench = [panel("bench"), see(".cm-line")];
const instrument = (name) => [...bench, click(`[role=tab]:text-is("${name}")`)];
const importList = (page) =>
  upload(
    page,
    () => page.getByRole("button", { name: "Liste importieren" }).click(),
    "9b.csv",
    "Vorname;Nachname;E-Mail\nEmil;Tischbein;emil@example.org\nPony;Hütchen;pony@example.org\n",
  );
const dropForeignDisk = (page) => dropFiles(page.locator(".tube"), { "kaypro.imd": FOREIGN_DISK });

const nobody = () => undefined;
const operator = ({ server }) => server.key;
const teacher = ({ room }) => room.token;
const roomPath = ({ room }, rest = "") => `#/rooms/${room.id}${rest}`;
const seatPath = ({ id }) => `#/seats/${id}`;

/** Whose `key` opens which `address`, and the steps to each view. `leave` undoes what would stay for the next. */
const PAGES = [
  {
    key: nobody,
    address: () => "#/",
    views: { gallery: [see(".exhibit-picture img"), see(".sign-in")] },
  },
  { key: nobody, address: () => "#/join", views: { join: [see(".narrow .join-form")] } },
  { key: nobody, address: () => "#/nowhere", views: { "dead end": [see(".narrow .card > [role=alert]")] } },
  {
    key: nobody,
    address: () => "#/exhibits/prompt",
    views: {
      visit: [picture, panel("exhibit"), see(".key-notes")],
      "visit: links": [panel("exhibit"), dialog("Links zu diesem Exponat")],
      "visit: invitation": [panel("exhibit"), dialog("Zum Mitspielen")],
    },
  },
  {
    key: nobody,
    address: () => "embed.html#prompt",
    views: {
      "embed: poster": [see(".poster-start")],
      embed: [click(".poster-start"), picture],
    },
  },
  { key: nobody, address: () => "kiosk.html#prompt", views: { kiosk: [picture] } },
  {
    key: operator,
    address: () => "#/",
    views: {
      start: [see(".seat-card img"), see(".course-card"), see(".room-card")],
      "start: new seat": [dialog("Einstellungen für einen neuen Platz")],
      "start: new room": [dialog("Klassenraum eröffnen")],
      "start: sign out": [dialog("Abmelden")],
    },
  },
  {
    key: operator,
    address: () => "#/operator",
    views: {
      operator: [see(".gauge"), see(".inventory td"), see("text=gruss.tap")],
      "operator: publish": [dialog("Platz veröffentlichen")],
    },
  },
  {
    key: operator,
    address: ({ seat }) => seatPath(seat),
    leave: machineKeys(false),
    views: {
      seat: [panel(), picture],
      "seat: keyboard": [panel(), machineKeys(true)],
      "seat: paste": [panel(), dialog("Text einfügen")],
      "seat: disks": [panel("drives"), see(".files li"), see("text=spiele/kaypro.imd")],
      "seat: foreign disk": [dropForeignDisk, see("dialog .image-files")],
      "seat: V.24": [panel("serial"), see(".panel .xterm-rows")],
      "seat: plug in": [panel("serial"), dialog("plug")],
      "seat: printer": [panel("printer"), see(".paper")],
      "seat: share": [panel("share"), see("text=Vergebene Links")],
      "seat: link": [
        panel("share"),
        (page) => page.locator("#panel-share form").evaluate((form) => form.requestSubmit()),
        see("dialog .qr"),
      ],
      "seat: setup": [panel("setup"), see("#panel-setup select")],
      bench,
      "bench: open": [...bench, dialog("Öffnen"), see(".file-choice li")],
      "bench: new file": [...bench, dialog("Neue Datei")],
      "bench: paused": [...instrument("Speicher"), click("[name=Anhalten]"), see(".debug-state.paused")],
      "bench: breakpoints": instrument("Haltepunkte"),
      "bench: chips": [...instrument("Chips"), see(".chips summary")],
      "bench: I/O log": instrument("E/A"),
      "bench: profile": instrument("Profil"),
      "bench: snapshots": instrument("Schnappschüsse"),
    },
  },
  {
    key: operator,
    address: ({ terminal }) => seatPath(terminal),
    views: { terminal: [panel(), picture] },
  },
  {
    key: operator,
    address: ({ recorder }) => seatPath(recorder),
    leave: machineKeys(false),
    views: {
      "recorder: keyboard": [panel(), picture, machineKeys(true)],
      recorder: [panel("tape"), click('[aria-label="Einlegen: gruss.tap"]'), see(".tape-programs li")],
    },
  },
  {
    key: ({ student }) => student.token,
    address: ({ student }) => seatPath(student),
    leave: lesson(() => ({ message: "", frozen: false, shown: null })),
    views: {
      student: [panel(), picture],
      "student: task": [panel("task"), button("Prüfen"), see(".check-result")],
      "student: own seat": [panel("own"), see("text=Meine Arbeit herunterladen")],
      "student: message": [
        panel(),
        lesson(() => ({ message: "Bitte speichert eure Arbeit, in fünf Minuten sammle ich ein." })),
        see(".banner.message"),
      ],
      "student: frozen": [lesson(() => ({ frozen: true })), see(".curtain > .icon")],
      "student: shown": [lesson(({ other }) => ({ shown: other.id })), see(".curtain canvas")],
    },
  },
  {
    key: teacher,
    address: roomPath,
    leave: (page) => setPressed(page, "Beitrittscode", false),
    views: {
      room: [see(".tile canvas")],
      "room: join code": [button("Beitrittscode"), see(".invitation .qr")],
      "room: close-up": [click(`.tile:has-text("${STUDENT}")`), picture],
      "room: class list": [dialog("Klassenliste"), see("dialog td")],
      "room: import": [dialog("Klassenliste"), importList, see(".class-import li")],
      "room: message": [dialog("Nachricht")],
      "room: reset": [dialog("Neustart")],
      "room: hand out": [dialog("Austeilen")],
      "room: library": [dialog("Austeilen"), button("Bibliothek"), see("text=spiele/kaypro.imd")],
      "room: checks": [dialog("Prüfen"), see(".check")],
      "room: cables": [dialog("Kabel")],
      "room: setup": [dialog("Raum")],
    },
  },
  { key: teacher, address: (world) => roomPath(world, "/cards"), views: { cards: [see(".code-card .qr")] } },
  {
    key: teacher,
    address: (world) => roomPath(world, "/assignments"),
    views: { term: [see(".marks td a")], "term: course": [dialog("Kurs hinzufügen")] },
  },
  {
    key: teacher,
    address: (world) => roomPath(world, `/assignments/${world.assignment.id}`),
    views: {
      assignment: [see(".check-form")],
      "assignment: file": [click("[name=write-solution]"), see("dialog textarea")],
    },
  },
  {
    key: teacher,
    address: (world) => roomPath(world, `/assignments/${world.assignment.id}/students/${world.student.id}`),
    views: { review: [see(".listing"), picture] },
  },
];

/**
 * Opens each view whose name fits `only`, and awaits `visit(name, page)`, which may resize the page.
 * `options` are those of `lab.page`. Each key has one browser profile, whose page is loaded once for each address.
 */
export async function walkViews(lab, visit, { only = /./, ...options } = {}) {
  const world = await (lab.furnished ??= furnish(lab));
  let page, holder;
  for (const { key, address, views, leave } of PAGES) {
    const wanted = Object.entries(views).filter(([name]) => only.test(name));
    if (wanted.length === 0) continue;
    if (holder !== key) {
      await page?.context().close();
      page = await lab.page({ locale: "de-DE", ...options });
      holder = key;
      if (key(world)) {
        await page.goto(`${lab.server.url}#key=${key(world)}`);
        await online(page);
      }
    }
    await page.goto(new URL(address(world), lab.server.url).href);
    await page.locator("body > div:not([inert]) > .page, .showcase").waitFor();
    for (const [name, steps] of wanted) {
      for (const step of steps) await step(page, world);
      await visit(name, page);
      await page.evaluate(() => document.querySelectorAll("dialog").forEach((each) => each.close()));
      await page.locator("dialog").first().waitFor({ state: "detached" });
      await leave?.(page, world);
    }
  }
  await page?.context().close();
}
