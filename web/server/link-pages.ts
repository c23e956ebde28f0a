import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Logger } from "pino";
import { Over } from "../../bot/links/signing.ts";
import { GET_ANOTHER } from "../../bot/links/token.ts";
import { Refusal } from "../../governance/refusal.ts";
import { explain } from "./errors.ts";
import { PER_MINUTE } from "./limits.ts";
import type { LinkError } from "./page-data.ts";
import type { RenderPage } from "./pages.ts";
import { HTML } from "./pages.ts";

interface LinkPage {
  /** The path before a token. */
  prefix: string;
  log: Logger;
  render: RenderPage;
  show(token: string): Promise<{ title: string; data: object }>;
}

/** Serves the page behind a signed link. Nothing of it is cached or indexed, and an error tells if the link is over. */
export function serveLinkPage(app: FastifyInstance, { prefix, log, render, show }: LinkPage): void {
  app.addHook("onRequest", async (_request, reply) => {
    reply.headers({ "cache-control": "no-store", "x-robots-tag": "noindex, nofollow" });
  });

  function failureOf(error: unknown, request: FastifyRequest): { status: number; body: LinkError } {
    const { status, body } = explain(log, request, error);
    return { status, body: error instanceof Over ? { ...body, outcome: error.outcome } : body };
  }

  app.setErrorHandler((error, request, reply) => {
    const { status, body } = failureOf(error, request);
    return reply.code(status).send(body);
  });

  app.get(`${prefix}/:token?`, {
    ...limit(PER_MINUTE.page),
    async handler(request, reply) {
      const { title, data } = await show(tokenOf(request));
      return reply.type(HTML).send(render(title, data));
    },
    errorHandler(error, request, reply) {
      const { status, body } = failureOf(error, request);
      return reply.code(status).type(HTML).send(render("Link not available", body));
    },
  });
}

export function limit(max: number) {
  return { config: { rateLimit: { max, timeWindow: "1 minute" } } };
}

export function tokenOf(request: FastifyRequest): string {
  const { token = "" } = request.params as { token?: string };
  if (/^[\w-]{1,200}$/.test(token)) return token;
  throw new Refusal(`This link is incomplete or was changed. ${GET_ANOTHER}`);
}
