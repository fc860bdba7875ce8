// Every figure of docs/limits.md is the value of the constant, the default or the route that enforces it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { ROOT } from "../support/lab80.js";
import { startServer } from "../support/server.js";
import { SUBNEGOTIATION_LIMIT, TIES } from "./limit-ties.js";
import { readSources, SourceValues } from "./source-values.js";

const UNITS = { KB: 1000, MB: 1e6, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, minutes: 60, hours: 3600 };
const FIGURE = new RegExp(
  `(?<![\\w./])(\\d+(?:,\\d{3})*(?:\\.\\d+)?)(?: ?(${Object.keys(UNITS).join("|")}))?`,
  "g",
);
const STATUS = new RegExp(
  `\\b(400|408|409|413|429|431|503|507)\\b(?! (${Object.keys(UNITS).join("|")}))`,
  "g",
);
const FIGURE_IN_WORDS =
  /\b(one|two|three|four|five|six|seven|eight|nine|ten|twelve|\w+ty|hundred|thousand|million|half|twice|quarters?)\b/i;

const PAGE = readFileSync(join(ROOT, "docs/limits.md"), "utf8");
const SOURCES = readSources();
const server = await startServer();
after(() => server.stop());
const BODY_LIMITS = new Map(
  (await server.call("GET", "routes")).map(({ method, path, body_limit }) => [
    `${method} ${path.replace("/api/v1/", "").replace(/{\w+}/g, "*")}`,
    body_limit,
  ]),
);

function figuresIn(text) {
  return [...text.matchAll(FIGURE)].map(
    ([, digits, unit]) => digits.replaceAll(",", "") * (UNITS[unit] ?? 1),
  );
}

/** The rows of the tables, and the lines between them, which have no `label`. */
function linesOf(page) {
  let section;
  return page
    .replace(/\]\([^)]*\)/g, "]")
    .replace(/^\|.*\n\| ---.*\n/gm, "")
    .split("\n")
    .map((text) => {
      section = /^## (.*)/.exec(text)?.[1] ?? section;
      if (!text.startsWith("|")) return { text, figures: figuresIn(text.replace(STATUS, "")) };
      const [, label, limit, past] = text.split("|");
      const figures = figuresIn(`${label}|${limit}|${past.replace(STATUS, "")}`);
      return { text, section, label: label.trim(), figures };
    });
}

function problemOfRow({ label, figures }, ties, values) {
  if (figures.length !== ties.length) return `${label}: ${figures.length} figures have ${ties.length} ties`;
  const enforced = ties.map((tie) => [tie].flat().map((each) => values.of(each)));
  const agrees = enforced.every((all, index) => all.every((value) => value === figures[index]));
  return agrees ? [] : `${label}: the page has ${figures.join(", ")}, the code ${enforced.join(", ")}`;
}

function problemsOf(page, values) {
  const unused = new Set(Object.values(TIES).flatMap(Object.values));
  const problems = linesOf(page).flatMap((line) => {
    if (FIGURE_IN_WORDS.test(line.text)) return `a figure is written as a word: ${line.text}`;
    if (!line.label) return line.figures.length ? `a figure stands outside the tables: ${line.text}` : [];
    const [, ties] =
      Object.entries(TIES[line.section] ?? {}).find(([start]) => line.label.startsWith(start)) ?? [];
    return unused.delete(ties) ? problemOfRow(line, ties, values) : `${line.label}: limit-ties.js has no tie`;
  });
  return [...problems, ...[...unused].map((ties) => `the page has no row for ${JSON.stringify(ties)}`)];
}

const VALUES = new SourceValues(SOURCES, BODY_LIMITS);

test("the page's figures are those of the code", () => {
  assert.deepEqual(problemsOf(PAGE, VALUES), []);
});

test("each route whose body has a limit of its own is on the page", () => {
  const tied = JSON.stringify(TIES);
  const usual = [0, BODY_LIMITS.get("POST seats")];
  assert.deepEqual(
    [...BODY_LIMITS].filter(([route, limit]) => !usual.includes(limit) && !tied.includes(`<${route}>`)),
    [],
  );
});

test("a change of any one figure on the page is noticed", () => {
  const known = new Map();
  const values = { of: (tie) => known.get(tie) ?? known.set(tie, VALUES.of(tie)).get(tie) };
  const places = [...PAGE.matchAll(FIGURE)].map(({ index }) => index);
  assert.ok(places.length > 200);
  for (const place of places) {
    const changed = `${PAGE.slice(0, place)}1${PAGE.slice(place)}`;
    assert.notDeepEqual(problemsOf(changed, values), [], PAGE.slice(place - 40, place + 20));
  }
});

for (const [what, before, replacement, problem] of [
  ["a row without a tie", "| shared links", "| friends | 7 | 409 |\n$&", /friends: .* no tie/],
  ["a row that has gone", /^\| shared links.*\n/m, "", /no row for .*LINKS_PER_SEAT/],
  ["another unit", "16 KiB | 431", "16 KB | 431", /the page has 16000, the code 16384/],
  ["a further figure in a row", "| 32 levels", "$&, or 5", /2 figures have 1 ties/],
  ["a figure in the text", "## Streams", "$&\n\nA seat has 7.", /outside the tables/],
  ["a figure in words", "| 32 levels", "$&, or twice that", /as a word/],
]) {
  test(`${what} is noticed`, () => {
    assert.match(problemsOf(PAGE.replace(before, replacement), VALUES).join("\n"), problem);
  });
}

for (const [what, before, replacement, problem] of [
  ["a constant", "LINKS_PER_SEAT = ", "$&1 + ", /^shared links/],
  ["a default", ".viewers_per_seat = ", "$&1 + ", /^`viewers_per_seat`/],
  ["a figure in the midst of code", '"printout_bytes", 1, ', "$&1 + ", /^`printout_bytes`/],
  ["a constant of the page", "const XMODEM_SIZE_LIMIT = ", "$&1 + ", /^a file transfer/],
]) {
  test(`a change of ${what} alone is noticed`, () => {
    const sources = new Map([...SOURCES].map(([path, text]) => [path, text.replace(before, replacement)]));
    assert.match(problemsOf(PAGE, new SourceValues(sources, BODY_LIMITS)).join("\n"), problem);
  });
}

test("libtelnet takes a subnegotiation up to the limit, and no longer one", async () => {
  const [IAC, SB, SE, DO, WONT, UNKNOWN_OPTION] = [255, 250, 240, 253, 252, 200];
  const refusalOfOption = Buffer.from([IAC, WONT, UNKNOWN_OPTION]);
  async function survives(size) {
    const seat = await server.call("POST", "seats", { machine: "prof80" });
    const { port } = await server.call("POST", `seats/${seat.id}/ports`, { protocol: "telnet" });
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    const content = Array(size).fill(1);
    socket.write(Buffer.from([IAC, SB, UNKNOWN_OPTION, ...content, IAC, SE, IAC, DO, UNKNOWN_OPTION]));
    let received = Buffer.alloc(0);
    for await (const piece of socket) {
      received = Buffer.concat([received, piece]);
      if (received.includes(refusalOfOption)) break;
    }
    return received.includes(refusalOfOption) && !received.includes("overlong");
  }
  assert.equal(await survives(SUBNEGOTIATION_LIMIT), true);
  assert.equal(await survives(SUBNEGOTIATION_LIMIT + 1), false);
});
