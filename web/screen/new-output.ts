// What a screen shows now that it did not show before. It needs no browser.

/** Frames, bars and a cursor that blinks in the video memory. */
const DRAWING = /[\u2500-\u259f]/g;

function wordsIn(row: string): string[] {
  return row.replace(DRAWING, " ").split(/\s+/).filter(Boolean);
}

/** By how many rows the screen has scrolled up: the least that keeps the most rows. */
function scrollOf(before: string[], now: string[]): number {
  const kept = before.map(
    (_, rows) => now.filter((row, index) => row !== "" && row === before[index + rows]).length,
  );
  return Math.max(kept.indexOf(Math.max(...kept)), 0);
}

/** Of a row that has grown, the rest from the start of a word; of one that was cut back, nothing. */
function addedTo(old: string, row: string): string {
  if (old.startsWith(row)) return "";
  if (!row.startsWith(old)) return row;
  return row.slice(row.lastIndexOf(" ", old.length) + 1);
}

/** Takes two screens as rows, and gives the new rows without padding and drawings. */
export function newOutput(screenBefore: string[], screenNow: string[]): string[] {
  const [before = [], now = []] = [screenBefore, screenNow].map((rows) =>
    rows.map((row) => wordsIn(row).join(" ")),
  );
  const scroll = scrollOf(before, now);
  return now.map((row, index) => addedTo(before[index + scroll] ?? "", row)).filter(Boolean);
}
