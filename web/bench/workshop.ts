// The open file, and what is done with it: checking, saving and running.
import { hasStatus } from "../api/request";
import { nationalSetOf } from "../seat/character-set";
import type { Seat } from "../seat/seat";
import { strings } from "../ui/language";
import { attempt, notify } from "../ui/notices";
import { refresher } from "../ui/refresh";
import { Topic, whenAborted } from "../ui/topic";
import { assemble } from "./assembler/assemble";
import { firstError, type Problem, type Program } from "./assembler/program";
import { findBasicError } from "./basic-errors";
import { BuiltFiles } from "./built-files";
import type { Debugger } from "./debugger/debugger";
import { SourceLink } from "./debugger/source-link";
import { checkBasic } from "./editor/basic-lines";
import { Editor } from "./editor/editor";
import { spellOperators } from "./editor/operators";
import { type Draft, type Place, titleOf } from "./editor/draft";
import { Shelf } from "./editor/shelf";
import { Launch } from "./launch";
import { baseNameOf, type Catalogue, languageOf, type SystemCall, type Target } from "./targets";

const text = strings({
  en: {
    noTarget: (name: string) =>
      `${name} is saved. With its present settings, this machine cannot run such a file.`,
    needsDisk: "This program is started from a disk. Use “Save as” to put it on one.",
    setAside: (name: string) => `Another tab has changed this file too. Its text is kept as ${name}.`,
  },
  de: {
    noTarget: (name: string) =>
      `${name} ist gespeichert. So eingestellt kann der Rechner eine solche Datei nicht ausführen.`,
    needsDisk: "Dieses Programm startet von einer Diskette. „Speichern unter“ legt es dort ab.",
    setAside: (name: string) =>
      `Ein anderer Tab hat diese Datei auch geändert. Sein Text heißt jetzt ${name}.`,
  },
});

const NO_FILE: Draft = { drive: "", name: "", text: "", saved: "", breakpoints: [] };
const LOOK_EVERY_MS = 2000;
const LOOK_PAUSE_MS = 300;

export interface Verdict {
  problems: Problem[];
  program?: Program;
}

/** The page says by itself when it has lost the server. */
function unlessOffline(error: unknown): void {
  if (!hasStatus(error, 0)) throw error;
}

export class Workshop {
  readonly editor: Editor;
  readonly shelf: Shelf;
  readonly link: SourceLink;
  draft: Draft = { ...NO_FILE };
  verdict: Verdict = { problems: [] };
  /** The draft, the verdict or `isLaunching` has changed. */
  readonly changed = new Topic();
  readonly started = new Topic();
  private readonly built: BuiltFiles;
  private launching?: AbortController;
  private needsReset = false;
  private isCatchingUp = false;
  private checks = 0;
  /** The BASIC text that was last started, until its error has been found or it is changed. */
  private running?: string;

  constructor(
    readonly seat: Seat,
    readonly debug: Debugger,
    readonly catalogue: Catalogue,
  ) {
    this.shelf = new Shelf(seat, catalogue);
    this.built = new BuiltFiles(seat);
    this.editor = new Editor(
      seat,
      () => this.check().catch(unlessOffline),
      () => ({ labels: this.verdict.program?.labels ?? [], calls: this.systemCalls }),
    );
    this.link = new SourceLink(debug, this.editor);
    this.editor.changed.listen(() => this.isCatchingUp || this.keepEdit());
    this.shelf.whenChangedElsewhere(() => {
      this.catchUp();
      this.changed.emit();
    });
    // Also while the bench is closed.
    seat.stream.whenOnline(this.shelf.sync.soon, seat.signal);
    const leave = (): void => this.shelf.sync.sendAtOnce(titleOf(this.draft));
    addEventListener("pagehide", leave, { signal: seat.signal });
    document.addEventListener("visibilitychange", () => document.hidden && leave(), { signal: seat.signal });
  }

  get target(): Target | undefined {
    return this.catalogue.targetOf(this.draft);
  }

  get systemCalls(): SystemCall[] {
    return this.catalogue.callsOf(this.target);
  }

  get isLaunching(): boolean {
    return Boolean(this.launching);
  }

  update(changes: Partial<Draft>): void {
    this.catchUp();
    this.keep(changes);
  }

  async read(place: Place): Promise<Draft> {
    return this.shelf.read(place, (await this.debug.load()).in_past);
  }

  /** The guest may be running this very text, as after a reload; the link finds that out from its memory. */
  async open(draft: Draft): Promise<void> {
    this.draft = draft;
    this.running = undefined;
    this.editor.open(draft);
    this.keep({});
    const [{ program }] = await Promise.all([this.check(), this.compareWithDisk()]);
    if (this.draft === draft) this.link.attach(program, this.target?.cpu);
  }

  close(): Promise<void> {
    return this.open({ ...NO_FILE });
  }

  /** Puts the disk's text in place of the editor's, which Undo brings back. */
  async readAnew(): Promise<void> {
    const { draft } = this;
    const found = await this.shelf.readAnew(draft);
    if (this.draft !== draft) return;
    this.update(found);
    this.editor.replace(draft);
  }

  async save(): Promise<boolean> {
    this.catchUp();
    const { draft } = this;
    if (draft.drive) await this.debug.returnToPresent();
    return Boolean(draft.name) && this.saveDraft(draft);
  }

  /** A second call replaces one that is still under way. */
  async run(): Promise<void> {
    this.launching?.abort();
    const launching = (this.launching = new AbortController());
    this.debug.isLaunching = true;
    try {
      await this.saveAndStart(launching.signal);
    } catch (error) {
      if (!launching.signal.aborted) throw error;
    } finally {
      if (this.launching === launching) this.launching = undefined;
      this.debug.isLaunching = this.isLaunching;
      this.changed.emit();
      void attempt(() => this.debug.load());
    }
  }

