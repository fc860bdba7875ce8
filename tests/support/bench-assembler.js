// The lab bench's assembler, for tests in Node.
import { importFromPage } from "./page-module.js";

const noFiles = "./web/bench/assembler/no-files.ts";

export const { assemble } = await importFromPage("web/bench/assembler/assemble.ts", {
  alias: { fs: noFiles, path: noFiles },
  pure: ["console.log"],
});
