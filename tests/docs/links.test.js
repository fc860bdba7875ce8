// Every relative link and picture in the Markdown files leads to a file, and to a heading if it names one.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/lab80.js";

const NOT_SOURCE = new Set([".git", "build", "data", "node_modules"]);

function findPages(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_SOURCE.has(entry.name) ? [] : findPages(path);
    return entry.name.endsWith(".md") ? [path] : [];
  });
}

function proseOf(page) {
  return readFileSync(page, "utf8").replace(/^```[^]*?^```/gm, "");
}

/** As GitHub spells them. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), decodeURIComponent(path)) : page;
      return { place: `${relative(ROOT, page)}: ${link}`, target, anchor };
    });
}

function resolves({ target, anchor }) {
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test("every relative link resolves", () => {
  const links = findPages(ROOT).flatMap(linksOf);
  assert.ok(links.some(({ anchor }) => anchor));
  assert.deepEqual(
    links.filter((link) => !resolves(link)).map(({ place }) => place),
    [],
  );
});
