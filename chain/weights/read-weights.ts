import type { Address } from "../../governance/hex.ts";
import type { ChainWeight, WeightBy } from "../../governance/polls/weight.ts";
import type { Chain } from "../chain.ts";
import { readMany } from "./read-many.ts";

/** Accounts' balances of a poll's token at any block. `null` if the node lacks that state. */
export function readBalances(
  chain: Chain,
  { contract, tokenId }: Pick<WeightBy<"holding">, "contract" | "tokenId">,
  accounts: Address[],
  at: number,
) {
  const view =
    tokenId === null
      ? { signature: "balanceOf(address)", rest: [] }
      : { signature: "balanceOf(address,uint256)", rest: [tokenId] };
  return readMany(chain, { contract, at, ...view }, accounts);
}

/** What accounts weighed when a poll opened, as the contract itself tells. `null` if it or the node does not. */
export async function readWeights(
  chain: Chain,
  weight: ChainWeight,
  accounts: Address[],
): Promise<Map<Address, bigint> | null> {
  if (weight.by === "holding") return readBalances(chain, weight, accounts, weight.block);
  const view = { contract: weight.contract, signature: weight.getter, rest: [weight.timepoint] };
  // A contract tells only of the past, which the opening is not until another block comes.
  return (
    (await readMany(chain, { ...view, at: "latest" }, accounts)) ??
    readMany(chain, { ...view, at: "pending" }, accounts)
  );
}
