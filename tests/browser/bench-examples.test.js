// Every example of every machine is opened on the bench, run with one key, and must have its effect.
import assert from "node:assert/strict";
import { PNG } from "pngjs";
import { Bench } from "../support/bench.js";
import { browserSuite, eventually } from "../support/browser.js";
import { openStream } from "../support/stream.js";

async function picture(seat) {
  const { data } = PNG.sync.read(await seat.call("GET", "screen.png"));
  const counts = new Map();
  for (let at = 0; at < data.length; at += 4)
    counts.set(data.readUInt32BE(at), (counts.get(data.readUInt32BE(at)) ?? 0) + 1);
  return { colours: counts.size, litShare: 1 - Math.max(...counts.values()) / (data.length / 4) };
}

const shows =
  (wanted) =>
  ({ seat }) =>
    seat.expect(wanted);
const holds = (check) => (rig) => eventually(() => check(rig));
const sounding = (stream) => stream.tones.filter(({ volume }) => volume > 0);
const beeps = (count) => holds(({ stream }) => assert.equal(sounding(stream).length, count));
const sends = holds(({ stream }) => assert.equal(String(stream.serial), "Greetings from the 8251\r\n"));
const isLit = (low, high) =>
  holds(async ({ seat }) => {
    const { litShare } = await picture(seat);
    assert.ok(litShare > low && litShare < high, `${litShare} of the picture is lit`);
  });
const rises = holds(({ stream }) => {
  const pitches = sounding(stream)
    .slice(-50)
    .map(({ millihertz }) => millihertz);
  assert.ok(new Set(pitches).size > 40 && pitches.at(-1) > pitches[0], pitches.join());
});

const EFFECTS = {
  "HELLO.ASM": shows("Hello from the bench: 123456789"),
  "SQUARES.BAS": shows(/12 +144 +3\.4641/),
  "COLOURS.ASM": holds(async ({ seat }) => assert.equal((await picture(seat)).colours, 8)),
  "BUZZER.ASM": beeps(9),
  "BEEPER.ASM": beeps(3),
  "SERIAL.ASM": sends,
  "SERIAL.BAS": sends,
  "SWITCHES.BAS": shows(/Country: 0\s+Printer: Centronics\s+Video: PAL/),
  "GLYPHS.ASM": shows("0123456789:;<=>?"),
  "LAMP.ASM": holds(({ stream }) =>
    assert.ok(stream.lamps.filter(({ lamps }, at) => lamps && !stream.lamps[at - 1]?.lamps).length >= 2),
  ),
  "CLOCK.ASM": async ({ seat }) => {
    await seat.expect(/It is \d\d:\d\d:\d\d\s+A>/);
    await seat.type("DATE 12/24/84 18:37:00\rB:CLOCK\r");
    await seat.expect("It is 18:37:");
  },
  "FAN.ASM": isLit(0.025, 0.06),
  "LETTERS.ASM": shows("ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
  "STRIPES.ASM": isLit(0.11, 0.15),
  "SIREN.ASM": rises,
  "BORDER.BAS": shows(/BORDER 6\s+BORDER 7/),
};

browserSuite(
  "the bench's examples",
  async (lab, step) => {
    for (const { name: machine } of await lab.server.call("GET", "machines")) {
      const { examples } = await lab.server.call("GET", `machines/${machine}/bench`);
      assert.ok(examples.length >= 3, `${machine} has ${examples.length} examples`);
      const seat = await lab.server.createSeat(machine);
      const bench = await Bench.open(lab, seat);
      const stream = await openStream(seat);
      await stream.attach();
      for (const { name } of examples) {
        await step(`${machine}: ${name}`, async () => {
          await bench.openFile(name);
          await bench.shows(".editor-status", name.endsWith(".ASM") ? /\d+ bytes/ : /saved/i);
          assert.equal(await bench.page.locator(".problems li").count(), 0);
          Object.assign(stream, { tones: [], lamps: [], serial: Buffer.alloc(0) });
          // A machine that hurries reports only its last tone.
          await seat.call("PATCH", "", {
            settings: { speed: /BUZZER|BEEPER|SIREN|LAMP/.test(name) ? "real" : "auto" },
          });
          await bench.run();
          await EFFECTS[name]({ seat, stream });
          await bench.shows(".editor-status", /^Saved/);
          assert.deepEqual(await bench.page.locator(".notice.alert").allInnerTexts(), []);
        });
      }
      stream.close();
      await lab.closePages();
      await seat.call("DELETE", "");
    }
  },
  { fast: true },
);
