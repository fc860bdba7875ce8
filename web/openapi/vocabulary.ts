// Short ways to write the parts of an OpenAPI 3.0 document.
export type Schema = Readonly<Record<string, unknown>>;
type Fields = Readonly<Record<string, Schema>>;

export const text: Schema = { type: "string" };
export const integer: Schema = { type: "integer" };
export const number: Schema = { type: "number" };
export const boolean: Schema = { type: "boolean" };

export const said = (schema: Schema, description: string): Schema => ({ ...schema, description });
export const orNull = (schema: Schema): Schema => ({ ...schema, nullable: true });
export const choice = (...values: string[]): Schema => ({ type: "string", enum: values });
export const list = (items: Schema): Schema => ({ type: "array", items });
export const dictionary = (values: Schema): Schema => ({ type: "object", additionalProperties: values });

/** A name that ends in `?` is optional. */
export function object(fields: Fields): Schema {
  const required = Object.keys(fields).filter((name) => !name.endsWith("?"));
  const entries = Object.entries(fields).map(([name, schema]) => [name.replace("?", ""), schema] as const);
  return {
    type: "object",
    ...(required.length > 0 && { required }),
    properties: Object.fromEntries(entries),
  };
}

export const namedSchemas: Record<string, Schema> = {};

/** Puts an object among the document's components, and gives a reference to it. */
export function named(name: string, fields: Fields): Schema {
  namedSchemas[name] = object(fields);
  return { $ref: `#/components/schemas/${name}` };
}

/** A media type stands for bytes of that type. */
export type Content = Schema | string;
export const BYTES = "application/octet-stream";

export type Role = "none" | "viewer" | "owner" | "teacher" | "admin";

export interface Details {
  query?: Fields;
  body?: Content;
  /** The answer with status 200. With none of these three, the status is 204. */
  gives?: Content;
  creates?: Schema;
  isWebSocket?: true;
}

/** "METHOD path", where a path without a leading slash is below /api/v1/; the least role; a summary. */
export type Route = readonly [string, Role, string, Details?];

export interface Group {
  name: string;
  description: string;
  routes: readonly Route[];
}
