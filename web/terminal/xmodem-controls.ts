// Sending and receiving a file by XMODEM on a terminal's line.
import type { Seat } from "../seat/seat";
import { button, row } from "../ui/controls";
import { h } from "../ui/dom";
import { chooseFile, saveFile } from "../ui/files";
import { icons } from "../ui/icons";
import { formatSize, strings } from "../ui/language";
import { notify } from "../ui/notices";
import { BorrowedLine } from "./borrowed-line";
import { SerialLink } from "./serial-link";
import {
  CANCELLATION,
  type Channel,
  type Progress,
  receiveByXmodem,
  sendByXmodem,
  XMODEM_SIZE_LIMIT,
  XmodemError,
} from "./xmodem";

const LIMIT = formatSize(XMODEM_SIZE_LIMIT);

const text = strings({
  en: {
    send: "Send a file",
    receive: "Receive a file",
    cancel: "Cancel",
    occupied: "XMODEM needs the line to itself. Disconnect what is on the line first.",
    progress: "XMODEM transfer",
    waitingForReceiver: "Waiting for the machine’s receiver, such as XMODEM R NAME",
    waitingForSender: "Waiting for the machine’s sender, such as XMODEM S NAME or YMODEM S NAMES",
    of: (done: string, all: string) => `${done} of ${all}`,
    sent: (name: string) => `${name} has been sent.`,
    received: (name: string, size: string) => `${name} has been received: ${size}.`,
    stopped: "The transfer was cancelled.",
    offline: "The transfer has ended, because the server is offline.",
    taken: "The transfer has ended, because something else was plugged into the line.",
    faults: {
      silence: "The machine did not answer. Start its XMODEM program first.",
      errors: "The transfer has ended after too many errors.",
      cancelled: "The machine has cancelled the transfer.",
      sequence: "The transfer has ended, because a block is missing.",
      size: `A transfer has at most 255 files and ${LIMIT} here.`,
    },
  },
  de: {
    send: "Datei senden",
    receive: "Datei empfangen",
    cancel: "Abbrechen",
    occupied: "XMODEM braucht die Leitung für sich. Bitte zuerst trennen, was an der Leitung ist.",
    progress: "XMODEM-Übertragung",
    waitingForReceiver: "Warte auf den Empfänger im Rechner, etwa XMODEM R NAME",
    waitingForSender: "Warte auf den Sender im Rechner, etwa XMODEM S NAME oder YMODEM S NAMEN",
    of: (done: string, all: string) => `${done} von ${all}`,
    sent: (name: string) => `${name} wurde gesendet.`,
    received: (name: string, size: string) => `${name} wurde empfangen: ${size}.`,
    stopped: "Die Übertragung wurde abgebrochen.",
    offline: "Die Übertragung ist beendet, weil der Server nicht erreichbar ist.",
    taken: "Die Übertragung ist beendet, weil etwas anderes an die Leitung gesteckt wurde.",
    faults: {
      silence: "Der Rechner antwortet nicht. Bitte zuerst sein XMODEM-Programm starten.",
      errors: "Die Übertragung wurde nach zu vielen Fehlern beendet.",
      cancelled: "Der Rechner hat die Übertragung abgebrochen.",
      sequence: "Die Übertragung ist beendet, weil ein Block fehlt.",
      size: `Eine Übertragung umfasst hier höchstens 255 Dateien und ${LIMIT}.`,
    },
  },
});

type Work = (channel: Channel, progress: Progress) => Promise<void>;

/** XMODEM sends no name, but the command that is waiting to send has one. */
async function nameOnScreen(seat: Seat): Promise<string | undefined> {
  const screen = await (await seat.api.blob("screen.txt")).text();
  return /XMODEM +(?:S|SK|SEND) +(?:\w:)?([^\s>]+)[^>]*$/i.exec(screen)?.[1]?.toUpperCase();
}

export function xmodemControls(seat: Seat, line: number): HTMLElement[] {
  let running: BorrowedLine | undefined;
  const interrupt = (reason: string): void => running?.interrupt(new Error(reason));
  const bar = h("progress", { "aria-label": text.progress });
  const caption = h("span", { class: "grow hint" });
  const status = row(
    bar,
    caption,
    button(text.cancel, () => interrupt(text.stopped)),
  );

  const reason = h("p", { class: "hint", id: `xmodem-reason-${line}` });

  const isOccupied = (): boolean => Boolean(seat.description.lines[line]?.plug);
  const update = (): void => {
    status.hidden = !running;
    Object.assign(reason, { hidden: !isOccupied(), textContent: isOccupied() ? text.occupied : "" });
    for (const control of buttons) control.disabled = running !== undefined || isOccupied();
    if (isOccupied()) interrupt(text.taken);
  };

  const run = async (waiting: string, size: number | undefined, work: Work): Promise<void> => {
    const link = SerialLink.of(seat, line);
    if (!link || !seat.stream.online) throw new Error(text.offline);
    if (running) return;
    const channel = (running = new BorrowedLine(link));
    bar.removeAttribute("value");
    caption.textContent = waiting;
    update();
    try {
      await work(channel, (bytes) => {
        if (size) bar.value = bytes / size;
        caption.textContent = size ? text.of(formatSize(bytes), formatSize(size)) : formatSize(bytes);
      });
    } catch (error) {
      const fault = error instanceof XmodemError ? error.fault : undefined;
      if (fault !== "cancelled" && !isOccupied()) channel.send(CANCELLATION);
      throw fault ? new Error(text.faults[fault]) : error;
    } finally {
      channel.giveBack();
      running = undefined;
      update();
    }
  };

  const send = async (file: File): Promise<void> => {
    if (file.size > XMODEM_SIZE_LIMIT) throw new Error(text.faults.size);
    const content = new Uint8Array(await file.arrayBuffer());
    await run(text.waitingForReceiver, file.size, async (channel, progress) => {
      await sendByXmodem(channel, content, progress);
      notify(text.sent(file.name));
    });
  };
  const receive = (): Promise<void> =>
    run(text.waitingForSender, undefined, async (channel, progress) => {
      const typedName = await nameOnScreen(seat);
      await receiveByXmodem(channel, progress, ({ name, content }) => {
        const savedAs = name || typedName || `${seat.title}.bin`;
        saveFile(savedAs, content);
        notify(text.received(savedAs, formatSize(content.size)));
      });
    });
  const attributes = { "aria-describedby": reason.id };
  const buttons = [
    button(text.send, () => chooseFile(send), { icon: icons.upload, attributes }),
    button(text.receive, receive, { icon: icons.download, attributes }),
  ];
  const choice = row(h("span", { class: "grow" }, "XMODEM"), buttons);

  seat.changed.listen(update);
  seat.stream.onlineChanged.listen((online) => online || interrupt(text.offline));
  seat.signal.addEventListener("abort", () => interrupt(text.stopped));
  update();
  return [choice, reason, status];
}
