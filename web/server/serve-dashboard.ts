import type { FastifyInstance, FastifyReply } from "fastify";
import type { Logger } from "pino";
import type { Dashboard } from "../../bot/dashboard/dashboard.ts";
import { dashboardPages, type PageParams } from "./dashboard-pages.ts";
import { explain, type Failure, NOT_FOUND } from "./errors.ts";
import { PER_MINUTE } from "./limits.ts";
import type { DashboardPageData } from "./page-data.ts";
import { HTML, type RenderPage } from "./pages.ts";
import { allowImagesFromElsewhere } from "./security-headers.ts";

interface Options {
  dashboard: Dashboard;
  log: Logger;
  render: RenderPage;
  origin: string;
  /** The public URL's path, without a final slash. */
  base: string;
  ipfsGateway: string | null;
}

/** `isOff`: there is no dashboard to lead to. */
export function sendErrorPage(
  reply: FastifyReply,
  { render, base, isOff }: Pick<Options, "render" | "base"> & { isOff?: boolean },
  { status, body }: Failure,
) {
  const data: DashboardPageData = { page: "error", ...body, base, isOff };
  return reply.code(status).type(HTML).send(render("Page not available", data));
}

/** Serves the dashboard's pages. Their errors are pages too. */
export async function serveDashboard(app: FastifyInstance, options: Options): Promise<void> {
  const { dashboard, log, render, origin, base, ipfsGateway } = options;

  app.addHook("onRequest", app.rateLimit({ max: PER_MINUTE.page, timeWindow: "1 minute" }));
  app.setErrorHandler((error, request, reply) => sendErrorPage(reply, options, explain(log, request, error)));

  for (const [route, show] of Object.entries(dashboardPages(dashboard))) {
    app.get<{ Params: PageParams }>(route, async ({ params }, reply) => {
      const { data, title, description, path } = await dashboard.inTurn(() => show(params));
      const html = render(title, { ...data, base, ipfsGateway }, { description, site: origin + base, path });
      if (data.page === "proposal") allowImagesFromElsewhere(reply);
      // Not kept, so that Back from the signing page shows the vote that was just cast.
      return reply.type(HTML).header("cache-control", "no-store").send(html);
    });
  }
  for (const route of ["/daos/*", "/users/*"])
    app.get(route, (_request, reply) => sendErrorPage(reply, options, NOT_FOUND));
}
