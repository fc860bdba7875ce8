// Guests for the alphatronic P2, and its ROMs as MAME wants them.
import { assemble } from "./assemble.js";
import { typed } from "./dos.js";
import { exportedFirmware } from "./mame.js";

export const MACHINE = "alphatronic-p2";

/** The bytes of 8080 source that may use the names of monitor.inc. */
export const assembleForP2 = (source, origin) =>
  assemble(`.include "alphatronic-p2/monitor.inc"\n${source}`, origin);

/** Steps at the monitor's prompt that store these bytes. */
export function stored(address, bytes) {
  const lines = bytes.toString("hex").match(/.{1,32}/g);
  const spaced = lines.map((line) => `${line.match(/../g).join(" ")}\r`).join("");
  return typed(`S${address.toString(16)}\r${spaced}.\r`);
}

/** The keyboard controller's own program is left blank, so no key arrives unless a script plays it. */
export function mameRoms(monitor) {
  const firmware = exportedFirmware(MACHINE);
  const image = Buffer.alloc(6144, 0xff);
  (monitor ?? firmware("monitor.rom")).copy(image);
  const eprom = (n) => [`mos3-p2_sks_${n + 1}`, image.subarray(n * 2048, (n + 1) * 2048)];
  return {
    ...Object.fromEntries([0, 1, 2].map(eprom)),
    "cajp_01_01_28.bin": firmware("chargen.rom"),
    "p2_keyboard_ip8041a_8278.bin": Buffer.alloc(1024),
  };
}

const KEY_NUMBERS = { a: 0x1d, b: 0x1b, c: 0x0b, d: 0x0a, e: 0x09, i: 0x31, r: 0x11, s: 0x02, v: 0x13 };
Object.assign(KEY_NUMBERS, { " ": 0x0c, 1: 0x08, "\r": 0x5a });

/**
 * Lua that types, and waits until the guest has all the keys. It plays a keyboard controller that hands out
 * an entry only when asked, which ours does not.
 */
export const typedInMame = (text) => `do
  local fifo, output = {}, nil
  for _, key in ipairs({${[...text].map((character) => KEY_NUMBERS[character])}}) do
    table.insert(fifo, key)
    table.insert(fifo, key | 0x80)
  end
  local ports = manager.machine.devices[":maincpu"].spaces["io"]
  local reads = ports:install_read_tap(0x10, 0x11, "keys", function(port)
    if port == 0x11 then return math.min(#fifo, 8) << 4 | (output and 1 or 0) end
    local entry = output or 0
    output = nil
    return entry
  end)
  local writes = ports:install_write_tap(0x11, 0x11, "commands", function(_, command)
    if command == 0x40 and not output then output = table.remove(fifo, 1) end
  end)
  repeat wait(0) until #fifo <= 1 and not output -- The last entry is a release.
  reads:remove()
  writes:remove()
end`;
