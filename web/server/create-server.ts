import { maxHeaderSize } from "node:http";
import helmet from "@fastify/helmet";
import rateLimit from "@fastify/rate-limit";
import { type FastifyInstance, type FastifyServerOptions, fastify } from "fastify";
import type { Logger } from "pino";
import type { Dashboard } from "../../bot/dashboard/dashboard.ts";
import type { Signing } from "../../bot/links/signing.ts";
import type { Composer } from "../../bot/propose/composer.ts";
import { asVisitor } from "../../bot/runtime/visitor.ts";
import { serveApi } from "./api/serve-api.ts";
import { composerRoutes } from "./composer-routes.ts";
import { explain, NOT_FOUND } from "./errors.ts";
import { BODY_LIMIT_KB } from "./limits.ts";
import { loadPage } from "./pages.ts";
import { RequestCounts } from "./request-counts.ts";
import { securityHeaders } from "./security-headers.ts";
import { serveChanges } from "./serve-changes.ts";
import { sendErrorPage, serveDashboard } from "./serve-dashboard.ts";
import { signingRoutes } from "./signing-routes.ts";
import { addStaticRoutes } from "./static-routes.ts";
import { visitorAt } from "./visitor-at.ts";

export interface ServerOptions {
  signing: Signing;
  composer?: Composer;
  /** Without it there is no dashboard and no API. */
  dashboard?: Dashboard;
  readiness(): { ready: boolean; problems: string[] };
  /** May end in a path, if a reverse proxy strips that path from requests. */
  publicUrl: string;
  log: Logger;
  /** Whose `X-Forwarded-For` to believe when counting requests. */
  trustProxy: FastifyServerOptions["trustProxy"];
  walletConnectProjectId?: string;
  /** Where a reader's browser gets what a proposal names by `ipfs://`. */
  ipfsGateway?: string | null;
  /** Adds routes. They share the security headers, the body limit and the error shape. */
  extend?: (app: FastifyInstance) => unknown;
  /** Paths of scripts on this server, which the signing page runs before its own. */
  pageScripts?: string[];
}

/** Gavel's HTTP server, not yet listening. */
export async function createServer(options: ServerOptions): Promise<FastifyInstance> {
  const { signing, composer, dashboard, log, walletConnectProjectId, ipfsGateway = null } = options;
  const publicUrl = new URL(options.publicUrl);
  const base = publicUrl.pathname.replace(/\/+$/, "");

  const app = fastify({
    // Fastify's own log lines quote URLs, and a link's URL is its secret.
    logger: false,
    trustProxy: options.trustProxy,
    bodyLimit: BODY_LIMIT_KB * 1024,
    requestTimeout: 30_000,
    // However a link was mangled, it reaches its route and is explained there.
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: maxHeaderSize },
    rewriteUrl: (request) => decodable(request.url ?? "/"),
  });
  await app.register(helmet, securityHeaders(publicUrl, Boolean(walletConnectProjectId)));
  await app.register(rateLimit, { global: false, store: RequestCounts });

  const renderDashboard = await loadPage("dashboard", base, []);
  app.setNotFoundHandler(({ method, url, headers }, reply) => {
    const isForProgram = method !== "GET" || /^\/(?:api|assets)\b/.test(url) || headers.accept?.includes("json");
    if (isForProgram) return reply.code(NOT_FOUND.status).send(NOT_FOUND.body);
    return sendErrorPage(reply, { render: renderDashboard, base, isOff: !dashboard }, NOT_FOUND);
  });
  app.setErrorHandler((error, request, reply) => {
    const { status, body } = explain(log, request, error);
    return reply.code(status).send(body);
  });
  // No earlier hook will do: reading a body would lose track of the visitor.
  app.addHook("preHandler", (request, _reply, done) => asVisitor(visitorAt(request.ip), done));
  app.addHook("onResponse", async ({ method, routeOptions }, { statusCode, elapsedTime }) => {
    log.debug({ method, route: routeOptions.url, status: statusCode, ms: Math.round(elapsedTime) }, "Request answered");
  });

  app.get("/healthz", async () => ({ alive: true }));
  app.get("/readyz", async (_request, reply) => {
    const { ready, problems } = options.readiness();
    return reply.code(ready ? 200 : 503).send({ ready, problems });
  });

  const render = await loadPage("sign", base, options.pageScripts ?? []);
  await addStaticRoutes(app, publicUrl.origin + base);
  await app.register(signingRoutes, { signing, log, render, walletConnectProjectId });
  if (composer) await app.register(composerRoutes, { composer, log, render: await loadPage("compose", base, []) });
  if (dashboard) {
    const { origin } = publicUrl;
    await app.register(serveApi, { dashboard, publicUrl: origin + base });
    await app.register(serveChanges, { dashboard });
    await app.register(serveDashboard, { dashboard, log, origin, base, render: renderDashboard, ipfsGateway });
  }
  await options.extend?.(app);
  return app;
}

function decodable(url: string): string {
  try {
    decodeURIComponent(url);
    return url;
  } catch {
    return url.replaceAll("%", "%25");
  }
}
