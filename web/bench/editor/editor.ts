// CodeMirror, set up for one file at a time.
import "./editor.css";
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { countColumn, EditorState } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Seat } from "../../seat/seat";
import { strings } from "../../ui/language";
import { attempt } from "../../ui/notices";
import { Topic, whenAborted } from "../../ui/topic";
import type { Piece, Problem } from "../assembler/program";
import { languageOf } from "../targets";
import { completion, type Vocabulary } from "../teaching/completion";
import { highlighting } from "./highlighting";
import {
  type Breakpoint,
  breakpointGutter,
  breakpoints,
  counter,
  listing,
  listingGutters,
  loaded,
  markFields,
} from "./marks";
import type { Draft } from "./draft";

const text = strings<{ label: string; noFile: string; phrases: Record<string, string> }>({
  en: { label: "Program text. Escape, then Tab, leaves it.", noFile: "No file is open.", phrases: {} },
  de: {
    label: "Programmtext. Escape, dann Tab führt hinaus.",
    noFile: "Keine Datei geöffnet.",
    phrases: {
      Find: "Suchen",
      Replace: "Ersetzen",
      next: "weiter",
      previous: "zurück",
      all: "alle",
      "match case": "groß und klein",
      regexp: "Muster",
      "by word": "ganze Wörter",
      replace: "ersetzen",
      "replace all": "alle ersetzen",
      close: "schließen",
      "Go to line": "Gehe zu Zeile",
      go: "los",
      Completions: "Vorschläge",
    },
  },
});

const TAB_SIZE = 8;
const CHECK_DELAY_MS = 400;

/** Moves on to the next of the columns in which assembler is written. */
function insertColumn(view: EditorView): boolean {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (!empty || state.readOnly) return indentMore(view);
  const line = state.doc.lineAt(head);
  const column = countColumn(line.text, TAB_SIZE, head - line.from);
  view.dispatch(state.replaceSelection(" ".repeat(TAB_SIZE - (column % TAB_SIZE))), { userEvent: "input" });
  return true;
}

export class Editor {
  readonly view = new EditorView();
  /** The text or the breakpoints have changed. */
  readonly changed = new Topic();
  /** A breakpoint was set, removed or given a condition. */
  readonly breakpointsChanged = new Topic();
  /** The cursor has moved, or what is listed under it has changed. */
  readonly moved = new Topic();
  private timer = 0;

  /** `check` is called a moment after the last change of the text. */
  constructor(
    seat: Seat,
    private readonly check: () => unknown,
    private readonly vocabulary: () => Vocabulary,
  ) {
    whenAborted(seat.signal, () => this.view.destroy());
    this.view.dom.addEventListener("mousedown", (event) => {
      if (event.button !== 0 || !(event.target as Element).closest(".cm-gutters:has(.breakpoint-gutter)"))
        return;
      const { from } = this.view.lineBlockAtHeight(event.clientY - this.view.documentTop);
      this.toggleBreakpoint(this.view.state.doc.lineAt(from).number);
    });
    this.open({ name: "", text: "", breakpoints: [] });
  }

