import { accountsIn, HOLDING_TOPICS, poorerIn } from "../../chain/holdings.ts";
import { tokenOf } from "../../governance/daos/dao.ts";
import type { Context } from "../runtime/context.ts";
import type { LogWatcher } from "../runtime/log-watcher.ts";

/** A reorg has the members of this much time checked again. One that is noticed later is left to the sweep. */
const REORG_REACH_MS = 3_600_000;

/** Marks the members whom a token's events are about. The events only say whom to look at: the token says how much. */
export function watchTokens({ db, now }: Context, onMarked: () => void): LogWatcher {
  const { checks, daosOn } = db.roles;
  return {
    topics: HOLDING_TOPICS,

    addresses: async (chainId) => (await daosOn(chainId)).flatMap((dao) => tokenOf(dao)?.address ?? []),

    async onLogs(chainId, logs) {
      const at = { chainId, block: logs.reduce((last, log) => Math.max(last, log.blockNumber), 0) };
      for (const { id, contracts } of await daosOn(chainId)) {
        const own = logs.filter(({ address }) => address === contracts?.token?.address);
        const poorer = new Set(own.flatMap(poorerIn));
        const others = [...new Set(own.flatMap(accountsIn))].filter((account) => !poorer.has(account));
        if (await checks.markOwners(id, { accounts: [...poorer], fell: true }, at, now())) onMarked();
        if (await checks.markOwners(id, { accounts: others, fell: false }, at, now())) onMarked();
      }
    },

    async onReorg(chainId) {
      const daoIds = (await daosOn(chainId)).map(({ id }) => id);
      await checks.markHeardSince(now() - REORG_REACH_MS, daoIds, now());
      onMarked();
    },
  };
}
