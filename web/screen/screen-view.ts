// A machine's picture at any size, from a thumbnail to the full screen. It knows no seat and no socket.
import "./screen-view.css";
import { BLINK_PHASES, FrameDecoder } from "../stream/frame-decoder";
import { h } from "../ui/dom";
import { whenAborted } from "../ui/topic";
import { Scaler } from "./scaler";

/** The share of the tube that the picture may take; the rest is the border. */
const PICTURE_SHARE = 0.95;
/** A whole number of device pixels for each of the machine's is worth shrinking the picture to this. */
const SNAP_SHARE = 0.9;

export class ScreenView {
  readonly canvas = h("canvas", { width: 0, height: 0 });
  /** As wide as its parent lets it be, in the proportions of the tube. */
  readonly element = h("div", { class: "screen-view" }, this.canvas);

  private readonly decoder = new FrameDecoder();
  private readonly context = this.canvas.getContext("2d", { alpha: false });
  private scaler?: Scaler;
  private room = { width: 0, height: 0 };
  private blinkingLines = new Uint8Array(0);
  private phase = 0;
  private blinkTimer = 0;
  private paintRequest = 0;

  constructor(
    private readonly aspect: [number, number],
    signal: AbortSignal,
  ) {
    this.element.style.aspectRatio = aspect.join("/");
    const observer = new ResizeObserver(([entry]) => {
      if (entry) this.room = entry.contentRect;
      this.paint();
    });
    observer.observe(this.element);
    this.watchPixelRatio(signal);
    whenAborted(signal, () => {
      observer.disconnect();
      clearTimeout(this.blinkTimer);
      cancelAnimationFrame(this.paintRequest);
    });
  }

  /** Throws if the frame is damaged. However many arrive, only the latest picture is painted. */
  showFrame(frame: Uint8Array): void {
    this.decoder.decode(frame);
    this.requestPaint();
  }

  /** The machine's pixel nearest to a pointer. */
  pixelAt(event: MouseEvent): { x: number; y: number } {
    const box = this.canvas.getBoundingClientRect();
    const within = (share: number, size: number): number =>
      Math.max(0, Math.min(size - 1, Math.floor(share * size)));
    return {
      x: within((event.clientX - box.left) / box.width, this.decoder.width),
      y: within((event.clientY - box.top) / box.height, this.decoder.height),
    };
  }

  private watchPixelRatio(signal: AbortSignal): void {
    const changed = (): void => {
      this.requestPaint();
      this.watchPixelRatio(signal);
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, {
      once: true,
      signal,
    });
  }

  private requestPaint(): void {
    this.paintRequest ||= requestAnimationFrame(() => {
      this.paintRequest = 0;
      this.paint();
    });
  }

  /** Gives the canvas exactly the device pixels that it covers. */
  private fit(): Scaler | undefined {
    const { decoder, canvas, scaler } = this;
    const ratio = this.aspect[0] / this.aspect[1];
    const most = Math.floor(
      Math.min(this.room.width, this.room.height * ratio) * PICTURE_SHARE * devicePixelRatio,
    );
    if (decoder.width === 0 || most < ratio) return undefined;
    const snapped = most - (most % decoder.width);
    const step = wholeStep();
    const width = snapped >= most * SNAP_SHARE ? snapped : Math.max(most - (most % step), step);
    const height = Math.max(Math.round(width / ratio / step), 1) * step;
    canvas.style.width = `${width / devicePixelRatio}px`;
    canvas.style.height = `${height / devicePixelRatio}px`;
    if (
      scaler?.sourceWidth === decoder.width &&
      scaler.sourceHeight === decoder.height &&
      canvas.width === width &&
      canvas.height === height
    ) {
      return scaler;
    }
    Object.assign(canvas, { width, height });
    decoder.changedLines.fill(1);
    this.blinkingLines = new Uint8Array(decoder.height);
    return (this.scaler = new Scaler(decoder.width, decoder.height, width, height));
  }

  private paint(): void {
    const scaler = this.fit();
    if (!scaler) return;
    const { width, height, pixels, changedLines, palette, phaseMs, border } = this.decoder;
    const phase = phaseMs ? Math.floor(performance.now() / phaseMs) % BLINK_PHASES : 0;
    const { colours, blinks } = coloursOfPhase(palette, phase);
    const line = new Uint32Array(width);
    let top = -1;
    for (let y = 0; y <= height; y++) {
      if (changedLines[y] || (this.blinkingLines[y] && phase !== this.phase)) {
        let blinking = 0;
        for (let x = 0; x < width; x++) {
          const index = pixels[y * width + x] ?? 0;
          line[x] = colours[index] ?? 0;
          blinking |= blinks[index] ?? 0;
        }
        this.blinkingLines[y] = blinking;
        scaler.setLine(y, line);
        if (top < 0) top = y;
      } else if (top >= 0) {
        const rows = scaler.finish(top, y);
        this.context?.putImageData(scaler.image, 0, 0, 0, rows.y, scaler.image.width, rows.height);
        top = -1;
      }
    }
    changedLines.fill(0);
    this.phase = phase;
    const borderColour = palette[border * BLINK_PHASES + phase] ?? 0;
    this.element.style.backgroundColor = `#${borderColour.toString(16).padStart(6, "0")}`;

    clearTimeout(this.blinkTimer);
    if (phaseMs && (blinks[border] || this.blinkingLines.includes(1))) {
      this.blinkTimer = setTimeout(() => this.requestPaint(), phaseMs - (performance.now() % phaseMs));
    }
  }
}

/** The fewest device pixels that are whole CSS pixels too. Some browsers round a canvas to those. */
function wholeStep(): number {
  return [1, 2, 4].map((pixels) => pixels * devicePixelRatio).find(Number.isInteger) ?? 1;
}

/** The palette in ImageData's byte order, and which of its entries blink. */
function coloursOfPhase(palette: Uint32Array, phase: number): { colours: Uint32Array; blinks: Uint8Array } {
  const colours = new Uint32Array(palette.length / BLINK_PHASES);
  const blinks = new Uint8Array(colours.length);
  for (let index = 0; index < colours.length; index++) {
    const rgb = palette[index * BLINK_PHASES + phase] ?? 0;
    colours[index] = 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
    for (let other = 0; other < BLINK_PHASES; other++) {
      if (palette[index * BLINK_PHASES + other] !== rgb) blinks[index] = 1;
    }
  }
  return { colours, blinks };
}
