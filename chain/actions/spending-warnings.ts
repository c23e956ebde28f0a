import { isLargePart, isUnlimited } from "../../governance/effects/effect.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "./lookups.ts";
import type { Reading } from "./read-calls.ts";
import { outgoings, type Spend } from "./spends.ts";

interface Total {
  asset: Spend["asset"];
  erc1155Id: bigint | null;
  amount: bigint;
  /** The places in the batch of the actions that add to it. */
  actions: Set<number>;
}

export interface SpendingWarning extends Pick<Total, "asset" | "actions"> {
  /** The warning, given the asset's name. */
  about(name: Phrase): Phrase;
}

/** Compares what the whole batch sends and approves, asset by asset, with what the treasury holds now. */
export async function spendingWarnings(
  readings: Reading[],
  treasury: Address,
  lookups: Lookups,
): Promise<SpendingWarning[]> {
  const judged = (await totals(readings, treasury, lookups)).map(async ({ asset, erc1155Id, amount, actions }) => {
    const about = judge(amount, await lookups.holding(asset, erc1155Id));
    return about ? [{ asset, actions, about }] : [];
  });
  return (await Promise.all(judged)).flat();
}

function judge(spent: bigint, held: bigint | null): SpendingWarning["about"] | null {
  if (held === null) return (name) => phrase("notCompared", name);
  if (spent > held) return (name) => phrase("overspends", name);
  if (!isLargePart(spent, held)) return null;
  return (name) => phrase("spendsLargePart", name, spent, held);
}

async function totals(readings: Reading[], treasury: Address, lookups: Lookups): Promise<Total[]> {
  const byAsset = new Map<string, Total>();
  for (const [at, reading] of readings.entries()) {
    for (const { asset, standard, amount, tokenId, approval } of outgoings(reading, treasury)) {
      if (approval && isUnlimited(amount)) continue;
      const oneNft = standard === "erc20-or-erc721" && (await lookups.token(asset))?.standard === "erc721";
      if (!oneNft && amount === 0n) continue;
      const erc1155Id = standard === "erc1155" ? tokenId : null;
      const key = `${asset} ${erc1155Id}`;
      const total = byAsset.get(key) ?? { asset, erc1155Id, amount: 0n, actions: new Set() };
      total.amount += oneNft ? 1n : amount;
      total.actions.add(at);
      byAsset.set(key, total);
    }
  }
  return [...byAsset.values()];
}
