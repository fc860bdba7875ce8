// What a teacher's wall costs while thirty seats keep their screens changing.
import { setTimeout as sleep } from "node:timers/promises";
import { createRoom, openWall } from "../support/rooms.js";
import { startServer, until } from "../support/server.js";
import { openStream } from "../support/stream.js";
import { amount, report } from "./report.js";

const SEATS = 30;
const SECONDS = 6;
const LOADS = [
  ["scrolling a table", "auto", "10 I=I+1:PRINT I,I*I,SQR(I),1/I:GOTO 10"],
  ["flooded with random text", "max", "10 PRINT CHR$(33+RND(1)*90);:GOTO 10"],
];

const server = await startServer({ fast: true });
for (const [name, speed, program] of LOADS) {
  const room = await createRoom(server, { seats: SEATS, settings: { speed } });
  const seats = await Promise.all(Array.from({ length: SEATS }, (_, n) => room.join(`Student ${n + 1}`)));
  for (const seat of seats) await seat.type(`BASIC\r${program}\rRUN\r`);
  for (const seat of seats) await until(async () => !/A>|RUN/.test(await seat.screen()));

  // From the first byte on, so that the whole pictures at the start are paid for too.
  const start = performance.now();
  const wall = await openWall(server, `rooms/${room.id}`, room.token);
  const stream = await openStream(seats[0]);
  await sleep(SECONDS * 1000);
  const seconds = (performance.now() - start) / 1000;
  report({
    measure: `wall of ${SEATS} seats, ${name}`,
    figure: wall.bytes / seconds / 1000,
    unit: "KB/s",
    peer: `${amount((SEATS * stream.bytesReceived) / seconds / 1000, "KB/s")} for ${SEATS} streams like one's`,
    atMost: 100,
  });
  report({ measure: "  new pictures of each seat", figure: wall.frames / seconds / SEATS, unit: "a second" });
  await room.call("DELETE", "");
}
await server.stop();
