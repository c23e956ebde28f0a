import type { Unit } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Weighing, WeightBy } from "../../governance/polls/weight.ts";
import { readerOf } from "../abi.ts";
import type { TokenInfo } from "../actions/token-info.ts";
import { type Chain, headOf } from "../chain.ts";
import { readWeights } from "./read-weights.ts";

/** Some tokens refuse to tell of the zero address. */
const ANYONE: Address = `0x${"0".repeat(39)}1`;

export type PowerView = Pick<WeightBy<"power">, "contract" | "getter">;

/** Fixes holdings of a token at the newest block. `null` if it does not tell balances. */
export async function fixHolding(chain: Chain, token: TokenInfo, tokenId: bigint | null): Promise<Weighing | null> {
  const head = await headOf(chain);
  const supply = tokenId === null ? await readerOf(chain, token.address, head.number).uint("totalSupply()") : null;
  const weight = {
    by: "holding",
    ...{ chainId: chain.id, block: head.number, contract: token.address, tokenId: tokenId?.toString() ?? null },
    supply: token.standard === "erc20" && supply !== null ? `${supply}` : null,
  } as const;
  const unit = { symbol: token.symbol || "tokens", decimals: token.decimals };
  return (await readWeights(chain, weight, [ANYONE])) && { weight, unit, blockHash: head.hash, supply };
}

/** Fixes voting power at the newest timepoint that can be read. `null` if the contract does not tell of the past. */
export async function fixPower(
  chain: Chain,
  view: PowerView,
  unit: Unit,
  supply: bigint | null,
  countsSeconds = false,
): Promise<Weighing | null> {
  const head = await headOf(chain);
  const now = Number(
    (await readerOf(chain, view.contract, head.number).uint("clock()")) ??
      (countsSeconds ? head.timestamp : (head.l1Number ?? head.number)),
  );
  for (const timepoint of [now, now - 1].filter(Number.isSafeInteger)) {
    const weight = { by: "power", chainId: chain.id, block: head.number, ...view, timepoint } as const;
    if (await readWeights(chain, weight, [ANYONE])) return { weight, unit, blockHash: head.hash, supply };
  }
  return null;
}
