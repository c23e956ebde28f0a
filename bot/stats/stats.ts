import type { Dao } from "../../governance/daos/dao.ts";
import {
  ACTIVE_PROPOSALS,
  type Stats,
  shareOf,
  TURNOUT_PROPOSALS,
  type Turnout,
} from "../../governance/figures/stats.ts";
import { hasPassed, isWithdrawn } from "../../governance/proposals/lifecycle.ts";
import type { ProposalState } from "../../governance/proposals/proposal.ts";
import { powerCast } from "../../governance/proposals/proposal.ts";
import { chooseFollow, type Scope } from "../daos/choose.ts";
import type { PowerRecord, startDelegates } from "../delegates/delegates.ts";
import type { Context } from "../runtime/context.ts";

const NO_SUPPLY = "The supply at some proposals' snapshots is not known, so their turnout is not given as a share.";

/** How DAOs vote, from the database's summaries. */
export function createStats(context: Context, delegates: ReturnType<typeof startDelegates>) {
  const { db } = context;

  async function countProposals(dao: Dao): Promise<Stats["proposals"]> {
    const states = await db.stats.states(dao.id);
    const where = (test: (state: ProposalState) => boolean) =>
      states.reduce((sum, { state, count }) => sum + (test(state) ? count : 0), 0);
    const closed = where((state) => state === "closed" || state === "counting");
    return {
      total: where(() => true),
      passed: where(hasPassed),
      defeated: where((state) => state === "defeated"),
      cancelled: where(isWithdrawn),
      ...(closed > 0 && { closed }),
      open: where((state) => state === "pending" || state === "active"),
    };
  }

  async function turnoutOf(dao: Dao, { reading, counted }: PowerRecord): Promise<Turnout[]> {
    const newestFirst = await db.stats.turnouts(dao, TURNOUT_PROPOSALS);
    return newestFirst.reverse().map(({ proposal, ballot, status, snapshot, voters }) => {
      const { quorum, closesAt, tally } = status;
      const supply = reading?.figures.supplies[snapshot] ?? null;
      const total = tally || status.turnout ? powerCast(status) : null;
      const share = total === null ? null : shareOf(total, supply);
      return {
        proposal,
        closesAt,
        tally,
        total,
        ballot,
        quorum,
        voters: counted ? voters : null,
        supply,
        share,
      };
    });
  }

  async function statsOf(dao: Dao, powerRecord: PowerRecord): Promise<Stats> {
    const { reading, freshness, counted } = powerRecord;
    const proposals = await countProposals(dao);
    const decided = proposals.passed + proposals.defeated;
    const turnout = await turnoutOf(dao, powerRecord);
    const lacksSupply = reading && !freshness.loading && turnout.some(({ supply }) => supply === null);
    return {
      ...freshness,
      missing: lacksSupply ? [...freshness.missing, NO_SUPPLY] : freshness.missing,
      proposals,
      passRate: decided === 0 ? null : proposals.passed / decided,
      turnout,
      votes: (await db.records.counts(dao.id)).votes,
      voters: counted ? await db.stats.voters(dao.id, ACTIVE_PROPOSALS) : null,
      supply: reading?.figures.supply ?? null,
      staked: reading?.figures.staked ?? false,
      spread: reading?.figures.spread ?? null,
    };
  }

  return {
    /** What is stored, at once. It may start a refresh of voting power. */
    of: async (dao: Dao): Promise<Stats> => statsOf(dao, await delegates.powerRecord(dao)),

    /** For a member, who waits a few seconds for fresh figures. */
    async fresh({ guildId, dao: typed }: Scope): Promise<{ dao: Dao; stats: Stats }> {
      const { dao } = await chooseFollow(context, guildId, typed);
      return { dao, stats: await statsOf(dao, await delegates.freshPowerRecord(dao)) };
    },
  };
}
