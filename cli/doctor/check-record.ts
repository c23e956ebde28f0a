import { getAddress } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import { peek } from "../../db/inspect.ts";
import type { Stores } from "../../db/stores.ts";
import { whatIsMissing } from "../../governance/governor/findings.ts";
import { plural } from "../../governance/text/format.ts";
import { type Finding, findingsOn } from "./finding.ts";

/** Any server can add a governor that gives cause for more. */
const MOST_LINES = 10;

async function shortfalls({ daos, gaps, findings }: Stores): Promise<string[]> {
  const ofChains: string[] = [];
  const ofDaos: string[] = [];
  for (const chainId of await daos.chainIds()) {
    const { name } = describeChain(chainId);
    for (const { from, to } of await gaps.list(chainId)) {
      const remedy = "If that lasts, add a URL with old logs and wide ranges to RPC_URL.";
      ofChains.push(`Blocks ${from} to ${to} of ${name} have not been read yet. ${remedy}`);
    }
    for (const { id } of await daos.watched(chainId)) {
      const dao = await daos.governor(id);
      if (!dao) continue;
      const sentences = whatIsMissing(dao, { ...(await findings.health(dao)), gaps: [] });
      ofDaos.push(...sentences.map((sentence) => `${getAddress(dao.profile.address)} on ${name}: ${sentence}`));
    }
  }
  return [...ofChains, ...ofDaos];
}

/** The gaps, and what the audit has found, in a database of the current format. */
export async function checkRecord(databaseUrl: string): Promise<Finding[]> {
  const { ok, warn } = findingsOn("Record");
  const lines = (await peek(databaseUrl, shortfalls)) ?? [];
  if (lines.length === 0) return [ok("It has no gaps, and the audit has found nothing wrong.")];
  const more = lines.length - MOST_LINES;
  const rest = more > 0 ? [`${plural(more, "more warning")} of this kind. /dao check gives each server its own.`] : [];
  return [...lines.slice(0, MOST_LINES), ...rest].map(warn);
}
