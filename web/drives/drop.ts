import type { Seat } from "../seat/seat";
import { insertImage, putFiles } from "./transfers";

const IMAGE_ENDING = /\.(imd|td0|e?dsk|img)(\.gz|\.zip)?$/i;

/** Inserts disk images and copies other files onto the disk. The second drive is the one for the user's work. */
export async function drop(seat: Seat, files: File[], drive?: string): Promise<void> {
  const [first, second] = seat.machine.drives;
  const target = drive ?? (second ?? first)?.name ?? "";
  const [image] = files;
  if (image && files.length === 1 && IMAGE_ENDING.test(image.name)) await insertImage(seat, target, image);
  else await putFiles(seat, target, files);
}
