import { readerOf } from "../../chain/abi.ts";
import type { Chain } from "../../chain/chain.ts";
import { requireBlock } from "../../chain/chain.ts";
import { unlessDeclined } from "../../chain/errors.ts";
import type { ChainWeight } from "../../governance/polls/weight.ts";

/** When a poll's block was mined, and whether its voting power is of another moment. */
export async function checkOpening(
  chain: Chain,
  weight: ChainWeight,
): Promise<{ minedAt: number; problems: string[] }> {
  const { number, l1Number, timestamp } = await requireBlock(chain, weight.block);
  if (weight.by !== "power") return { minedAt: timestamp, problems: [] };
  const clock = await unlessDeclined(readerOf(chain, weight.contract, number).uint("clock()"));
  const clocks = clock === null ? [l1Number ?? number, number, timestamp] : [Number(clock)];
  const fits = clocks.some((now) => weight.timepoint === now || weight.timepoint === now - 1);
  const problem = `Its voting power is that of timepoint ${weight.timepoint}, and not that of block ${number}, which it names.`;
  return { minedAt: timestamp, problems: fits ? [] : [problem] };
}
