import { attempt } from "./notices";

/** Gives a function that has `work` run soon: never twice at once, with a pause between runs, and not after `until`. */
export function refresher(work: () => Promise<void>, pauseMs: number, until: AbortSignal): () => void {
  let running = false;
  let wanted = false;
  const run = async (): Promise<void> => {
    running = true;
    while (wanted && !until.aborted) {
      wanted = false;
      await attempt(work);
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    running = false;
  };
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
