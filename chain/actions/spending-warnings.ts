import { isLargePart, isUnlimited } from "../../governance/effects/effect.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "./lookups.ts";
import type { Reading } from "./read-calls.ts";
import { withInner } from "./read-calls.ts";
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
  const unusedApprovals = new Map<string, bigint>();

  /** The part of a payment that an earlier approval allows, and that is therefore counted already. */
  function drawn(reading: Reading, { asset, standard, amount }: Spend): bigint {
    const { target } = reading.call;
    if (standard !== "erc20" || target === asset || withInner(reading).length > 1) return 0n;
    const unused = unusedApprovals.get(`${asset} ${target}`) ?? 0n;
    const part = unused < amount ? unused : amount;
    unusedApprovals.set(`${asset} ${target}`, unused - part);
    return part;
  }

  for (const [at, reading] of readings.entries()) {
    for (const spend of outgoings(reading, treasury)) {
      const { asset, standard, amount, tokenId, approval, to } = spend;
      if (approval && isUnlimited(amount)) continue;
      if (approval) unusedApprovals.set(`${asset} ${to}`, amount);
      const oneNft = standard === "erc20-or-erc721" && (await lookups.token(asset))?.standard === "erc721";
      if (!oneNft && amount === 0n) continue;
      const erc1155Id = standard === "erc1155" ? tokenId : null;
      const key = `${asset} ${erc1155Id}`;
      const total = byAsset.get(key) ?? { asset, erc1155Id, amount: 0n, actions: new Set() };
      total.amount += oneNft ? 1n : amount - (approval ? 0n : drawn(reading, spend));
      total.actions.add(at);
      byAsset.set(key, total);
    }
  }
  return [...byAsset.values()];
}
