import "./banner.css";
import { type Child, h } from "./dom";
import { icon } from "./icons";

/** A strip across the page for something that lasts, with what can be done about it. */
export function banner(path: string, words: string, ...actions: Child[]): HTMLElement {
  return h("div", { class: "banner", role: "status" }, icon(path), h("p", {}, words), actions);
}
