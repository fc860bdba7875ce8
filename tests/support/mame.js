// Runs our firmware in MAME, which is how we know that it and our emulator do not share a mistake.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { lab80, scratchFolder } from "./lab80.js";

const MAME = existsSync("/usr/games/mame") ? "/usr/games/mame" : "mame";

// A script is a coroutine that is resumed after each frame.
const PRELUDE = `
local machine = manager.machine
function wait(seconds)
  local deadline = machine.time:as_double() + seconds
  repeat coroutine.yield() until machine.time:as_double() >= deadline
end
function read_memory(address, count, cpu)
  local space, bytes = machine.devices[cpu or ":maincpu"].spaces["program"], {}
  for i = 1, count do bytes[i] = string.char(space:read_u8(address + i - 1)) end
  return table.concat(bytes)
end
function wait_for(text, address, count, cpu)
  while not read_memory(address, count, cpu):find(text, 1, true) do wait(0.1) end
end
function type_text(text)
  machine.natkeyboard:post(text)
  repeat wait(0.1) until not machine.natkeyboard.is_posting
end
function press(port, mask, seconds)
  local field = machine.ioport.ports[port]:field(mask)
  field:set_value(1)
  wait(seconds or 0.1)
  field:clear_value()
  wait(seconds or 0.1)
end
function report(name, bytes)
  local file = assert(io.open("reports/" .. name, "wb"))
  file:write(bytes)
  file:close()
end
function report_picture(name, screen)
  local pixels, width, height = machine.screens[screen or ":screen"]:pixels()
  report(name, string.pack("<I4I4", width, height) .. pixels)
end
local script
emu.register_frame_done(function()
  script = script or coroutine.create(main)
  if coroutine.status(script) == "dead" then return end
  local good, fault = coroutine.resume(script)
  if not good then print(fault) end
  if coroutine.status(script) == "dead" then
    if good then report("finished", "") end
    machine:exit()
  end
end)
`;

/** A function that gives the files of `lab80 roms MACHINE --export`, such as "monitor.rom". */
export function exportedFirmware(machine, args = []) {
  const folder = scratchFolder();
  const { status, stderr } = lab80(["roms", machine, ...args, "--export", folder]);
  assert.equal(status, 0, stderr);
  return (name) => readFileSync(join(folder, name));
}

function switchesAsXml(system, switches) {
  const ports = switches.map(
    ({ tag, type, mask, defvalue = 0, value }) =>
      `<port tag="${tag}" type="${type}" mask="${mask}" defvalue="${defvalue}" value="${value}" />`,
  );
  return `<?xml version="1.0"?>
<mameconfig version="10"><system name="${system}"><input>${ports.join("")}</input></system></mameconfig>`;
}

/**
 * Runs a MAME system until the Lua `script` ends, which it must within `seconds` of emulated time.
 *
 * roms:     { name: bytes }, with MAME's names and sizes. "device/name" is for a device's own ROM.
 * media:    { flop1: ["disk.imd", bytes] }.
 * switches: [{ tag, type, mask, defvalue, value }], as in MAME's .cfg files.
 * script:   may call wait, wait_for, read_memory, type_text, press, report and report_picture (see PRELUDE).
 *
 * Gives { bytes(name), picture(name) } for what the script reported; a picture is { width, height, rgb(x, y) }.
 */
export function mame(system, { roms, media = {}, switches = [], args = [], script, seconds = 30 }) {
  const cwd = scratchFolder();
  const write = (path, content) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
    return path;
  };
  for (const [name, bytes] of Object.entries(roms)) {
    write(name.includes("/") ? `roms/${name}` : `roms/${system}/${name}`, bytes);
  }
  write(`cfg/${system}.cfg`, switchesAsXml(system, switches));
  mkdirSync(join(cwd, "reports"));

  const options = {
    rompath: "roms",
    cfg_directory: "cfg",
    video: "none",
    sound: "none",
    numprocessors: 1,
    seconds_to_run: seconds,
    autoboot_delay: 0,
    autoboot_script: write("script.lua", `function main()\n${script}\nend\n${PRELUDE}`),
    ...Object.fromEntries(Object.entries(media).map(([slot, file]) => [slot, write(...file)])),
  };
  const words = Object.entries(options).flatMap(([name, value]) => [`-${name}`, String(value)]);
  const { stdout, stderr, error } = spawnSync(
    MAME,
    [system, ...args, ...words, "-noreadconfig", "-nothrottle", "-skip_gameinfo"],
    {
      cwd,
      encoding: "utf8",
      env: { ...process.env, HOME: cwd, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" },
    },
  );
  assert.ifError(error);
  assert.ok(
    existsSync(join(cwd, "reports/finished")),
    `the script did not reach its end\n${stdout}\n${stderr}`,
  );

  const bytes = (name) => readFileSync(join(cwd, "reports", name));
  const picture = (name) => {
    const data = bytes(name);
    const [width, height] = [data.readUInt32LE(0), data.readUInt32LE(4)];
    return { width, height, rgb: (x, y) => data.readUInt32LE(8 + 4 * (y * width + x)) & 0xffffff };
  };
  return { bytes, picture };
}
