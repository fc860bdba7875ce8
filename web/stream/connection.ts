// A WebSocket of docs/protocol.md that comes back by itself.
import { type Api, hasStatus } from "../api/request";
import { strings } from "../ui/language";
import { Topic, whenAborted } from "../ui/topic";

const text = strings({
  en: {
    withdrawn: "The key for this page has been withdrawn.",
    removed: "This has been removed from the server.",
  },
  de: {
    withdrawn: "Der Schlüssel für diese Seite wurde zurückgezogen.",
    removed: "Dies wurde vom Server entfernt.",
  },
});

const FIRST_DELAY_MS = 500;
const LONGEST_DELAY_MS = 15000;
const CONNECT_LIMIT_MS = 20000;
/** Input that is followed by this much silence makes the page ask whether the server is still in reach. */
const SILENCE_MS = 2000;
const ANSWER_LIMIT_MS = 6000;
const CLOSE_WITHDRAWN = 4401;
const CLOSE_REMOVED = 4404;

export class Connection {
  /** True from the server's `hello` until the socket is lost. */
  online = false;
  /** After each `hello`, and after each loss. */
  readonly onlineChanged = new Topic<boolean>();
  /** It will not come back, for the reason given. */
  readonly ended = new Topic<string>();

  private readonly topics = new Map<string | number, Topic<unknown>>();
  private socket?: WebSocket;
  private failures = 0;
  private timer = 0;
  private silenceTimer = 0;

  /** `api` is the thing whose `stream` this is; asking it tells why a socket is refused. */
  constructor(
    private readonly api: Api,
    private readonly signal: AbortSignal,
  ) {
    this.connect();
    addEventListener("online", () => this.socket ?? this.connect(), { signal });
    // The socket would notice only much later, and deliver the keys typed meanwhile if the network came back.
    addEventListener("offline", () => this.online && this.reconnect(), { signal });
    whenAborted(signal, () => this.drop());
  }

  /** Listens for a text message. */
  on<T>(type: string, listener: (message: T) => unknown, until?: AbortSignal): void {
    this.topic(type).listen((message) => listener(message as T), until);
  }

  /** Listens for a binary message, and gets what follows its type byte. */
  onBinary(
    type: number,
    listener: (payload: Uint8Array, view: DataView) => unknown,
    until?: AbortSignal,
  ): void {
    this.topic(type).listen((message) => {
      const data = message as ArrayBuffer;
      listener(new Uint8Array(data, 1), new DataView(data, 1));
    }, until);
  }

  /** Runs `listener` now if online, and again on each new socket: the place to ask for what a feature needs. */
  whenOnline(listener: () => unknown, until?: AbortSignal): void {
    this.onlineChanged.listen((online) => online && listener(), until);
    if (this.online) listener();
  }

  /** What is sent while offline is dropped, so that no key is replayed later. */
  send(type: string, fields: object = {}): void {
    if (this.online) this.socket?.send(JSON.stringify({ type, ...fields }));
  }

  sendBinary(type: number, payload: ArrayLike<number> = []): void {
    const message = new Uint8Array(1 + payload.length);
    message[0] = type;
    message.set(payload, 1);
    if (this.online) this.socket?.send(message);
  }

  /** What the user types. On a network that has gone dead without a word, it would pile up and arrive much later. */
  sendInput(type: number, payload: ArrayLike<number>): void {
    this.sendBinary(type, payload);
    if (this.online) this.silenceTimer ||= setTimeout(() => void this.checkReach(), SILENCE_MS);
  }

  /** Starts over after a short while, as when a message made no sense. */
  reconnect(): void {
    this.drop();
    // At random within the delay, so that a whole class does not come back in the same instant.
    const delay = Math.min(FIRST_DELAY_MS * 2 ** this.failures++, LONGEST_DELAY_MS);
    this.timer = setTimeout(() => this.connect(), delay * (0.5 + Math.random() / 2));
    this.onlineChanged.emit(false);
  }

  private topic(type: string | number): Topic<unknown> {
    const topic = this.topics.get(type) ?? new Topic();
    this.topics.set(type, topic);
    return topic;
  }

  private connect(): void {
    this.drop();
    if (this.signal.aborted) return;
    const url = this.api.url("stream").href.replace(/^http/, "ws");
    // A subprotocol's name allows no brackets, which encodeURIComponent leaves alone.
    const key = encodeURIComponent(this.api.key ?? "")
      .replace(/\(/g, "%28")
      .replace(/\)/g, "%29");
    const socket = (this.socket = new WebSocket(url, ["lab80.v1", `key.${key}`]));
    socket.binaryType = "arraybuffer";
    socket.onmessage = (event: MessageEvent<string | ArrayBuffer>) => this.receive(event.data);
    socket.onclose = (event) => void this.closed(event.code);
    this.timer = setTimeout(() => this.reconnect(), CONNECT_LIMIT_MS);
  }

  /** A browser does not show the server's pings to the page. */
  private async checkReach(): Promise<void> {
    const timer = (this.silenceTimer = setTimeout(() => this.reconnect(), ANSWER_LIMIT_MS));
    const answer = await fetch("healthz", { cache: "no-store" }).catch(() => undefined);
    if (answer && this.silenceTimer === timer) this.endSilence();
  }

  private endSilence(): void {
    clearTimeout(this.silenceTimer);
    this.silenceTimer = 0;
  }

  private drop(): void {
    clearTimeout(this.timer);
    this.endSilence();
    this.online = false;
    if (!this.socket) return;
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = undefined;
  }

  private receive(data: string | ArrayBuffer): void {
    this.endSilence();
    if (typeof data !== "string") {
      this.topics.get(new Uint8Array(data)[0] ?? -1)?.emit(data);
      return;
    }
    const message: { type: string } = JSON.parse(data);
    this.topics.get(message.type)?.emit(message);
    if (message.type === "hello") {
      clearTimeout(this.timer);
      this.failures = 0;
      this.online = true;
      this.onlineChanged.emit(true);
    }
  }

  private async closed(code: number): Promise<void> {
    if (code === CLOSE_WITHDRAWN) return this.end(text.withdrawn);
    if (code === CLOSE_REMOVED) return this.end(text.removed);
    const wasRefused = !this.online;
    this.reconnect();
    // A browser hides why a socket was refused. Only the server's own word ends it: a proxy may say 404
    // while the server behind it restarts.
    const error = wasRefused && (await this.api.get().then(null, (reason: unknown) => reason));
    if (hasStatus(error, 401, 403)) this.end(text.withdrawn);
    else if (hasStatus(error, 404) && (await this.serverIsUp())) this.end(text.removed);
  }

  private serverIsUp(): Promise<boolean> {
    return fetch("healthz", { cache: "no-store" }).then(
      (response) => response.ok,
      () => false,
    );
  }

  private end(reason: string): void {
    this.drop();
    this.onlineChanged.emit(false);
    this.ended.emit(reason);
  }
}
