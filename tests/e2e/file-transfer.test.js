// KERMIT and XMODEM on the system disk, against C-Kermit, G-Kermit and lrzsz.
import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { DOS_MACHINES } from "../support/dos.js";
import { startServer } from "../support/server.js";
import {
  awkwardBytes,
  CAUTIOUS,
  cKermit,
  FarEnd,
  noise,
  onStandardStreams,
  sevenBits,
} from "../support/transfers.js";

const WHOLE = 64 * 1024;
const PART = 16 * 1024;

const kermit = (send, receive, options = "") => ({
  into: [`KERMIT ${options} RECEIVE B:`, send, "Files received: 1"],
  back: [`KERMIT ${options} SEND B:DATA.BIN`, receive, "Files sent: 1"],
});
const withCKermit = (settings, options) =>
  kermit(cKermit(settings, "send data.bin"), cKermit(settings, "receive /as-name:data.bin"), options);
const withGKermit = (flags) =>
  kermit(
    onStandardStreams(`gkermit -X -q -i ${flags} -s data.bin`),
    onStandardStreams(`gkermit -X -q -i ${flags} -r`),
  );
const xmodem = ([receive, sx], [send, rx]) => ({
  into: [`XMODEM ${receive} B:DATA.BIN`, onStandardStreams(`${sx} -q data.bin`), "was received"],
  back: [`XMODEM ${send} B:DATA.BIN`, onStandardStreams(`${rx} -q data.bin`), "was sent"],
});
const XMODEM_CRC = xmodem(["R", "sx -b"], ["S", "rx -b -c"]);
const XMODEM_1K = xmodem(["R", "sx -b -k"], ["SK", "rx -b -c"]);

/** With a peer that starts when a guest at full speed would have given up. */
function atMax({ into, back }) {
  const late = ([command, peer, message]) => {
    const afterPause = (...line) => ["sh", "-c", 'sleep 0.7; exec "$@"', "sh", ...peer.command(...line)];
    return [command, { ...peer, command: afterPause }, message];
  };
  return { into: late(into), back: late(back), speed: "max", size: 2048 };
}

/** The lengths of the Kermit packets in a stream. */
const packetLengths = (bytes) => (bytes.toString("latin1").match(/\cA[^\r]*\r/g) ?? []).map((p) => p.length);

// `console` is a wish: a machine without a screen uses the line. `check` gets what the guest sent.
const ROUND_TRIPS = [
  {
    title: "C-Kermit as it comes, with long packets and repeat counts",
    ...withCKermit(""),
    console: "screen",
    size: WHOLE,
    check(bytes) {
      assert.ok(Math.max(...packetLengths(bytes)) > 900);
      assert.ok(bytes.includes("~~#C"), "94 times 03h");
    },
  },
  { title: "C-Kermit as it comes, by Telnet", ...withCKermit(""), protocol: "telnet", size: WHOLE },
  {
    title: "cautious C-Kermit",
    ...withCKermit(CAUTIOUS),
    size: PART,
    check: (bytes) => assert.ok(Math.max(...packetLengths(bytes)) <= 90 + 3),
  },
  {
    title: "cautious C-Kermit by Telnet, with block check 2",
    ...withCKermit(`${CAUTIOUS}, set block-check 2`, "CHECK 2"),
    protocol: "telnet",
    console: "screen",
  },
  { title: "C-Kermit with even parity", ...withCKermit("set parity even"), console: "screen" },
  { title: "C-Kermit on a 7E2 line", ...withCKermit("set parity even", "7E2"), spoil: sevenBits },
  { title: "C-Kermit on a noisy line", ...withCKermit(""), noise: 3000 },
  { title: "G-Kermit", ...withGKermit(""), size: WHOLE },
  { title: "G-Kermit by Telnet, with odd parity", ...withGKermit("-p o"), protocol: "telnet" },
  { title: "G-Kermit on a noisy line", ...withGKermit("-S"), console: "screen", noise: 3000 },
  { title: "lrzsz with CRC", ...XMODEM_CRC, console: "screen", size: WHOLE },
  { title: "lrzsz with checksums", ...xmodem(["RC", "sx -b"], ["S", "rx -b"]) },
  {
    title: "lrzsz with 1K blocks, by Telnet",
    ...XMODEM_1K,
    protocol: "telnet",
    size: WHOLE + 3 * 128,
    check: (bytes) => assert.ok(bytes.includes(Buffer.from([2, 64, 255 - 64]))),
  },
  { title: "lrzsz on a noisy line", ...XMODEM_CRC, noise: 1600, size: PART / 2 },
  { title: "lrzsz with 1K blocks on a noisy line", ...XMODEM_1K, console: "screen", noise: 3000 },
  { title: "a late C-Kermit at speed=max", ...atMax(withCKermit("")) },
  { title: "a late lrzsz at speed=max", ...atMax(XMODEM_CRC), console: "screen" },
];

