// The GRIP ROM as a TeleVideo 950.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  assertSamePixels,
  at,
  command,
  ESC,
  hex,
  HIDE_CURSOR,
  randomSource,
  sending,
  terminal,
} from "../support/grip.js";
import { run, scratchFile } from "../support/lab80.js";

const TVI950 = { env: { ...process.env, TERM: "tvi950", LC_ALL: "C", LINES: "30", COLUMNS: "80" } };
const tput = (...words) =>
  execFileSync("tput", ["-T", "tvi950", ...words.map(String)], { encoding: "latin1" });
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const characters = (first, last) => String.fromCharCode(...range(first, last));

/** Seeded editing, as bytes for the terminal and as the cells that they should leave. */
function randomEditing(seed, height) {
  const random = randomSource(seed);
  const blank = (count) => Array.from({ length: count }, () => ({ letter: " ", attribute: 0 }));
  const cells = Array.from({ length: height }, () => blank(80));
  let [row, column] = [0, 0];
  const deleteRow = (index) => cells.push(blank(80)) && cells.splice(index, 1);
  const insertRow = (index) => cells.splice(index, 0, blank(80)) && cells.pop();
  const lineFeed = () => (row < height - 1 ? row++ : deleteRow(0));
  const insertCell = () => cells[row].splice(column, 0, ...blank(1)) && cells[row].pop();

  const write = (inserts) => {
    const attribute = [0, 0, 0, 4, 8, 12][random(6)];
    let bytes = `${ESC}G${String.fromCharCode(48 + attribute)}`;
    for (let count = 1 + random(inserts ? 5 : 90); count > 0; count--) {
      const letter = random(6) ? String.fromCharCode(33 + random(94)) : " ";
      if (inserts) insertCell();
      cells[row][column] = { letter, attribute };
      bytes += letter;
      if (++column === 80) {
        column = 0;
        lineFeed();
      }
    }
    return bytes + at(row, column);
  };
  const doing = (bytes, change) => () => (change(), bytes);
  const edits = [
    ...Array(5).fill(() => write(false)),
    ...Array(3).fill(() => at((row = random(height)), (column = random(80)))),
    () => `${ESC}q${write(true)}${ESC}r`,
    doing("\n", lineFeed),
    doing(`${at(height - 1, 0)}\n`, () => (([row, column] = [height - 1, 0]), lineFeed())),
    doing(`\x1e${ESC}j`, () => (([row, column] = [0, 0]), insertRow(0))),
    doing(`${ESC}E`, () => insertRow(row) && (column = 0)),
    doing(`${ESC}R`, () => deleteRow(row) && (column = 0)),
    doing(`${ESC}Q`, insertCell),
    doing(`${ESC}W`, () => cells[row].splice(column, 1) && cells[row].push(...blank(1))),
    doing(`${ESC}T`, () => cells[row].splice(column, 80, ...blank(80 - column))),
  ];
  return { bytes: Array.from({ length: 400 }, () => edits[random(edits.length)]()).join(""), cells };
}

function redrawing(cells) {
  const cell = ({ letter, attribute }) => `${ESC}G${String.fromCharCode(48 + attribute)}${letter}`;
  // Inserting puts the last column in place without a wrap.
  const line = (row, index) =>
    at(index, 78) + cell(row[79]) + at(index, 78) + `${ESC}Q\r` + row.slice(0, 79).map(cell).join("");
  return cells.map(line).join("");
}

for (const [seed, height, setup] of [
  [1, 30, ""],
  [2, 30, `${ESC}b`],
  [3, 24, command("H24")],
]) {
  test(`seeded editing ${seed} leaves the pixels of a screen that was written afresh`, () => {
    const { bytes, cells } = randomEditing(seed, height);
    const edited = terminal(HIDE_CURSOR + setup + bytes);
    const lines = cells.map((row) => row.map(({ letter }) => letter).join(""));
    assert.deepEqual(
      edited.rows.slice(0, height),
      lines.map((line) => line.trimEnd()),
    );
    assertSamePixels(edited.pixels(), terminal(HIDE_CURSOR + setup + redrawing(cells)).pixels());
  });
}

test("scrolling far keeps the status line, the grid and every line", () => {
  const { status, rows } = terminal(range(1, 500).join(" is a line\r\n"));
  assert.equal(status, " GRIP-1   ASCII");
  assert.deepEqual(rows, [...range(471, 499).map((n) => `${n} is a line`), "500"]);
});

test("--send ends when the terminal has drawn it all", () => {
  assert.match(run("grip1", ["--send", scratchFile("host", `${"\x1a".repeat(50)}the end`)]), /\nthe end\n/);
});

