// Where a teacher writes an assignment and tries it. A tutor only reads and tries it.
import { type Api, route } from "../api/request";
import { Room } from "../rooms/room";
import { button, hint, row, section } from "../ui/controls";
import { confirmLoss } from "../ui/dialog";
import { type Child, fill, h } from "../ui/dom";
import { icons } from "../ui/icons";
import { strings } from "../ui/language";
import { notify } from "../ui/notices";
import { refreshPage, renamePage } from "../ui/page";
import { type Stored, stored } from "../ui/storage";
import { checkForm } from "./check-form";
import { FileLists } from "./file-lists";
import { type LoadFile, pictureTypeOf } from "./markdown";
import { resultList } from "./results";
import { attachmentLoader, sheet } from "./sheet";
import { labelled, openInBench, termLink, termPage, timeInput } from "./term";
import type { Assignment, Check, CheckResults, Marks } from "./types";
import { formatPoints } from "./words";

const text = strings({
  en: {
    back: "Assignments",
    task: "The task",
    title: "Title",
    text: "Text, in Markdown",
    hint: (number: number) => `Hint ${number}`,
    addHint: "Add a hint",
    removeHint: "Remove the hint",
    times: "Times",
    opens: "Opens",
    due: "Deadline",
    timesHelp: "Both may stay empty. At the deadline, the server hands in for everybody.",
    checks: "Checks",
    checksHelp: "Saving other checks marks all submissions again.",
    addCheck: "Add a check",
    preview: "As students see it",
    trial: "Trial",
    trySolution: "Try the model solution",
    tryStarter: "Try the starter files",
    openSeat: "Open as a seat",
    outcome: (passed: number, all: number, points: string) => `${passed} of ${all} checks passed: ${points}.`,
    save: "Save",
    saved: "Saved.",
    unsaved: "Not saved",
    discard: "Discard the changes",
    draft: "Draft",
    publish: "Give it to the class",
    withdraw: "Make it a draft again",
    withdrawLoss:
      "Its marks then leave the table, the totals and the CSV file. They come back when you give it to the class again.",
    remove: "Delete the assignment",
    removeLoss: "All that was handed in for it is deleted for good, with the marks and comments.",
  },
  de: {
    back: "Aufgaben",
    task: "Die Aufgabe",
    title: "Titel",
    text: "Text, in Markdown",
    hint: (number: number) => `Tipp ${number}`,
    addHint: "Tipp hinzufügen",
    removeHint: "Tipp entfernen",
    times: "Zeiten",
    opens: "Beginn",
    due: "Frist",
    timesHelp: "Beide dürfen leer bleiben. Zur Frist gibt der Server für alle ab.",
    checks: "Prüfungen",
    checksHelp: "Werden andere Prüfungen gespeichert, so werden alle Abgaben neu bewertet.",
    addCheck: "Prüfung hinzufügen",
    preview: "So sieht es die Klasse",
    trial: "Probelauf",
    trySolution: "Musterlösung prüfen",
    tryStarter: "Startdateien prüfen",
    openSeat: "Als Platz öffnen",
    outcome: (passed: number, all: number, points: string) =>
      `${passed} von ${all} Prüfungen bestanden: ${points}.`,
    save: "Speichern",
    saved: "Gespeichert.",
    unsaved: "Nicht gespeichert",
    discard: "Änderungen verwerfen",
    draft: "Entwurf",
    publish: "An die Klasse ausgeben",
    withdraw: "Wieder zum Entwurf machen",
    withdrawLoss:
      "Ihre Punkte fehlen dann in der Tabelle, in den Summen und in der CSV-Datei. Sie kommen zurück, sobald die Aufgabe wieder ausgegeben wird.",
    remove: "Aufgabe löschen",
    removeLoss: "Alle Abgaben dazu werden endgültig gelöscht, mit Punkten und Kommentaren.",
  },
});

type Changes = Partial<Pick<Assignment, "title" | "text" | "hints" | "checks" | "opens" | "due" | "draft">>;

class Editor {
  private readonly api: Api;
  /** What is not saved yet stays in the browser. Other fields may be changed by a colleague meanwhile. */
  private readonly unsaved: Stored<Changes>;
  private loadFile: LoadFile;
  private readonly form = h("form", { class: "stack loose", onsubmit: (event) => event.preventDefault() });
  private readonly body: HTMLTextAreaElement = h("textarea", {
    rows: 14,
    oninput: () => this.change({ text: this.body.value }),
  });
  private readonly parts = {
    hints: h("div", { class: "stack" }),
    files: h("div", { class: "stack loose" }),
    checks: h("div", { class: "stack" }),
    preview: h("div", { class: "card stack" }),
    trial: h("div", { class: "stack", role: "status" }),
    tools: h("div", { class: "row editor-tools" }),
  };

