import type { Chain } from "../../chain/chain.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { createSurvey } from "../../chain/survey.ts";
import { readHolding } from "../../chain/voting-token.ts";
import type { Holding } from "../../governance/daos/contracts.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { contractsOf } from "../../governance/daos/dao.ts";
import { ownName } from "../../governance/effects/naming.ts";
import type { Address } from "../../governance/hex.ts";
import { Busy, Refusal } from "../../governance/refusal.ts";
import { plural } from "../../governance/text/format.ts";
import type { Context } from "../runtime/context.ts";
import { chainOf } from "../runtime/context.ts";
import { hashOf } from "../runtime/hash.ts";
import { createKeyedPool } from "../runtime/keyed-pool.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import type { Allowance } from "../visitors/allowance.ts";

/** Fifty take one call. */
const MOST_DAOS = 200;
const READINGS_KEPT = 500;
const READS = { burst: 20, everyMs: 30_000 };
const UNREAD = "The chain did not answer, so the tokens that this address holds may be missing.";

export interface Holdings {
  items: (Holding & { dao: Dao; role: ReturnType<typeof ownName> })[];
  /** Unix seconds. */
  readAt: number;
  isOutdated: boolean;
  missing: string[];
}

/** What an address has of each DAO's voting token. No index has that: a holder who delegated has no power to log. */
export function publicHoldings(context: Context, allowance: Allowance) {
  const { db, now, uptime } = context;
  const kept = new Map<string, { head: string; holdings: Holdings }>();
  const underWay = createKeyedPool<Address, Holdings>();
  const reads = createRateLimit<string>(uptime, READS.burst, READS.everyMs);

  function charged(chain: Chain): Chain {
    const charge = <Answer>(ask: () => Promise<Answer>) =>
      Promise.resolve("poll" as const)
        .then(allowance)
        .then(ask);
    return {
      ...chain,
      request: (method, params) => charge(() => chain.request(method, params)),
      call: (call, atBlock) => charge(() => chain.call(call, atBlock)),
    };
  }

  async function onChain(address: Address, chainId: number, daos: Dao[]): Promise<Holdings["items"]> {
    const { chain } = createSurvey(charged(chainOf(context, { chainId })));
    const found = daos.map(async (dao) => {
      const contracts = contractsOf(dao);
      const unknown = { balance: null, votes: null, delegate: null };
      const holding = contracts.token ? await readHolding(chain, contracts.token.address, address) : unknown;
      const role = address === treasuryOf(contracts) ? "treasury" : ownName(contracts, address);
      const votes = contracts.excluded?.includes(address) ? 0n : holding.votes;
      return holding.balance || votes || role ? [{ ...holding, votes, dao, role }] : [];
    });
    return (await Promise.all(found)).flat();
  }

  async function read(address: Address, chainId: number, daos: Dao[]): Promise<Holdings> {
    const readAt = Math.floor(now() / 1000);
    try {
      return { items: await onChain(address, chainId, daos), readAt, isOutdated: false, missing: [] };
    } catch (error) {
      if (!isRpcFault(error) && !(error instanceof Refusal)) throw error;
      return { items: [], readAt, isOutdated: true, missing: [error instanceof Busy ? error.message : UNREAD] };
    }
  }

  /** Asks a chain again only once it has a new block. */
  async function current(address: Address, chainId: number, daos: Dao[]): Promise<Holdings> {
    const key = `${address} ${chainId}`;
    const head = hashOf([(await db.cursors.get(chainId))?.block, daos.map(({ id }) => id)]);
    const last = kept.get(key);
    if (last?.head === head && !last.holdings.isOutdated) return last.holdings;
    if (!reads.take(key) && last) return { ...last.holdings, isOutdated: true };
    const holdings = await read(address, chainId, daos);
    kept.delete(key);
    kept.set(key, { head, holdings });
    for (const other of [...kept.keys()].slice(0, -READINGS_KEPT)) kept.delete(other);
    return holdings;
  }

  return (address: Address): Promise<Holdings> =>
    underWay.run(address, async () => {
      const known = new Set(await db.delegates.daosOf(address));
      const daos = (await db.records.daos({ after: null, limit: 10_000 }))
        .filter(({ contracts }) => contracts)
        .sort((one, other) => Number(known.has(other.id)) - Number(known.has(one.id)));
      const byChain = [...Map.groupBy(daos.slice(0, MOST_DAOS), ({ chainId }) => chainId)];
      const found = await Promise.all(byChain.map(([chainId, some]) => current(address, chainId, some)));
      const leftOut =
        daos.length > MOST_DAOS && `Its tokens in ${plural(daos.length - MOST_DAOS, "DAO")} were not read.`;
      return {
        items: found.flatMap(({ items }) => items),
        readAt: Math.min(Math.floor(now() / 1000), ...found.map(({ readAt }) => readAt)),
        isOutdated: found.some(({ isOutdated }) => isOutdated),
        missing: [...new Set(found.flatMap(({ missing }) => missing)), ...(leftOut ? [leftOut] : [])],
      };
    });
}
