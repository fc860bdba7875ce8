// The V.24 panel: XMODEM, the line monitors, and what is plugged in.
import assert from "node:assert/strict";
import { join } from "node:path";

import { browserSuite, downloaded, eventually, notice, upload } from "../support/browser.js";
import { scratchFolder } from "../support/lab80.js";
import { dial, until } from "../support/server.js";
import { awkwardBytes } from "../support/transfers.js";

const serial = { gateway: { listen: "127.0.0.1:0" }, pty_folder: join(scratchFolder(), "lines") };

browserSuite(
  "the V.24 panel",
  async (lab, step) => {
    const seat = await lab.seat({ console: "v24" });
    let page = await lab.open(seat);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const shows = (text) => page.locator(".panel:visible", { hasText: text }).waitFor();
    const startMonitor = async () => {
      await press("Line monitor");
      await until(() => page.wire.sent.some((message) => message?.type === "monitor"));
      await seat.describe();
    };
    await press("V.24");

    await step("XMODEM takes a file to the machine and back, on the console's own line", async () => {
      const file = awkwardBytes(6400);
      await seat.type("XMODEM R B:DATA.BIN\r");
      await upload(page, () => press("Send a file"), "data.bin", file);
      await notice(page, "data.bin has been sent.");
      await seat.expect(/A>\s*$/);
      assert.ok((await seat.call("GET", "drives/B/files/DATA.BIN")).equals(file));

      await seat.type("XMODEM S B:DATA.BIN\r");
      await seat.expect("XMODEM S B:DATA.BIN");
      const { name, content } = await downloaded(page, () => press("Receive a file"));
      assert.ok(name === "DATA.BIN" && content.equals(file), name);
      await seat.expect(/A>\s*$/);
      await seat.type("YMODEM S B:*.*\r");
      assert.deepEqual(await downloaded(page, () => press("Receive a file")), {
        name: "data.bin",
        content: file,
      });
      await seat.expect(/A>\s*$/);
      await eventually(async () => assert.match(await page.locator(".xterm-rows").innerText(), /A>\s*$/));
    });

    await step("a transfer shows its progress, and can be cancelled", async () => {
      await seat.call("PATCH", "", { settings: { speed: "real" } });
      await seat.type("XMODEM R B:LONG.BIN\r");
      await upload(page, () => press("Send a file"), "long.bin", awkwardBytes(200 * 1024));
      await shows(/\d+ B of 200 KB/);
      assert.ok((await page.locator(".panel progress").evaluate((bar) => bar.value)) > 0);
      await press("Cancel"); // The only one: a block that waits for the console is no paste.
      await notice(page, "The transfer was cancelled.");
      await seat.call("PATCH", "", { settings: { speed: "auto" } });
      await seat.expect(/A>\s*$/);
    });

    await step("the monitor shows a gateway client's bytes, the answers and the modem lines", async () => {
      await startMonitor();
      await press("Show the serial code");
      await shows("The gateway asks for this code");
      const [code, command] = await page.locator(".copyable code").allTextContents();
      const client = await dial(Number(/^telnet 127.0.0.1 (\d+)$/.exec(command)[1]));
      client.socket.write(`${code}\r<b>\r`);
      await shows(/RxD 3C[\dA-F ]+</); // The guest may read on before it echoes.
      await shows(/\d\d:\d\d:\d\d\.\d{3} TxD .*3F/);
      const lit = (name) => page.locator(".line-monitor .lamp.lit", { hasText: name });
      await lit("DSR").waitFor();
      client.socket.write(Buffer.from("fffa2c0509fff0fffa2c010000012cfff0", "hex"));
      await lit("DSR").waitFor({ state: "detached" });
      await shows(/The other end is set to 300\s8N1, but the machine to 4800\s8N1/);

      const { name, content } = await downloaded(page, () => press("Save the log"));
      assert.equal(name, "alphatronic PC v24.log");
      const received = [...String(content).matchAll(/^\S+ RxD .{49}(.*)$/gm)].map(([, text]) => text);
      assert.equal(received.join(""), "<b>.");

      const second = await dial((await seat.call("POST", "ports", { protocol: "raw" })).port);
      await shows("Turned away meanwhile: 1");
      await press("Withdraw the code");
      await Promise.all([client.closed, second.closed]);
    });

    await step("a pseudo-terminal, a cable and the printer are a few clicks away", async () => {
      await press("Open a pseudo-terminal");
      await shows(`picocom ${serial.pty_folder}/${seat.id}.v24`);
      await press("Close the pseudo-terminal");

      const other = await lab.server.call("POST", "seats", { machine: "grip1", name: "<i>Terminal" });
      await page.goto(`${lab.server.url}#key=${other.token}`);
      await page.getByRole("heading", { name: "<i>Terminal" }).waitFor();
      await shows("V.24 host");
      for (const [label, shown] of [
        ["alphatronic PC", "On the line: alphatronic PC (null-modem cable)"],
        ["Hayes modem", "Only a modem in a room has a number"],
        ["Daisy-wheel printer (Gabriele 8008, TRD 7020)", "On the line: daisy-wheel printer"],
      ]) {
        await press("Plug in…");
        await page.getByRole("listbox").selectOption({ label });
        await press("Plug in");
        await shows(shown);
        await press("Disconnect");
      }
    });

    await step("in German, the printer port has a monitor too", async () => {
      await lab.closePages();
      const printing = await lab.seat();
      await printing.call("PUT", "drives/B/files/HI.TXT", "\x1bEHi\r\n\x1a");
      page = await lab.open(printing, { locale: "de-DE" });
      await press("Drucker");
      await press("Leitungsmonitor");
      await printing.type("PIP LST:=B:HI.TXT\r");
      await shows(/STB .*0A/);
      const { content } = await downloaded(page, () => press("Protokoll speichern"));
      const rows = [...String(content).matchAll(/ STB (.{48})/g)].map(([, hex]) => hex.trim());
      assert.equal(rows.join(" "), "1B 45 48 69 0D 0A");
    });
  },
  { config: { serial } },
);
