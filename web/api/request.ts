import { strings } from "../ui/language";
import { isRefusal, type Refusal } from "./refusal";

const text = strings({
  en: {
    unreachable: "The server cannot be reached.",
    brokenOff: "The download broke off. Try again; if that fails too, the server's log has the reason.",
    status: (status: number) => `The server answered with status ${status}.`,
  },
  de: {
    unreachable: "Der Server ist nicht erreichbar.",
    brokenOff:
      "Das Herunterladen brach ab. Bitte noch einmal versuchen; sonst steht der Grund im Protokoll des Servers.",
    status: (status: number) => `Der Server antwortete mit Status ${status}.`,
  },
});

/** What tells a refusal from others of its status. */
export type Cause = "exists" | "joining_closed";

export class ApiError extends Error {
  /** `status` is 0 if no answer came. */
  constructor(
    message: string,
    readonly status: number,
    readonly cause?: Cause,
    readonly refusal?: Refusal,
  ) {
    super(message);
  }
}

/** Of an error, or of what came in a stream or as a part of an answer. */
export function refusalOf(error: unknown): Refusal | undefined {
  return error instanceof ApiError ? error.refusal : isRefusal(error) ? error : undefined;
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof ApiError && statuses.includes(error.status);
}

export function hasCause(error: unknown, cause: Cause): boolean {
  return error instanceof ApiError && error.cause === cause;
}

/** A template tag that escapes its values: route`drives/${drive}/files/${name}`. */
export function route(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** The routes below one path of the API, asked with one key. Failures are thrown as ApiError. */
export class Api {
  constructor(
    readonly key?: string,
    private readonly base = "api/v1",
    private readonly keepalive = false,
  ) {}

  /** Its requests go on when the page is closed. Browsers allow them 64 KB in all. */
  get outlasting(): Api {
    return new Api(this.key, this.base, true);
  }

  below(path: string): Api {
    return new Api(this.key, `${this.base}/${path}`);
  }

  url(path: string): URL {
    return new URL(path ? `${this.base}/${path}` : this.base, location.href);
  }

  get<T>(path = ""): Promise<T> {
    return this.send("GET", path);
  }

  /** With a body it is a POST. */
  async blob(path: string, body?: Blob): Promise<Blob> {
    return (await this.request(body ? "POST" : "GET", path, body)).blob().catch(() => {
      throw new ApiError(text.brokenOff, 0);
    });
  }

  /** A Blob is sent as it is, any other body as JSON. Gives the JSON of the answer, if it has any. */
  async send<T = undefined>(method: Method, path = "", body?: object): Promise<T> {
    const answer = await (await this.request(method, path, body)).text();
    return (answer ? JSON.parse(answer) : undefined) as T;
  }

  private async request(method: Method, path: string, body?: object): Promise<Response> {
    const headers = new Headers(this.key ? { Authorization: `Bearer ${this.key}` } : {});
    if (body)
      headers.set("Content-Type", body instanceof Blob ? "application/octet-stream" : "application/json");
    const response = await fetch(this.url(path), {
      method,
      headers,
      body: body instanceof Blob ? body : body && JSON.stringify(body),
      cache: "no-store",
      keepalive: this.keepalive,
    }).catch(() => {
      throw new ApiError(text.unreachable, 0);
    });
    if (response.ok) return response;
    const answer: { error?: string; cause?: Cause } | null = await response.json().catch(() => null);
    throw new ApiError(
      answer?.error ?? text.status(response.status),
      response.status,
      answer?.cause,
      refusalOf(answer),
    );
  }
}
