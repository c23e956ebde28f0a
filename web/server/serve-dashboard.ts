import type { FastifyInstance, FastifyReply } from "fastify";
import type { Logger } from "pino";
import type { Dashboard } from "../../bot/dashboard/dashboard.ts";
import { dashboardPages, type PageParams } from "./dashboard-pages.ts";
import { explain, type Failure, NOT_FOUND } from "./errors.ts";
import { PER_MINUTE } from "./limits.ts";
import type { DashboardPageData } from "./page-data.ts";
import { HTML, type RenderPage } from "./pages.ts";

interface Options {
  dashboard: Dashboard;
  log: Logger;
  render: RenderPage;
  origin: string;
  /** The public URL's path, without a final slash. */
  base: string;
}

/** Serves the dashboard's pages. Their errors are pages too. */
export async function serveDashboard(app: FastifyInstance, options: Options): Promise<void> {
  const { dashboard, log, render, origin, base } = options;

  function fail(reply: FastifyReply, { status, body }: Failure) {
    const data: DashboardPageData = { page: "error", ...body, base };
    return reply.code(status).type(HTML).send(render("Page not available", data));
  }

  app.addHook("onRequest", app.rateLimit({ max: PER_MINUTE.page, timeWindow: "1 minute" }));
  app.setErrorHandler((error, request, reply) => fail(reply, explain(log, request, error)));

  for (const [route, show] of Object.entries(dashboardPages(dashboard))) {
    app.get<{ Params: PageParams }>(route, async ({ params }, reply) => {
      const { data, title, description, path } = await show(params);
      const html = render(title, { ...data, base }, { description, site: origin + base, path });
      // Not kept, so that Back from the signing page shows the vote that was just cast.
      return reply.type(HTML).header("cache-control", "no-store").send(html);
    });
  }
  for (const route of ["/daos/*", "/users/*"]) app.get(route, (_request, reply) => fail(reply, NOT_FOUND));
}