test("a full line wraps at once, and its own line end adds no empty one", () => {
  const full = "x".repeat(80);
  assert.deepEqual(terminal(`${full}\r\na\r\n${full}b`).rows.slice(0, 4), [full, "a", full, "b"]);
});

test("ANSI sequences draw what their TeleVideo counterparts do", () => {
  const ansi =
    "old<2Jtop<3;11Hmiddle<2D<K<A<2Cup<999A!<H<2L<Mnew<6;1fgone<2K<0;1;31;7;4mboth<24mone<mnone" +
    "<2B<999D<6nleft<999;79Hx<28;1Hlost<3D<J<?25l";
  const televideo = [
    `${HIDE_CURSOR}new${at(1, 0)}top${at(1, 18)}!${at(2, 16)}up${at(3, 10)}midd`,
    `${at(5, 4)}${ESC}G<both${ESC}G4one${ESC}G0none${at(7, 0)}left${at(27, 0)}l`,
  ];
  const [drawn, wanted] = [ansi.replaceAll("<", `${ESC}[`), televideo.join("")].map((text) => terminal(text));
  assert.deepEqual(drawn.rows, wanted.rows);
  assertSamePixels(drawn.pixels(), wanted.pixels());
});

test("the sequences of terminfo's tvi950 do what they are named for", () => {
  const { status, rows, printed } = terminal(
    [
      [tput("is2"), "old", tput("clear"), "top", tput("cup", 2, 10), "middle", tput("cub1"), tput("el")],
      [tput("cuu1"), tput("cuf1"), "up", tput("home"), tput("il1"), "new", tput("ht"), "tab"],
      [tput("cup", 5, 0), "gone", tput("dl1"), "abcd\r", tput("dch1"), tput("smir"), "XY", tput("rmir")],
      [tput("cup", 6, 0), tput("smacs"), "FKNKG", tput("rmacs"), tput("smso"), "out", tput("rmso")],
      [tput("cup", 7, 5), tput("tbc"), tput("hts"), tput("cup", 7, 30), tput("cbt"), "stop"],
      [tput("cup", 8, 0), "keep this", tput("cup", 20, 3), "lost", tput("cup", 8, 4), tput("ed")],
      [tput("tsl"), "status", tput("fsl"), tput("mc5"), "paper", tput("mc4"), tput("flash")],
    ]
      .flat()
      .join(""),
  );
  assert.equal(
    rows.join("\n").trimEnd(),
    "new     tab\ntop\n                up\n          middl\n\nXYbcd\n┌─┬─┐out\n     stop\nkeep",
  );
  assert.deepEqual([status, printed], ["status", "paper"]);
});

test("a curses program scrolls, inserts and draws a box", () => {
  const program = `
import curses, os
def main(screen):
    screen.idlok(True)
    screen.scrollok(True)
    for n in range(45):
        screen.addstr("\\nline %d of the text %s" % (n, "*" * n))
        screen.refresh()
    screen.move(3, 0); screen.deleteln(); screen.refresh()
    screen.move(20, 0); screen.insertln(); screen.refresh()
    screen.insstr(5, 0, "INSERTED "); screen.delch(6, 2); screen.scroll(-2); screen.refresh()
    box = screen.subwin(3, 12, 0, 68)
    box.box(); box.addstr(1, 2, "curses", curses.A_REVERSE); box.refresh()
    os.write(2, b"\\n".join(screen.instr(y, 0, 68).rstrip() for y in range(30)))
    os._exit(0)
main(curses.initscr())
`;
  const wanted = scratchFile("wanted");
  const shell = `exec /usr/bin/python3 ${scratchFile("program.py", program)} 2>${wanted}`;
  const { rows } = terminal(execFileSync("sh", ["-c", shell], TVI950));
  assert.equal(rows.map((row) => row.slice(0, 68).trimEnd()).join("\n"), readFileSync(wanted, "utf8"));
  assert.deepEqual(
    rows.slice(0, 3).map((row) => row.slice(68)),
    ["+----------+", "| curses   |", "+----------+"],
  );
});

test("every letter is read back in every typeface, script and attribute", () => {
  const ascii = characters(0x21, 0x7e);
  const latin = characters(0xa1, 0xac) + characters(0xae, 0xff); // A soft hyphen reads as a plain one.
  const typefaces = range(0, 3).map((face) => command(`F${face}`) + ascii);
  const scripts = range(1, 2).map((script) => command(`S${script}`) + ascii);
  const attributes = ["2", "4", "8", "<"].map((code) => `${command("S0")}${ESC}G${code}${ascii}`);
  const { rows } = terminal([latin, ...typefaces, command("F0"), ...scripts, ...attributes, "\x1e"].join(""));
  assert.equal(rows.join(""), latin + ascii.repeat(10));
});

