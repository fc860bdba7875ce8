// A drawing of a machine, made from its description: its screen, its drives and its real key layout.
import type { Machine } from "../api/types";
import { svg } from "../ui/dom";

const WIDTH = 240;
const HEIGHT = 160;

function box(kind: string, x: number, y: number, width: number, height: number, rx = 1): SVGElement {
  return svg("rect", { class: kind, x, y, width, height, rx });
}

function monitor(x: number, y: number): SVGElement[] {
  return [
    box("case", x + 32, y + 74, 36, 10),
    box("case", x, y, 100, 79, 6),
    box("glass", x + 7, y + 7, 86, 62, 5),
    ...[44, 28, 58].map((width, row) => box("glow", x + 14, y + 15 + row * 7, width, 2.5)),
    box("signal", x + 14, y + 37, 5, 6, 0),
  ];
}

/** A machine without a screen is a card in a rack. */
function card(x: number, y: number): SVGElement[] {
  const chips = [0, 1, 2].flatMap((row) =>
    [0, 1, 2, 3].map((n) => box("case", x + 10 + n * 19, y + 43 + row * 12, 15, 7)),
  );
  return [
    box("board", x, y + 18, 100, 66, 2),
    box("case", x + 10, y + 25, 44, 12),
    box("signal", x + 90, y + 24, 7, 54),
    ...chips,
  ];
}

function drives(count: number, x: number, bottom: number): SVGElement[] {
  const top = bottom - count * 17 - 5;
  const fronts = Array.from({ length: count }, (_, index) => top + 4 + index * 17).flatMap((y) => [
    box("case", x + 4, y, 52, 14),
    box("glass", x + 9, y + 5, 42, 2),
    box("signal", x + 9, y + 9.5, 3, 2),
  ]);
  return count > 0 ? [box("shell", x, top, 60, bottom - top, 3), ...fronts] : [];
}

function keyboard(machine: Machine, top: number): SVGElement[] {
  const keys = machine.keys.filter((key) => key.role !== "joystick" && key.width > 0);
  if (keys.length === 0) return [];
  const quarters = Math.max(...keys.map((key) => key.x + key.width));
  const rows = Math.max(...keys.map((key) => key.row + 1));
  const pitch = Math.min((4 * 164) / quarters, 46 / rows);
  const left = (WIDTH - (quarters * pitch) / 4) / 2;
  return [
    box("shell", left - 6, top, WIDTH - 2 * left + 11, rows * pitch + 9, 3),
    ...keys.map(({ role, x, row, width }) =>
      box(
        role === "character" ? "cap" : "case",
        left + (x * pitch) / 4,
        top + 5 + row * pitch,
        (width * pitch) / 4 - 1,
        pitch - 1,
      ),
    ),
  ];
}

export function portrait(machine: Machine): SVGElement {
  const keys = keyboard(machine, 98);
  const left = machine.drives.length > 0 ? 36 : 70;
  const top = keys.length > 0 ? 10 : 34;
  return svg(
    "svg",
    { class: "portrait", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": "true" },
    machine.screen ? monitor(left, top) : card(left, top),
    drives(machine.drives.length, left + 108, top + 84),
    keys,
  );
}
