// The server's OpenAPI document.
import SwaggerParser from "@apidevtools/swagger-parser";

/** Its operations, each with its `method` and `path`. Rejects if the document is not valid. */
export async function operationsOf(server) {
  const served = (await server.request("GET", "/openapi.json", { key: null })).json;
  const { paths } = await SwaggerParser.validate(served, { resolve: { external: false } });
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, rest]) => ({ ...rest, method: method.toUpperCase(), path })),
  );
}
