// Where the editor's files are: on the seat's disks, with a draft of each that is kept with the seat.
import { hasStatus, route } from "../../api/request";
import type { Directory } from "../../api/types";
import type { Seat } from "../../seat/seat";
import { confirmLoss } from "../../ui/dialog";
import { strings } from "../../ui/language";
import { benchLink } from "../bench-link";
import type { Catalogue } from "../targets";
import { contentOf, type Draft, freeName, isOnlyHere, isUnsaved, type Place, titleOf } from "./draft";
import type { DraftStore } from "./draft-store";
import type { DraftSync } from "./draft-sync";
import { restoreOperators, spellOperators } from "./operators";

const text = strings({
  en: {
    badName: (name: string) =>
      `“${name}” is no file name. It takes up to 8 letters or digits, a dot, and up to 3 more, as in TEST.ASM.`,
    taken: (name: string) => `${name} exists already.`,
    gone: (name: string) => `${name} is not on the disk.`,
    changed: (name: string) => `Replace ${name}?`,
    changedLoss:
      "The file on the disk is not the one that was opened: it has been changed, or the disk is another.",
    replace: "Replace",
    takenLoss: "A file of this name exists already, and its text is lost.",
  },
  de: {
    badName: (name: string) =>
      `„${name}“ ist kein Dateiname. Erlaubt sind bis zu 8 Buchstaben oder Ziffern, ein Punkt und bis zu 3 weitere, etwa TEST.ASM.`,
    taken: (name: string) => `${name} gibt es schon.`,
    gone: (name: string) => `${name} ist nicht auf der Diskette.`,
    changed: (name: string) => `${name} ersetzen?`,
    changedLoss:
      "Die Datei auf der Diskette ist nicht mehr die geöffnete: Sie wurde geändert, oder die Diskette ist eine andere.",
    replace: "Ersetzen",
    takenLoss: "Eine Datei dieses Namens gibt es schon, und ihr Text geht verloren.",
  },
});

export class Shelf {
  readonly sync: DraftSync;
  private readonly store: DraftStore;
  /** The content of the open file's draft as this tab last read or wrote it. */
  private seen = "";
  private readonly saves = { begun: 0, ended: 0 };

  constructor(
    private readonly seat: Seat,
    private readonly catalogue: Catalogue,
  ) {
    this.store = benchLink(seat).store;
    this.sync = benchLink(seat).sync;
  }

  get drafts(): Draft[] {
    return this.store.all;
  }

  /** On whichever device. */
  get last(): Draft | undefined {
    return this.drafts.pop();
  }

  get drives(): string[] {
    return this.seat.description.drives.filter(({ loaded }) => loaded).map(({ name }) => name);
  }

  /** For new files: the second drive, since the first holds the system. */
  get homeDrive(): string {
    if (!this.catalogue.targets.some(({ delivery }) => delivery === "file")) return "";
    const writable = this.seat.description.drives.filter((drive) => drive.loaded && !drive.protected);
    return (writable[1] ?? writable[0])?.name ?? "";
  }

  /** Of the files that a disk or an example can give again, it keeps only the open one and those with breakpoints. */
  keep(draft: Draft): void {
    if (!draft.name) return;
    draft.isExample = draft.saved === null && this.catalogue.isExample(draft.text);
    for (const other of this.drafts) {
      if (titleOf(other) !== titleOf(draft) && !isOnlyHere(other) && other.breakpoints.length === 0)
        this.forget(other);
    }
    this.add(draft);
    this.seen = contentOf(draft);
  }

  /** What another tab or device has made of the open file since this one last kept it, if anything. Gives it once. */
  takeNewer(open: Place): Draft | undefined {
    const draft = this.store.get(titleOf(open));
    if (!draft || contentOf(draft) === this.seen) return undefined;
    this.seen = contentOf(draft);
    return draft;
  }

  /** Where the open file's text has gone, if it has had to leave its name to another device's. */
  findSetAside(open: Draft): Draft | undefined {
    const found = this.store.all
      .filter((each) => each.asideOf === titleOf(open) && each.text === open.text)
      .pop();
    return found && Object.assign(found, { asideOf: undefined });
  }

  /** For a file that was closed while it was saved. Another text may have taken its name since. */
  noteSaved(draft: Draft): void {
    if ((this.store.get(titleOf(draft)) ?? draft).text === draft.text) this.add(draft);
  }

  whenChangedElsewhere(listener: () => void): void {
    this.store.whenChangedElsewhere(() => this.seat.signal.aborted || listener());
    this.sync.changed.listen(listener, this.seat.signal);
  }

  setAside(draft: Draft): string {
    return this.store.setAside(draft);
  }

  forget(place: Place): void {
    this.store.set(titleOf(place), undefined);
    this.sync.soon();
  }

  async filesOn(drive: string): Promise<string[]> {
    const { files } = await this.seat.api.get<Directory>(route`drives/${drive}/files`);
    return files.filter(({ user }) => user === 0).map(({ name }) => name);
  }

