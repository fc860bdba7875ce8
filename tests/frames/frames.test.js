// The server's encoder against the web client's decoder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { FrameDecoder } from "../support/frames.js";
import { ROOT } from "../support/lab80.js";

/** The WebSocket header and the message type in front of a frame. */
const wireSize = (frame) => frame.length + (frame.length < 125 ? 3 : 5);

function seeded(seed) {
  let state = seed * 2654435761 + 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** A picture, and the record of its states that the encoder is given. */
class Scene {
  shots = [];
  palette = [0, 0, 0, 0, 0xffffff, 0xffffff, 0xffffff, 0xffffff];
  phaseMs = 0;
  border = 0;

  constructor(width, height, grid) {
    this.resize(width, height);
    this.grid = grid;
  }

  resize(width, height) {
    Object.assign(this, { width, height, pixels: new Uint8Array(width * height) });
    this.marks = new Uint8Array(height).fill(1);
  }

  paint(left, top, width, height, colourAt) {
    for (let y = Math.max(top, 0); y < Math.min(top + height, this.height); y++) {
      this.marks[y] = 1;
      for (let x = Math.max(left, 0); x < Math.min(left + width, this.width); x++) {
        this.pixels[y * this.width + x] = colourAt(x - left, y - top);
      }
    }
  }

  /** Draws a made-up letter of 7x7 pixels that depends only on its code. */
  letter(left, top, code, ink = 1, paper = 0) {
    const random = seeded(code);
    const [width, height] = this.grid;
    const isInk = (x, y) => code !== 32 && x < 7 && y < 7 && random(5) < 2;
    this.paint(left, top, width, height, (x, y) => (isInk(x, y) ? ink : paper));
  }

  move(to, from, count) {
    this.pixels.copyWithin(to * this.width, from * this.width, (from + count) * this.width);
    this.marks.fill(1, to, to + count);
  }

  shoot() {
    const { width, height, border, phaseMs, palette, grid } = this;
    const pixels = this.pixels.slice();
    const input = Buffer.concat([
      Buffer.from(Uint16Array.of(width, height, border, palette.length / 4, phaseMs).buffer),
      Buffer.from(grid),
      Buffer.from(Uint32Array.from(palette).buffer),
      this.marks,
      pixels,
    ]);
    this.shots.push({ input, expected: { width, height, border, phaseMs, palette: [...palette], pixels } });
    this.marks.fill(0);
  }
}

function assertShows(decoder, { pixels, palette, ...rest }, message) {
  const { width, height, border, phaseMs } = decoder;
  assert.deepEqual({ width, height, border, phaseMs }, rest, message);
  assert.deepEqual([...decoder.palette.subarray(0, palette.length)], palette, message);
  assert.ok(Buffer.compare(decoder.pixels, pixels) === 0, `${message}: the pixels differ`);
}

/** Checks a viewer who sees every frame and one who keeps falling behind. Gives the frames. */
function roundTrip(scene, name = "scene") {
  const input = Buffer.concat(scene.shots.map((shot) => shot.input));
  let output = execFileSync(join(ROOT, "build/asan/tests/frames/encode"), { input, maxBuffer: 1 << 28 });
  const take = () => {
    const frame = output.subarray(4, 4 + output.readUInt32LE());
    output = output.subarray(4 + frame.length);
    return frame;
  };
  const [steady, lagging] = [new FrameDecoder(), new FrameDecoder()];
  return scene.shots.map(({ expected }, index) => {
    const [frame, catchUp] = [take(), take()];
    steady.decode(frame);
    assertShows(steady, expected, `${name}, frame ${index}`);
    if (index % 7 >= 2) {
      lagging.decode(index % 7 === 2 ? catchUp : frame);
      assertShows(lagging, expected, `${name}, frame ${index} after catching up`);
    }
    return frame;
  });
}

function changeAtRandom(scene, random) {
  const { width, height } = scene;
  const area = () => [random(width) - 8, random(height) - 8, 1 + random(width), 1 + random(height)];
  const colours = [2, 2, 3, 4, 5, 256][random(6)];
  const changes = [
    () => scene.paint(...area(), () => random(colours)),
    () => scene.paint(...area(), () => colours - 1),
    () => scene.paint(...area(), (x, y) => (x ^ y) % colours),
    () => scene.letter(random(width), random(height), 32 + random(20), random(colours), random(colours)),
    () => {
      const [to, from] = [random(height), random(height)];
      scene.move(to, from, 1 + random(height - Math.max(to, from)));
    },
    () => (scene.grid = [random(19), random(19), random(19), random(19)]),
    () => (scene.border = random(256)),
    () => {
      scene.phaseMs = random(2) * 320;
      scene.palette = Array.from({ length: 1 + random(256) }).flatMap(() => {
        const colour = random(1 << 24);
        return [colour, colour, scene.phaseMs && random(2) ? random(1 << 24) : colour, colour];
      });
    },
    () => random(6) === 0 && scene.resize(1 + random(260), 1 + random(200)),
  ];
  changes[random(changes.length)]();
}

test("seeded random pictures arrive exactly", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const random = seeded(seed);
    const scene = new Scene(1 + random(260), 1 + random(200), [8, 10, 0, 0]);
    for (let shot = 0; shot < 60; shot++) {
      for (let count = random(5); count > 0; count--) changeAtRandom(scene, random);
      scene.shoot();
    }
    roundTrip(scene, `seed ${seed}`);
  }
});