  constructor(
    private readonly room: Room,
    private saved: Assignment,
  ) {
    this.api = room.api.below(route`assignments/${saved.id}`);
    this.unsaved = stored(`assignment:${saved.id}:draft`, {});
    this.loadFile = attachmentLoader(this.api, saved.attachments);
  }

  private get now(): Assignment {
    return { ...this.saved, ...this.unsaved.get() };
  }

  render(): HTMLElement {
    const { room, parts } = this;
    this.drawPreview();
    const open = (): Promise<void> => this.openCopy(true);
    const side = h(
      "div",
      { class: "stack loose editor-side" },
      section(text.preview, parts.preview),
      section(
        text.trial,
        row(
          button(text.trySolution, () => this.try(true)),
          button(text.tryStarter, () => this.try(false)),
          button(text.openSeat, open, { kind: "quiet" }),
        ),
        parts.trial,
      ),
    );
    const content = room.mayTeach
      ? [h("div", { class: "columns" }, this.drawForm(), side), parts.tools]
      : side;
    return termPage(this.saved.title, [text.back, termLink(room)], undefined, content);
  }

  private drawForm(): HTMLElement {
    const { parts, now } = this;
    const title: HTMLInputElement = h("input", {
      value: now.title,
      required: true,
      maxlength: 100,
      oninput: () => this.change({ title: title.value }),
    });
    this.body.value = now.text;
    this.drawHints();
    this.drawFiles();
    this.drawChecks();
    this.drawTools();
    fill(
      this.form,
      section(text.task, labelled(text.title, title), labelled(text.text, this.body), parts.hints),
      section(
        text.times,
        row(
          labelled(
            text.opens,
            timeInput(now.opens, (opens) => this.change({ opens })),
          ),
          labelled(
            text.due,
            timeInput(now.due, (due) => this.change({ due })),
          ),
        ),
        hint(text.timesHelp),
      ),
      parts.files,
      section(text.checks, hint(text.checksHelp), parts.checks),
      row(button(text.remove, () => this.remove(), { kind: "danger" })),
    );
    return this.form;
  }

  private change(changes: Changes): void {
    this.unsaved.set({ ...this.unsaved.get(), ...changes });
    if (!changes.checks) this.drawPreview();
    this.drawTools();
  }

  private drawPreview(): void {
    fill(this.parts.preview, h("h2", {}, this.now.title), sheet(this.api, this.now, this.loadFile));
  }

  private drawTools(): void {
    const isChanged = Object.keys(this.unsaved.get()).length > 0;
    const { draft } = this.saved;
    const discard = (): void => (this.unsaved.set({}), refreshPage());
    const save = async (changes?: Changes): Promise<void> =>
      void ((await this.save(changes)) && notify(text.saved));
    fill(
      this.parts.tools,
      button(text.save, () => save(), { kind: isChanged ? "primary" : undefined }),
      button(draft ? text.publish : text.withdraw, async () => {
        if (draft || (await this.mayWithdraw())) await save({ draft: !draft });
      }),
      isChanged && button(text.discard, discard, { kind: "quiet" }),
      h(
        "span",
        { class: "hint" },
        [draft && text.draft, isChanged && text.unsaved].filter(Boolean).join(" · "),
      ),
    );
  }

  /** A draft counts in no total, so a teacher who has marks for it is asked first. */
  private async mayWithdraw(): Promise<boolean> {
    const { assignments, students } = await this.room.api.get<Marks>("marks");
    const column = assignments.findIndex(({ id }) => id === this.saved.id);
    const hasWork = students.some(
      ({ standings }) => standings[column]?.handed_in ?? standings[column]?.judged,
    );
    return (
      !hasWork || confirmLoss(`${text.withdraw}: ${this.saved.title}?`, text.withdrawLoss, text.withdraw)
    );
  }

