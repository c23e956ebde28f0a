import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { z } from "zod";
import type { Composer } from "../../bot/propose/composer.ts";
import { PART_KINDS } from "../../governance/proposals/draft.ts";
import { PER_MINUTE } from "./limits.ts";
import { limit, serveLinkPage, tokenOf } from "./link-pages.ts";
import type { ComposerPageData } from "./page-data.ts";
import type { RenderPage } from "./pages.ts";

/** The longest text in any script, and the files beside it. */
const SAVE_LIMIT_KB = 2048;

const stamp = z.string().regex(/^[\w-]{0,64}$/);
const options = z
  .record(z.string().max(40), z.string().trim())
  .refine((all) => Object.keys(all).length <= 100, "has too many fields");
const file = z
  .object({ name: z.string().max(200), text: z.string() })
  .transform((given) => ({ ...given, url: "", size: given.text.length }));

const saving = z.object({
  composition: z.object({
    title: z.string(),
    text: z.string(),
    terms: options,
    parts: z.array(z.object({ kind: z.enum(PART_KINDS), options, file: file.nullable() })),
  }),
  stamp,
  bases: z.array(stamp).max(200),
});

/** The composer's page, and the calls that it makes. */
export async function composerRoutes(
  app: FastifyInstance,
  { composer, log, render }: { composer: Composer; log: Logger; render: RenderPage },
): Promise<void> {
  const show = async (token: string) => ({
    title: "Write a proposal",
    data: { view: await composer.view(token) } satisfies ComposerPageData,
  });
  serveLinkPage(app, { prefix: "/c", log, render, show });

  const usual = limit(PER_MINUTE.next);
  app.post("/c/:token/save", { ...usual, bodyLimit: SAVE_LIMIT_KB * 1024 }, async (request) =>
    composer.save(tokenOf(request), saving.parse(request.body)),
  );
  app.post("/c/:token/check", usual, async (request) => composer.check(tokenOf(request)));
  app.post("/c/:token/submit", usual, async (request) =>
    composer.submit(tokenOf(request), z.object({ stamp }).parse(request.body).stamp),
  );
  app.post("/c/:token/functions", usual, async (request) =>
    composer.functions(tokenOf(request), z.object({ target: z.string().max(200) }).parse(request.body).target),
  );
}
