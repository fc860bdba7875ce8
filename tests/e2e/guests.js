// Small guest programs that show what the server does to a machine. Each is a ROM pack.
import { assemble } from "../support/assemble.js";
import { packImage } from "../support/alphatronic-pc.js";
import { until } from "../support/server.js";

const SERIAL = `
        xor a
        .rept 3
        out (PORT_USART_CONTROL), a
        .endr
        .irp code, 0x40, 0x4e, 0x37     ; Reset; 8N1; send and receive.
        ld a, \\code
        out (PORT_USART_CONTROL), a
        .endr
        ld a, 'R'
        call report
        jr main
get:    in a, (PORT_USART_CONTROL)
        and USART_RX_READY
        jr z, get
        in a, (PORT_USART_DATA)
        ld c, a
        ret
put:    in a, (PORT_USART_CONTROL)
        and USART_TX_READY
        jr z, put
        ld a, c
        out (PORT_USART_DATA), a
        ret
main:`;

const SOURCES = {
  /** Sends back each byte. */
  echo: `${SERIAL}
        call get
        call put
        jr main`,
  /** Prints each byte that it receives. */
  serialToPrinter: `${SERIAL}
        call get
        call MON_USL1OT
        jr main`,
  /** Prints each byte that it receives, and a # for each break. */
  breakWatcher: `${SERIAL}
        in a, (PORT_USART_CONTROL)
        and 0x40 + USART_RX_READY
        jr z, main
        and 0x40
        jr nz, 1f
        call get
        call MON_USL1OT
        jr main
1:      in a, (PORT_USART_CONTROL)
        and 0x40
        jr nz, 1b
        ld a, '#'
        call report
        jr main`,
  /** Never reads its line. */
  deaf: `${SERIAL}
        jr main`,
  /** Gives each byte that it receives to the 8251 as a command. */
  commands: `${SERIAL}
        call get
        out (PORT_USART_CONTROL), a
        jr main`,
  /** After the first byte that it receives, sends 0, 1, 2 and so on for ever. */
  serialFlood: `${SERIAL}
        call get
        ld c, 0
1:      call put
        inc c
        jr 1b`,
  /** Prints R, then 0, 1, 2 and so on for ever. */
  printFlood: `
        ld a, 'R'
        call report
        ld c, 0
1:      call MON_USL1OT
        inc c
        jr 1b`,
  /** Prints R, then a byte in each tenth of a second or a little more. It never waits. */
  ticker: `
        ld a, 'R'
1:      call report
        ld hl, 15400                    ; 26 T-states each.
2:      dec hl
        ld a, h
        or l
        jr nz, 2b
        jr 1b`,
  /** Ticks as often, but spends its time on ports, which cost the host the most. */
  costlyTicker: `
        ld a, 'R'
1:      call report
        ld hl, 1982                     ; 202 T-states each.
2:      .rept 16
        out (PORT_CRTC_INDEX), a
        .endr
        dec hl
        ld a, h
        or l
        jr nz, 2b
        jr 1b`,
  /** Prints R, then row 8 of the key matrix whenever it changes. The space bar is its bit 2. */
  spaceWatcher: `
        ld a, 'R'
        call report
        ld b, 0
1:      in a, (0x28)
        cp b
        jr z, 1b
        ld b, a
        call report
        jr 1b`,
};

const images = new Map();

export function printed(seat) {
  return seat.call("GET", "printer.raw");
}

/** A new seat that runs this guest and has printed its R. */
export async function seatWithGuest(server, name, settings) {
  if (!images.has(name)) images.set(name, packImage(SOURCES[name]));
  const seat = await server.createSeat("alphatronic-pc", { boot: "monitor", baud: 9600, ...settings });
  await seat.call("PUT", "roms/pack", images.get(name));
  await until(async () => (await seat.describe()).printer.size > 0);
  return seat;
}

export function counting(size) {
  return Buffer.from(Array.from({ length: size }, (_, index) => index & 0xff));
}

/**
 * COUNT.COM, for B:. In each round it reads the 48 records of COUNT.DAT, which span two tracks, checks that
 * they hold the round's number, writes the next number, and prints a dot. A key ends it with DONE.
 */
export function diskCounter() {
  return assemble(
    `
BDOS = 5
RECORDS = 48
        .macro dos function
        ld c, \\function
        ld de, fcb
        call BDOS
        .endm
        dos 22
        call write
round:  call rewind
1:      dos 20
        ld hl, (0x80)
        ld de, (count)
        or a
        jr nz, bad
        sbc hl, de
        jr nz, bad
        ld a, (fcb + 32)
        cp RECORDS
        jr nz, 1b
        inc de
        ld (count), de
        call write
        ld c, 5
        ld e, '.'
        call BDOS
        ld c, 11
        call BDOS
        or a
        jr z, round
        ld de, done
        jr say
bad:    ld de, damaged
say:    ld c, 9
        call BDOS
        rst 0
rewind: xor a
        ld (fcb + 32), a
        dos 15
        ret
write:  call rewind
1:      ld hl, (count)
        ld (0x80), hl
        dos 21
        ld a, (fcb + 32)
        cp RECORDS
        jr nz, 1b
        dos 16
        ret
count:  .word 0
done:   .ascii "DONE$"
damaged: .ascii "DAMAGED$"
fcb:    .byte 2
        .ascii "COUNT   DAT"
        .fill 24, 1, 0`,
    0x100,
  );
}