test("the largest picture arrives, with more shapes than a viewer remembers", () => {
  const random = seeded(1);
  const scene = new Scene(1024, 640, [16, 16, 15, 1]);
  for (let shot = 0; shot < 5; shot++) {
    scene.paint(0, 0, 1024, shot % 2 ? 100 : 640, () => random(2));
    scene.shoot();
  }
  roundTrip(scene);
});

test("a picture drawn again as it was costs nothing", () => {
  const scene = new Scene(640, 240, [8, 10, 0, 0]);
  for (let shot = 0; shot < 2; shot++) {
    scene.letter(80, 100, 65);
    scene.shoot();
  }
  assert.equal(roundTrip(scene)[1].length, 0);
});

test("a typed character and its cursor take at most 30 bytes, even the first time", () => {
  for (const [width, height, grid] of [
    [640, 240, [8, 10, 0, 0]],
    [768, 280, [9, 9, 6, 4]],
  ]) {
    const scene = new Scene(width, height, grid);
    for (let column = 0; column < 40; column++) {
      const [left, top] = [grid[2] + column * grid[0], grid[3] + 23 * grid[1]];
      scene.letter(left, top, 33 + column, 7, 4);
      scene.paint(left + grid[0], top, grid[0], grid[1], (x, y) => (y === 8 ? 9 : 4));
      scene.shoot();
    }
    const largest = Math.max(...roundTrip(scene).slice(1).map(wireSize));
    assert.ok(largest <= 30, `${largest} bytes`);
  }
});

function assertScrollsCheaply(scene, scroll) {
  const random = seeded(5);
  for (let line = 0; line < 60; line++) {
    const [left, top] = scroll(line);
    for (let column = 0; column < 80; column++)
      scene.letter(left + column * scene.grid[0], top, 32 + random(95));
    scene.shoot();
  }
  // The first lines bring the font with them.
  const largest = Math.max(...roundTrip(scene).slice(4).map(wireSize));
  assert.ok(largest <= 240, `${largest} bytes`);
}

test("a scrolled line of 80 characters takes at most 240 bytes", () => {
  const scene = new Scene(640, 240, [8, 10, 0, 0]);
  assertScrollsCheaply(scene, () => {
    scene.move(0, 10, 230);
    return [0, 230];
  });
});

test("it does so too in a frame under a status line, while the grid wanders", () => {
  const scene = new Scene(768, 280, [9, 9, 6, 0]);
  assertScrollsCheaply(scene, (line) => {
    // Rows of 9 lines on hardware that scrolls by 8: the whole layout creeps down, then jumps back.
    const [before, top] = [(line + 7) % 8, line % 8];
    const text = scene.pixels.slice((before + 21) * 768, (before + 264) * 768);
    scene.paint(0, 0, 768, 280, () => 0);
    for (let column = 0; column < 60; column++) scene.letter(24 + column * 9, top, 200 + column);
    scene.paint(20, top + 10, 728, 257, (x, y) => Number(x === 0 || x === 727 || y === 0 || y === 256));
    if (line > 0) scene.pixels.set(text, (top + 12) * 768);
    scene.grid = [9, 9, 6, (top + 12) % 9];
    return [24, top + 255];
  });
});

test("a damaged frame is refused", () => {
  const start = [0x00, 16, 16, 0x03, 0x77, 0x00];
  for (const [frame, message] of [
    [[0x00, 0xff, 0x7f, 1], /out of range/],
    [[...start, 0x04, 8, 0, 9], /out of range/],
    [[...start, 0x09, 0x00, 0x77, 1], /cut short/],
    [[...start, 0x23, 0x0b], /outside the picture/],
    [[...start, 0x41], /Shape 1 was never sent/],
    [[...start, 0x1f], /Unknown frame operation 31/],
  ]) {
    assert.throws(() => new FrameDecoder().decode(Uint8Array.from(frame)), message);
  }
});
