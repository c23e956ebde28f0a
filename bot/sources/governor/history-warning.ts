import type { Chain } from "../../../chain/chain.ts";
import { findStartBlock } from "../../../chain/detect-governor.ts";
import { isRpcFault } from "../../../chain/errors.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { historyLack, inFull, slowHistoryLack } from "../../../governance/governor/findings.ts";
import { excessiveCost, MOST_HISTORY_CALLS } from "./sync/history-cost.ts";

async function costOf(chain: Chain, { profile, startBlock, historyBlock }: Dao, head: number) {
  const to = (historyBlock ?? head) - 1;
  // Asked from block 0 first, which spares most DAOs the search for their start.
  if (to < MOST_HISTORY_CALLS || (startBlock === null && (await excessiveCost(chain, { from: 0, to })) === null)) {
    return null;
  }
  return excessiveCost(chain, { from: startBlock ?? (await findStartBlock(chain, profile.address)) ?? 0, to });
}

/** What a moderator should know of a history that takes very many calls. `null` for any other, or if that is not known. */
export async function historyWarning(chain: Chain, dao: Dao, head: number): Promise<string | null> {
  const calls = await costOf(chain, dao, head).catch((error: unknown) => {
    if (isRpcFault(error)) return null;
    throw error;
  });
  if (calls === null) return null;
  return inFull(chain.budget ? slowHistoryLack(calls, chain.budget.hourly * 24) : historyLack(calls));
}
