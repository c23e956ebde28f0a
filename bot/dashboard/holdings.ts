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
import { chainOf } from "../runtime/context.ts";
import { hashOf } from "../runtime/hash.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import type { BotContext } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";

/** Fifty take one call. */
const MOST_DAOS = 200;
const ADDRESSES_KEPT = 200;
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
export function publicHoldings(context: BotContext, allowance: Allowance) {
  const { db, now, uptime } = context;
  const kept = new Map<Address, { heads: string; holdings: Holdings }>();
  const reads = createRateLimit<Address>(uptime, READS.burst, READS.everyMs);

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

  async function read(address: Address, all: Dao[]): Promise<Holdings> {
    const known = new Set(await db.delegates.daosOf(address));
    const daos = all.toSorted((one, other) => Number(known.has(other.id)) - Number(known.has(one.id)));
    const missing = new Set<string>();
    if (daos.length > MOST_DAOS) missing.add(`Its tokens in ${plural(daos.length - MOST_DAOS, "DAO")} were not read.`);
    const byChain = [...Map.groupBy(daos.slice(0, MOST_DAOS), ({ chainId }) => chainId)];
    const readAt = Math.floor(now() / 1000);
    const reading = byChain.map(([chainId, some]) =>
      onChain(address, chainId, some).catch((error: unknown) => {
        if (!isRpcFault(error) && !(error instanceof Refusal)) throw error;
        missing.add(error instanceof Busy ? error.message : UNREAD);
        return null;
      }),
    );
    const found = await Promise.all(reading);
    return {
      items: found.flatMap((some) => some ?? []),
      readAt,
      isOutdated: found.includes(null),
      missing: [...missing],
    };
  }

  return async (address: Address): Promise<Holdings> => {
    const daos = (await db.records.daos({ after: null, limit: 10_000 })).filter(({ contracts }) => contracts);
    // A head that stands still because its node has failed vouches for nothing.
    const problems = context.sources.flatMap((source) => source.problems());
    const heads = hashOf([await db.changes.ofChains(), problems, daos.map(({ id }) => id)]);
    const last = kept.get(address);
    if (last?.heads === heads && !last.holdings.isOutdated) return last.holdings;
    if (!reads.take(address) && last) return { ...last.holdings, isOutdated: true };
    const holdings = await read(address, daos);
    kept.delete(address);
    kept.set(address, { heads, holdings });
    for (const other of [...kept.keys()].slice(0, -ADDRESSES_KEPT)) kept.delete(other);
    return holdings;
  };
}
