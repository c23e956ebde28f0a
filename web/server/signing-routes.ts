import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Logger } from "pino";
import { z } from "zod";
import { Over, type Signing } from "../../bot/links/signing.ts";
import { Refusal } from "../../governance/refusal.ts";
import { explain } from "./errors.ts";
import { PER_MINUTE } from "./limits.ts";
import type { LinkError, SigningPageData } from "./page-data.ts";
import { HTML, type RenderPage } from "./pages.ts";

const hex = (pattern: RegExp) => z.string().regex(pattern).toLowerCase();
const account = hex(/^0x[\da-f]{40}$/i);

const turn = z.string().min(1).max(64).optional();

const flag = z.boolean().optional();
const signerBody = z.object({
  account,
  chainId: z.int().positive(),
  paid: flag,
  turn,
  take: flag,
  signsOnlyWithChain: flag,
  block: z
    .int()
    .positive()
    .max(2 ** 31 - 1)
    .optional()
    .catch(undefined),
});
const ballotBody = z.object({ choice: z.string(), reason: z.string().trim() });
const releaseBody = z.object({ account, declined: turn });
const attemptBody = z.object({
  account,
  ticket: z.string(),
  signature: hex(/^0x(?:[\da-f]{2})*$/i).optional(),
  hash: hex(/^0x[\da-f]{64}$/i).optional(),
});

interface SigningRoutes {
  signing: Signing;
  log: Logger;
  render: RenderPage;
  walletConnectProjectId: string | undefined;
}

/** The page behind a signed link, and the calls that it makes. */
export async function signingRoutes(app: FastifyInstance, options: SigningRoutes): Promise<void> {
  const { signing, log, render, walletConnectProjectId } = options;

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

  app.get("/s/:token?", {
    ...limit(PER_MINUTE.page),
    async handler(request, reply) {
      const view = await signing.view(tokenOf(request));
      return reply.type(HTML).send(render(view.heading, { view, walletConnectProjectId } satisfies SigningPageData));
    },
    errorHandler(error, request, reply) {
      const { status, body } = failureOf(error, request);
      return reply.code(status).type(HTML).send(render("Link not available", body));
    },
  });

  app.post("/s/:token/next", limit(PER_MINUTE.next), async (request) =>
    signing.next(tokenOf(request), signerBody.parse(request.body)),
  );

  app.post("/s/:token/progress", limit(PER_MINUTE.progress), async (request) =>
    signing.progress(tokenOf(request), attemptBody.parse(request.body)),
  );

  app.post("/s/:token/ballot", limit(PER_MINUTE.next), async (request) =>
    signing.fill(tokenOf(request), ballotBody.parse(request.body)),
  );
  app.post("/s/:token/release", limit(PER_MINUTE.next), async (request) => {
    await signing.release(tokenOf(request), releaseBody.parse(request.body));
    return {};
  });
}

function limit(max: number) {
  return { config: { rateLimit: { max, timeWindow: "1 minute" } } };
}

function tokenOf(request: FastifyRequest): string {
  const { token = "" } = request.params as { token?: string };
  if (/^[\w-]{1,200}$/.test(token)) return token;
  throw new Refusal("This link is incomplete or was changed. Run the command in Discord again to get a new one.");
}
