// What the browser remembers. Where storage is refused, values last as long as the page.

const unsaved = new Map<string, string>();
/** Servers below different paths of one host must not see each other's keys. */
const prefix = `lab80:${new URL(".", location.href).pathname}:`;

export interface Stored<T> {
  get(): T;
  set(value: T): void;
}

export function stored<T>(name: string, fallback: T, scope: "browser" | "tab" = "browser"): Stored<T> {
  const area = (): Storage => (scope === "tab" ? sessionStorage : localStorage);
  return {
    get() {
      try {
        const json = unsaved.get(name) ?? area().getItem(prefix + name);
        return json === null ? fallback : (JSON.parse(json) as T);
      } catch {
        return fallback;
      }
    },
    set(value) {
      try {
        area().setItem(prefix + name, JSON.stringify(value));
        unsaved.delete(name);
      } catch {
        unsaved.set(name, JSON.stringify(value));
      }
    },
  };
}
