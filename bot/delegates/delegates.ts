import type { Reading } from "../../db/stores/scans.ts";
import { type Dao, historyProgress, tokenOf } from "../../governance/daos/dao.ts";
import type { AddressRecord, Delegate, DelegatePage, Power } from "../../governance/figures/delegates.ts";
import type { Freshness } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { DELEGATES, type PowerFigures } from "../indexes/delegations.ts";
import { startOnDemand } from "../indexes/on-demand/on-demand.ts";
import { startCounter } from "../indexes/vote-counter.ts";
import type { Context } from "../runtime/context.ts";

const CURSOR = /^(\d{1,78})-(0x[0-9a-f]{40})$/;
/** How many DAOs that nobody has asked about yet are read on each request for an address. */
const UNOPENED_AT_ONCE = 2;

const NO_TOKEN = "This DAO's votes do not come from a token that Gavel can read, so voting power is not shown.";
const DISAGREES = "The token's logs do not match the voting power that it reports, so voting power is not shown.";
const COUNTING = "Voters are still being counted.";
const OLD_VOTES = "Older proposals and votes are still loading.";
const LEFT_OUT = "Older proposals and votes are left out.";

/** All that is known of a DAO's voting power, and whether its votes have been counted. */
export interface PowerRecord {
  reading: Reading<PowerFigures> | null;
  freshness: Freshness;
  counted: boolean;
}

function readCursor(cursor: string): Pick<Power, "power" | "address"> {
  const [, power, address] = CURSOR.exec(cursor) ?? [];
  if (!power || !address) throw new Refusal("That is not a cursor of this list. Start again without one.");
  return { power: BigInt(power), address };
}

/** A stored power stands unless a newer log may be unread. With no log at all, it is zero once all are read. */
function powerOf({ reading }: PowerRecord, stored: Power | undefined): bigint | null {
  if (!reading?.figures.agrees) return null;
  if (reading.unreadTo !== null && (stored?.block ?? -1) <= reading.unreadTo) return null;
  return stored?.power ?? 0n;
}

/** Who holds a DAO's voting power, and what they have done with it. */
export function startDelegates(context: Context) {
  const { db } = context;
  const index = startOnDemand(context, DELEGATES);
  const counter = startCounter(context);
  const tokenless = {
    reading: null,
    freshness: { asOf: null, loading: false, isOutdated: false, progress: 1, missing: [NO_TOKEN] },
  };

  async function powerRecord(dao: Dao, read: "peek" | "tend" | "stored"): Promise<PowerRecord> {
    const { reading, freshness } = tokenOf(dao) ? await index[read](dao) : tokenless;
    const counted = await counter.catchUp(dao);
    const loaded = historyProgress(dao) === 1;
    const missing = [...freshness.missing];
    if (reading && !reading.figures.agrees) missing.push(DISAGREES);
    if (!loaded) missing.push(dao.historyCalls === null ? OLD_VOTES : LEFT_OUT);
    else if (!counted) missing.push(COUNTING);
    return {
      reading,
      counted,
      freshness: {
        ...freshness,
        missing,
        loading: freshness.loading || !counted || (!loaded && dao.historyCalls === null),
      },
    };
  }

  async function recordsOf(dao: Dao, powers: Pick<Delegate, "address" | "power">[]): Promise<Delegate[]> {
    const addresses = powers.map(({ address }) => address);
    const { voted, made } = await db.delegates.activity(dao.id, addresses);
    const [proposals, statements] = [await db.stats.votedOn(dao.id), await db.statements.of(dao.id, addresses)];
    return powers.map(({ address, power }) => {
      const votesCast = voted.get(address) ?? 0;
      // A vote can be on a proposal from before the block at which a moderator began the history.
      const participation = proposals === 0 ? null : Math.min(1, votesCast / proposals);
      return {
        address,
        power,
        votesCast,
        proposalsMade: made.get(address) ?? 0,
        participation,
        statement: statements.get(address) ?? null,
      };
    });
  }

  async function followed(ids: number[]): Promise<Dao[]> {
    return (await Promise.all(ids.map((id) => db.daos.get(id)))).filter((dao) => dao !== undefined);
  }

  return {
    /** What is stored, at once. It may start a refresh. A cursor that it did not give is a `Refusal`. */
    async list(
      dao: Dao,
      { limit, cursor }: { limit: number; cursor?: string | null | undefined },
    ): Promise<DelegatePage> {
      const after = cursor ? readCursor(cursor) : undefined;
      const known = await powerRecord(dao, "peek");
      const ranked = await db.delegates.ranked(dao.id, limit + 1, after);
      const powers = ranked.slice(0, limit).map((each) => ({ address: each.address, power: powerOf(known, each) }));
      const last = ranked.length > limit ? ranked[limit - 1] : undefined;
      const spread = known.reading?.figures.spread;
      return {
        ...known.freshness,
        delegates: await recordsOf(dao, powers),
        next: last ? `${last.power}-${last.address}` : null,
        totals: spread ? { delegated: spread.delegated, delegates: spread.delegates } : null,
      };
    },

    async of(address: Address): Promise<AddressRecord> {
      // An address that only holds power is not known in a DAO until that has been read once.
      const unopened = await followed(await db.scans.unopened(DELEGATES.name, UNOPENED_AT_ONCE));
      const record: AddressRecord = { address, daos: [], loading: false };
      for (const dao of unopened) {
        if (tokenOf(dao)) await index.peek(dao);
        else await db.scans.open(dao.id, DELEGATES.name);
      }
      record.loading = index.isBusy();
      for (const dao of await followed(await db.delegates.daosOf(address))) {
        const known = await powerRecord(dao, "peek");
        const power = powerOf(known, await db.delegates.get(dao.id, address));
        const records = await recordsOf(dao, [{ address, power }]);
        record.daos.push(...records.map((each) => ({ ...each, dao, asOf: known.freshness.asOf })));
        record.loading ||= known.freshness.loading;
      }
      return record;
    },

    /** For statistics: what is stored, and a refresh behind it. */
    powerRecord: (dao: Dao) => powerRecord(dao, "peek"),

    /** Keeps it current for an open page. */
    tend: (dao: Dao) => powerRecord(dao, "tend"),

    /** The same for a member, who waits a few seconds for fresh figures. */
    async freshPowerRecord(dao: Dao): Promise<PowerRecord> {
      await counter.catchUp(dao);
      if (tokenOf(dao)) await index.freshen(dao);
      return powerRecord(dao, "stored");
    },

    async stop(): Promise<void> {
      await Promise.all([index.stop(), counter.stop()]);
    },
  };
}
