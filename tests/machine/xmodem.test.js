// What real senders do only now and then, sent byte for byte.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { run, scratchFile } from "../support/lab80.js";

const [SOH, EOT, ACK, NAK] = [0x01, 0x04, 0x06, 0x15];
const content = (number) => Array(128).fill(0x40 + number);
const block = (number) => [SOH, number, 255 - number, ...content(number), (128 * (0x40 + number)) % 256];
const burst = (...parts) => ["--send", scratchFile("burst", Buffer.from(parts.flat())), "--wait", "3"];

test("a repeated block is acknowledged only if its sender waits for that", () => {
  const [answers, file] = [scratchFile("answers"), scratchFile("file")];
  run("alphatronic-pc", [
    ...["--expect", "A>", "--type", "XMODEM RC B:DATA\\r", "--expect", "Start sending", "--wait", "0.5"],
    ...burst(block(1)),
    ...burst(block(1), block(2)),
    ...burst(block(2)),
    ...burst([EOT]),
    ...["--expect", "was received", "--serial", answers, "--get", `B:DATA=${file}`],
  ]);
  assert.deepEqual([...readFileSync(answers)], [NAK, ACK, ACK, ACK, ACK]);
  assert.deepEqual([...readFileSync(file)], [...content(1), ...content(2)]);
});
