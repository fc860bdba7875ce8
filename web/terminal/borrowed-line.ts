// A terminal's link while a file transfer has it.
import type { SerialLink } from "./serial-link";
import type { Channel } from "./xmodem";

export class BorrowedLine implements Channel {
  private pieces: Uint8Array[] = [];
  private wake?: () => void;
  private interruption?: Error;

  constructor(private readonly link: SerialLink) {
    link.lend((bytes) => {
      this.pieces.push(bytes);
      this.wake?.();
    });
  }

  send(bytes: ArrayLike<number>): void {
    this.link.sendAsBorrower(bytes);
  }

  async read(patienceMs: number): Promise<number | undefined> {
    if (this.pieces.length === 0 && !this.interruption) {
      let timer: number | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), patienceMs)));
      clearTimeout(timer);
    }
    if (this.interruption) throw this.interruption;
    const piece = this.pieces.shift();
    if (piece && piece.length > 1) this.pieces.unshift(piece.subarray(1));
    return piece?.[0];
  }

  /** Makes `read` throw. */
  interrupt(reason: Error): void {
    this.interruption ??= reason;
    this.wake?.();
  }

  /** What has not been read is the terminal's, such as the prompt after the last acknowledgement. */
  giveBack(): void {
    this.link.takeBack(this.interruption ? [] : this.pieces.splice(0));
  }
}
