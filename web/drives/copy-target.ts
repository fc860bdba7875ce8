// Which drive a disk image's files are copied to.
import { route } from "../api/request";
import type { Directory, Drive } from "../api/types";
import type { Seat } from "../seat/seat";
import { select } from "../ui/controls";
import { formatSize, strings } from "../ui/language";

const text = strings({
  en: { free: (size: string) => `${size} free` },
  de: { free: (size: string) => `${size} frei` },
});

/** A file takes whole blocks, and most disks have blocks of this size. */
const USUAL_BLOCK = 2048;

interface SizedFile {
  name: string;
  user: number;
  size: number;
}

export interface CopyTarget {
  element: HTMLSelectElement;
  /** Shows a drive that has room for these files, unless the user has chosen one. */
  propose(files: SizedFile[]): void;
}

function spaceOf(files: SizedFile[]): number {
  return files.reduce((sum, { size }) => sum + Math.ceil(size / USUAL_BLOCK) * USUAL_BLOCK, 0);
}

function hasRoom(directory: Directory, files: SizedFile[]): boolean {
  const names = new Set(files.map(({ user, name }) => `${user}:${name}`));
  const replaced = directory.files.filter(({ user, name }) => names.has(`${user}:${name}`));
  return spaceOf(files) <= directory.free + spaceOf(replaced);
}

/** Prefers the drive named `wanted`, and then the later drives, since the first holds the system. */
export async function copyTarget(seat: Seat, drives: Drive[], wanted: string): Promise<CopyTarget> {
  const targets = await Promise.all(
    drives.map(async ({ name, label }) => ({
      name,
      label,
      // Copying says what is wrong with a disk that cannot be listed.
      directory: await seat.api.get<Directory>(route`drives/${name}/files`).catch(() => undefined),
    })),
  );
  const preferred = [...targets.filter(({ name }) => name === wanted), ...[...targets].reverse()];
  let isChosen = false;
  const element = select(
    targets.map(({ name, label = "", directory }) => [
      name,
      `${name}: ${label}${directory ? ` (${text.free(formatSize(directory.free))})` : ""}`,
    ]),
    "",
    () => (isChosen = true),
  );
  const propose = (files: SizedFile[]): void => {
    const roomy = preferred.find(({ directory }) => directory && hasRoom(directory, files));
    if (!isChosen) element.value = (roomy ?? preferred[0])?.name ?? "";
  };
  return { element, propose };
}
