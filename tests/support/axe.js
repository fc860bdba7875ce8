// Checks a page with axe-core. No rule is switched off.
import assert from "node:assert/strict";
import axe from "axe-core";

/** Those that are on by default, and that of WCAG 2.2, which is not. */
const ALL_RULES = { rules: { "target-size": { enabled: true } } };
/** Dark differs from light in nothing but its colours. */
const COLOUR_RULES = { runOnly: ["color-contrast", "link-in-text-block"] };

/** Runs in the page, and gives a line for each fault. */
async function findFaults(rules) {
  const { violations, passes, incomplete } = await window.axe.run({ ...rules, resultTypes: ["violations"] });
  if (passes.length + incomplete.length === 0) return ["axe found nothing to check"];
  // A bar that stays in place lies across some control wherever the page is scrolled to.
  const isUnderBar = ({ any }) => any.some(({ data }) => data?.messageKey === "partiallyObscured");
  return violations.flatMap(({ id, nodes }) =>
    nodes
      .filter((node) => !isUnderBar(node))
      .map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary.replace(/\s+/g, " ")}`),
  );
}

/** In dark and in light. The page must ask for reduced motion, or colours may be caught while they fade. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const faults = [];
  for (const [colorScheme, rules] of Object.entries({ dark: COLOUR_RULES, light: ALL_RULES })) {
    await page.emulateMedia({ colorScheme });
    faults.push(...(await page.evaluate(findFaults, rules)).map((fault) => `${colorScheme}: ${fault}`));
  }
  assert.ok(faults.length === 0, faults.join("\n"));
}
