import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import { PER_MINUTE } from "../limits.ts";
import { openApi } from "./openapi.ts";
import type { CsvFile } from "./route.ts";
import { inputOf, type Route } from "./route.ts";
import { apiRoutes } from "./routes.ts";
import { version1 } from "./v1.ts";
import { version2 } from "./v2.ts";

const READABLE_ANYWHERE = {
  "access-control-allow-origin": "*",
  "access-control-expose-headers": "retry-after, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset",
  "cross-origin-resource-policy": "cross-origin",
};

function asksForCsv({ routeOptions, query, headers }: FastifyRequest): boolean {
  if (routeOptions.url?.endsWith(".csv")) return true;
  const { format } = query as { format?: unknown };
  if (format) return String(format).trim().toLowerCase() === "csv";
  return /^\s*text\/csv\b/i.test(headers.accept ?? "");
}

/** A long file takes a turn for each of its chunks. */
async function* inTurns({ inTurn }: Dashboard, chunks: CsvFile["chunks"]): AsyncGenerator<string> {
  if (!(Symbol.asyncIterator in chunks)) return yield* chunks;
  const source = chunks[Symbol.asyncIterator]();
  const next = () => inTurn(() => source.next());
  for (let chunk = await next(); !chunk.done; chunk = await next()) yield chunk.value;
}

async function answer(
  dashboard: Dashboard,
  route: Route,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<unknown> {
  const input = inputOf(route, request);
  if (route.csv) reply.header("vary", "accept");
  if (!route.csv || !asksForCsv(request)) {
    const body = await dashboard.inTurn(() => route.json(input));
    if (route.type) reply.type(`${route.type}; charset=utf-8`);
    return body;
  }
  const { csv } = route;
  const { name, chunks } = await dashboard.inTurn(() => csv(input));
  return reply
    .type("text/csv; charset=utf-8")
    .header("content-disposition", `attachment; filename="${name}"`)
    .send(Readable.from(inTurns(dashboard, chunks), { objectMode: false }));
}

/** Serves each version of the API under /api. They share their limits. */
export async function serveApi(
  app: FastifyInstance,
  options: { dashboard: Dashboard; publicUrl: string },
): Promise<void> {
  const limit = (max: number) => app.rateLimit({ max, timeWindow: "1 minute" }).bind(app);
  const [reads, downloads, posts] = [limit(PER_MINUTE.read), limit(PER_MINUTE.csv), limit(PER_MINUTE.post)];

  app.addHook("onRequest", async (request, reply) => {
    if (request.method === "POST") reply.header("cache-control", "no-store");
    else reply.headers({ ...READABLE_ANYWHERE, "cache-control": "no-cache" });
  });

  for (const version of [version1(options.dashboard), version2(options.dashboard)]) {
    const prefix = `/api/v${version.number}`;
    const routes = apiRoutes(options.dashboard, version);
    const document = openApi(routes, options.publicUrl + prefix, version);
    app.get(`${prefix}/openapi.json`, { onRequest: reads }, async () => document);
    // Browsers ask first when a page sets a header of its own, such as a content type, on a read.
    app.options(`${prefix}/*`, (_request, reply) =>
      reply.code(204).headers({ "access-control-allow-methods": "GET", "access-control-allow-headers": "*" }).send(),
    );

    for (const route of routes) {
      for (const ending of route.csv ? ["", ".csv"] : [""]) {
        app.route({
          method: route.body ? "POST" : "GET",
          url: prefix + route.path + ending,
          async onRequest(request, reply) {
            const reading = route.type || (route.csv && asksForCsv(request)) ? downloads : reads;
            await (route.body ? posts : reading)(request, reply);
          },
          handler: (request, reply) => answer(options.dashboard, route, request, reply),
        });
      }
    }
  }
}
