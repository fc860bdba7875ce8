// Each serial line: its terminal, who is on it, and how to reach it from a terminal program.
import { route } from "../api/request";
import type { Line, Part, Port } from "../api/types";
import type { Seat } from "../seat/seat";

import { copyable } from "../ui/clipboard";
import { button, hint, row, section } from "../ui/controls";
import { type Child, fill, h } from "../ui/dom";
import { language, strings } from "../ui/language";
import { terminalView } from "./terminal";

const text = strings({
  en: {
    onStage: "The console is on this line, so its terminal is on the monitor.",
    sendBreak: "Send break",
    plugged: (who: string) => `On the line: ${who}`,
    disconnect: "Disconnect",
    portHelp: "Reach this line from telnet, Kermit or another terminal program.",
    open: { telnet: "Open a Telnet port", raw: "Open a raw port" },
    close: (port: number) => `Close port ${port}`,
    loopback: "This port answers only on the server itself.",
  },
  de: {
    onStage: "Die Konsole liegt auf dieser Leitung, daher steht ihr Terminal auf dem Monitor.",
    sendBreak: "Break senden",
    plugged: (who: string) => `An der Leitung: ${who}`,
    disconnect: "Trennen",
    portHelp: "Diese Leitung ist mit telnet, Kermit oder einem anderen Terminalprogramm erreichbar.",
    open: { telnet: "Telnet-Port öffnen", raw: "Rohen Port öffnen" },
    close: (port: number) => `Port ${port} schließen`,
    loopback: "Dieser Port antwortet nur auf dem Server selbst.",
  },
});

const isLoopback = (host: string): boolean => /^(127\.|localhost$|\[?::1\]?$)/.test(host);

function commandLines({ protocol, host, port }: Port): string[] {
  const name = host === "0.0.0.0" || host === "::" ? location.hostname.replace(/^\[|\]$/g, "") : host;
  const kermit = `kermit -C "set host ${name} ${port} /${protocol === "raw" ? "raw-socket" : "telnet"}, connect"`;
  const address = name.includes(":") ? `[${name}]` : name;
  return [
    protocol === "raw" ? `socat -,rawer,escape=0x1d TCP:${address}:${port}` : `telnet ${name} ${port}`,
    kermit,
  ];
}

function portControls(seat: Seat, line: string, ports: Port[]): Child {
  const missing = (["telnet", "raw"] as const).filter(
    (protocol) => !ports.some((p) => p.protocol === protocol),
  );
  return [
    hint(text.portHelp),
    ports.map((port) => [
      commandLines(port).map(copyable),
      isLoopback(port.host) && !isLoopback(location.hostname) && hint(text.loopback),
    ]),
    row(
      missing.map((protocol) =>
        button(text.open[protocol], () => seat.api.send("POST", "ports", { protocol, line }), {
          attributes: { name: protocol },
        }),
      ),
      ports.map(({ port, protocol }) =>
        button(text.close(port), () => seat.api.send("DELETE", `ports/${port}`), {
          attributes: { name: protocol },
        }),
      ),
    ),
  ];
}

function plugControls(seat: Seat, line: Line | undefined): Child {
  if (!line?.plug?.peer) return null;
  return row(
    h("span", { class: "grow" }, text.plugged(`${line.plug.peer} (${line.plug.kind})`)),
    seat.canControl && button(text.disconnect, () => seat.api.send("DELETE", route`lines/${line.name}/plug`)),
  );
}

function lineFormat(seat: Seat, index: number): HTMLElement {
  const element = h("code", { class: "grow" });
  const update = (): void => fill(element, seat.lineStates[index]?.format);
  seat.lineStateChanged.listen(update);
  update();
  return element;
}

function lineSection(seat: Seat, { name, label }: Part, index: number): HTMLElement {
  const sendBreak = button(text.sendBreak, () => seat.stream.send("break", { line: name }));
  const leave = (): void =>
    (seat.canControl ? sendBreak : document.querySelector<HTMLElement>(".tab"))?.focus();
  const outside = h("div", { class: "stack" });
  seat.watch(
    ({ lines, ports }) => ({ line: lines[index], ports: ports.filter((port) => port.line === name) }),
    ({ line, ports }) =>
      fill(outside, plugControls(seat, line), seat.canControl && portControls(seat, name, ports)),
  );
  const terminal = index === 0 && seat.usesTerminal ? undefined : terminalView(seat, index, { leave });
  return section(
    label[language],
    terminal?.element ?? hint(text.onStage),
    row(lineFormat(seat, index), seat.canControl && [terminal?.keys, sendBreak]),
    outside,
  );
}

export function render(seat: Seat): HTMLElement {
  return h(
    "div",
    { class: "stack loose" },
    seat.machine.lines.map((line, index) => lineSection(seat, line, index)),
  );
}
