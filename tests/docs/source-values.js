// Works out arithmetic over the product's constants. A term is one of these:
//   NAME, or file.c:NAME where several files define one
//   file.c:.field, what an initialiser gives that field
//   <POST seats/*/keys>, that route's limit for a body
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/lab80.js";

const TERM = /<([A-Z]+ [^>]+)>|(?:([\w/-]+\.(?:c|h|ts)):)?(\.[a-z_]+|\b[A-Z][A-Z\d_]+\b)/g;

/** The code without its comments, by path. */
export function readSources() {
  const paths = ["core", "protocol", "server", "web"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  );
  return new Map(
    paths
      .filter((path) => /\.(c|h|ts)$/.test(path))
      .map((path) => [path, readFileSync(path, "utf8").replace(/\/\*[ *][^]*?\*\//g, "")]),
  );
}

function only(found, what) {
  if (found.length !== 1) throw new Error(`${what} is found ${found.length} times`);
  return found[0];
}

export class SourceValues {
  constructor(sources, bodyLimits) {
    Object.assign(this, { sources, bodyLimits });
  }

  /** `tie` is arithmetic, or `{file, pattern, as}` for a figure that stands in the midst of code. */
  of(tie, home) {
    if (tie.pattern) {
      const { path, match } = only(this.#search(tie.pattern, tie.file), `${tie.pattern} in ${tie.file}`);
      return this.of(match[0].replace(tie.pattern, tie.as), path);
    }
    const arithmetic = tie
      .replace(/U?INT64_C|\((?:u?int64_t|size_t)\)|(?<=\d)_(?=\d)/g, "")
      .replace(
        TERM,
        (_, route, file, name) => `(${route ? this.#body(route) : this.#named(name, file, home)})`,
      );
    if (!/^[\d\s()*/+<-]+$/.test(arithmetic)) throw new Error(`${tie} is no arithmetic`);
    return new Function(`return ${arithmetic}`)();
  }

  #body(route) {
    if (!this.bodyLimits.has(route)) throw new Error(`there is no route ${route}`);
    return this.bodyLimits.get(route);
  }

  #search(pattern, file = "", word = "") {
    return [...this.sources]
      .filter(([path, text]) => (!file || path === file || path.endsWith(`/${file}`)) && text.includes(word))
      .flatMap(([path, text]) =>
        [...text.matchAll(new RegExp(pattern, "g"))].map((match) => ({ path, match })),
      );
  }

  #named(name, file, home) {
    const isField = name.startsWith(".");
    const word = isField ? `(?<![\\w\\]])\\${name}` : `\\b${name}\\b`;
    const definition = `#define ${word} +(.+)|${word} = ([^,;}]+)`;
    const nearby = home ? this.#search(definition, home, name) : [];
    const { path, match } = only(nearby.length ? nearby : this.#search(definition, file, name), name);
    const uses = this.#search(word, path.endsWith(".c") ? path : "", name).length - 1;
    if (!isField && uses === 0) throw new Error(`${name} enforces nothing`);
    return this.of(match[1] ?? match[2], path);
  }
}