  private drawHints(): void {
    const splice = (index: number, count: number, ...added: string[]): void => {
      const { hints } = this.now;
      this.change({ hints: [...hints.slice(0, index), ...added, ...hints.slice(index + count)] });
      if (count !== added.length) this.drawHints();
    };
    const entry = (content: string, index: number): Child => {
      const input: HTMLTextAreaElement = h(
        "textarea",
        { rows: 2, oninput: () => splice(index, 1, input.value) },
        content,
      );
      const remove = button(text.removeHint, () => splice(index, 1), { icon: icons.remove, kind: "tool" });
      return h("div", { class: "hint-form" }, labelled(text.hint(index + 1), input), remove);
    };
    fill(
      this.parts.hints,
      this.now.hints.map(entry),
      row(button(text.addHint, () => splice(Infinity, 0, ""), { icon: icons.plus, kind: "quiet" })),
    );
  }

  private drawChecks(): void {
    const splice = (index: number, count: number, ...added: Check[]): void => {
      const { checks } = this.now;
      this.change({ checks: [...checks.slice(0, index), ...added, ...checks.slice(index + count)] });
      if (count !== added.length) this.drawChecks();
    };
    const entry = (check: Check, index: number): Child =>
      checkForm(check, index + 1, {
        change: (changed) => splice(index, 1, changed),
        duplicate: () => splice(index, 0, { ...this.now.checks[index] }),
        remove: () => splice(index, 1),
      });
    const add = (): void => {
      const { checks, solution, starter } = this.now;
      const source = [...solution, ...starter].find(({ name }) => /\.(asm|bas)$/i.test(name));
      splice(Infinity, 0, { build: checks[checks.length - 1]?.build ?? source?.name });
    };
    fill(
      this.parts.checks,
      this.now.checks.map(entry),
      row(button(text.addCheck, add, { icon: icons.plus })),
    );
  }

  private drawFiles(): void {
    const lists = new FileLists(
      this.api,
      ({ attachments, starter, solution }, [kind, name = ""] = ["starter", ""]) => {
        Object.assign(this.saved, { attachments, starter, solution });
        this.loadFile = attachmentLoader(this.api, attachments);
        const address = asAddress(name);
        if (
          kind === "attachments" &&
          pictureTypeOf(name) &&
          ![name, address].some((each) => this.body.value.includes(each))
        )
          this.change({ text: (this.body.value = `${this.body.value.trimEnd()}\n\n![](${address})\n`) });
        this.drawFiles();
        this.drawPreview();
      },
    );
    fill(
      this.parts.files,
      (["attachments", "starter", "solution"] as const).map((kind) => lists.section(this.saved, kind)),
    );
  }

  /** False if a field is not filled in rightly, which the browser then points at. */
  private async save(more: Changes = {}): Promise<boolean> {
    if (!this.room.mayTeach) return true;
    if (!this.form.reportValidity()) return false;
    const sent = this.unsaved.get();
    this.saved = await this.api.send<Assignment>("PATCH", "", { ...sent, ...more });
    if (JSON.stringify(this.unsaved.get()) === JSON.stringify(sent)) this.unsaved.set({});
    renamePage(this.form, this.saved.title);
    this.drawTools();
    return true;
  }

  private async try(solution: boolean): Promise<void> {
    if (!(await this.save())) return;
    const { results } = await this.api.send<CheckResults>("POST", "trial", { solution });
    const passed = results.filter((result) => result.passed);
    const points = passed.reduce((sum, result) => sum + result.points, 0);
    fill(
      this.parts.trial,
      h("p", {}, text.outcome(passed.length, results.length, formatPoints(points))),
      resultList(results, (check) => this.openCopy(solution, check)),
    );
  }

  private async openCopy(solution: boolean, check?: number): Promise<void> {
    if (await this.save())
      await openInBench(
        this.room,
        { assignment: this.saved.id, solution, check },
        this.saved.checks[check ?? 0]?.build,
      );
  }

  private async remove(): Promise<void> {
    if (!(await confirmLoss(`${text.remove}: ${this.saved.title}?`, text.removeLoss, text.remove))) return;
    await this.api.send("DELETE");
    this.unsaved.set({});
    location.hash = termLink(this.room);
  }
}

/** A file's name as the address in a link of Markdown. */
function asAddress(name: string): string {
  return name.replace(/[ ()<>%\\]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

export async function render(signal: AbortSignal, roomId: string, id: string): Promise<HTMLElement> {
  const room = await Room.open(roomId, signal);
  return new Editor(room, await room.api.get<Assignment>(route`assignments/${id}`)).render();
}
