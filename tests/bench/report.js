// One line for each figure of a benchmark. A missed target is shown, but does not fail the run.
import { cpus } from "node:os";

const numbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** A number with three significant digits and its unit. */
export const amount = (value, unit = "") => `${numbers.format(value)} ${unit}`.trim();

function printRow(measure, figure, peer, target, verdict) {
  const cells = [measure.padEnd(68), figure.padEnd(12), peer.padEnd(42), target.padEnd(16), verdict];
  console.log(`  ${cells.join(" ")}`.trimEnd());
}

export function printHeading() {
  console.log(`${cpus().length} x ${cpus()[0]?.model ?? "unknown processor"}\n`);
  printRow("measure", "figure", "peer", "target", "");
}

/**
 * `peer` is text: what the figure was compared with in the same run. The target is `atLeast` or `atMost`;
 * a figure without one is only shown. Gives whether the target is met.
 */
export function report({ measure, figure, unit = "", peer = "", atLeast, atMost }) {
  if (!Number.isFinite(figure)) throw new Error(`no figure for '${measure}'`);
  let target = "";
  if (atLeast !== undefined) target = `>= ${amount(atLeast, unit)}`;
  if (atMost !== undefined) target = `<= ${amount(atMost, unit)}`;
  const met = figure >= (atLeast ?? -Infinity) && figure <= (atMost ?? Infinity);
  printRow(measure, amount(figure, unit), peer, target, target && (met ? "met" : "MISSED"));
  return met;
}

/** For figures that need outside software. */
export function reportSkipped(measure, reason = "LAB80_CORPUS is not set") {
  printRow(measure, "skipped", reason, "", "");
}
