// Decodes the frames of docs/frames.md. It imports nothing and uses no DOM, so it also runs in Node.

export const BLINK_PHASES = 4;
const SHAPE_SLOTS = 1024;
const MAX_WIDTH = 1024;
const MAX_HEIGHT = 640;

enum Operation {
  Size = 0x00,
  Palette = 0x01,
  Border = 0x02,
  Grid = 0x03,
  Copy = 0x04,
  Shapes = 0x05,
  Skip = 0x06,
  Colours = 0x07,
  Swap = 0x08,
  NewShape = 0x09,
  PassingShape = 0x0a,
  Blank = 0x0b,
  Repeat = 0x0c,
  Overlay = 0x0d,
  Pixels = 0x0e,
  FarShape = 0x10,
  ShortSkip = 0x20,
  NearShape = 0x40,
}

/** Sixteen rows of a cell, bit 0 leftmost. */
type Shape = Uint16Array;
const BLANK: Shape = new Uint16Array(16);

class Reader {
  private offset = 0;
  constructor(private readonly data: Uint8Array) {}

  get done(): boolean {
    return this.offset >= this.data.length;
  }

  byte(): number {
    const value = this.data[this.offset++];
    if (value === undefined) throw new Error("The frame is cut short.");
    return value;
  }

  nibbles(): [number, number] {
    const value = this.byte();
    return [value >> 4, value & 15];
  }

  varint(max: number): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const part = this.byte();
      value += (part & 127) * scale;
      if (!(value <= max)) throw new Error("A number in the frame is out of range.");
      if (part < 128) return value;
    }
  }

  shape(): Shape {
    const [left, top] = this.nibbles();
    const [lastColumn, lastRow] = this.nibbles();
    const width = lastColumn + 1;
    const rows = new Uint16Array(16);
    for (let y = 0, bits = 0, count = 0; y <= lastRow; y++, bits >>>= width, count -= width) {
      for (; count < width; count += 8) bits |= this.byte() << count;
      rows[top + y] = (bits & ((1 << width) - 1)) << left;
    }
    return rows;
  }
}

/** What a frame's operations pass on to the following ones. */
interface Pen {
  position: number;
  ink: number;
  paper: number;
  shape: Shape;
  /** The pixels before the frame's first copy. */
  source?: Uint8Array;
}

export class FrameDecoder {
  width = 0;
  height = 0;
  /** Palette indices, row by row. */
  pixels = new Uint8Array(0);
  /** 0xRRGGBB at index * BLINK_PHASES + phase. */
  readonly palette = new Uint32Array(256 * BLINK_PHASES);
  /** How long each phase lasts; 0 if nothing blinks. */
  phaseMs = 0;
  border = 0;
  /** 1 for each line whose pixels or colours have changed. Whoever paints them clears it. */
  changedLines = new Uint8Array(0);

  private grid = { width: 8, height: 8, left: 0, top: 0, columns: 0, cells: 0 };
  private shapes: Shape[] = [];
  private nextSlot = 0;

  /** Applies one frame. After an error, only a catch-up frame makes the picture right again. */
  decode(frame: Uint8Array): void {
    const reader = new Reader(frame);
    const pen: Pen = { position: 0, ink: 1, paper: 0, shape: BLANK };
    while (!reader.done) this.perform(reader.byte(), reader, pen);
  }

  private perform(operation: number, reader: Reader, pen: Pen): void {
    if (operation >= Operation.ShortSkip && operation < Operation.NearShape) {
      pen.position += operation - Operation.ShortSkip + 1;
      return;
    }
    switch (operation) {
      case Operation.Size:
        return this.resize(reader.varint(MAX_WIDTH), reader.varint(MAX_HEIGHT));
      case Operation.Palette:
        return this.readPalette(reader);
      case Operation.Border:
        this.border = reader.byte();
        return;
      case Operation.Grid:
        return this.readGrid(reader);
      case Operation.Copy:
        return this.copy(reader, (pen.source ??= this.pixels.slice()));
      case Operation.Shapes:
        return this.readShapes(reader);
      case Operation.Skip:
        pen.position += reader.varint(this.grid.cells);
        return;
      case Operation.Colours:
        [pen.ink, pen.paper] = [reader.byte(), reader.byte()];
        return;
      case Operation.Swap:
        [pen.ink, pen.paper] = [pen.paper, pen.ink];
        return;
      case Operation.Repeat:
        for (let count = reader.varint(this.grid.cells); count > 0; count--) {
          this.drawShape(pen.position++, pen.shape, pen.ink, pen.paper);
        }
        return;
      case Operation.Overlay: {
        const ink = reader.byte();
        return this.drawShape(pen.position - 1, this.shapeOf(reader.byte(), reader), ink);
      }
      case Operation.Pixels:
        return this.drawPixels(pen.position++, reader);
      default:
        pen.shape = this.shapeOf(operation, reader);
        return this.drawShape(pen.position++, pen.shape, pen.ink, pen.paper);
    }
  }

