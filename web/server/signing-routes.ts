import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { z } from "zod";
import type { Signing } from "../../bot/links/signing.ts";
import { PER_MINUTE } from "./limits.ts";
import { limit, serveLinkPage, tokenOf } from "./link-pages.ts";
import type { SigningPageData } from "./page-data.ts";
import type { RenderPage } from "./pages.ts";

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

  serveLinkPage(app, {
    prefix: "/s",
    log,
    render,
    async show(token) {
      const view = await signing.view(token);
      return { title: view.heading, data: { view, walletConnectProjectId } satisfies SigningPageData };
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
