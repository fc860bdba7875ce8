// Each serial line: its terminal, who is on it, its tools, and how to reach it from a terminal program.
import type { Part } from "../api/types";
import { serialMonitor } from "../monitor/serial-monitor";
import type { Seat } from "../seat/seat";
import { button, hint, row, section } from "../ui/controls";
import { fill, h } from "../ui/dom";
import { language, strings } from "../ui/language";
import { occupant } from "./occupant";
import { terminalView } from "./terminal";
import { waysIn } from "./ways-in";
import { xmodemControls } from "./xmodem-controls";

const text = strings({
  en: {
    onStage: "The console is on this line, so its terminal is on the monitor.",
    onScreen:
      "The prompt is on the machine’s own screen, so nothing reads this line until a program does. Under LabDOS, CONSOLE V24 moves the prompt to the line v24; Setup can start it there.",
    onOtherLine: "The prompt is on the machine’s other line, so nothing reads this one until a program does.",
    sendBreak: "Send break",
  },
  de: {
    onStage: "Die Konsole liegt auf dieser Leitung, daher steht ihr Terminal auf dem Monitor.",
    onScreen:
      "Die Eingabeaufforderung steht auf dem eigenen Bildschirm des Rechners; diese Leitung liest also erst ein Programm. Unter LabDOS legt CONSOLE V24 sie auf die Leitung v24; die Einstellung „Konsole“ lässt sie dort beginnen.",
    onOtherLine: "Die Eingabeaufforderung liegt auf der anderen Leitung; diese liest also erst ein Programm.",
    sendBreak: "Break senden",
  },
});

function lineFormat(seat: Seat, index: number): HTMLElement {
  const element = h("code", { class: "grow" });
  const update = (): void => fill(element, seat.lineStates[index]?.format);
  seat.lineStateChanged.listen(update);
  update();
  return element;
}

function lineSection(seat: Seat, { name, label }: Part, index: number): HTMLElement {
  const sendBreak = button(text.sendBreak, () => seat.stream.send("break", { line: name }));
  const leave = (): void => sendBreak.focus();
  const farEnd = h("div", { class: "stack" });
  seat.watch(
    ({ lines }) => lines[index],
    (line) => fill(farEnd, line && occupant(seat, line)),
  );
  const terminal = index === 0 && seat.usesTerminal ? undefined : terminalView(seat, index, { leave });
  const hasPrompt = "console" in seat.description.settings;
  const monitor = serialMonitor(seat, index);
  return section(
    label[language],
    terminal?.element ?? hint(text.onStage),
    terminal && hasPrompt && hint(seat.usesTerminal ? text.onOtherLine : text.onScreen),
    row(lineFormat(seat, index), terminal?.keys.element, sendBreak, monitor.toggle),
    monitor.element,
    xmodemControls(seat, index),
    farEnd,
    waysIn(seat, name),
  );
}

export function render(seat: Seat): HTMLElement {
  return h(
    "div",
    { class: "stack loose" },
    seat.machine.lines.map((line, index) => lineSection(seat, line, index)),
  );
}
