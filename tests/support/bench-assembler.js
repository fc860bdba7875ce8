// The lab bench's assembler, bundled as for the page, for tests in Node.
import { buildSync } from "esbuild";
import { ROOT } from "./lab80.js";

const noFiles = "./web/bench/assembler/no-files.ts";
const { outputFiles } = buildSync({
  absWorkingDir: ROOT,
  entryPoints: ["web/bench/assembler/assemble.ts"],
  bundle: true,
  write: false,
  minify: true,
  format: "esm",
  alias: { fs: noFiles, path: noFiles },
  pure: ["console.log"],
  define: { "navigator.languages": '["en"]' },
});

export const { assemble } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`
);
