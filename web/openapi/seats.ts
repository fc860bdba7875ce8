import { line, port } from "./serial";
import { key } from "./server";
import { refusal } from "./refusal";
import { overShare } from "./shares";
import {
  boolean,
  BYTES,
  choice,
  dictionary,
  either,
  type Group,
  integer,
  list,
  named,
  number,
  object,
  orNull,
  said,
  text,
} from "./vocabulary";

export const settings = dictionary(either(text, number));
export const message = orNull(
  object({
    text,
    sent: said(integer, "Milliseconds since 1970"),
  }),
);
export const created = said(integer, "Seconds since 1970");
export const token = object({ token: text });
export const conversionMode = choice("binary", "text", "auto");

export const switchInQuery = choice("0", "1");
export const undo = { "undo?": said(switchInQuery, "0 keeps no automatic snapshot") };

const occasion = choice(
  "restore",
  "load",
  "handout",
  "settings",
  "rom",
  "power",
  "tape",
  "delete",
  "overwrite",
  "update",
);
export const before = said(occasion, "What an automatic snapshot was kept before");

export const pageOfList = {
  "limit?": said(integer, "At most so many"),
  "after?": said(text, "The id of the last one of the page before"),
};

const update = named("Update", {
  roms: said(list(text), "The sockets with our ROM of another release"),
  system_disk: boolean,
  kept: said(list(text), "The user's files that have the name of one of our programs"),
  left_out: said(list(text), "Files of ours that the disk lacks and has no room for"),
});

export const summary = {
  id: text,
  name: text,
  machine: text,
  room: orNull(text),
  settings: dictionary(text),
  created,
  viewers: integer,
  awake: boolean,
};

export const newSeat = named("NewSeat", { ...summary, token: text });
const printer = { size: integer, limit: integer, busy: boolean };

export const seat = named("Seat", {
  ...summary,
  console: choice("screen", "v24"),
  keys: list(key),
  cpm: list(choice("2.2", "3")),
  roms: list(object({ name: text, source: choice("stock", "user", "empty") })),
  drives: list(
    object({
      name: text,
      formats: list(text),
      hard: boolean,
      loaded: boolean,
      "label?": text,
      "format?": orNull(text),
      "protected?": boolean,
    }),
  ),
  lines: list(line),
  ports: list(port),
  printer: object(printer),
  text_waiting: integer,
  slowed: boolean,
  debugger: choice("closed", "running", "paused", "seeking"),
  class: orNull(
    object({
      name: text,
      frozen: boolean,
      keyboard_taken: boolean,
      teacher_typing: said(boolean, "Until three seconds after a teacher's last key"),
      hand: boolean,
      message,
      shown: said(orNull(choice("own", "other")), "Whose screen is shown to the class"),
    }),
  ),
  visit: said(orNull(object({ exhibit: text, bench: boolean, uploads: boolean })), "Set at a visitor's seat"),
  over_share: overShare,
  store_error: orNull(text),
  "store_refusal?": refusal,
  undo: said(
    orNull(object({ id: text, name: text, before })),
    "The newest automatic snapshot since the server's start",
  ),
  assignments: object({ count: integer, revision: said(integer, "Changes when the seat's assignments do") }),
  shelf_revision: said(integer, "Changes when the shelf does"),
});

const SEAT = "seats/{seat}";

export const seatGroup = {
  name: "Seats",
  description: "A seat is one machine with its media, printout and ports.",
  routes: {
    "POST seats": {
      summary: "Makes a seat",
      body: object({ machine: text, "settings?": settings, "name?": text }),
      creates: newSeat,
    },
    "GET seats": {
      summary: "The seats that the key opens",
      query: { ...pageOfList, "room?": said(text, "Only those of this room; none for those of no room") },
      gives: list(named("SeatSummary", summary)),
    },
    [`GET ${SEAT}`]: { summary: "Describes the seat", gives: seat },
    [`PATCH ${SEAT}`]: {
      summary: "Renames it, or changes settings",
      query: undo,
      body: object({ "name?": text, "settings?": settings }),
      gives: seat,
    },
    [`DELETE ${SEAT}`]: { summary: "Removes it, with all that it holds" },
    [`GET ${SEAT}/stream`]: { summary: "Screen, lines, printer, sound and input", isWebSocket: true },
    "GET console": {
      summary: "A seat's screen and keyboard for a terminal; without a key it asks for a code",
      query: {
        "seat?": said(text, "For a key that opens several"),
        "code?": said(text, "The answer to its first question"),
        "columns?": integer,
        "rows?": integer,
        "files?": said(switchInQuery, "The client can read and save its user's files"),
        "lent?": said(switchInQuery, "The key came from an earlier console, and ends with this one"),
      },
      isWebSocket: true,
    },
    [`POST ${SEAT}/reset`]: { summary: "Presses the reset button" },
    [`POST ${SEAT}/power`]: { summary: "Switches off and on again", query: undo },
    [`POST ${SEAT}/keys`]: {
      summary: "Types text",
      body: object({ text }),
      gives: object({ waiting: integer }),
    },
    [`DELETE ${SEAT}/keys`]: { summary: "Drops the text that still waits" },
    [`GET ${SEAT}/screen.txt`]: { summary: "The console as text", gives: "text/plain" },
    [`GET ${SEAT}/screen.png`]: { summary: "The screen", gives: "image/png" },
    [`GET ${SEAT}/printer`]: {
      summary: "The printer's state",
      gives: object({ ...printer, sheets: integer }),
    },
    [`GET ${SEAT}/printer.raw`]: { summary: "The bytes that were printed", gives: BYTES },
    [`GET ${SEAT}/printer.txt`]: { summary: "The printout as text", gives: "text/plain" },
    [`GET ${SEAT}/printer.pdf`]: { summary: "The printout as PDF", gives: "application/pdf" },
    [`GET ${SEAT}/printer.png`]: {
      summary: "The printout as a picture",
      query: { "sheet?": said(integer, "From 1") },
      gives: "image/png",
    },
    [`DELETE ${SEAT}/printer`]: { summary: "Tears the paper off" },
    [`PUT ${SEAT}/roms/{socket}`]: { summary: "Fits a ROM", query: undo, body: BYTES, gives: seat },
    [`DELETE ${SEAT}/roms/{socket}`]: { summary: "Puts lab80's own ROM back", query: undo, gives: seat },
    [`GET ${SEAT}/update`]: { summary: "What is not of this release", gives: update },
    [`POST ${SEAT}/update`]: { summary: "Renews its ROMs and system disk", query: undo, gives: update },
    [`GET ${SEAT}/work.zip`]: {
      summary: "Its files, screen and printout",
      query: { "mode?": conversionMode },
      gives: "application/zip",
    },
  },
} satisfies Group;

const linkRole = choice("viewer", "owner");
const link = { id: text, role: linkRole, label: text };

export const sharingGroup = {
  name: "Sharing",
  description: "The keys that open a seat.",
  routes: {
    [`POST ${SEAT}/token`]: { summary: "Replaces the seat's token", gives: token },
    [`POST ${SEAT}/links`]: {
      summary: "Makes a key for somebody else",
      body: object({ "role?": linkRole, "label?": text }),
      creates: object({ ...link, token: text }),
    },
    [`GET ${SEAT}/links`]: { summary: "Lists those keys", gives: list(object({ ...link, created })) },
    [`DELETE ${SEAT}/links/{link}`]: { summary: "Revokes one" },
  },
} satisfies Group;
