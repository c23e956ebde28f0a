import type { FastifyRequest } from "fastify";
import { z } from "zod";

/** What a route's handler is given. Path parameters stay text: a wrong one is a 404, and not a malformed request. */
interface Input<Query, Body> {
  params: { dao: string; id: string; address: string };
  query: Query;
  body: Body;
}

interface Definition<Query, Body, Reply extends z.ZodType> {
  /** The OpenAPI operation id. */
  name: string;
  path: string;
  summary: string;
  query?: z.ZodType<Query>;
  /** A route with a body is a POST. */
  body?: z.ZodType<Body>;
  reply: Reply;
  /** The media type of a reply that is text, and not JSON. */
  type?: string;
  json(input: Input<Query, Body>): Promise<z.infer<Reply>>;
  /** The same as a file, for a request that asks for CSV. */
  csv?(input: Input<Query, Body>): Promise<CsvFile>;
}

export interface CsvFile {
  name: string;
  chunks: Iterable<string> | AsyncIterable<string>;
}

/** One operation of the API. The server and openapi.json are both made from these. */
export type Route = Definition<unknown, unknown, z.ZodType>;

/** Checks that a route's handlers fit its schemas. */
export function route<Query, Body, Reply extends z.ZodType>(definition: Definition<Query, Body, Reply>): Route {
  return definition;
}

export function inputOf({ query = z.unknown(), body }: Route, request: FastifyRequest): Input<unknown, unknown> {
  // A form or a spreadsheet sends a field that was left blank as an empty text.
  const given = Object.entries(request.query as object).filter(([, value]) => value !== "");
  return {
    params: request.params as Input<unknown, unknown>["params"],
    query: query.parse(Object.fromEntries(given)),
    body: body?.parse(request.body ?? {}),
  };
}
