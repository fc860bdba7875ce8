// Programs and tapes for the Z 9001, made inside a test.
import { readFileSync } from "node:fs";

import { assemble } from "./assemble.js";
import { corpusFile, run, scratchFile } from "./lab80.js";
import { exportedFirmware } from "./mame.js";

export const ORIGIN = 0x300;
export const TAP_SIGNATURE = Buffer.from("\xc3KC-TAPE by AF. ", "latin1");

/** Options of `lab80 run` that fit the original OS, BASIC and font from the corpus. */
export function originalRoms() {
  return [
    ["--rom", `os=${corpusFile("hcddr/z9001", "roms/os12.rom")}`],
    ["--rom", `basic=${corpusFile("hcddr/z9001", "roms/basic_600_511.rom")}`],
    ["--rom", `chargen=${corpusFile("floooh/chips-test", "examples/roms/z9001_font.bin")}`],
  ].flat();
}

/** A KCC file: the header block and the code, padded to whole blocks. */
export function kcc(name, code, { load = ORIGIN, start = load } = {}) {
  const file = Buffer.alloc(128 + Math.ceil(code.length / 128) * 128);
  file.write(name, 0, "latin1");
  file.write("COM", 8);
  file[0x10] = 2;
  file.writeUInt16LE(load, 0x11);
  file.writeUInt16LE(load + code.length - 1, 0x13);
  file.writeUInt16LE(start, 0x15);
  code.copy(file, 128);
  return file;
}

/** The same file as KC-TAP. */
export function tapOfKcc(file) {
  const blocks = file.length / 128;
  const record = (_, i) => [Buffer.of(i === blocks - 1 ? 0xff : i), file.subarray(128 * i, 128 * (i + 1))];
  return Buffer.concat([TAP_SIGNATURE, ...Array.from({ length: blocks }, record).flat()]);
}

// The printer on the user port carries what a program reports.
const LIBRARY = `
report_registers:               ; F, A, C, B, E, D, L, H. Keeps all.
        push hl
        push de
        push bc
        push af
        ld hl, 0
        add hl, sp
        ld b, 8
        call report_memory
        pop af
        pop bc
        pop de
        pop hl
        ret
report_memory:                  ; B bytes from HL on.
        ld a, 0x0f
        out (0x8b), a
        ld c, 0x89
        otir
        ret`;

/** Loads and starts Z80 source from tape. Gives the screen's rows, and the bytes that it has reported. */
export function runProgram(source, { setup = [], steps = ["--wait", "3"], ...options } = {}) {
  const tape = scratchFile("test.kcc", kcc("TEST", assemble(`${source}\n1: jr 1b\n${LIBRARY}`, ORIGIN)));
  const printed = scratchFile("printed.raw");
  const loading = ["--tape", tape, "--start"];
  const screen = run("z9001", [...setup, ...loading, ...steps, "--printer", printed], options);
  return { rows: screen.split("\n"), reported: readFileSync(printed) };
}

/** A KCC file of at least `size` bytes of code, which prints the text. */
export function greeter(name, text, size = 0) {
  const code = assemble(
    `ld de, 1f\nld c, 9\njp 5\n1: .asciz "${text}\\r\\n"`.replace(/^(?!1)/gm, " "),
    ORIGIN,
  );
  const filling = Array.from({ length: Math.max(size - code.length, 0) }, (_, i) => i * 7);
  return kcc(name, Buffer.concat([code, Buffer.from(filling)]));
}

/** Our ROMs under the names that MAME's kc87_10 asks for. */
export function mameRoms() {
  const firmware = exportedFirmware("z9001");
  const fonts = ["chargen.851", "zg_cga.rom", "zg_cgai.rom", "zg_de.rom"];
  return {
    "z9001/os____f0.851": firmware("os.rom"),
    "basic_c0.87a": firmware("basic.rom"),
    ...Object.fromEntries(fonts.map((name) => [`z9001/${name}`, firmware("chargen.rom")])),
  };
}
