// The frame around every page, and the ways between pages.
import { type Child, h } from "./dom";
import { strings } from "./language";
import { messageOf } from "./notices";
import { reloadButton } from "./parts";
import { endVisit } from "./visit";

const text = strings({
  en: { home: "Start page", sorry: "Not available" },
  de: { home: "Startseite", sorry: "Nicht verfügbar" },
});

export function seatLink(id: string): string {
  return `#/seats/${encodeURIComponent(id)}`;
}

export function roomLink(id: string): string {
  return `#/rooms/${encodeURIComponent(id)}`;
}

/** The whole address that signs its reader in with that key. */
export function signInLink(key: string): string {
  return new URL(`#key=${encodeURIComponent(key)}`, location.href).href;
}

/** Builds the present page anew. */
export function refreshPage(): void {
  dispatchEvent(new HashChangeEvent("hashchange"));
}

/** Takes the page out of sight, until another is shown. */
export function clearPage(): void {
  endVisit();
  document.querySelector(".page")?.remove();
}

export function goHome(): void {
  history.replaceState(null, "", "#/");
  refreshPage();
}

export function page(
  options: { title?: string; class?: string; bar?: Child },
  ...content: Child[]
): HTMLElement {
  const brand = h("a", { class: "brand", href: "#/", title: text.home }, "lab80");
  return h(
    "div",
    { class: `page ${options.class ?? ""}`, "data-title": options.title },
    h("header", { class: "bar" }, brand, options.bar),
    h("main", {}, content),
  );
}

/** Gives the browser's tab the title of the page that is shown. */
export function showTitle(element: HTMLElement): void {
  const { title } = element.dataset;
  if (element.isConnected) document.title = title ? `${title} · lab80` : "lab80";
}

/** Changes the heading in the bar of the page that holds `part`, and the tab's title. */
export function renamePage(part: HTMLElement, title: string): void {
  const element = part.closest<HTMLElement>(".page");
  if (!element) return;
  element.dataset.title = title;
  element.querySelector(".bar h1")?.replaceChildren(title);
  showTitle(element);
}

/** Puts the reason in the place of a page that cannot go on. */
export function endPage(element: HTMLElement, reason: string): void {
  endVisit();
  const end = deadEnd(reason);
  element.replaceWith(end);
  showTitle(end);
}

export function deadEnd(error: unknown): HTMLElement {
  return page(
    { title: text.sorry, class: "narrow" },
    h(
      "div",
      { class: "card stack" },
      h("h1", {}, text.sorry),
      h("p", { role: "alert" }, messageOf(error)),
      h(
        "p",
        {},
        reloadButton(error) ??
          h(
            "a",
            { class: "button", href: "#/", onclick: () => location.hash === "#/" && refreshPage() },
            text.home,
          ),
      ),
    ),
  );
}
