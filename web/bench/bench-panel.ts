// The lab bench: puts editor, debugger and time travel around the screen.
import "./bench.css";
import { isTouchDevice } from "../input/device-keyboard";
import type { PanelView } from "../seat/panels";
import type { Seat } from "../seat/seat";
import { fill, h } from "../ui/dom";
import { attempt, messageOf } from "../ui/notices";
import { benchLink } from "./bench-link";
import { Commands } from "./commands";
import { Debugger } from "./debugger/debugger";
import { debuggerPane } from "./debugger/debugger-pane";
import { editorPane } from "./editor/editor-pane";
import { openExample } from "./editor/file-dialogs";
import { instruments } from "./instruments";
import { Catalogue } from "./targets";
import { timeline } from "./time/timeline";
import { Workshop } from "./workshop";

async function openFirstFile(workshop: Workshop): Promise<void> {
  const { shelf, catalogue } = workshop;
  await shelf.sync.run();
  const { last } = shelf;
  const [example] = catalogue.examples;
  await workshop.close();
  if (last) await workshop.open(await workshop.read(last));
  else if (example) await openExample(workshop, example);
}

/** A task's source. One that does not exist yet opens as a new file. */
async function openWantedFile(workshop: Workshop): Promise<void> {
  const [, drive, name] = /^(?:([A-P]):)?(.+)/.exec(benchLink(workshop.seat).takeWanted()) ?? [];
  if (!name) return;
  const { shelf } = workshop;
  await shelf.sync.run();
  const known = shelf.drafts.filter((draft) => draft.name === name).pop();
  const place = { drive: drive ?? known?.drive ?? shelf.homeDrive, name };
  await workshop.open(place.drive || known ? await workshop.read(place) : await shelf.create(place, ""));
}

/** The keys go to a program that has been started, and back to the editor when it stops. */
function passFocus({ started, debug, editor }: Workshop): void {
  started.listen(() => {
    // A phone hides the machine for as long as its keyboard is up for the editor.
    document.querySelector<HTMLElement>(".bench :focus")?.blur();
    document.querySelector<HTMLElement>(".stage .tube textarea")?.focus();
  });
  // On a touch screen, that would raise a keyboard over the debugger.
  debug.stopped.listen(
    () => !isTouchDevice() && document.activeElement?.closest(".stage") && editor.view.focus(),
  );
}

async function build(seat: Seat, view: PanelView): Promise<HTMLElement[]> {
  const debug = new Debugger(seat);
  const [catalogue] = await Promise.all([Catalogue.load(seat), debug.load()]);
  const workshop = new Workshop(seat, debug, catalogue);
  const commands = new Commands(seat, () => !debug.isPaused);
  const parts = [
    editorPane(workshop, commands),
    debuggerPane(workshop.link, commands),
    h("div", { class: "under-screen" }, timeline(debug), instruments(workshop.link)),
  ];
  passFocus(workshop);
  await attempt(() => openFirstFile(workshop));
  view.whileOpen((signal) => {
    commands.listen(signal);
    debug.follow(signal);
    workshop.follow(signal);
    const openWanted = (): Promise<void> => attempt(() => openWantedFile(workshop));
    benchLink(seat).fileWanted.listen(openWanted, signal);
    void openWanted();
  });
  return parts;
}

export function render(seat: Seat, view: PanelView): HTMLElement {
  const element = h("div", { class: "bench" });
  build(seat, view).then(
    (parts) => fill(element, parts),
    (error: unknown) => fill(element, h("p", { class: "warning", role: "alert" }, messageOf(error))),
  );
  return element;
}
