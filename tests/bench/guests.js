// What the machines do in the benchmarks.

/** Both programs count their rounds here too. */
export const BASIC_COUNTER = 0x7800;

/** A student's program: it computes without a pause, and prints a line once or twice a second. */
export const BUSY_BASIC = [
  "10 S=0:FOR I=1 TO 50:S=S+SQR(I)*I/3:NEXT",
  `20 K=K+1:POKE ${BASIC_COUNTER},K AND 255`,
  '30 PRINT "ROUND";K;S:GOTO 10',
  "RUN\r",
].join("\r");

export const SCROLLING_BASIC = [
  `10 K=K+1:POKE ${BASIC_COUNTER},K AND 255:IF K=30000 THEN K=0`,
  '20 PRINT "ROUND";K;"of the quick brown fox":GOTO 10',
  "RUN\r",
].join("\r");
