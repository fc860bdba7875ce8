// The JSON of `GET status` in docs/api.md.

export type MetricName =
  | "cpu_seconds_total"
  | "http_bytes_sent_total"
  | "lag_seconds_total"
  | "overloaded"
  | "resident_memory_bytes"
  | "seats"
  | "seats_awake"
  | "seats_unsaved"
  | "serial_clients"
  | "sockets"
  | "store_bytes"
  | "stream_bytes_sent_total"
  | "viewers"
  | "workers";

export interface Status {
  version: string;
  node: string | null;
  client: string;
  uptime_seconds: number;
  limits: { seats: number; connections: number; store_bytes: number };
  metrics: Record<MetricName, number>;
}

/** How fast a counter has grown, for each second. After a restart it has grown from nothing. */
export function rate(name: MetricName, now: Status, before?: Status): number {
  const start = before && before.uptime_seconds < now.uptime_seconds ? before : undefined;
  const seconds = now.uptime_seconds - (start?.uptime_seconds ?? 0);
  return seconds > 0 ? Math.max(0, now.metrics[name] - (start?.metrics[name] ?? 0)) / seconds : 0;
}
