// The same school in three sizes: all machines mixed, a tenth of the seats busy and a tenth watched.
import { busySeat, calmDown, coresUsed, cpuSeconds, forEach, KB, many, mixedSeats } from "./load.js";
import { residentBytes, Viewer, withServer } from "./load.js";
import { amount, report } from "./report.js";

const SIZES = [30, 300, 3000];
/** Room for noise, and for caches that hold a small school but not a large one. */
const TOLERANCE = 1.25;

function costsOfEachSeat(size) {
  return withServer(async (server) => {
    const [emptyBytes, emptySeconds] = [residentBytes(server), cpuSeconds(server)];
    const waiting = await mixedSeats(server, 0.9 * size);
    await calmDown(server);
    const creating = (cpuSeconds(server) - emptySeconds) / waiting.length;
    const seats = [...waiting, ...(await many(0.1 * size, () => busySeat(server)))];
    await forEach([...seats.slice(0, 0.09 * size + 0.5), ...seats.slice(-Math.ceil(0.01 * size))], Viewer.of);
    await calmDown(server);
    return {
      "CPU time to create and boot, in ms": 1e3 * creating,
      "CPU time a second, in µs": (1e6 * (await coresUsed(server, 4))) / size,
      "memory, in KB": (residentBytes(server) - emptyBytes) / size / KB,
    };
  });
}

const costs = [];
for (const size of SIZES) costs.push(await costsOfEachSeat(size));
for (const name of Object.keys(costs[0])) {
  const [small, middle, large] = costs.map((cost) => cost[name]);
  report({
    measure: `growth for each seat: ${name}`,
    figure: Math.max(middle / small, large / middle),
    unit: "times",
    peer: costs.map((cost, index) => `${amount(cost[name])} at ${amount(SIZES[index])}`).join(", "),
    atMost: TOLERANCE,
  });
}