  /** Unsaved text wins over the disk's, and any text over that of a disk in the past. */
  async read(place: Place, isRewound: boolean): Promise<Draft> {
    const draft = this.store.get(titleOf(place));
    if (draft && (!draft.drive || isUnsaved(draft) || isRewound)) return draft;
    const onDisk = await this.fetch(place);
    if (draft && (onDisk ?? draft.onDisk) === draft.onDisk)
      return { ...draft, saved: onDisk === undefined ? null : draft.saved };
    return { drive: place.drive, name: place.name, ...this.asFound(place, onDisk), breakpoints: [] };
  }

  /** The fields of a draft that is what the disk holds now. */
  async readAnew(place: Place): Promise<Pick<Draft, "text" | "saved" | "savedBefore" | "onDisk">> {
    const onDisk = await this.fetch(place);
    if (onDisk === undefined) throw new Error(text.gone(titleOf(place)));
    return { ...this.asFound(place, onDisk), savedBefore: undefined };
  }

  /** A snapshot, rewinding, the guest or another device may have changed the file. Gives what follows for the draft. */
  async compareWithDisk(draft: Draft): Promise<Partial<Draft> | undefined> {
    const [ended, onDisk] = [this.saves.ended, draft.onDisk];
    // A disk that cannot be read does not hold the text.
    const found = await this.fetch(draft).catch((error: unknown) => {
      if (!hasStatus(error, 400, 409)) throw error;
      return undefined;
    });
    if (this.saves.begun !== ended || onDisk !== draft.onDisk) return undefined;
    if (found === onDisk)
      return draft.savedBefore === undefined
        ? undefined
        : { saved: draft.savedBefore, savedBefore: undefined };
    if (found !== undefined && this.asFound(draft, found).text === draft.text)
      return { saved: draft.text, savedBefore: undefined, onDisk: found };
    return draft.saved === null ? undefined : { saved: null, savedBefore: draft.saved };
  }

  /** A new file. A name in use is refused, gets a number, or is taken over if the user agrees. */
  async create(
    { drive, name }: Place,
    content: string,
    ifTaken: "refuse" | "rename" | "ask" = "refuse",
  ): Promise<Draft> {
    const wanted = name.trim().toUpperCase();
    if (!/^[\w$#@!-]{1,8}\.\w{1,3}$/.test(wanted)) throw new Error(text.badName(name));
    const drafts = this.drafts.filter((draft) => draft.drive === drive && (!drive || isUnsaved(draft)));
    const taken = [...drafts.map((draft) => draft.name), ...(drive ? await this.filesOn(drive) : [])];
    const place = { drive, name: ifTaken === "rename" ? freeName(wanted, taken) : wanted };
    const draft = { ...place, text: content.replace(/\r\n?/g, "\n"), saved: null, breakpoints: [] };
    if (!taken.includes(place.name)) return draft;
    if (ifTaken !== "ask" || !(await confirmLoss(text.changed(titleOf(place)), text.takenLoss, text.replace)))
      throw new Error(text.taken(titleOf(place)));
    return { ...draft, onDisk: drive ? await this.fetch(place) : undefined };
  }

  /** Gives what has changed of the draft, or nothing if the user would rather keep what is on the disk. */
  async save(draft: Draft): Promise<Partial<Draft> | undefined> {
    const content = draft.text;
    const changes = { saved: content, savedBefore: undefined };
    if (!draft.drive) return changes;
    this.saves.begun++;
    try {
      const found = await this.fetch(draft);
      const isForeign = found !== undefined && found !== draft.onDisk;
      if (isForeign && !(await confirmLoss(text.changed(titleOf(draft)), text.changedLoss, text.replace)))
        return undefined;
      if (!isUnsaved(draft) && found !== undefined && !isForeign) return changes;
      const spelled = spellOperators(content, draft.name, this.seat.description.settings);
      // Saving one's own text again and again must not push the points for Undo out.
      const undo = Number(isForeign || draft.saved === null);
      await this.seat.api.send("PUT", `${this.pathOf(draft)}&undo=${undo}`, new Blob([spelled]));
      return { ...changes, onDisk: await this.fetch(draft) };
    } finally {
      this.saves.ended++;
    }
  }

  add(draft: Draft): void {
    this.store.put(draft);
    this.sync.soon();
  }

  private asFound({ name }: Place, onDisk?: string): Pick<Draft, "text" | "saved" | "onDisk"> {
    const content = restoreOperators(onDisk ?? "", name, this.seat.description.settings);
    return { text: content, saved: content, onDisk };
  }

  private pathOf({ drive, name }: Place): string {
    return route`drives/${drive}/files/${name}?mode=text`;
  }

  private async fetch(place: Place): Promise<string | undefined> {
    try {
      return (await (await this.seat.api.blob(this.pathOf(place))).text()).replace(/\r\n?/g, "\n");
    } catch (error) {
      if (hasStatus(error, 404)) return undefined;
      throw error;
    }
  }
}
