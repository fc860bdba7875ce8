import { overShare } from "./shares";
import {
  boolean,
  choice,
  dictionary,
  dictionaryWith,
  type Group,
  integer,
  list,
  named,
  number,
  object,
  orNull,
  pair,
  said,
  text,
} from "./vocabulary";

const phrase = named("Phrase", { en: text, de: text });
const part = named("Part", { name: text, label: phrase });

export const key = named("Key", {
  name: text,
  label: text,
  shifted_label: text,
  role: choice("character", "special", "modifier", "joystick"),
  host_code: orNull(text),
  host_key: orNull(text),
  row: integer,
  x: said(integer, "In quarters of a key, as is the width"),
  width: integer,
});

const machine = named("Machine", {
  name: text,
  title: text,
  maker: text,
  year: integer,
  summary: phrase,
  screen: orNull(object({ aspect: pair(integer) })),
  printer: boolean,
  sound: boolean,
  pointer: boolean,
  terminal_keys: list(object({ name: text, codes: text })),
  settings: list(object({ name: text, label: phrase, choices: list(text), default: text })),
  roms: list(object({ name: text, label: phrase, size: integer, stock: boolean })),
  drives: list(object({ name: text, formats: list(text) })),
  optional_drives: list(object({ name: text, formats: list(text), setting: text })),
  recorder: orNull(object({ reads: list(text), writes: list(text) })),
  lines: list(part),
  lamps: list(part),
  cpus: list(part),
  keys: list(key),
});

const status = object({
  version: text,
  node: orNull(text),
  client: said(text, "The caller's address, as the server takes it"),
  uptime_seconds: number,
  seats_over_share: list(object({ id: text, name: text, room_name: orNull(text), over_share: overShare })),
  limits: object({ seats: integer, connections: integer, store_bytes: integer }),
  metrics: dictionaryWith(number, [
    "cpu_seconds_total",
    "http_bytes_sent_total",
    "lag_seconds_total",
    "overloaded",
    "resident_memory_bytes",
    "seats",
    "seats_awake",
    "seats_unsaved",
    "serial_clients",
    "sockets",
    "store_bytes",
    "stream_bytes_sent_total",
    "viewers",
    "workers",
  ]),
});

const target = object({
  name: text,
  label: phrase,
  language: choice("assembler", "basic"),
  delivery: choice("file", "keys", "memory"),
  "cpu?": text,
  "unless?": dictionary(list(text)),
  "ready?": text,
  "always_reset?": boolean,
  "command?": text,
  "origin?": integer,
  "first?": integer,
  "last?": integer,
  "launcher?": list(text),
  "meet?": text,
  "calls?": list(object({ number: integer, summary: phrase })),
  "calls_of?": text,
  "line_length?": integer,
  "lacks?": text,
  "error?": text,
});

const bench = object({
  targets: list(target),
  examples: list(object({ name: text, title: phrase, text, german_text: text, "target?": text })),
});

const caller = object({
  role: choice("viewer", "owner", "tutor", "teacher", "admin"),
  "seat?": text,
  "link?": text,
  "room?": text,
  "staff?": said(text, "The key is of a further teacher or a tutor"),
  "device?": said(boolean, "The key is of a student's device, and DELETE me ends it"),
});

export const serverGroup = {
  name: "Server",
  description: "The server, and the machines that it has.",
  routes: {
    "GET /healthz": { summary: "Says that the server runs", gives: "text/plain" },
    "GET /metrics": { summary: "Metrics for Prometheus", gives: "text/plain" },
    "GET status": { summary: "Version, limits and metrics", gives: status },
    "GET me": { summary: "What the key opens", gives: caller },
    "DELETE me": { summary: "Ends the key of a student's device or of a visitor, and all that it opened" },
    "GET machines": {
      summary: "Describes each machine, or only the one of that name",
      query: { "name?": text },
      gives: list(machine),
    },
    "GET machines/{machine}/bench": {
      summary: "How the editor runs programs on it, and examples",
      gives: bench,
    },
    "GET routes": {
      summary: "Lists every route",
      gives: list(object({ method: text, path: text, role: text, body_limit: integer })),
    },
  },
} satisfies Group;
