import type { IncomingMessage, ServerResponse } from "node:http";
import { ApiError, refuse } from "./errors.ts";
import type { FaultKind } from "./faults.ts";
import type { GatewayControls } from "./gateway.ts";
import { createLimiter, type RateLimits, tooManyRequests } from "./rate-limits.ts";
import { type ApiRequest, type ApiResponse, type Call, isInteractionRoute, type Routes, readBody } from "./request.ts";
import type { World } from "./world.ts";

const PREFIX = "/api/v10";
const SERVER_ERROR: ApiResponse = { status: 500, body: { code: 0, message: "500: Internal Server Error" } };

/** A request with the answer that was given, or that a fault kept from the bot. */
export interface Exchange extends ApiRequest {
  status: number;
  response?: unknown;
  fault?: FaultKind;
}

interface RestParts {
  token: string;
  routes: Routes;
  rateLimits: RateLimits;
  gateway: GatewayControls;
  strike(request: ApiRequest): FaultKind | undefined;
  record(exchange: Exchange): void;
}

/** The HTTP handler: the REST API with its limits and faults, and the attachments. */
export function serveRest(world: World, { token, routes, rateLimits, gateway, strike, record }: RestParts) {
  const limit = createLimiter(rateLimits);
  const table = Object.entries(routes).map(([key, handler]) => ({
    route: key.slice(key.indexOf("/")),
    pattern: new RegExp(`^${key.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`),
    handler,
  }));

  async function exchange(request: IncomingMessage, url: URL) {
    const { method = "GET", headers } = request;
    const path = url.pathname.slice(PREFIX.length).replaceAll("%40", "@");
    const found = table.find(({ pattern }) => pattern.test(`${method} ${path}`));
    const query = Object.fromEntries(url.searchParams);
    const seen: ApiRequest = { method, path, route: found?.route ?? "", query, at: Date.now() };
    try {
      const { body, files } = await readBody(request);
      seen.body = body;
      if (!found) return refuse("notFound");
      if (!isInteractionRoute(seen) && headers.authorization !== `Bot ${token}`) refuse("unauthorized");
      const call: Call = { ...seen, files, params: found.pattern.exec(`${method} ${path}`)?.groups ?? {} };
      const fault = strike(seen);
      if (fault === "error-before") return { seen, fault, response: SERVER_ERROR };
      if (fault === "no-route") return { seen, fault, response: refusalOf(new ApiError("notFound")) };
      if (fault === "rate-limit") return { seen, fault, response: tooManyRequests(1000, "shared") };
      const response = limit(call, () => attempt(() => found.handler(call)));
      return { seen, fault, response: fault === "error-after" ? SERVER_ERROR : response };
    } catch (error) {
      return { seen, response: refusalOf(error) };
    }
  }

  function deliver(reply: ServerResponse, response: ApiResponse, fault?: FaultKind): unknown {
    if (fault === "hang-reply") return;
    if (fault === "drop-reply") return reply.socket?.end();
    if (fault === "reset-reply") return reply.socket?.resetAndDestroy();
    if (fault === "gateway-reconnect") gateway.reconnect();
    if (fault === "gateway-disconnect") gateway.disconnect();
    if (fault === "gateway-invalidate") gateway.invalidate();
    const type = response.body === undefined ? {} : { "Content-Type": "application/json" };
    return reply.writeHead(response.status, { ...type, ...response.headers }).end(JSON.stringify(response.body));
  }

  return async (request: IncomingMessage, reply: ServerResponse) => {
    const url = URL.parse(request.url ?? "", world.origin);
    if (!url?.pathname.startsWith(`${PREFIX}/`)) return serveFile(world, url?.pathname ?? "", reply);
    try {
      const { seen, response, fault } = await exchange(request, url);
      record({ ...seen, status: response.status, response: response.body, fault });
      deliver(reply, response, fault);
    } catch (error) {
      // A bot that is killed in mid-request is expected. Anything else is a defect here, and must be loud.
      if (request.complete) throw error;
    }
  };
}

function attempt(serve: () => ApiResponse): ApiResponse {
  try {
    return serve();
  } catch (error) {
    return refusalOf(error);
  }
}

function refusalOf(error: unknown): ApiResponse {
  if (error instanceof ApiError) return { status: error.status, body: error.body };
  throw error;
}

function serveFile(world: World, path: string, reply: ServerResponse): void {
  const file = world.files.get(/^\/attachments\/(\d+)\//.exec(path)?.[1] ?? "");
  if (!file) reply.writeHead(404).end();
  else reply.writeHead(200, fileHeaders(file.contentType, Buffer.byteLength(file.data))).end(file.data);
}

function fileHeaders(type: string, size: number) {
  return { "Content-Type": type, "Content-Length": size, "Content-Security-Policy": "sandbox" };
}
