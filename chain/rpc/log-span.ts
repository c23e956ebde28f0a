import { ZeroAddress } from "ethers";
import { askLogs } from "./ask-logs.ts";
import { Fault, isDefinite } from "./fault.ts";
import { namedCap } from "./limit.ts";
import type { Line, Pool } from "./pool.ts";

const NO_LOGS = { addresses: [ZeroAddress], topics: [] };

/** 0 if the URL has no logs that old. */
async function spanOf(line: Line, from: number, wanted: number): Promise<number> {
  let blocks = Math.min(wanted, line.endpoint.abilities.emptyAt - 1);
  for (;;) {
    try {
      await askLogs(line, NO_LOGS, from, from + blocks - 1);
      return blocks;
    } catch (fault) {
      if (!(fault instanceof Fault) || !(isDefinite(fault) || fault.kind === "limited")) throw fault;
      if (fault.kind === "pruned" || blocks === 1) return 0;
      blocks = namedCap(fault.message, blocks - 1) || Math.ceil(blocks / 2);
    }
  }
}

/** `Chain.logSpan` for one pool. A URL that does not answer counts for nothing, unless none does. */
export async function widestSpan(pool: Pool, from: number, wanted: number): Promise<number> {
  const spans = await Promise.allSettled(
    pool.endpoints.map((only) => pool.run((line) => spanOf(line, from, wanted), { only })),
  );
  const known = spans.flatMap((span) => (span.status === "fulfilled" ? span.value : []));
  if (known.length === 0 && spans[0]?.status === "rejected") throw spans[0].reason;
  return Math.max(0, ...known);
}