  /** Assembles or checks the text, and shows the result unless the text has changed meanwhile. */
  async check(): Promise<Verdict> {
    const { target, draft } = this;
    const [number, source, language] = [++this.checks, draft.text, languageOf(draft.name)];
    const { cpu, origin = 0, first, last, delivery } = target ?? {};
    const order = { name: titleOf(draft), text: source, cpu, origin, first, last, com: delivery === "file" };
    const program = language === "assembler" ? await assemble(this.seat.api, order) : undefined;
    const { settings } = this.seat.description;
    const problems =
      language === "basic"
        ? checkBasic(spellOperators(source, draft.name, settings), target, nationalSetOf(settings))
        : (program?.problems ?? []);
    if (number === this.checks && source === this.draft.text) this.show({ problems, program });
    return { problems, program };
  }

  /** Keeps the file in step with the disk, the guest and the server, until the signal is aborted. */
  follow(signal: AbortSignal): void {
    const { seat, link } = this;
    const look = refresher(
      async () => {
        if (seat.stream.online) this.shelf.sync.soon();
        if (!seat.stream.online || this.isLaunching) return;
        // A file that has never been on a disk has nothing there to follow.
        const compared = this.draft.onDisk !== undefined && this.compareWithDisk();
        await Promise.all([compared, this.markBasicError()]).catch(unlessOffline);
      },
      LOOK_PAUSE_MS,
      signal,
    );
    const timer = setInterval(() => document.hidden || look(), LOOK_EVERY_MS);
    whenAborted(signal, () => clearInterval(timer));
    seat.stream.on("seat", look, signal);
    seat.stream.on("debug", look, signal);
    seat.stream.whenOnline(() => {
      look();
      void attempt(() => link.armIfForgotten().catch(unlessOffline));
    }, signal);
  }

  private keep(changes: Partial<Draft>): void {
    this.shelf.keep(Object.assign(this.draft, changes));
    this.changed.emit();
  }

  /** Takes over what another tab or device has made of the file. */
  private catchUp(): void {
    const newer = this.shelf.takeNewer(this.draft);
    if (!newer) return;
    const moved = newer.text !== this.draft.text && this.shelf.findSetAside(this.draft);
    if (moved) {
      this.draft = moved;
      return this.keep({});
    }
    Object.assign(this.draft, { savedBefore: undefined, onDisk: undefined }, newer);
    this.isCatchingUp = true;
    this.editor.replace(newer);
    this.isCatchingUp = false;
    this.changed.emit();
  }

  /** A tab that was asleep has not heard of the others' changes. */
  private keepEdit(): void {
    const { text: edited, breakpoints } = this.editor;
    if (edited === this.draft.text) this.catchUp();
    const newer = this.shelf.takeNewer(this.draft);
    if (newer && newer.text !== this.draft.text && newer.text !== edited)
      notify(text.setAside(this.shelf.setAside(newer)), "alert");
    this.keep(edited === this.editor.text ? { text: edited, breakpoints } : {});
  }

  private async compareWithDisk(): Promise<void> {
    const { draft } = this;
    const changes = draft.drive ? await this.shelf.compareWithDisk(draft) : undefined;
    if (changes && draft === this.draft) this.update(changes);
  }

  private async markBasicError(): Promise<void> {
    const { running, target } = this;
    const problem =
      target && running === this.draft.text && (await findBasicError(this.seat, target, running));
    if (!problem || this.running !== this.draft.text) return;
    this.running = undefined;
    this.show({ problems: [problem, ...this.verdict.problems] });
  }

  private show(verdict: Verdict): void {
    this.verdict = verdict;
    this.editor.showVerdict(verdict.problems, verdict.program?.pieces ?? []);
    this.changed.emit();
  }

  private async saveDraft(draft: Draft): Promise<boolean> {
    const changes = await this.shelf.save(draft);
    if (changes && draft === this.draft) this.update(changes);
    else if (changes) this.shelf.noteSaved({ ...draft, ...changes });
    return Boolean(changes);
  }

  private async saveAndStart(signal: AbortSignal): Promise<void> {
    this.catchUp();
    this.running = undefined;
    const { draft, target, debug } = this;
    const { drive, name, text: source } = draft;
    if (!name) return;
    this.editor.cancelCheck();
    const { problems, program } = await this.check();
    const problem = firstError({ problems });
    if (problem || !target) {
      if (problem) this.editor.goTo(problem.line);
      if ((await this.save()) && !problem) throw new Error(text.noTarget(name));
      return;
    }
    if (target.delivery === "file" && !drive) throw new Error(text.needsDisk);
    await debug.returnToPresent();
    const file = { drive, name: `${baseNameOf(name)}.COM` };
    const image = target.delivery === "file" ? program?.image : undefined;
    const writeFile = image && (await this.built.prepare(file, image));
    if (image && !writeFile) return;
    const job = { target, drive, fileName: name, source, program, needsReset: this.needsReset };
    const launch = new Launch(this.seat, debug, job, signal);
    this.link.attach(program, target.cpu);
    await this.link.disarm();
    // A running program may keep the drives busy, so the file is saved after it has been ended.
    try {
      await launch.reachPrompt();
    } catch (error) {
      if (!signal.aborted) await attempt(() => this.save());
      throw error;
    }
    if (!(await this.saveDraft(draft))) return;
    await writeFile?.();
    if (program) debug.chooseCpu(target.cpu);
    this.needsReset = Boolean(target.always_reset);
    await launch.start(async () => {
      await this.link.arm();
      if (debug.state.profile) await debug.command("", { profile: true }, "PUT");
    });
    this.running = program ? undefined : source;
    this.started.emit();
  }
}
