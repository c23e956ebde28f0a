import { setImmediate } from "node:timers/promises";
import { readerOf } from "../../chain/abi.ts";
import { unlessPruned } from "../../chain/treasury/log-pages.ts";
import { decodePowers, POWER_CHANGED, readPastSupply, readPower } from "../../chain/treasury/powers.ts";
import { readSupply } from "../../chain/voting-token.ts";
import { type Dao, tokenOf } from "../../governance/daos/dao.ts";
import type { Power } from "../../governance/figures/delegates.ts";
import { type Spread, spreadOf, TURNOUT_PROPOSALS } from "../../governance/figures/stats.ts";
import { asGovernorDao } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { type Index, type ScannedVisit, UNSETTLED_BLOCKS } from "./on-demand/index-spec.ts";

/** While history is unread, this many of the largest delegates and of the latest voters are asked of the token. */
const ASKED_DIRECTLY = 20;
const MOST_STALE = 100;
const RANKED_AT_ONCE = 2000;

/** A DAO's voting power at one block. Each address's is in the database. */
export interface PowerFigures {
  supply: bigint | null;
  staked: boolean;
  /** Whether the logs and the token itself agreed, where they were compared. */
  agrees: boolean;
  spread: Spread | null;
  /** The supply at each recent proposal's snapshot, by timepoint. */
  supplies: Record<string, bigint | null>;
}

/** Only a DAO with a token is indexed. */
function indexedToken(dao: Dao): Address {
  const token = tokenOf(dao);
  if (!token) throw new Error("This DAO has no voting token.");
  return token.address;
}

/** Read just below the blocks that will be read again, if the node can. A newer answer goes stale with them each time. */
async function settledPower({ chain, dao, head }: ScannedVisit, address: Address): Promise<Power> {
  const settled = Math.max(0, head.number - UNSETTLED_BLOCKS);
  const old = await unlessPruned(readPower(chain, indexedToken(dao), address, settled));
  const power = old ?? (await readPower(chain, indexedToken(dao), address, head.number)) ?? 0n;
  return { address, power, block: old === null ? head.number : settled, logIndex: Number.MAX_SAFE_INTEGER };
}

/** Asks the token about those whose newest log was undone by a reorg, or may be among the unread. */
async function askDirectly(visit: ScannedVisit): Promise<void> {
  const { dao, cursor, signal } = visit;
  const { db } = visit.context;
  const addresses = new Set(await db.delegates.stale(dao.id, MOST_STALE));
  const unreadTo = cursor.unread.at(-1)?.[1];
  if (unreadTo !== undefined) {
    const largest = (await db.delegates.ranked(dao.id, ASKED_DIRECTLY)).map(({ address }) => address);
    for (const address of [...largest, ...(await db.delegates.recentVoters(dao.id, ASKED_DIRECTLY))]) {
      if (((await db.delegates.get(dao.id, address))?.block ?? -1) <= unreadTo) addresses.add(address);
    }
  }
  const powers = [];
  for (const address of addresses) {
    signal.throwIfAborted();
    powers.push(await settledPower(visit, address));
  }
  await db.delegates.set(dao.id, powers);
}

/** Catches a token whose power decays, or changes in some other way that it does not log. */
async function logsAgree({ context: { db }, chain, dao, head, cursor }: ScannedVisit): Promise<boolean> {
  const largest = (await db.delegates.ranked(dao.id, 1)).map(({ address }) => address);
  for (const address of new Set([...largest, ...(await db.delegates.recentVoters(dao.id, 1))])) {
    const logged = await db.delegates.get(dao.id, address);
    if (cursor.unread.some(([, to]) => to >= (logged?.block ?? -1))) continue;
    if ((await readPower(chain, indexedToken(dao), address, head.number)) !== (logged?.power ?? 0n)) return false;
  }
  return true;
}

async function measureSpread({ context: { db }, dao }: ScannedVisit): Promise<Spread> {
  const powers: bigint[] = [];
  let page = await db.delegates.ranked(dao.id, RANKED_AT_ONCE);
  while (page.length > 0) {
    powers.push(...page.map(({ power }) => power));
    await setImmediate();
    page = await db.delegates.ranked(dao.id, RANKED_AT_ONCE, page.at(-1));
  }
  return spreadOf(powers);
}

async function measure(visit: ScannedVisit, before: PowerFigures | null): Promise<PowerFigures> {
  const { context, chain, dao, cursor } = visit;
  await askDirectly(visit);
  const agrees = await logsAgree(visit);
  const whole = agrees && cursor.unread.length === 0 && (await context.db.delegates.stale(dao.id, 1)).length === 0;
  return {
    supply: await readSupply(chain, indexedToken(dao)),
    staked: before?.staked ?? (await readerOf(chain, indexedToken(dao)).text("membershipKind()")) === "stake",
    agrees,
    spread: whole ? await measureSpread(visit) : null,
    supplies: before?.supplies ?? {},
  };
}

async function complete({ context, chain, dao, signal }: ScannedVisit, figures: PowerFigures): Promise<PowerFigures> {
  const supplies: PowerFigures["supplies"] = {};
  for (const { snapshot, status } of await context.db.stats.turnouts(dao, TURNOUT_PROPOSALS)) {
    signal.throwIfAborted();
    const known = figures.supplies[snapshot];
    // A node that lags takes a new snapshot for the future, and gives nothing for it.
    const settled = known !== undefined && (known !== null || status.state !== "active");
    supplies[snapshot] = settled ? known : await readPastSupply(chain, asGovernorDao(dao).profile, BigInt(snapshot));
  }
  return { ...figures, supplies };
}

export const DELEGATES: Index<PowerFigures> = {
  name: "delegates",
  origin: indexedToken,
  search: async ({ dao }) => ({ addresses: [indexedToken(dao)], filters: [[[POWER_CHANGED]]] }),
  store: ({ delegates }, dao, logs) =>
    delegates.set(
      dao.id,
      decodePowers(logs).filter(({ address }) => !dao.contracts?.excluded?.includes(address)),
    ),
  forgetAbove: ({ delegates }, dao, block) => delegates.markStaleAbove(dao.id, block),
  rewind: (figures) => ({ ...figures, supplies: {} }),
  measure,
  complete,
};
