// One student's submission: its texts beside a running copy, with comments and the mark.
import { type Api, route } from "../api/request";
import { Room } from "../rooms/room";
import { Seat } from "../seat/seat";
import { createStage } from "../seat/stage";
import { button, form, hint, row, section, select, submitButton } from "../ui/controls";
import { type Child, fill, h } from "../ui/dom";
import { formatTime, strings } from "../ui/language";
import { attempt, notify, reportError } from "../ui/notices";
import { whenAborted } from "../ui/topic";
import { listing } from "./listing";
import { resultList } from "./results";
import { labelled, makeCopy, openInBench, reviewLink, termLink, termPage, timeInput } from "./term";
import type { Assignment, Standing, Submission } from "./types";
import { formatHandIn, formatNumber, formatPoints } from "./words";

const text = strings({
  en: {
    back: "Assignments",
    previous: "Previous",
    next: "Next",
    nothing: "Nothing has been handed in.",
    submission: "Submission",
    counts: "counts",
    copy: "A running copy",
    copyHelp: "Nothing that you do here changes the submission or the student's seat.",
    copyGone: "The copy was closed.",
    restart: "Start it anew",
    bench: "Open with the bench",
    results: "Checks",
    marking: "It is being marked. Reload the page in a moment.",
    mark: "Mark",
    points: (all: string) => `Points, of ${all}`,
    pointsHelp: (points: string) => `Left empty, the checks' ${points} count.`,
    comment: "Comment",
    extension: "Extension until",
    due: (time: string) => `The deadline is on ${time}.`,
    save: "Save",
    saved: "Saved.",
  },
  de: {
    back: "Aufgaben",
    previous: "Vorige",
    next: "Nächste",
    nothing: "Es wurde nichts abgegeben.",
    submission: "Abgabe",
    counts: "zählt",
    copy: "Eine laufende Kopie",
    copyHelp: "Was Sie hier tun, ändert weder die Abgabe noch den Platz.",
    copyGone: "Die Kopie wurde geschlossen.",
    restart: "Neu starten",
    bench: "Im Labor öffnen",
    results: "Prüfungen",
    marking: "Sie wird gerade bewertet. Bitte die Seite gleich neu laden.",
    mark: "Bewertung",
    points: (all: string) => `Punkte, von ${all}`,
    pointsHelp: (points: string) => `Bleibt das Feld leer, zählen die Prüfungen: ${points}.`,
    comment: "Kommentar",
    extension: "Verlängerung bis",
    due: (time: string) => `Die Frist ist am ${time}.`,
    save: "Speichern",
    saved: "Gespeichert.",
  },
});

/** What is entered is sent when its field is left, so that going on to the next student loses nothing. */
function markForm(room: Room, api: Api, assignment: Assignment, standing: Standing): HTMLElement {
  let changes: Partial<Pick<Standing, "mark" | "comment" | "extension">> = {};
  const send = async (): Promise<void> => {
    const sent = changes;
    if (Object.keys(sent).length === 0 || !element.reportValidity()) return;
    await api.send("PATCH", "", sent);
    if (changes === sent) changes = {};
    notify(text.saved);
  };
  const note = (more: typeof changes): unknown => (changes = { ...changes, ...more });
  const mark: HTMLInputElement = h("input", {
    type: "number",
    min: 0,
    step: 0.01,
    value: standing.judged ? standing.mark : "",
    placeholder: standing.points === null ? "" : formatNumber(standing.points),
    oninput: () => note({ mark: mark.value ? mark.valueAsNumber : null }),
  });
  const comment: HTMLTextAreaElement = h(
    "textarea",
    { rows: 3, maxlength: 1300, oninput: () => note({ comment: comment.value }) },
    standing.comment,
  );
  const element = form(
    send,
    row(
      labelled(text.points(formatNumber(assignment.points)), mark),
      room.mayTeach &&
        assignment.due !== null &&
        labelled(
          text.extension,
          timeInput(standing.extension, (extension) => note({ extension })),
        ),
    ),
    hint(
      standing.points !== null && `${text.pointsHelp(formatPoints(standing.points))} `,
      assignment.due !== null && text.due(formatTime(assignment.due)),
    ),
    labelled(text.comment, comment),
    row(submitButton(text.save)),
  );
  element.addEventListener("focusout", () => attempt(send));
  return section(text.mark, element);
}