for (const machine of DOS_MACHINES) {
  describe(machine.name, { concurrency: 6 }, () => {
    let server;
    before(async () => (server = await startServer({ fast: true })));
    after(() => server.stop());

    function seatAtPrompt(wish = "v24", speed = "auto") {
      const console = machine.consoles.includes(wish) ? wish : "v24";
      return server.seatAtPrompt({ console, speed }, machine.name);
    }
    const fileOnB = (seat, name) => seat.call("GET", `drives/B/files/${name}`);

    for (const trip of ROUND_TRIPS) {
      it(`a file goes there and back: ${trip.title}`, async () => {
        const seat = await seatAtPrompt(trip.console, trip.speed);
        const noisy = trip.noise && noise(trip.noise);
        const farEnd = new FarEnd(seat, { protocol: trip.protocol, spoil: noisy?.spoil ?? trip.spoil });
        const data = awkwardBytes(trip.size ?? PART);
        const run = async ([command, peer, message], toGuest) => {
          const { received } = await farEnd.transfer(command, peer, { toGuest });
          await seat.expect(message);
          return received;
        };

        farEnd.write("data.bin", data);
        await run(trip.into, true);
        assert.ok(data.equals(await fileOnB(seat, "DATA.BIN")));
        rmSync(join(farEnd.folder, "data.bin"));
        const fromGuest = await run(trip.back, false);
        assert.ok(data.equals(farEnd.read("data.bin")));
        trip.check?.(fromGuest);
        if (noisy) assert.ok(noisy.tally.damaged > 1 && noisy.tally.dropped > 1);
      });
    }

    it("the Kermit server takes, lists, sends and deletes files, and outlives errors", async () => {
      const seat = await seatAtPrompt();
      const farEnd = new FarEnd(seat);
      const files = { "one.dat": awkwardBytes(256), "two.dat": awkwardBytes(1280), "none.dat": "" };
      for (const [name, content] of Object.entries(files)) farEnd.write(name, content);
      await seat.type("B:\r");
      const { output } = await farEnd.transfer(
        "KERMIT SERVER",
        cKermit(
          "",
          "send *.dat",
          "delete *.dat",
          "get missing.dat, if success exit 1, echo refused",
          "get much-too-long.dat, if success exit 1, echo refused",
          "remote directory",
          "get *.dat",
          "remote delete t*.dat",
          "finish",
        ),
      );
      assert.match(output, /NONE\.DAT\s+ONE\.DAT\s+TWO\.DAT/);
      assert.deepEqual(readdirSync(farEnd.folder).sort(), Object.keys(files).sort());
      for (const [name, content] of Object.entries(files)) {
        assert.deepEqual(farEnd.read(name), Buffer.from(content));
      }
      await seat.expect("The server has finished.");
      await seat.type("DIR\r");
      assert.doesNotMatch((await seat.expect(/DIR\nB: .*\nB>/)).split("DIR").at(-1), /TWO/);
    });

    it("long names are cut without one replacing another, and TEXT sends no padding", async () => {
      const seat = await seatAtPrompt();
      const farEnd = new FarEnd(seat);
      farEnd.write("a-long-name-1.text", "first\n");
      farEnd.write("a-long-name-2.text", "second\n");
      await farEnd.transfer("KERMIT RECEIVE B:", cKermit("", "send /text *.text"));
      await seat.expect("Files received: 2");
      await farEnd.transfer("KERMIT TEXT SEND B:*.TEX", cKermit("", "receive"));
      assert.equal(String(farEnd.read("a-long-n.tex")), "first\r\n");
      assert.equal(String(farEnd.read("a-long-1.tex")), "second\r\n");
    });

    it("KERMIT GET fetches from C-Kermit as a server, and FINISH stops it", async () => {
      const seat = await seatAtPrompt("screen");
      const farEnd = new FarEnd(seat);
      farEnd.write("DATA.BIN", awkwardBytes(2048));
      await seat.type("B:\r");
      const served = farEnd.transfer("KERMIT GET DATA.BIN", cKermit("enable get, enable finish", "server"));
      await seat.expect("Files received: 1");
      await seat.type("KERMIT FINISH\r");
      await served;
      assert.deepEqual(await fileOnB(seat, "DATA.BIN"), awkwardBytes(2048));
    });

    it("a full disk is reported to the sender, and the old file stays", async () => {
      const seat = await seatAtPrompt("screen");
      await seat.call("PUT", "drives/B/files/FILLER", Buffer.alloc((machine.kilobytes - 6) * 1024));
      await seat.call("PUT", "drives/B/files/DATA.BIN", awkwardBytes(128));
      const farEnd = new FarEnd(seat);
      farEnd.write("data.bin", awkwardBytes(PART));
      const failing = { fails: true };
      const { received } = await farEnd.transfer("KERMIT R B:", cKermit("", "send data.bin"), failing);
      assert.ok(received.includes("is the disk full?"));
      await seat.expect(/is the disk full\?\nA>/);
      await farEnd.transfer("XMODEM R B:DATA.BIN", onStandardStreams("sx -b -q data.bin"), failing);
      await seat.type("DIR B:\r");
      await seat.expect(/B: FILLER +: DATA +BIN\nA>/);
      assert.deepEqual(await fileOnB(seat, "DATA.BIN"), awkwardBytes(128));
    });
  });
}