  private resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.pixels = new Uint8Array(width * height);
    this.changedLines = new Uint8Array(height).fill(1);
    this.grid.cells = 0;
    this.shapes = [];
    this.nextSlot = 0;
  }

  private readPalette(reader: Reader): void {
    const size = reader.varint(256);
    this.phaseMs = reader.varint(0xffff);
    this.palette.fill(0);
    for (let index = 0; index < size; index++) {
      const phases = reader.byte();
      for (let phase = 0, colour = 0; phase < BLINK_PHASES; phase++) {
        if (phase < phases) colour = (reader.byte() << 16) | (reader.byte() << 8) | reader.byte();
        this.palette[index * BLINK_PHASES + phase] = colour;
      }
    }
    this.changedLines.fill(1);
  }

  private readGrid(reader: Reader): void {
    const [lastColumn, lastRow] = reader.nibbles();
    const [x, y] = reader.nibbles();
    const [width, height] = [lastColumn + 1, lastRow + 1];
    const [left, top] = [x > 0 ? x - width : 0, y > 0 ? y - height : 0];
    const columns = Math.ceil((this.width - left) / width);
    this.grid = {
      width,
      height,
      left,
      top,
      columns,
      cells: columns * Math.ceil((this.height - top) / height),
    };
  }

  private readShapes(reader: Reader): void {
    const length = reader.varint(SHAPE_SLOTS);
    this.nextSlot = reader.varint(SHAPE_SLOTS - 1);
    this.shapes = Array.from({ length }, () => reader.shape());
  }

  private copy(reader: Reader, source: Uint8Array): void {
    const to = reader.varint(this.height);
    const from = reader.varint(this.height);
    const count = reader.varint(this.height - Math.max(to, from));
    this.pixels.set(source.subarray(from * this.width, (from + count) * this.width), to * this.width);
    this.changedLines.fill(1, to, to + count);
  }

  private shapeOf(operation: number, reader: Reader): Shape {
    if (operation === Operation.Blank) return BLANK;
    if (operation === Operation.PassingShape) return reader.shape();
    if (operation === Operation.NewShape) {
      const shape = reader.shape();
      this.shapes[this.nextSlot] = shape;
      this.nextSlot = (this.nextSlot + 1) % SHAPE_SLOTS;
      return shape;
    }
    const isFar = (operation & ~3) === Operation.FarShape;
    const slot = isFar ? ((operation & 3) << 8) | reader.byte() : operation - Operation.NearShape;
    const shape = this.shapes[slot];
    if (shape) return shape;
    throw new Error(slot < 0 ? `Unknown frame operation ${operation}.` : `Shape ${slot} was never sent.`);
  }

  /** A cell's corner, and the part of it inside the picture. Marks its lines. */
  private touch(position: number): Record<"x" | "y" | "left" | "top" | "right" | "bottom", number> {
    const { grid } = this;
    if (position < 0 || position >= grid.cells) throw new Error("The frame draws outside the picture.");
    const x = grid.left + (position % grid.columns) * grid.width;
    const y = grid.top + Math.floor(position / grid.columns) * grid.height;
    const top = Math.max(y, 0);
    const bottom = Math.min(y + grid.height, this.height);
    this.changedLines.fill(1, top, bottom);
    return { x, y, left: Math.max(x, 0), top, right: Math.min(x + grid.width, this.width), bottom };
  }

  private drawShape(position: number, shape: Shape, ink: number, paper?: number): void {
    const cell = this.touch(position);
    const { pixels, width } = this;
    for (let y = cell.top; y < cell.bottom; y++) {
      const row = shape[y - cell.y] ?? 0;
      for (let x = cell.left; x < cell.right; x++) {
        if ((row >> (x - cell.x)) & 1) pixels[y * width + x] = ink;
        else if (paper !== undefined) pixels[y * width + x] = paper;
      }
    }
  }

  private drawPixels(position: number, reader: Reader): void {
    const cell = this.touch(position);
    for (let y = cell.top; y < cell.bottom; y++) {
      for (let x = cell.left; x < cell.right; x++) this.pixels[y * this.width + x] = reader.byte();
    }
  }
}
