/** Something that happens, with a value. A listener stays until its AbortSignal is aborted. */
export class Topic<T = void> {
  private readonly listeners = new Set<(value: T) => unknown>();

  listen(listener: (value: T) => unknown, until?: AbortSignal): void {
    if (until?.aborted) return;
    this.listeners.add(listener);
    until?.addEventListener("abort", () => this.listeners.delete(listener));
  }

  emit(value: T): void {
    for (const listener of [...this.listeners]) listener(value);
  }
}

/** Runs `end` when the signal is aborted, or at once if it has been. */
export function whenAborted(signal: AbortSignal, end: () => void): void {
  if (signal.aborted) end();
  else signal.addEventListener("abort", end);
}
