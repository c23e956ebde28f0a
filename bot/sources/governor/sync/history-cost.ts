import type { Block, Chain } from "../../../../chain/chain.ts";
import { blockAt } from "../../../../chain/find-creation.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import { clocksAt } from "../../../../governance/governor/clock.ts";
import type { Gap } from "../../../../governance/governor/findings.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";

/** With no cap on calls, a history or a gap that would take more than this many is not read whole. */
export const MOST_HISTORY_CALLS = 20_000;

/** The calls that reading these blocks would take, if that is more than `most`. Otherwise `null`. */
export async function excessiveCost(
  chain: Chain,
  { from, to }: Gap,
  most = MOST_HISTORY_CALLS,
): Promise<number | null> {
  const blocks = to - from + 1;
  if (blocks <= most) return null;
  const wanted = Math.ceil(blocks / most);
  // A node that lacks the oldest logs is still read for as far back as it goes.
  const span = (await chain.logSpan(from, wanted)) || (await chain.logSpan(to - wanted + 1, wanted));
  return span > 0 && span < wanted ? Math.ceil(blocks / span) : null;
}

/** Votes can be extended, and what passed waits to be queued and executed. */
const MARGIN = 1.5;

/**
 * The oldest block in which a proposal that was open at block `at` can have been made. `null` for a governor
 * that lists its proposals, since those are found with no scan.
 */
export async function openWindowStart(
  chain: Chain,
  { profile }: GovernorDao,
  at: number,
  head: Block,
): Promise<number | null> {
  const governor = openGovernor(chain, profile);
  if (await governor.roll(head.number)) return null;
  const [{ votingDelay, votingPeriod }, then] = await Promise.all([governor.rules(), chain.block(at)]);
  if (votingPeriod === null || !then) return null;
  const lifetime = Math.ceil(Number((votingDelay ?? 0n) + votingPeriod) * MARGIN);
  return blockAt(chain, profile.clock, clocksAt(then)[profile.clock] - lifetime, then);
}
