// Arithmetic, functions and decimal conversion against the host's, with seeded values.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { outputOf, withText } from "../support/basic.js";
import { seededBytes } from "../support/disks.js";
import { scratchFile } from "../support/lab80.js";

const SAMPLES = 400;

// A BASIC float has the mantissa of an IEEE single, with the sign elsewhere and an exponent that is 2 higher.
function encode(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatLE(value);
  const bits = bytes.readUInt32LE();
  bytes[2] = (bytes[2] & 0x7f) | ((bits >>> 31) << 7);
  bytes[3] = value === 0 ? 0 : ((bits >>> 23) & 0xff) + 2;
  return bytes;
}

function decode(bytes) {
  if (bytes[3] === 0) return 0;
  return (bytes[2] & 0x80 ? -1 : 1) * (bytes.readUIntLE(0, 3) | 0x800000) * 2 ** (bytes[3] - 152);
}

const lastBit = (value) => 2 ** (Math.floor(Math.log2(Math.abs(value))) - 23);

const between = (low, high) => (random) => Math.fround(low + random() * (high - low));
const sized = (low, high) => (random) => Math.fround(2 ** between(low, high)(random));
const signed = (draw) => (random) => (random() < 0.5 ? -draw(random) : draw(random));
const whole = (low, high) => (random) => Math.round(between(low, high)(random));

function pairs(seed, drawX, drawY = () => 0) {
  const bytes = seededBytes(SAMPLES * 16, seed);
  let offset = -4;
  const random = () => bytes.readUInt32LE((offset += 4)) / 2 ** 32;
  return Array.from({ length: SAMPLES }, () => [drawX(random), drawY(random)]);
}

/** Runs a statement for each X and Y, and gives what it has printed and the bytes that it has put in R$. */
function compute(statement, inputs) {
  const program = `10 OPEN "R",1,"DATA",12:FIELD 1,4 AS X$,4 AS Y$,4 AS R$
20 FOR I=1 TO ${inputs.length}:GET 1,I:X=CVS(X$):Y=CVS(Y$)
30 ${statement}
40 PUT 1,I:NEXT:CLOSE\n`;
  const data = scratchFile("DATA", Buffer.concat(inputs.flatMap(([x, y]) => [x, y, 0].map(encode))));
  const results = scratchFile("results");
  const setup = [...withText("T.BAS", program), "--put", `A=${data}`];
  const printed = outputOf("BASIC", setup, "T", ["--get", `A:DATA=${results}`]);
  const bytes = readFileSync(results);
  return { printed, values: inputs.map((_, index) => decode(bytes.subarray(12 * index + 8))) };
}

const ANY = signed(sized(-30, 30));
const NEAR = signed(sized(0, 3));
// The expression, the host's, the error allowed in units of the last bit, and the arguments.
const CASES = [
  ["X+Y", (x, y) => x + y, 0.51, ANY, ANY],
  ["X-Y", (x, y) => x - y, 0.51, NEAR, NEAR],
  ["X*Y", (x, y) => x * y, 0.52, ANY, ANY],
  ["X/Y", (x, y) => x / y, 0.5, ANY, ANY],
  ["INT(X)", Math.floor, 0, signed(sized(-4, 26))],
  ["CINT(X)", (x) => Math.sign(x) * Math.round(Math.abs(x)), 0, signed(sized(-3, 14.9))],
  ["CINT(X)*CINT(Y)", (x, y) => x * y, 0, whole(-400, 400), whole(-400, 400)],
  [
    "X\\Y+(X MOD Y)/256",
    (x, y) => Math.trunc(x / y) + (x % y) / 256,
    0,
    whole(-32767, 32767),
    signed(whole(1, 255)),
  ],
  ["(X<Y)+2*(X>Y)", (x, y) => -(x < y) - 2 * (x > y), 0, NEAR, NEAR],
  ["SQR(X)", Math.sqrt, 1, sized(-120, 120)],
  ["SQR(X*X)", (x) => x, 0, whole(1, 4095)],
  ["LOG(X)", Math.log, 3, sized(-3, 3)],
  ["LOG(+X)", Math.log, 3, sized(-120, 120)],
  ["EXP(X)", Math.exp, 2, between(-87, 88)],
  ["SIN(X)", Math.sin, 2, between(-20, 20)],
  ["COS(X)", Math.cos, 2, between(-20, 20)],
  ["TAN(X)", Math.tan, 4, between(-20, 20)],
  ["ATN(X)", Math.atan, 3, signed(sized(-8, 8))],
  ["X^Y", (x, y) => x ** y, 12, sized(-2, 2), between(-3, 3)],
  ["X^CINT(Y)", (x, y) => x ** y, 8, NEAR, whole(-9, 9)],
];

for (const [expression, host, allowed, drawX, drawY] of CASES) {
  test(`${expression} is within ${allowed} units of the last bit`, () => {
    const inputs = pairs(expression, drawX, drawY);
    const { printed, values } = compute(`LSET R$=MKS$(${expression})`, inputs);
    assert.equal(printed, "");
    inputs.forEach(([x, y], index) => {
      const error = Math.abs(values[index] - host(x, y));
      assert.ok(
        error <= allowed * lastBit(host(x, y)),
        `${x}, ${y} gives ${values[index]}, not ${host(x, y)}`,
      );
    });
  });
}

test("a number prints as its six nearest digits, and those read back as the nearest float", () => {
  const inputs = pairs("decimal", (random) =>
    signed(random() < 0.5 ? sized(-120, 120) : sized(-8, 21))(random),
  );
  const { printed, values } = compute("PRINT X:LSET R$=MKS$(VAL(STR$(X)))", inputs);
  const texts = printed.trimEnd().split("\n");
  assert.deepEqual(
    texts.map(Number),
    inputs.map(([x]) => Number(x.toPrecision(6))),
  );
  texts.forEach((text, index) => assert.ok(Math.abs(values[index] - text) <= 0.6 * lastBit(text), text));
});

test("RND is even, also in pairs", () => {
  const program =
    "10 DIM C(24):FOR I=1 TO 5000:K=INT(RND*5)*5+INT(RND*5):C(K)=C(K)+1:NEXT\n20 FOR K=0 TO 24:PRINT C(K):NEXT\n";
  const counts = outputOf("BASIC", withText("T.BAS", program), "T").trimEnd().split("\n").map(Number);
  const chiSquare = counts.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0);
  assert.equal(counts.length, 25);
  assert.ok(chiSquare < 51, `${chiSquare}`); // Exceeded by chance once in a thousand.
});
