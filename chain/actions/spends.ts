import type { Address } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposal.ts";
import type { Movement } from "./meaning.ts";
import { type Reading, readCalls, withInner } from "./read-calls.ts";

const ANY_TREASURY = "treasury";

/** Something that leaves the treasury. An ERC-721 has an `amount` of 1; ETH and an ERC-20 have no `tokenId`. */
export interface Spend extends Pick<Movement, "amount" | "tokenId"> {
  asset: Address | "native";
  /** For `erc20-or-erc721` the calldata cannot tell, and `amount` equals `tokenId`. `tokenInfo` settles it. */
  standard: Movement["standard"] | "native";
}

/**
 * What the calldata sends or burns, in order. Approvals are left out.
 * Without `treasury`, every `transferFrom` is taken to be from it.
 */
export function spendsOf(actions: Action[], treasury: Address = ANY_TREASURY): Spend[] {
  return readCalls(actions, treasury)
    .flatMap((reading) => outgoings(reading, treasury))
    .filter(({ approval }) => !approval)
    .map(({ asset, standard, amount, tokenId }) => ({ asset, standard, amount, tokenId }));
}

/** What one action takes from the treasury, or lets another take. */
export function outgoings(action: Reading, treasury: Address): (Spend & Pick<Movement, "approval">)[] {
  return withInner(action).flatMap((reading) => {
    const { sender, target, value, remote, delegated } = reading.call;
    if (remote || delegated) return [];
    const native = { asset: "native", standard: "native", amount: value, tokenId: null, to: target } as const;
    const tokens = reading.kind === "decoded" ? (reading.meaning.moves?.(reading.args.values as never) ?? []) : [];
    return [{ ...native, from: sender }, ...tokens]
      .filter(
        ({ from = sender, to }) =>
          (from === treasury || (treasury === ANY_TREASURY && sender === treasury)) && to !== treasury,
      )
      .filter(({ standard, amount }) => amount > 0n || standard === "erc20-or-erc721")
      .map((movement) => ({ ...movement, asset: movement.asset ?? target }));
  });
}
