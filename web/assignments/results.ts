// The results of checks: for each case what was expected, and what came.
import "./results.css";
import { button, hint, row } from "../ui/controls";
import { type Child, h } from "../ui/dom";
import { icon } from "../ui/icons";
import { language, strings } from "../ui/language";
import { messageOf } from "../ui/notices";
import type { CheckResult } from "./types";
import { formatPoints, taskIcons } from "./words";

type Finding = CheckResult["findings"][number];

const text = strings({
  en: {
    passed: "passed",
    failed: "failed",
    hidden: "hidden",
    expected: "Expected",
    came: "Got",
    nothing: "(nothing)",
    onlyBlanks: "Only blanks or line ends differ. Each blank is shown as a dot.",
    screen: "The screen at the end",
    debug: "Open in the debugger",
    what: {
      build: "Source",
      expect: "Text",
      output: "Output",
      screen: "Screen",
      printout: "Printout",
      serial: "V.24",
      file: "File",
      line_format: "V.24 format",
      picture: "Picture",
      register: "Register",
      flag: "Flag",
      memory: "Memory",
      t_states: "T-states",
      bytes: "Bytes",
    } satisfies Record<Finding["what"], string>,
  },
  de: {
    passed: "bestanden",
    failed: "nicht bestanden",
    hidden: "verborgen",
    expected: "Erwartet",
    came: "Erhalten",
    nothing: "(nichts)",
    onlyBlanks: "Nur Leerzeichen oder Zeilenenden sind anders. Jedes Leerzeichen steht hier als Punkt.",
    screen: "Der Bildschirm am Ende",
    debug: "Im Debugger öffnen",
    what: {
      build: "Quelltext",
      expect: "Text",
      output: "Ausgabe",
      screen: "Bildschirm",
      printout: "Ausdruck",
      serial: "V.24",
      file: "Datei",
      line_format: "V.24-Format",
      picture: "Bild",
      register: "Register",
      flag: "Flag",
      memory: "Speicher",
      t_states: "Takte",
      bytes: "Bytes",
    },
  },
});

function value(label: string, content: string): HTMLElement {
  return h("div", {}, h("span", { class: "hint" }, label), h("pre", {}, content || text.nothing));
}

/** Texts that differ only in blanks look the same, such as 55 and what BASIC prints for it. */
function comparison(expected: string, came: string, passed: boolean): Child {
  const ink = (content: string): string => content.replace(/\s/g, "");
  const looksSame = !passed && expected !== came && ink(expected) === ink(came);
  const shown = (content: string): string => (looksSame ? content.replace(/ /g, "·") : content);
  return [
    value(text.expected, shown(expected)),
    value(text.came, shown(came)),
    looksSame && hint(text.onlyBlanks),
  ];
}

function finding({ what, name, expected, came, came_de, passed }: Finding): HTMLElement {
  const shown = (language === "de" && came_de) || came;
  return h(
    "div",
    { class: `finding ${passed ? "" : "failed"}` },
    h("strong", {}, text.what[what], name && ` ${name}`),
    what === "build" ? h("pre", {}, shown) : comparison(expected, shown, passed),
  );
}

function result(each: CheckResult, isOpen: boolean, debug?: () => unknown): HTMLElement {
  const { name, points, hidden, passed, reason, refusal, findings, picture, screen } = each;
  const isBuilt = !findings.some((found) => found.what === "build" && !found.passed);
  return h(
    "details",
    { class: `check-result ${passed ? "passed" : "failed"}`, open: isOpen },
    h(
      "summary",
      {},
      h(
        "span",
        { role: "img", "aria-label": passed ? text.passed : text.failed },
        icon(passed ? taskIcons.passed : taskIcons.failed),
      ),
      h("span", { class: "grow wraps" }, name),
      h("span", { class: "hint" }, hidden && `${text.hidden} · `, formatPoints(points)),
    ),
    h(
      "div",
      { class: "stack" },
      reason && h("p", {}, messageOf(refusal ?? reason)),
      findings.map(finding),
      picture && h("img", { src: `data:image/png;base64,${picture}`, alt: text.screen }),
      screen.trim() &&
        h(
          "details",
          {},
          h("summary", { class: "hint" }, text.screen),
          h("pre", { class: "end-screen" }, screen.trimEnd()),
        ),
      debug && !passed && isBuilt && row(button(text.debug, debug)),
    ),
  );
}

/** The first that has failed is unfolded. */
export function resultList(results: CheckResult[], debug?: (index: number) => unknown): HTMLElement {
  const firstFailed = results.findIndex(({ passed }) => !passed);
  return h(
    "div",
    { class: "check-results" },
    results.map((each, index) => result(each, index === firstFailed, debug && (() => debug(index)))),
  );
}
