import { createHash, timingSafeEqual } from "node:crypto";
import type { FastifyInstance } from "fastify";

export interface MetricsRoute {
  token: string;
  render(): Promise<string>;
  onRequest(route: string, status: number, seconds: number): void;
}

const UNAUTHORISED = { error: { code: "unauthorised", message: "Send METRICS_TOKEN as a bearer token." } };

const digestOf = (text: string) => createHash("sha256").update(text).digest();

/** Times every route, and serves `/metrics`. No address stands in for the token: behind a proxy all look local. */
export function addMetricsRoute(app: FastifyInstance, { token, render, onRequest }: MetricsRoute): void {
  const expected = digestOf(token);
  app.addHook("onResponse", async ({ routeOptions }, { statusCode, elapsedTime }) => {
    // The route's pattern, since a link's URL is its secret.
    onRequest(routeOptions.url ?? "unknown", statusCode, elapsedTime / 1000);
  });
  app.get("/metrics", async ({ headers }, reply) => {
    const given = /^bearer +(.+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
    reply.header("cache-control", "no-store");
    if (!timingSafeEqual(digestOf(given), expected)) {
      return reply.code(401).header("www-authenticate", "Bearer").send(UNAUTHORISED);
    }
    return reply.type("text/plain; version=0.0.4; charset=utf-8").send(await render());
  });
}
