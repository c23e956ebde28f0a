import type { Chain } from "../../../../chain/chain.ts";
import type { Gap } from "../../../../governance/governor/findings.ts";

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
