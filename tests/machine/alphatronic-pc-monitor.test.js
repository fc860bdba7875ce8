// How the alphatronic PC starts, and its command monitor.
import assert from "node:assert/strict";
import test from "node:test";

import {
  MACHINE,
  MONITORS,
  fitPack,
  originalMonitor,
  packImage,
  printed,
  thirdPartyFile,
} from "../support/alphatronic-pc.js";
import { assemble } from "../support/assemble.js";
import { needsCorpus, run, scratchFile } from "../support/lab80.js";

const DISK_SIZE = 327680;
const AT_PROMPT = ["--set", "boot=monitor", "--expect", "*"];
const session = (text, setup = []) => run(MACHINE, [...setup, ...AT_PROMPT, "--type", text, "--wait", "1"]);
const diskWith = (bootSector) => {
  const image = Buffer.alloc(DISK_SIZE, 0xe5);
  bootSector.copy(image);
  return ["--disk", `A=${scratchFile("disk.img", image)}`];
};

test("C changes memory and D dumps it, with Backspace and DEL rubbing out", () => {
  const screen = session("c8000\r4869 21--\rC8002\r2E\rd 8019\b\b00,800x\rD8000,80033\x7f\r");
  assert.match(screen, /^8000 00-48 00-69 00- 00-21 00-$/m);
  assert.match(screen, /^\*D {2}8000,800 \?$/m);
  assert.match(screen, /^8000 48 69 2E 21 +Hi\.!$/m);
});

test("M moves overlapping ranges both ways, and keeps to the memory area", () => {
  const fill = "C8000\r01020304\r";
  assert.match(session(`${fill}M8000,8003,8001\rD8000,8004\r`), /Completed\n.*\n8000 01 01 02 03 04 /);
  assert.match(session(`${fill}M8001,8003,8000\rD8000,8004\r`), /Completed\n.*\n8000 02 03 04 04 00 /);
  assert.match(
    session(`${fill}A8FFF\rM8000,8003,8FFD\r\rD8FFD,8FFD\r`),
    /Area Over !\nMemory Area \?\n.*\n8FFD 00 /,
  );
});

test("G runs to a breakpoint, and R shows the registers", () => {
  const program = assemble(
    "ld bc, 0x1234\n ld ix, 0xabcd\n ld de, 0x5678\n ld hl, 0x9abc\n xor a\n rst 0x38",
    0x8000,
  );
  const screen = session(`C8000\r${program.toString("hex")}\rG8000\rR`);
  assert.match(screen, /Break at #800F\n/);
  assert.match(screen, /^800F 1234 5678 9ABC 0044 00 ABCD /m);
});

test("P echoes to the printer that the DIP switch selects", () => {
  const steps = [...AT_PROMPT, "--type", "PD0,1\rP", "--wait", "1"];
  assert.match(printed(steps).toString(), /\*D 0,1\r\n0000 00 00 +\.\.\r\n/);
  assert.match(run(MACHINE, ["--set", "printer=v24", ...steps, "--serial", "-"]), /\*D 0,1\r\n0000 00 00 /);
  assert.equal(printed(["--set", "printer=v24", ...steps]).length, 0);
});

test("with console=v24 the prompt is on the line, and what was typed before it is kept", () => {
  const screen = run(MACHINE, [
    "--set",
    "console=v24",
    "--set",
    "boot=monitor",
    "--type",
    "D0,F\r\n",
    "--wait",
    "1",
  ]);
  assert.match(screen, /MONITOR[^]*\*D 0,F\n0000( 00){16} \.{16}\n\*\n/);
});

test("a disk without a system is named as the cause, and RETURN leads to the monitor", () => {
  const screen = run(MACHINE, [
    ...diskWith(Buffer.alloc(0)),
    "--expect",
    "has no system",
    "--type",
    "\r",
    "--expect",
    "*",
  ]);
  assert.match(screen, /MONITOR/);
});

for (const [rom, options, monitor] of MONITORS) {
  const REPORT_LATCHES = `
        ld a, (MON_LATCH1)
        and ~LATCH1_BLANK & 0xff
        ld c, a
        call MON_USL1OT
        ld a, (MON_LATCH2)
        ld c, a
        call MON_USL1OT
        ld hl, 0
        add hl, sp
        ld c, h
        call MON_USL1OT
        ld c, l
        call MON_USL1OT`;
  const standalone = (origin, first) =>
    assemble(`.include "alphatronic-pc/monitor.inc"\n${first}\n${REPORT_LATCHES}\n halt`, origin);
  const outcome = (args) => printed([...monitor(), ...args, "--wait", "3"]).toString("hex");

  test(`${rom} hands over to a pack in either place, a boot sector and BASIC`, options, () => {
    assert.equal(outcome(fitPack(packImage(`${REPORT_LATCHES}\n halt`))), "4448f000");
    assert.equal(outcome(fitPack(packImage(`${REPORT_LATCHES}\n halt`, 0xc000))), "4448f000");
    assert.equal(outcome(diskWith(standalone(0xc200, ""))), "8448f000");
    const basic = standalone(
      0,
      "jp MON_START\n .org MON_BASIC_MARK_ADDRESS\n .byte MON_BASIC_MARK\n .org MON_BASIC_ENTRY",
    );
    assert.equal(
      outcome(["--set", "boot=monitor", "--rom", `basic=${scratchFile("basic.rom", basic)}`]),
      "0448f000",
    );
  });

  test(`a pack that leaves lets ${rom} boot the disk`, options, () => {
    assert.equal(
      outcome([...fitPack(packImage("jp MON_LEAVE_PACK")), ...diskWith(standalone(0xc200, ""))]),
      "8448f000",
    );
  });

  test(`the timer interrupts every 24 ms through the vectors of ${rom}`, options, () => {
    const pack = packImage(`
        ld a, 0xc3
        ld (MON_VECTORS), a
        ld hl, tick
        ld (MON_VECTORS + 1), hl
        ld a, 0xfe
        out (PORT_PIC_MASK), a
        ei
1:      halt
        jr 1b
tick:   call report
        ld a, 0x20
        out (PORT_PIC_COMMAND), a
        ei
        ret`);
    const ticks = (seconds) => printed([...monitor(), ...fitPack(pack), "--wait", seconds]).length;
    assert.equal(ticks("3.4") - ticks("1"), 100);
  });
}

test("the original monitor ROM runs", needsCorpus, () => {
  const steps = [
    "--expect",
    "* MONITOR * (V. 1.2) June 1983",
    "--type",
    "\rC8000\r4C4C\rD8000,8007\r",
    "--wait",
    "1",
  ];
  assert.match(
    run(MACHINE, [...originalMonitor(), "--set", "boot=monitor", ...steps]),
    /8000.* 4C 4C 00 .*LL\./,
  );
});

for (const [path, title, keys] of [
  ["Blocks/obj/ta_alpha/blocks.bin", "FREE THE STONE", "Dd dxa"],
  ["Jumping Jack/obj/ta_alpha/jumping.bin", "Software Center Ilmenau", "e"],
  ["Minefield/obj/ta_alpha/minefield.bin", "DIRK STREHLE", "s"],
]) {
  test(`the ROM pack ${path} plays on our ROM`, needsCorpus, () => {
    const start = ["--rom", `pack=${thirdPartyFile(path)}`, "--expect", title, "--wait", "1"];
    const play = [...start, "--type", keys, "--wait", "5"];
    const played = run(MACHINE, play);
    assert.notEqual(played, run(MACHINE, [...start, "--wait", "5"]));
    assert.equal(played, run(MACHINE, [...originalMonitor(), ...play]));
  });
}
