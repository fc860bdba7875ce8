import type { Key } from "../api/types";
import type { Seat } from "../seat/seat";
import { ToServer } from "../stream/messages";

/** The machine's keys that this page holds down, each by a holder: a host key, a finger, a gamepad. */
export class HeldKeys {
  private readonly held = new Map<string, number>();

  constructor(private readonly seat: Seat) {
    const { signal } = seat;
    addEventListener("blur", () => this.releaseAll(), { signal });
    document.addEventListener("visibilitychange", () => this.releaseAll(), { signal });
    // The server releases the keys of a lost socket.
    seat.stream.onlineChanged.listen(() => this.held.clear());
  }

  /** The key's number, or -1. */
  find(matches: (key: Key) => boolean): number {
    return this.seat.description.keys.findIndex(matches);
  }

  holds(holder: string): boolean {
    return this.held.has(holder);
  }

  press(holder: string, key: number): void {
    if (key < 0 || this.held.has(holder)) return;
    if (!this.isDown(key)) this.seat.stream.sendInput(ToServer.Key, [key, 1]);
    this.held.set(holder, key);
  }

  release(holder: string): void {
    const key = this.held.get(holder);
    this.held.delete(holder);
    if (key !== undefined && !this.isDown(key)) this.seat.stream.sendInput(ToServer.Key, [key, 0]);
  }

  /** Presses the keys in order and lets go at once, so that a slow network cannot make them repeat. */
  tap(...keys: number[]): void {
    for (const key of keys) this.press(`tap ${key}`, key);
    for (const key of keys.reverse()) this.release(`tap ${key}`);
  }

  releaseAll(): void {
    for (const holder of [...this.held.keys()].reverse()) this.release(holder);
  }

  private isDown(key: number): boolean {
    return [...this.held.values()].includes(key);
  }
}
