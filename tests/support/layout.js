// Finds what is wrong with the layout of an open page, at the size that it has.

/** In CSS pixels. 24 is WCAG 2.2's least size of a target. */
const RULES = {
  leastTarget: 24,
  leastTouchTarget: 40,
  leastPictureShare: 0.6,
  leastPane: { width: 270, height: 200 },
  controls: "a[href], button, input, select, textarea, summary",
  /** On a touch screen these are as high as a finger is wide. A row of ten keys cannot give each that width too. */
  primary: ".button, .tab, [role=tab], select, .special-keys .key, .field input:not([type=checkbox])",
  /** What only a screen reader meets or the teacher has covered, and pictures that are made of text. */
  ignored:
    "main:has(> .curtain:not([hidden])) > [inert], .unseen, .screen-reading, .xterm, .thumbnail, .wall-screen, .exhibit-picture, .snapshot-picture",
  /** What cannot be wrapped may scroll sideways. */
  wide: "pre, textarea, table, .table-room, .inventory, .cm-scroller, .memory-grid, .traffic, .instrument-body",
  /** These have to be seen without scrolling sideways. */
  tabs: ".tab, [role=tab], .tool-strip .button",
};

/** Runs in the page. */
async function inspect(rules) {
  // Observers of sizes answer in one frame, and what they change is there in the next.
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);

  const faults = new Set();
  const root = document.documentElement;
  const scope = [...document.querySelectorAll("dialog[open]")].pop() ?? document.body;
  const isTouch = matchMedia("(pointer: coarse)").matches;
  const sight = new DOMRect(0, 0, visualViewport.width, visualViewport.height);
  const boxOf = (element) => element.getBoundingClientRect();
  const sizeOf = ({ width, height }) => `${Math.round(width)} x ${Math.round(height)}`;
  const isShown = (element) =>
    element.checkVisibility({ visibilityProperty: true }) && !element.closest(rules.ignored);
  const all = (selector) => [...scope.querySelectorAll(selector)].filter(isShown);
  const nameOf = (element) => {
    const words = (element.ariaLabel ?? element.textContent).trim().slice(0, 30);
    return `${[element.localName, ...element.classList].join(".")} "${words}"`;
  };
  const report = (kind, element, detail = "") => faults.add(`${kind}: ${nameOf(element)} ${detail}`.trim());
  const exceedsAcross = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1;
  const exceedsDown = (inner, outer) => inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
  const exceeds = (inner, outer) => exceedsAcross(inner, outer) || exceedsDown(inner, outer);
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const scrolls = (overflow) => overflow === "auto" || overflow === "scroll";

  /** Its `layer` is what it scrolls with, and `cutBy` an element that hides a part of it for good. */
  function place(element, box) {
    for (let parent = element; parent !== root; parent = parent.parentElement) {
      const style = getComputedStyle(parent);
      if (style.display === "contents") continue;
      if (scrolls(style.overflowY) || style.position === "sticky") return { layer: parent };
      if (style.overflowX !== "visible" && exceeds(box, boxOf(parent))) {
        const showsCut = style.textOverflow === "ellipsis" || style.webkitLineClamp !== "none";
        // An ellipsis is honest, while it leaves enough to read.
        return showsCut && parent.clientWidth >= 64 ? { isShortened: true } : { cutBy: parent };
      }
      if (style.position === "fixed") return exceeds(box, sight) ? { cutBy: parent } : { layer: parent };
    }
    return { layer: root };
  }

  function checkSidewaysScrolling() {
    if (root.scrollWidth > sight.width + 1) faults.add(`overflow: the page is ${root.scrollWidth} wide`);
    for (const element of [scope, ...scope.querySelectorAll("div, section, main, ul, ol")]) {
      const isTooWide = element.scrollWidth > element.clientWidth + 1 && !element.matches(rules.wide);
      if (isTooWide && scrolls(getComputedStyle(element).overflowX) && isShown(element))
        report("overflow", element, `is ${element.scrollWidth} wide in ${element.clientWidth}`);
    }
  }

  /** Each line of text, by the band of its small letters and capitals. */
  function linesOfText() {
    const lines = [];
    const walker = document.createTreeWalker(scope, NodeFilter.SHOW_TEXT);
    const range = document.createRange();
    while (walker.nextNode()) {
      const element = walker.currentNode.parentElement;
      if (!walker.currentNode.data.trim() || element.closest("textarea, select, .cm-editor")) continue;
      if (!isShown(element)) continue;
      range.selectNodeContents(walker.currentNode);
      for (const { x, y, width, height } of range.getClientRects())
        if (width > 0) lines.push({ element, box: new DOMRect(x, y + height / 5, width, height * 0.6) });
    }
    return lines;
  }

  function checkClippingAndOverlap(controls) {
    const things = [...linesOfText(), ...controls.map((element) => ({ element, box: boxOf(element) }))];
    for (const thing of things) {
      const { element, box } = Object.assign(thing, place(thing.element, thing.box));
      const holder = element.closest("button, .button");
      if (thing.cutBy) report("clipped", element, `by ${nameOf(thing.cutBy)}`);
      else if (holder && !thing.isShortened && exceeds(box, boxOf(holder)))
        report("clipped", holder, "spills");
    }
    const placed = things.filter(({ layer }) => layer).sort((a, b) => a.box.top - b.box.top);
    placed.forEach((a, index) => {
      for (let next = index + 1; placed[next]?.box.top < a.box.bottom; next++) {
        const b = placed[next];
        const areKin = () => a.element.contains(b.element) || b.element.contains(a.element);
        if (a.layer === b.layer && overlap(a.box, b.box) && !areKin())
          report("overlap", a.element, `and ${nameOf(b.element)}`);
      }
    });
  }

  function checkTargets(controls) {
    const targets = controls.map((element) => ({ element, box: boxOf(element.closest("label") ?? element) }));
    const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    for (const { element, box } of targets) {
      const isInSentence = element.matches("p a, .markdown :is(a, button)");
      const [x, y] = middleOf(box);
      // With a mouse, WCAG lets a small target pass if no other lies within 24 pixels of its middle.
      const standsAlone = () =>
        targets.every((other) => {
          const [otherX, otherY] = middleOf(other.box);
          return other.element === element || Math.hypot(otherX - x, otherY - y) >= rules.leastTarget - 0.5;
        });
      const isSmall = Math.min(box.width, box.height) < rules.leastTarget - 0.5;
      const isPrimary = isTouch && element.matches(rules.primary);
      const side = element.matches(".key") ? box.height : Math.min(box.width, box.height);
      if (
        isPrimary
          ? isSmall || side < rules.leastTouchTarget - 0.5
          : isSmall && !isInSentence && (isTouch || !standsAlone())
      )
        report("target", element, `is ${sizeOf(box)}`);
    }
  }

  function checkReach(controls) {
    const isHit = (element) => {
      const { x, y, width, height } = element.getClientRects()[0] ?? boxOf(element);
      const uppermost = document.elementFromPoint(x + width / 2, y + height / 2);
      return (element.closest("label") ?? element).contains(uppermost) || uppermost?.closest(".notice");
    };
    const scrolled = new Map(
      [root, scope, ...scope.querySelectorAll("div, section, main, ul")].map((each) => [
        each,
        [each.scrollLeft, each.scrollTop],
      ]),
    );
    for (const element of controls.filter((each) => !each.closest("[inert]"))) {
      if (isHit(element)) continue;
      element.scrollIntoView({ block: "center", inline: "center" });
      if (!isHit(element)) report("out of reach", element);
    }
    for (const [element, [left, top]] of scrolled)
      if (element.scrollLeft !== left || element.scrollTop !== top) element.scrollTo(left, top);
  }

  function checkTabsAndPanes() {
    for (const tab of all(rules.tabs)) {
      const box = boxOf(tab);
      const isOutside = tab.matches(".tab") ? exceeds(box, sight) : exceedsAcross(box, sight);
      if (isOutside || exceeds(box, boxOf(tab.closest(".tabs, [role=tablist], .tool-strip"))))
        report("hidden tab", tab);
    }
    const { width, height } = rules.leastPane;
    for (const pane of all(".panel, .bench .pane")) {
      const box = boxOf(pane);
      if (box.width < width || box.height < Math.min(height, sight.height * 0.75))
        report("pane", pane, `is ${sizeOf(box)}`);
      else if (pane.matches(".panel") && exceeds(box, sight)) report("pane", pane, "is out of sight");
    }
  }

  /** An open panel takes room at the user's wish. So does the machine's keyboard beside a real one. */
  function checkPicture() {
    const [tube] = all(":is(.seat-page, .showcase, .close-up) .tube");
    const isShared =
      all(".panel, .bench .pane").length > 0 || (!isTouch && all(".screen-keyboard").length > 0);
    if (!tube || isShared) return;
    const box = boxOf(tube.querySelector("canvas, .xterm-screen"));
    const fitting = Math.min(sight.width, (sight.height * box.width) / box.height);
    if (!(box.width >= fitting * rules.leastPictureShare))
      faults.add(`picture: ${sizeOf(box)} is ${Math.round((100 * box.width) / fitting)}% of what would fit`);
    if (exceeds(box, sight)) faults.add("picture: a part is out of sight");
  }

  // The field over the picture and the button over a poster are meant to cover them.
  const controls = all(rules.controls).filter((each) => !each.matches(".host-keyboard, .poster-start"));
  checkSidewaysScrolling();
  checkClippingAndOverlap(controls);
  checkTargets(controls);
  checkTabsAndPanes();
  checkPicture();
  checkReach(controls);
  return [...faults];
}

/** Each fault is a line that begins with its kind. */
export function layoutFaults(page) {
  return page.evaluate(inspect, RULES);
}

const sessions = new WeakMap();

/** Makes the open page one of another device, without a reload. */
export async function becomeDevice(page, { width, height, touch }) {
  if (!sessions.has(page)) sessions.set(page, await page.context().newCDPSession(page));
  await sessions.get(page).send("Emulation.setTouchEmulationEnabled", { enabled: touch });
  await page.setViewportSize({ width, height });
}
