// Chooses what to plug into a line: a modem, a printer, a host that the server lists, or a cable to another seat.
import { getWith, grants, isStaff } from "../api/keyring";
import { Api, route } from "../api/request";
import type { Body, Machine, SeatSummary, SerialOffers } from "../api/types";
import type { RoomSummary } from "../rooms/types";
import type { Seat } from "../seat/seat";
import { hint } from "../ui/controls";
import { dialog } from "../ui/dialog";
import { h } from "../ui/dom";
import { formatTime, language, strings } from "../ui/language";

const text = strings({
  en: {
    title: "Plug something into the line",
    action: "Plug in",
    devices: "Device",
    modem: "Hayes modem",
    printer: "Daisy-wheel printer (Gabriele 8008, TRD 7020)",
    hosts: "Call a host",
    cables: "Null-modem cable to",
    thisSeat: "This seat",
    made: (time: string) => `made ${time}`,
    help: "A cable reaches the seats that this browser has a key for.",
  },
  de: {
    title: "Etwas an die Leitung stecken",
    action: "Anstecken",
    devices: "Gerät",
    modem: "Hayes-Modem",
    printer: "Typenraddrucker (Gabriele 8008, TRD 7020)",
    hosts: "Einen Host anrufen",
    cables: "Nullmodemkabel zu",
    thisSeat: "Dieser Platz",
    made: (time: string) => `angelegt am ${time}`,
    help: "Ein Kabel reicht zu den Plätzen, für die dieser Browser einen Schlüssel hat.",
  },
});

interface Choice {
  label: string;
  body: Body<"PUT seats/{seat}/lines/{line}/plug">;
}

interface Reachable {
  other: SeatSummary;
  key: string;
  machine?: Machine;
  /** Its name or its machine's, and its room's. */
  name: string;
}

async function reachableSeats(seat: Seat): Promise<Reachable[]> {
  const machines = await new Api(seat.api.key).get<Machine[]>("machines");
  const found = new Map<string, Reachable>();
  for (const grant of grants().filter(({ role }) => role !== "viewer")) {
    const rooms = (isStaff(grant) && (await getWith<RoomSummary[]>(grant, "rooms"))) || [];
    for (const other of (await getWith<SeatSummary[]>(grant, "seats")) ?? []) {
      const machine = machines.find(({ name }) => name === other.machine);
      const room = rooms.find(({ id }) => id === other.room)?.name;
      const name = (other.name || machine?.title || other.machine) + (room ? `, ${room}` : "");
      found.set(other.id, { other, key: grant.key, machine, name });
    }
  }
  return [...found.values()];
}

/** Seats of one name differ in when they were made, as on the start page. */
async function cableChoices(seat: Seat, line: string): Promise<Choice[]> {
  const seats = await reachableSeats(seat);
  const counts = new Map<string, number>();
  for (const { name } of seats) counts.set(name, (counts.get(name) ?? 0) + 1);
  return seats.flatMap(({ other, key, machine, name }) => {
    const isThis = other.id === seat.description.id;
    const made = counts.get(name) === 1 ? "" : ` (${text.made(formatTime(other.created, "medium"))})`;
    const seatName = isThis ? text.thisSeat : name + made;
    const lines = machine?.lines ?? [];
    return lines
      .filter((each) => !isThis || each.name !== line)
      .map((each): Choice => ({
        label: lines.length > 1 ? `${seatName}: ${each.label[language]}` : seatName,
        body: { kind: "cable", seat: other.id, line: each.name, key },
      }));
  });
}

export async function choosePlug(seat: Seat, line: string): Promise<void> {
  const [{ destinations }, cables] = await Promise.all([
    seat.api.get<SerialOffers>("serial"),
    cableChoices(seat, line),
  ]);
  const hosts = destinations.map(({ name }): Choice => ({
    label: name,
    body: { kind: "host", destination: name },
  }));
  const groups: [string, Choice[]][] = [
    [
      text.devices,
      [
        { label: text.modem, body: { kind: "modem" } },
        { label: text.printer, body: { kind: "printer" } },
      ],
    ],
    [text.hosts, hosts],
    [text.cables, cables],
  ];
  const list = h(
    "select",
    { size: 8, required: true, "aria-label": text.title },
    groups.map(
      ([label, choices]) =>
        choices.length > 0 &&
        h(
          "optgroup",
          { label },
          choices.map((choice) => h("option", {}, choice.label)),
        ),
    ),
  );
  const chosen = (): Choice | undefined => groups.flatMap(([, choices]) => choices)[list.selectedIndex];
  await dialog(text.title, [list, hint(text.help)], {
    label: text.action,
    run: () => seat.api.send("PUT", route`lines/${line}/plug`, chosen()?.body),
  });
}
