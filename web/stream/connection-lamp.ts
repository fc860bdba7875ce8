import { lamp } from "../ui/controls";
import { strings } from "../ui/language";
import type { Connection } from "./connection";

const text = strings({
  en: { connecting: "Connecting", online: "Online", offline: "Offline, trying again" },
  de: { connecting: "Verbindet", online: "Verbunden", offline: "Getrennt, neuer Versuch folgt" },
});

/** Also gives its page the class `offline`. */
export function connectionLamp(stream: Connection): HTMLElement {
  const { element, set } = lamp(text.connecting);
  element.classList.add("connection");
  element.setAttribute("role", "status");
  stream.onlineChanged.listen((online) => {
    set(online);
    element.textContent = online ? text.online : text.offline;
    element.closest(".page")?.classList.toggle("offline", !online);
  });
  return element;
}
