// Shows the page that the address names after its #.
import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/controls.css";
import { followOtherTabs, signIn } from "./api/keyring";
import { homeOf, pages } from "./pages";
import { setInert } from "./ui/dom";
import { ignoreSecondClicks } from "./ui/double-click";
import { language, strings } from "./ui/language";
import { reportError } from "./ui/notices";
import { deadEnd, goHome, showTitle } from "./ui/page";
import { loadPart } from "./ui/parts";
import { translationsLoaded } from "./ui/refusal-words";
import { endVisit, presentVisit } from "./ui/visit";

const text = strings({
  en: { noPage: "There is no such page." },
  de: { noPage: "Diese Seite gibt es nicht." },
});

const root = document.createElement("div");

/** Keeps the key of a sign-in link, and takes it out of the address bar and the history. */
async function followSignInLink(): Promise<void> {
  const key = /^#key=(.+)$/.exec(location.hash)?.[1];
  if (!key) return;
  history.replaceState(null, "", "#/");
  try {
    history.replaceState(null, "", await homeOf(await signIn(decodeURIComponent(key))));
  } catch (error) {
    await translationsLoaded;
    reportError(error);
  }
}

async function build(signal: AbortSignal): Promise<HTMLElement> {
  await followSignInLink();
  const path = location.hash.slice(1) || "/";
  for (const page of pages) {
    const match = page.path.exec(path);
    if (!match) continue;
    const [{ render }] = await Promise.all([loadPart(page.load()), translationsLoaded]);
    return render(signal, ...match.slice(1).map(decodeURIComponent));
  }
  throw new Error(text.noPage);
}

async function show(): Promise<void> {
  endVisit();
  const signal = presentVisit();
  // The old page stays in sight until the new one is ready.
  setInert(root, true);
  const page = await build(signal).catch(deadEnd);
  if (signal.aborted) return;
  root.replaceChildren(page);
  setInert(root, false);
  showTitle(page);
  page.querySelector<HTMLElement>("[data-focus], [autofocus]")?.focus({ preventScroll: true });
}

document.documentElement.lang = language;
document.body.prepend(root);
ignoreSecondClicks();
followOtherTabs(goHome);
addEventListener("hashchange", show);
// Back can bring a page out of the browser's cache, with keys that have been given up since.
addEventListener("pageshow", ({ persisted }) => persisted && show());
void show();
