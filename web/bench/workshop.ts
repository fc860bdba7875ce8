// The open file, and what is done with it: checking, saving and running.
import type { Seat } from "../seat/seat";
import { strings } from "../ui/language";
import { attempt } from "../ui/notices";
import { Topic } from "../ui/topic";
import { firstError, type Problem, type Program } from "./assembler/program";
import type { Debugger } from "./debugger/debugger";
import { SourceLink } from "./debugger/source-link";
import { checkBasic } from "./editor/basic-lines";
import { Editor } from "./editor/editor";
import { type Draft, Shelf } from "./editor/shelf";
import { Launch } from "./launch";
import { type Catalogue, languageOf, type Target } from "./targets";

const text = strings({
  en: {
    noTarget: (name: string) =>
      `${name} is saved. With its present settings, this machine cannot run such a file.`,
    needsDisk: "This program is started from a disk. Use “Save as” to put it on one.",
  },
  de: {
    noTarget: (name: string) =>
      `${name} ist gespeichert. So eingestellt kann der Rechner eine solche Datei nicht ausführen.`,
    needsDisk: "Dieses Programm startet von einer Diskette. „Speichern unter“ legt es dort ab.",
  },
});

const NO_FILE: Draft = { drive: "", name: "", text: "", saved: "", breakpoints: [] };

export interface Verdict {
  problems: Problem[];
  program?: Program;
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
  private launching?: AbortController;
  private needsReset = false;

  constructor(
    readonly seat: Seat,
    readonly debug: Debugger,
    readonly catalogue: Catalogue,
  ) {
    this.shelf = new Shelf(seat, catalogue);
    this.editor = new Editor(seat, () => this.check());
    this.link = new SourceLink(debug, this.editor);
    this.editor.changed.listen(() => {
      this.update({ text: this.editor.text, breakpoints: this.editor.breakpoints });
    });
  }

  get target(): Target | undefined {
    return this.catalogue.targetOf(this.draft);
  }

  get isLaunching(): boolean {
    return Boolean(this.launching);
  }

  update(changes: Partial<Draft>): void {
    this.shelf.keep(Object.assign(this.draft, changes));
    this.changed.emit();
  }

  /** The guest may be running this very text, as after a reload; the link finds that out from its memory. */
  async open(draft: Draft): Promise<void> {
    this.draft = draft;
    this.editor.open(draft);
    this.update({});
    const { program } = await this.check();
    if (this.draft === draft) this.link.attach(program, this.target?.cpu);
  }

  close(): Promise<void> {
    return this.open({ ...NO_FILE });
  }

  async save(): Promise<boolean> {
    const isSaved = Boolean(this.draft.name) && (await this.shelf.save(this.draft));
    this.changed.emit();
    return isSaved;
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

  private async saveAndStart(signal: AbortSignal): Promise<void> {
    const { draft, target } = this;
    const source = draft.text;
    if (!draft.name) return;
    const verdict = await this.check();
    const problem = firstError(verdict);
    if (problem || !target) {
      if (problem) this.editor.goTo(problem.line);
      if ((await this.save()) && !problem) throw new Error(text.noTarget(draft.name));
      return;
    }
    if (target.delivery === "file" && !draft.drive) throw new Error(text.needsDisk);
    const { program } = verdict;
    const launch = new Launch(
      this.seat,
      this.debug,
      { target, drive: draft.drive, fileName: draft.name, source, program, needsReset: this.needsReset },
      signal,
    );
    this.link.attach(program, target.cpu);
    await this.link.disarm();
    // A running program may keep the drives busy, so the file is saved after it has been ended.
    try {
      await launch.reachPrompt();
    } catch (error) {
      if (!signal.aborted) await attempt(() => this.save());
      throw error;
    }
    if (!(await this.shelf.save(draft))) return;
    if (program) this.debug.chooseCpu(target.cpu);
    this.needsReset = Boolean(target.always_reset);
    await launch.start(() => this.link.arm());
    this.started.emit();
  }

  /** Assembles or checks the text, and shows the result in the editor. */
  async check(): Promise<Verdict> {
    const language = languageOf(this.draft.name);
    const assembler = language === "assembler" ? await import("./assembler/assemble") : undefined;
    const { target, draft } = this;
    const program = assembler?.assemble(draft.text, {
      origin: target?.origin ?? 0,
      first: target?.first ?? 0,
      last: target?.last ?? 0xffff,
      isFile: target?.delivery === "file",
      is8085: this.debug.cpuNamed(target?.cpu)?.kind === "8085",
    });
    this.verdict = {
      problems: program?.problems ?? (language === "basic" ? checkBasic(draft.text) : []),
      program,
    };
    this.editor.showVerdict(this.verdict.problems, program?.pieces ?? []);
    this.changed.emit();
    return this.verdict;
  }
}