  open(draft: Pick<Draft, "name" | "text" | "breakpoints">): void {
    const language = languageOf(draft.name);
    const state = EditorState.create({
      doc: draft.text,
      extensions: [
        markFields,
        language === "assembler"
          ? [breakpointGutter, lineNumbers(), listingGutters, completion(this.vocabulary)]
          : [],
        language === "text" ? lineNumbers() : [],
        draft.name ? [] : placeholder(text.noFile),
        highlighting(language),
        [history(), drawSelection(), highlightActiveLine(), highlightSelectionMatches()],
        keymap.of([
          { key: "Tab", run: insertColumn, shift: indentLess },
          ...defaultKeymap,
          ...historyKeymap,
          ...searchKeymap,
        ]),
        [EditorState.tabSize.of(TAB_SIZE), indentUnit.of(" ".repeat(TAB_SIZE))],
        EditorState.readOnly.of(!draft.name),
        EditorState.phrases.of(text.phrases),
        EditorView.contentAttributes.of({ "aria-label": text.label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, selectionSet, state, startState }) => {
          if (selectionSet || listing.differ(state, startState)) this.moved.emit();
          if (docChanged || breakpoints.differ(state, startState)) this.changed.emit();
          if (!docChanged) return;
          clearTimeout(this.timer);
          this.timer = setTimeout(() => attempt(this.check), CHECK_DELAY_MS);
        }),
      ],
    });
    this.view.setState(state.update({ effects: breakpoints.set(draft.breakpoints) }).state);
    this.moved.emit();
  }

  /** Changes only what differs, so that the cursor and the marks stay, and Undo brings the old text back. */
  replace({ text: wanted, breakpoints: list }: Pick<Draft, "text" | "breakpoints">): void {
    const present = this.text;
    const shortest = Math.min(present.length, wanted.length);
    let [from, tail] = [0, 0];
    while (from < shortest && present[from] === wanted[from]) from++;
    while (from + tail < shortest && present[present.length - 1 - tail] === wanted[wanted.length - 1 - tail])
      tail++;
    const changes = { from, to: present.length - tail, insert: wanted.slice(from, wanted.length - tail) };
    this.view.dispatch({ changes, effects: breakpoints.set(list) });
  }

  /** For a caller that is about to check the text itself. */
  cancelCheck(): void {
    clearTimeout(this.timer);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursorLine(): number {
    const { doc, selection } = this.view.state;
    return doc.lineAt(selection.main.head).number;
  }

  get breakpoints(): Breakpoint[] {
    return breakpoints.get(this.view.state);
  }

  /** Those of the text as it was last checked. */
  get listedPieces(): Piece[] {
    return listing.get(this.view.state);
  }

  /** The pieces of the program that was last run, on the lines where their text is now. */
  get loadedPieces(): Piece[] {
    return loaded.get(this.view.state);
  }

  setLoadedPieces(pieces: Piece[]): void {
    this.view.dispatch({ effects: loaded.set(pieces) });
  }

  setBreakpoints(list: Breakpoint[]): void {
    this.view.dispatch({ effects: breakpoints.set(list) });
    this.breakpointsChanged.emit();
  }

  /** On a line without an instruction, it is the next one that has one. */
  toggleBreakpoint(wanted = this.cursorLine): void {
    if (!this.view.dom.querySelector(".breakpoint-gutter")) return;
    const list = this.breakpoints;
    const next = this.listedPieces.find((piece) => piece.isCode && piece.line >= wanted);
    const line = list.some((each) => each.line === wanted) ? wanted : (next?.line ?? wanted);
    const others = list.filter((each) => each.line !== line);
    this.setBreakpoints(others.length < list.length ? others : [...list, { line, condition: "" }]);
  }

  showVerdict(problems: Problem[], pieces: Piece[]): void {
    const { state } = this.view;
    const diagnostics = problems
      .filter(({ line }) => line <= state.doc.lines)
      .map(({ line, column = 1, severity, message }) => {
        const { from, text: content } = state.doc.line(line);
        const [first, end] = [Math.max(content.search(/\S/), 0), content.trimEnd().length];
        const start = [...content].slice(0, column - 1).join("").length;
        return {
          from: from + (start < end ? Math.max(start, first) : first),
          to: from + end,
          severity,
          message,
        };
      });
    this.view.dispatch(setDiagnostics(state, diagnostics), { effects: listing.set(pieces) });
  }

  /** Marks the line of the next instruction, or none. */
  showCounter(line?: number): void {
    const { state } = this.view;
    if (counter.get(state)[0]?.line === line) return;
    this.view.dispatch({ effects: counter.set(line ? [{ line }] : []) });
    if (!line) return;
    // CodeMirror's own scrolling would move the page too, and the step keys away from under a finger.
    const { top, height } = this.view.lineBlockAt(state.doc.line(line).from);
    const { scrollDOM } = this.view;
    const { scrollTop, clientHeight } = scrollDOM;
    if (top < scrollTop + height || top > scrollTop + clientHeight - 2 * height)
      scrollDOM.scrollTop = top - clientHeight / 3;
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    this.view.dispatch({
      selection: { anchor: doc.line(Math.min(line, doc.lines)).to },
      scrollIntoView: true,
    });
    this.view.focus();
  }
}
