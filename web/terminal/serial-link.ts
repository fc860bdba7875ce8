// This page's end of a serial line, with the flow control of docs/protocol.md in both directions.
import type { Seat } from "../seat/seat";
import { bytesOf, FromServer, ToServer } from "../stream/messages";

const WINDOW = 16384;

export interface LinkUser {
  /** Each time the link is made. `history` follows. */
  attached(): void;
  history(bytes: Uint8Array): void;
  /** The guest is held back while too many bytes are not `consumed`. */
  receive(bytes: Uint8Array, consumed: () => void): void;
}

const links = new WeakMap<Seat, SerialLink[]>();

export class SerialLink {
  private waiting = new Uint8Array(0);
  private unacknowledged = 0;
  private borrower?: (bytes: Uint8Array) => void;

  /** The link of the line's terminal, wherever in the page that is. */
  static of(seat: Seat, line: number): SerialLink | undefined {
    return links.get(seat)?.[line];
  }

  constructor(
    private readonly seat: Seat,
    private readonly line: number,
    private readonly user: LinkUser,
  ) {
    links.set(seat, Object.assign(links.get(seat) ?? [], { [line]: this }));
    const { stream } = seat;
    const name = seat.machine.lines[line]?.name;
    let attachment = 0;
    const on = (type: FromServer, listener: (bytes: Uint8Array, view: DataView) => void): void =>
      stream.onBinary(type, (payload, view) => payload[0] === line && listener(payload.subarray(1), view));

    on(FromServer.SerialHistory, (bytes) => user.history(bytes));
    on(FromServer.SerialData, (bytes) => {
      const during = attachment;
      const consumed = (): void => {
        if (during === attachment)
          stream.sendBinary(ToServer.SerialAcknowledgement, [line, ...bytesOf(bytes.length, 4)]);
      };
      if (!this.borrower) return user.receive(bytes, consumed);
      this.borrower(bytes);
      consumed();
    });
    on(FromServer.SerialAcknowledgement, (_, view) => {
      this.unacknowledged -= view.getUint32(1, true);
      this.flush();
    });
    stream.whenOnline(() => {
      attachment++;
      this.unacknowledged = 0;
      this.cancel();
      user.attached();
      stream.send("attach", { line: name });
    });
  }

  /** Any amount: it goes out as fast as the guest takes it. */
  send(bytes: ArrayLike<number>): void {
    if (!this.borrower) this.sendAsBorrower(bytes);
  }

  /** Until `takeBack`, the user neither sends nor receives. */
  lend(borrower: (bytes: Uint8Array) => void): void {
    this.borrower = borrower;
  }

  takeBack(unread: Uint8Array[]): void {
    this.borrower = undefined;
    for (const bytes of unread) this.user.receive(bytes, () => {});
  }

  sendAsBorrower(bytes: ArrayLike<number>): void {
    if (!this.seat.stream.online) return;
    const all = new Uint8Array(this.waiting.length + bytes.length);
    all.set(this.waiting);
    all.set(bytes, this.waiting.length);
    this.waiting = all;
    this.flush();
  }

  /** Drops what has not gone out yet. */
  cancel(): void {
    this.waiting = new Uint8Array(0);
  }

  private flush(): void {
    const part = this.waiting.subarray(0, WINDOW - this.unacknowledged);
    if (part.length === 0) return;
    this.waiting = this.waiting.subarray(part.length);
    this.unacknowledged += part.length;
    this.seat.stream.sendInput(ToServer.SerialData, [this.line, ...part]);
  }
}
