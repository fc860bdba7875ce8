// What the editor attaches to lines. Marks move with their text while it is edited.
import { type EditorState, type Extension, MapMode, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";
import { h } from "../../ui/dom";
import type { Piece } from "../assembler/program";
import { hex, toHex } from "../hex";

export interface Breakpoint {
  line: number;
  condition: string;
}

/** A list of things with a `line`, kept in the editor's state. */
export class Marks<T extends { line: number }> {
  private readonly replace = StateEffect.define<T[]>();
  readonly field = StateField.define<{ position: number; item: T }[]>({
    create: () => [],
    update: (marks, { effects, changes, docChanged, newDoc }) => {
      for (const effect of effects) {
        if (!effect.is(this.replace)) continue;
        return effect.value
          .filter(({ line }) => line <= newDoc.lines)
          .map((item) => {
            const { from, text } = newDoc.line(item.line);
            return { position: from + Math.max(text.search(/\S/), 0), item };
          });
      }
      if (!docChanged) return marks;
      return marks.flatMap(({ position, item }) => {
        const moved = changes.mapPos(position, 1, MapMode.TrackDel);
        return moved === null ? [] : [{ position: moved, item }];
      });
    },
  });

  set(items: T[]): StateEffect<T[]> {
    return this.replace.of(items);
  }

  /** With the lines that they are on now. */
  get(state: EditorState): T[] {
    return state
      .field(this.field)
      .map(({ position, item }) => ({ ...item, line: state.doc.lineAt(position).number }));
  }

  between(state: EditorState, { from, to }: { from: number; to: number }): T[] {
    return state
      .field(this.field)
      .filter(({ position }) => position >= from && position <= to)
      .map(({ item }) => item);
  }

  differ(one: EditorState, other: EditorState): boolean {
    return one.field(this.field) !== other.field(this.field);
  }
}

export const breakpoints = new Marks<Breakpoint>();
/** The text as it would assemble now. */
export const listing = new Marks<Piece>();
/** The text as it was last run. */
export const loaded = new Marks<Piece>();
/** The line of the next instruction, if there is one. */
export const counter = new Marks<{ line: number }>();

class Label extends GutterMarker {
  constructor(
    private readonly kind: string,
    private readonly text = "",
    private readonly title = "",
  ) {
    super();
  }

  override eq(other: Label): boolean {
    return this.kind === other.kind && this.text === other.text && this.title === other.title;
  }

  override toDOM(): HTMLElement {
    return h("span", { class: this.kind, title: this.title || false }, this.text);
  }
}

function marksGutter<T extends { line: number }>(
  name: string,
  marks: Marks<T>,
  label: (first: T, all: T[]) => Label,
): Extension {
  return gutter({
    class: name,
    renderEmptyElements: true,
    lineMarker: ({ state }, line) => {
      const all = marks.between(state, line);
      return all[0] ? label(all[0], all) : null;
    },
    lineMarkerChange: ({ state, startState }) => marks.differ(state, startState),
  });
}

export const breakpointGutter = marksGutter(
  "breakpoint-gutter",
  breakpoints,
  ({ condition }) => new Label(condition ? "breakpoint conditional" : "breakpoint", "", condition),
);

export const listingGutters = [
  marksGutter(
    "address-gutter",
    listing,
    ({ address }, all) =>
      new Label("", hex(address), toHex(all.flatMap(({ bytes }) => bytes).slice(0, 16), " ")),
  ),
  marksGutter("time-gutter", listing, ({ tStates }, all) =>
    all.length === 1 && tStates ? new Label("", tStates, `${tStates} T`) : new Label(""),
  ),
];

const counterLine = Decoration.line({ class: "at-counter" });

export const markFields = [
  [breakpoints, listing, loaded, counter].map(({ field }) => field),
  EditorView.decorations.compute([counter.field], (state) =>
    Decoration.set(counter.get(state).map(({ line }) => counterLine.range(state.doc.line(line).from))),
  ),
];
