/** Something that happens, with a value. A listener stays until its AbortSignal is aborted. */
export class Topic<T = void> {
  private readonly listeners = new Set<(value: T) => unknown>();

  listen(listener: (value: T) => unknown, until?: AbortSignal): void {
    if (until?.aborted) return;
    this.listeners.add(listener);
    until?.addEventListener("abort", () => this.listeners.delete(listener));
  }

  /** Calls `render` now, and again whenever this happens and what `pick` gives has changed. */
  follow<V>(pick: () => V, render: (value: V) => unknown, until?: AbortSignal): void {
    let shown: string | undefined;
    const update = (): void => {
      const value = pick();
      const json = JSON.stringify([value]);
      if (json === shown) return;
      shown = json;
      render(value);
    };
    this.listen(update, until);
    update();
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
