// The web client's frame decoder, for tests and load clients in Node.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";

const source = readFileSync(new URL("../../web/stream/frame-decoder.ts", import.meta.url), "utf8");
const { code } = transformSync(source, { loader: "ts", format: "esm" });

export const { FrameDecoder, BLINK_PHASES } = await import(
  `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`
);
