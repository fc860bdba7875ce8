// `lab80 check` and `lab80 link`, and configurations as people save and mistype them.
import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { lab80, ROOT, scratchFile, scratchFolder } from "../support/lab80.js";
import { startServer } from "../support/server.js";

const check = (content) => lab80(["check", scratchFile("school.json", content)]);
const withoutKey = { env: { ...process.env, LAB80_ADMIN_KEY: "" } };

function refusal(config) {
  const { status, stdout, stderr } = check(JSON.stringify(config));
  assert.deepEqual([status, stdout], [1, ""], stderr);
  return stderr;
}

test("a configuration reads the same in each Unicode encoding that Notepad saves", () => {
  const seats = [
    { id: "desk", name: "Jürgens €", machine: "ct80", ports: [{ protocol: "raw", port: 2400 }] },
  ];
  const text = JSON.stringify({ node: "a", seats }, null, 2).replaceAll("\n", "\r\n");
  const marked = `\ufeff${text}`;
  for (const content of [
    text,
    marked,
    Buffer.from(marked, "utf16le"),
    Buffer.from(marked, "utf16le").swap16(),
  ]) {
    const { stdout, stderr } = check(content);
    assert.match(stdout, /^node: a\nseat desk: ct80, "Jürgens €", raw port 2400\n$/m, stderr);
  }
  assert.match(
    check(Buffer.from('{"data": "B\xfcro"}', "latin1")).stderr,
    /school\.json: line 1 is not text in UTF-8; save the file as UTF-8/,
  );
  const broken = Buffer.from('\ufeff{\r\n  "workers": 2\r\n  "node": "a"\r\n}', "utf16le");
  assert.match(check(broken).stderr, /school\.json: broken JSON at line 3, column 3/);
});

test("a misspelt key is named with its likely spelling, at any depth", () => {
  for (const [config, typed, meant] of [
    [{ lisen: "" }, "lisen", "listen"],
    [{ Data: "" }, "Data", "data"],
    [{ ndoe: "" }, "ndoe", "node"],
    [{ trustedProxies: [] }, "trustedProxies", "trusted_proxies"],
    [{ hibernate: 1 }, "hibernate", "hibernate_after_seconds"],
    [{ limits: { "seats-per-room": 1 } }, "seats-per-room", "seats_per_room"],
    [{ seats: [{ id: "a", maschine: "ct80" }] }, "maschine", "machine"],
  ]) {
    assert.ok(refusal(config).includes(`unknown key '${typed}' (did you mean '${meant}'?)`), typed);
  }
  assert.match(refusal({ colour: 1 }), /unknown key 'colour' \(there are: listen, /);
});

test("the usual slips in JSON are named", () => {
  for (const [text, message] of [
    ['{"data": "//#\'",\n}', "a comma stands before the closing bracket at line 2, column 1"],
    ["// Ours\n{}", "comments are not allowed at line 1, column 1"],
    ["{„data“: 1}", "only straight double quotes are allowed at line 1, column 2"],
  ]) {
    assert.ok(check(text).stderr.includes(message), text);
  }
});

test("what would stop the server is found without starting it", () => {
  const seat = (id) => ({ id, machine: "ct80", ports: [{ protocol: "raw", port: 2400 }] });
  assert.match(refusal({ seats: [seat("a"), seat("b")] }), /seats\[1\]: the port 2400 is given twice/);
  assert.match(refusal({ log_level: "loud" }), /'log_level' must be debug, info/);
  for (const proxy of ["proxy.example.org", "192.0.2.0/33", "192.0.2.0/", "::1/1x", "", 7]) {
    assert.match(refusal({ trusted_proxies: ["::1", proxy] }), /trusted_proxies\[1\] must be an address/);
  }
  assert.equal(lab80(["check"]).status, 2);
});

test("the shipped configurations are good, and LAB80_CONFIG names one", () => {
  const files = readdirSync(join(ROOT, "configs")).filter((name) => name.endsWith(".json"));
  assert.ok(files.includes("lab80.json"));
  for (const name of files) {
    const env = { ...process.env, LAB80_CONFIG: join(ROOT, "configs", name) };
    assert.match(lab80(["check"], { env }).stdout, /^the configuration is good\n/, name);
  }
});

test("limits on storage go beyond 32 bits", async (t) => {
  const limits = { store_bytes: 2 ** 33 + 1, room_bytes: 2 ** 32 + 1 };
  const server = await startServer({ config: { limits } });
  t.after(() => server.stop());
  assert.equal((await server.call("GET", "status")).limits.store_bytes, limits.store_bytes);
  const { id } = await server.call("POST", "rooms", { name: "Club", machine: "ct80", seats: 1 });
  assert.equal((await server.call("GET", `rooms/${id}`)).storage.limit, limits.room_bytes);
});

test("`lab80 link` gives the link that the server prints, and one for a proxy", async (t) => {
  const server = await startServer({ env: {} });
  t.after(() => server.stop());
  const link = (...args) => lab80(["link", "--data", server.data, ...args], withoutKey);
  assert.equal(link("--listen", `127.0.0.1:${server.port}`).stdout, `${server.link}\n`);
  const { hash } = new URL(server.link);
  assert.equal(link("--url", "https://lab.test/lab80").stdout, `https://lab.test/lab80/${hash}\n`);
  assert.equal(link("--url", "lab.test").status, 2);
});

test("`lab80 link` makes no key, and reads one that Notepad has saved", () => {
  const data = scratchFolder();
  const missing = lab80(["link", "--data", data], withoutKey);
  assert.deepEqual([missing.status, readdirSync(data)], [1, []]);
  assert.match(missing.stderr, /a server that has started: .*admin\.key: No such file/);

  writeFileSync(join(data, "admin.key"), "\ufeffour own key\r\n", "utf16le");
  const given = lab80(["link"], { env: { ...process.env, LAB80_ADMIN_KEY: "our own key" } }).stdout;
  assert.match(given, /^http:\/\/127\.0\.0\.1:8080\/#key=\S{43}\n$/);
  assert.equal(lab80(["link", "--data", data], withoutKey).stdout, given);
});
