import { type APIButtonComponent, ButtonStyle, ComponentType } from "discord.js";
import { type Dao, daoPath } from "../../governance/daos/dao.ts";
import type { Freshness } from "../../governance/figures/treasury.ts";

/** What is missing from some figures, and when they were read. */
export function drawFreshness({ asOf, loading, missing }: Freshness): string[] {
  return [
    ...missing.map((sentence) => `⚠️ ${sentence}`),
    ...(loading ? ["⏳ Gavel is still reading. Run the command again in a moment."] : []),
    ...(asOf ? [`-# As of block ${asOf.block.toLocaleString("en-US")}, <t:${asOf.time}:f>`] : []),
  ];
}

export function dashboardButton(dashboardUrl: string, dao: Dao, page: "treasury" | "stats"): APIButtonComponent {
  const url = `${dashboardUrl}${daoPath(dao)}/${page}`;
  return { type: ComponentType.Button, style: ButtonStyle.Link, label: "Open in the dashboard", url };
}
