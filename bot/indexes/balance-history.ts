import { requireBlock } from "../../chain/chain.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { existedAt, readBalance } from "../../chain/treasury/balances.ts";
import type { BalancePoint } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import type { ScannedVisit } from "./on-demand/index-spec.ts";

/** A treasury's life is cut into at most this many spans, and each gets a sample. */
const SPANS = 24;
const MOST_POINTS = 64;

/** One asset's samples, oldest first. */
export interface Series {
  token: Address | null;
  points: BalancePoint[];
}

/** Adds a sample. Past the limit, the one whose neighbours are closest together makes room. */
export function withPoint(points: BalancePoint[], point: BalancePoint): BalancePoint[] {
  const all = [...points.filter(({ block }) => block !== point.block), point].sort((a, b) => a.block - b.block);
  if (all.length <= MOST_POINTS) return all;
  const room = all.map((_, at) => (all[at + 1]?.block ?? Infinity) - (all[at - 1]?.block ?? -Infinity));
  const crowded = room.indexOf(Math.min(...room));
  return all.filter((_, at) => at !== crowded);
}

/**
 * Asks the node for old balances wherever a series has no sample, newest first. The contracts' own figures are right
 * even for plain ETH and rebasing tokens, which no sum of logs is. `whole` is false if the node lacks old state.
 */
export async function sampleHistory(
  visit: ScannedVisit,
  account: Address,
  known: Series[],
): Promise<{ series: Series[]; whole: boolean }> {
  const { chain, head, cursor, signal } = visit;
  const series = known.map((each) => ({ ...each }));
  // A power of two, so that samples still fall on the grid as the chain grows.
  const span = 2 ** Math.max(0, Math.ceil(Math.log2((head.number - cursor.start + 1) / SPANS)));
  try {
    for (let from = head.number - (head.number % span); from + span > cursor.start; from -= span) {
      signal.throwIfAborted();
      const block = Math.max(from, cursor.start);
      const holder = { account, block };
      const lacking = series.filter(({ points }) => !points.some((it) => it.block >= block && it.block < from + span));
      if (lacking.length === 0 || !(await existedAt(chain, holder))) continue;
      const { timestamp: time } = await requireBlock(chain, block);
      for (const each of lacking) {
        // A token that does not answer had not been deployed.
        const amount = (await readBalance(chain, each.token, holder)) ?? 0n;
        each.points = withPoint(each.points, { block, time, amount });
      }
    }
    return { series, whole: true };
  } catch (error) {
    // Nodes word missing state in many ways.
    if (!isRpcFault(error)) throw error;
    return { series, whole: false };
  }
}
