// Scales a picture to any size by area: every source pixel gets the same share of light. Strokes keep an even
// width, which nearest-neighbour scaling loses, and only their edges are blended, unlike bilinear scaling.

const ONE = 256;
const OPAQUE = 0xff000000;

/** Output pixel i is made of the source pixels from first[i] on, with weights[offsets[i] .. offsets[i + 1]). */
interface Axis {
  first: Uint16Array;
  offsets: Uint32Array;
  weights: Uint16Array;
}

function axis(from: number, to: number): Axis {
  const first = new Uint16Array(to);
  const offsets = new Uint32Array(to + 1);
  const weights: number[] = [];
  for (let i = 0; i < to; i++) {
    let source = (first[i] = Math.floor((i * from) / to));
    for (let given = 0; given < ONE; source++) {
      const upTo = Math.min(ONE, Math.round((((source + 1) * to - i * from) * ONE) / from));
      weights.push(upTo - given);
      given = upTo;
    }
    offsets[i + 1] = weights.length;
  }
  return { first, offsets, weights: Uint16Array.from(weights) };
}

/** Mixes the pixels at `index`, `index + step` and so on, with red and blue side by side in one number. */
function mix(
  pixels: Uint32Array,
  index: number,
  step: number,
  weights: Uint16Array,
  from: number,
  to: number,
): number {
  let redBlue = 0x800080;
  let green = 0x8000;
  for (let i = from; i < to; i++, index += step) {
    const pixel = pixels[index] ?? 0;
    const weight = weights[i] ?? 0;
    redBlue = (redBlue + Math.imul(pixel & 0xff00ff, weight)) | 0;
    green += (pixel & 0xff00) * weight;
  }
  return OPAQUE | ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00);
}

export class Scaler {
  readonly image: ImageData;
  private readonly output: Uint32Array;
  /** The source lines, already at the output's width. */
  private readonly lines: Uint32Array;
  private readonly across: Axis;
  private readonly down: Axis;

  constructor(
    readonly sourceWidth: number,
    readonly sourceHeight: number,
    width: number,
    height: number,
  ) {
    this.image = new ImageData(width, height);
    this.output = new Uint32Array(this.image.data.buffer);
    this.lines = new Uint32Array(width * sourceHeight);
    this.across = axis(sourceWidth, width);
    this.down = axis(sourceHeight, height);
  }

  /** Takes one source line, in ImageData's byte order. */
  setLine(y: number, colours: Uint32Array): void {
    const { first, offsets, weights } = this.across;
    const { lines } = this;
    for (let x = 0, at = y * first.length; x < first.length; x++, at++) {
      const source = first[x] ?? 0;
      const from = offsets[x] ?? 0;
      const to = offsets[x + 1] ?? 0;
      lines[at] = to - from === 1 ? (colours[source] ?? 0) : mix(colours, source, 1, weights, from, to);
    }
  }

  /** Brings the image up to date for the source lines from `top` to before `bottom`. Gives its changed rows. */
  finish(top: number, bottom: number): { y: number; height: number } {
    const { first, offsets, weights } = this.down;
    const { width, height } = this.image;
    const { lines, output } = this;
    const start = Math.floor((top * height) / this.sourceHeight);
    const end = Math.ceil((bottom * height) / this.sourceHeight);
    for (let y = start; y < end; y++) {
      const line = (first[y] ?? 0) * width;
      const from = offsets[y] ?? 0;
      const to = offsets[y + 1] ?? 0;
      if (to - from === 1) output.set(lines.subarray(line, line + width), y * width);
      else
        for (let x = 0; x < width; x++)
          output[y * width + x] = mix(lines, line + x, width, weights, from, to);
    }
    return { y: start, height: end - start };
  }
}