test("the character sets show their letters, and typed letters become their codes", () => {
  const sets = range(1, 5).map((set) => `${command(`A${set}`)}#@[\\]^\`{|}~\r\n`);
  const others = `${command("A6")}abgdw SFW\r\n${command("A7")}PQRS\r\n${command("A1")}`;
  const { status, rows, sent } = terminal(sets.join("") + others, ["--type", "äÖßé"]);
  assert.deepEqual(rows.slice(0, 7), [
    ...["#§ÄÖÜ^`äöüß", "£à°ç§^`éùè¨", "#@ÆØÅ^`æøå~", "#ÉÄÖÅÜéäöåü", "£§¡Ñ¿^`°ñç~"],
    ...["αβγδω ΣΦΩ", "←↑→↓"],
  ]);
  assert.match(status, /German/);
  assert.equal(sent, "{\\~é");
});

test("a user-defined symbol is drawn bit for bit", () => {
  const lines = [0x80, 0x01, 0x18, 0, 0, 0, 0, 0, 0xc0];
  const shown = `${command("Y05")}${command("A8")}A`;
  const defined = ["05", "41"].map((code) => command(`D${code}${hex(lines)}`)).join("");
  const offsets = ["0,0", "7,1", "3,2", "4,2", "0,8", "1,8"].map((pair) => pair.split(",").map(Number));
  assertSamePixels(
    terminal(HIDE_CURSOR + command("E0") + defined + shown).pixels(),
    new Set([24, 33].flatMap((left) => offsets.map(([x, y]) => `${left + x},${10 + y}`))),
  );
});

test("protect mode keeps the form, also after it has scrolled, and skips to its fields", () => {
  const form = `\n${ESC})Name:${ESC}(xxxx${ESC})Age:${ESC}(yy`;
  const { rows } = terminal(`${form}\x1e${ESC}R${ESC}&\x1aAl\t42`);
  assert.deepEqual(rows.slice(0, 2), ["Name:Al  Age:42", ""]);
  assert.equal(terminal(`${form}\x1a`).rows.join(""), "");
});

test("a form without fields is searched quickly", () => {
  const full = `${command("H02")}${ESC}&${ESC})${"x".repeat(160)}`;
  const steps = ["--timeout", "3", ...sending(`${full}${"\ty".repeat(400)}${ESC}*done`)];
  assert.equal(terminal("", steps).rows[0], "done");
});

test("the cursor is reported, and addresses beyond the screen stop at its edge", () => {
  const { sent } = terminal(`${at(4, 7)}${ESC}?${at(90, 90)}${ESC}/\r\b${ESC}?`);
  assert.equal(sent, "$'\r0=o\r<o\r");
});

test("monitor mode shows control codes, and a dark display shows nothing", () => {
  assert.equal(terminal(`${ESC}Ua\r\x1a${ESC}Tb${ESC}uc`).rows[0], "aMZ[Tbc");
  assert.equal(terminal(`dark${ESC}o`).pixels().size, 0);
  assert.equal(terminal(`${ESC}olit${ESC}n`).rows[0], "lit");
});

test("ESC ESC Z brings the terminal back from any garbage", () => {
  const steps = range(1, 12).flatMap((seed) => {
    const random = randomSource(seed);
    const pieces = [
      () => ESC,
      () => command(String.fromCharCode(33 + random(58))),
      () => String.fromCharCode(random(256)),
      () => String.fromCharCode(32 + random(96)),
      () => random(4096).toString(16),
      () => String(random(3)),
    ];
    // The V.24 settings are left out: they would cut the line that this test speaks through.
    const garbage = Array.from({ length: 2000 }, () => pieces[random(pieces.length)]())
      .join("")
      .replaceAll(new RegExp(`${ESC}${ESC}[012]`, "g"), "");
    return [
      ...sending(`${garbage}${command("")}${command("Z")}alive ${seed}.`),
      "--expect",
      `alive ${seed}.`,
    ];
  });
  assert.equal(terminal("", ["--timeout", "10", ...steps]).rows[0], "alive 12.");
});

test("ESC B and ESC C switch a Kaypro's attributes if a digit follows, and are otherwise ignored", () => {
  const kaypro = terminal(
    `${ESC}.0${ESC}B0${ESC}B1a${ESC}C0${ESC}B3b${ESC}C3${ESC}Bc${ESC}C${ESC}B\r\n${ESC}C8`,
  );
  assertSamePixels(kaypro.pixels(), terminal(`${ESC}.0${ESC}G4a${ESC}G8b${ESC}G0c\r\n8`).pixels());
});