function runningCopy(
  room: Room,
  submission: string,
  source: string | undefined,
  signal: AbortSignal,
): HTMLElement {
  const place = h("div", { class: "running-copy" });
  let life = new AbortController();
  whenAborted(signal, () => life.abort());
  const start = async (): Promise<void> => {
    life.abort();
    const own = (life = new AbortController()).signal;
    const seat = await Seat.openWith(room.grant, await makeCopy(room, { submission }), room.machines, own);
    const stage = await createStage(seat);
    if (own.aborted) return;
    fill(place, stage);
    seat.stream.ended.listen(() => fill(place, hint(text.copyGone)), own);
  };
  start().catch((error: unknown) => signal.aborted || reportError(error));
  const inBench = (): Promise<void> => openInBench(room, { submission }, source);
  return section(
    text.copy,
    place,
    row(button(text.restart, start), button(text.bench, inBench), hint(text.copyHelp)),
  );
}

function submissionView(
  room: Room,
  assignment: Assignment,
  submission: Submission,
  signal: AbortSignal,
): [Child, Child] {
  const { id, results } = submission;
  const sources = assignment.checks.flatMap(({ build }) => build ?? []);
  const debug = (check: number): Promise<void> =>
    openInBench(room, { submission: id, check }, assignment.checks[check]?.build);
  return [
    listing(submission, sources, (comment) =>
      room.api.send("PUT", route`submissions/${id}/comments`, comment),
    ),
    [
      runningCopy(room, id, sources[0], signal),
      results?.length !== 0 &&
        section(text.results, results ? resultList(results, debug) : hint(text.marking)),
    ],
  ];
}

function labelOf({ created, automatic, points, counts }: Standing["submissions"][number]): string {
  return [
    formatHandIn(created, automatic),
    typeof points === "number" && formatPoints(points),
    counts && text.counts,
  ]
    .filter(Boolean)
    .join(" · ");
}

export async function render(
  signal: AbortSignal,
  roomId: string,
  assignmentId: string,
  studentId: string,
): Promise<HTMLElement> {
  const room = await Room.open(roomId, signal);
  const api = room.api.below(route`assignments/${assignmentId}/students/${studentId}`);
  const [assignment, standing] = await Promise.all([
    room.api.get<Assignment>(route`assignments/${assignmentId}`),
    api.get<Standing>(),
  ]);
  const { students } = room;
  const index = students.findIndex(({ id }) => id === studentId);
  const [texts, machine] = [h("div", {}, hint(text.nothing)), h("div", { class: "stack loose" })];
  let life = new AbortController();
  whenAborted(signal, () => life.abort());
  const show = async (id: string): Promise<void> => {
    life.abort();
    const own = (life = new AbortController()).signal;
    const submission = await room.api.get<Submission>(route`submissions/${id}`);
    if (own.aborted) return;
    const [left, right] = submissionView(room, assignment, submission, own);
    fill(texts, left);
    fill(machine, right);
  };
  if (standing.submission) await show(standing.submission);
  const choices = standing.submissions.map((each): [string, string] => [each.id, labelOf(each)]).reverse();
  const neighbour = (label: string, step: number): Child => {
    const other = students[index + step];
    return (
      other &&
      h("a", { class: "button", href: reviewLink(room, assignmentId, other.id), title: other.name }, label)
    );
  };
  return termPage(
    `${students[index]?.name ?? ""} · ${assignment.title}`,
    [text.back, termLink(room)],
    [neighbour(text.previous, -1), neighbour(text.next, 1)],
    h(
      "div",
      { class: "columns" },
      h(
        "div",
        { class: "stack loose" },
        section(
          text.submission,
          standing.submission &&
            select(choices, standing.submission, show, { "aria-label": text.submission }),
          texts,
        ),
        markForm(room, api, assignment, standing),
      ),
      machine,
    ),
  );
}
