import { z } from "zod";
import { errorBody } from "../../../governance/api/values.ts";
import { BODY_LIMIT_KB, PER_MINUTE } from "../limits.ts";
import type { Route } from "./route.ts";
import type { Version } from "./version.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

const PATH_PARAMETERS: Record<string, string> = {
  id: "The proposal's id, in decimal or hex.",
  address: "An address, in any letter case.",
};

const descriptionOf = ({ about }: Version) =>
  `The public record of the DAOs that this Gavel follows. ${about.amounts}, and times are Unix ` +
  `seconds. In a minute, one IP address may make ${PER_MINUTE.read} reads, ${PER_MINUTE.csv} CSV downloads and ` +
  `${PER_MINUTE.post} POSTs. A body may be up to ${BODY_LIMIT_KB} KB.`;

/** The OpenAPI 3.1 document for these routes. */
export function openApi(routes: Route[], serverUrl: string, version: Version): object {
  const schemas: Record<string, unknown> = {};

  function convert(schema: z.ZodType, io: "input" | "output"): JsonSchema {
    const text = JSON.stringify(z.toJSONSchema(schema, { io })).replaceAll("#/$defs/", "#/components/schemas/");
    const { $schema: _dialect, $defs, ...converted }: JsonSchema = JSON.parse(text);
    Object.assign(schemas, $defs);
    return converted;
  }

  const asJson = (schema: z.ZodType, io: "input" | "output") => ({
    "application/json": { schema: convert(schema, io) },
  });

  function parametersOf({ path, query }: Route) {
    const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name = ""]) => ({
      name,
      in: "path",
      required: true,
      description: PATH_PARAMETERS[name] ?? version.about.dao,
      schema: { type: "string" },
    }));
    const fields = Object.entries((query && convert(query, "input").properties) ?? {});
    return [...inPath, ...fields.map(([name, schema]) => ({ name, in: "query", explode: false, schema }))];
  }

  function operationOf(route: Route) {
    const content = {
      ...(route.type ? { [route.type]: { schema: { type: "string" } } } : asJson(route.reply, "output")),
      ...(route.csv && { "text/csv": { schema: { type: "string" } } }),
    };
    return {
      operationId: route.name,
      summary: route.summary,
      parameters: parametersOf(route),
      ...(route.body && { requestBody: { required: true, content: asJson(route.body, "input") } }),
      responses: {
        200: { description: route.summary, content },
        default: { description: "What went wrong, and what to do next", content: asJson(errorBody, "output") },
      },
    };
  }

  const paths: Record<string, object> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [route.body ? "post" : "get"]: operationOf(route) };
  }
  const info = { title: "Gavel", version: `${version.number}`, description: descriptionOf(version) };
  return { openapi: "3.1.0", info, servers: [{ url: serverUrl }], paths, components: { schemas } };
}
