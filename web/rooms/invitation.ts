// The code and its QR code, large enough for a projector.
import "./invitation.css";
import { button, row } from "../ui/controls";
import { confirmLoss } from "../ui/dialog";
import { fill, h } from "../ui/dom";
import { strings } from "../ui/language";
import { qrCode } from "../ui/qr-code";
import type { Room } from "./room";

const text = strings({
  en: {
    open: "Open this address",
    enter: "Enter this code and your name",
    scan: "or scan this",
    closed: "Joining is closed. Personal codes still work.",
    close: "Close joining",
    reopen: "Open joining",
    renew: "New code",
    renewLoss: "The old code stops working. Those who have joined keep their seats.",
    local:
      "This address works only on this computer. For others to get in, use the server's name in the network in its place.",
  },
  de: {
    open: "Diese Adresse öffnen",
    enter: "Diesen Code und den Namen eingeben",
    scan: "oder scannen",
    closed: "Der Beitritt ist geschlossen. Persönliche Codes gelten weiter.",
    close: "Beitritt schließen",
    reopen: "Beitritt öffnen",
    renew: "Neuer Code",
    renewLoss: "Der alte Code gilt dann nicht mehr. Wer schon beigetreten ist, behält seinen Platz.",
    local:
      "Diese Adresse gilt nur auf diesem Computer. Damit andere hineinkommen, gehört an ihre Stelle der Name des Servers im Netz.",
  },
});

/** As short as a browser takes it. */
export function serverAddress(): string {
  return `${location.protocol === "https:" ? "https://" : ""}${location.host}${location.pathname.replace(/\/$/, "")}`;
}

export function addressWarning(): HTMLElement | false {
  return /^(localhost|127\..*|\[::1\])$/.test(location.hostname) && h("p", { class: "warning" }, text.local);
}

/** In two groups that are easy to read off, and still one word to copy. */
export function codeText(code: string): HTMLElement {
  const middle = code.length - (code.length - code.indexOf("-") - 1) / 2;
  return h(
    "span",
    { class: "code" },
    h("span", {}, code.slice(0, middle)),
    h("span", {}, code.slice(middle)),
  );
}

export function joinQrCode(code: string): SVGElement {
  return qrCode(new URL(`#/join/${code}`, location.href).href);
}

export function invitation(room: Room): HTMLElement {
  const element = h("section", { class: "invitation card" });
  const renew = async (): Promise<void> => {
    if (await confirmLoss(`${text.renew}?`, text.renewLoss, text.renew)) await room.api.send("POST", "code");
  };
  const step = (label: string, content: HTMLElement): HTMLElement =>
    h("div", {}, h("h2", { class: "legend" }, label), content);
  room.watch(
    ({ code, joinable }) => ({ code, joinable }),
    ({ code, joinable }) => {
      element.classList.toggle("closed", !joinable);
      fill(
        element,
        h(
          "div",
          { class: "stack loose" },
          step(text.open, h("p", { class: "address" }, serverAddress())),
          step(text.enter, codeText(code)),
          joinable ? addressWarning() : h("p", { class: "warning", role: "status" }, text.closed),
          row(
            button(joinable ? text.close : text.reopen, () => room.change({ joinable: !joinable })),
            button(text.renew, renew),
          ),
        ),
        h("div", { class: "scan" }, h("h2", { class: "legend" }, text.scan), joinQrCode(code)),
      );
    },
  );
  return element;
}
