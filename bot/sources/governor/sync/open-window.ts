import type { Block, Chain } from "../../../../chain/chain.ts";
import { blockAt } from "../../../../chain/find-creation.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import { clocksAt } from "../../../../governance/governor/clock.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";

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
