import { accountsIn, HOLDING_TOPICS } from "../../chain/holdings.ts";
import type { Context } from "../context.ts";
import type { LogWatcher } from "../sync/log-watcher.ts";

/** A reorg has the members of this much time checked again. One that is noticed later is left to the sweep. */
const REORG_REACH_MS = 3_600_000;

/** Marks the members whom a token's events are about. The events only say whom to look at: the token says how much. */
export function watchTokens({ db, now }: Context, onMarked: () => void): LogWatcher {
  const { checks, daosOn } = db.roles;
  return {
    topics: HOLDING_TOPICS,

    addresses: async (chainId) => (await daosOn(chainId)).flatMap(({ profile }) => profile.token?.address ?? []),

    async onLogs(chainId, logs) {
      const at = { chainId, block: logs.reduce((last, log) => Math.max(last, log.blockNumber), 0) };
      for (const { id, profile } of await daosOn(chainId)) {
        const accounts = new Set(logs.filter(({ address }) => address === profile.token?.address).flatMap(accountsIn));
        if (await checks.markOwners(id, [...accounts], at, now())) onMarked();
      }
    },

    async onReorg(chainId) {
      const daoIds = (await daosOn(chainId)).map(({ id }) => id);
      await checks.markHeardSince(now() - REORG_REACH_MS, daoIds, now());
      onMarked();
    },
  };
}
