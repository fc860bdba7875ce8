// The keyboard that a phone or tablet lays over the page.

/** In CSS pixels. A browser's own bars, which come and go, cover less than a keyboard does. */
const LEAST_KEYBOARD = 120;
/** With less than this left above the keyboard, the page shows only what is being typed into. */
const LEAST_ROOM = 576;

export const isTouchDevice = (): boolean => matchMedia("(pointer: coarse)").matches;

function isCovered(): boolean {
  const { height = Infinity, scale = 1 } = visualViewport ?? {};
  return document.documentElement.clientHeight - height * scale > LEAST_KEYBOARD;
}

/** The keyboard does not make the window smaller, so this tells the style sheets what is left in sight. */
function markWhatIsInSight(): void {
  const { style, classList } = document.documentElement;
  const sight = isCovered() ? visualViewport : null;
  const height = sight ? sight.height * sight.scale : Infinity;
  style.setProperty("--sight-height", sight && `${height}px`);
  // Safari pushes the page up, too. A page that is zoomed in moves at the user's wish.
  style.setProperty("--sight-top", sight?.scale === 1 ? `${sight.offsetTop}px` : null);
  classList.toggle("cramped", height < LEAST_ROOM);
}

for (const type of ["resize", "scroll"]) window.visualViewport?.addEventListener(type, markWhatIsInSight);

/** It comes up for the field in `surface` only when it is asked for, and not whenever the page moves the focus. */
export class DeviceKeyboard {
  private isWanted = false;

  constructor(private readonly surface: HTMLElement) {
    surface.addEventListener("focusin", () => this.tellBrowser());
    surface.addEventListener("focusout", () => (this.isWanted = false));
  }

  get isUp(): boolean {
    return this.isWanted && isCovered();
  }

  /** Browsers obey only during a tap, and only when the field gains the focus. */
  setUp(isWanted: boolean): void {
    const { field } = this;
    if (!isTouchDevice()) return;
    field?.blur();
    this.isWanted = isWanted;
    this.tellBrowser();
    field?.focus({ preventScroll: true });
  }

  private get field(): HTMLElement | null {
    return this.surface.querySelector("textarea");
  }

  private tellBrowser(): void {
    this.field?.setAttribute("inputmode", this.isWanted || !isTouchDevice() ? "text" : "none");
  }
}
