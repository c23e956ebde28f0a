import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { Address } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import type { Movement } from "./meaning.ts";
import { type Reading, readCalls, withInner } from "./read-calls.ts";

/** A movement with nothing left unsaid. An ERC-721 has an `amount` of 1; ETH and an ERC-20 have no `tokenId`. */
export interface Spend extends Pick<Movement, "amount" | "tokenId" | "to" | "approval"> {
  asset: Address | "native";
  /** For `erc20-or-erc721` the calldata cannot tell, and `amount` equals `tokenId`. `tokenInfo` settles it. */
  standard: Movement["standard"] | "native";
  from: Address;
}

/** What the calldata sends or burns, in order. Approvals are left out. */
export function spendsOf(actions: Action[], contracts: Contracts): Spend[] {
  return readCalls(actions, contracts)
    .flatMap((reading) => outgoings(reading, treasuryOf(contracts)))
    .filter(({ approval }) => !approval);
}

/** What one call moves on this chain, or allows to be moved, without the calls inside it. */
export function movementsOf(reading: Reading): Spend[] {
  const { sender, target, value, remote, delegated } = reading.call;
  if (remote || delegated) return [];
  const native = { asset: "native", standard: "native", amount: value, tokenId: null, to: target } as const;
  const tokens = reading.kind === "decoded" ? (reading.meaning?.moves?.(reading.args.values as never) ?? []) : [];
  return [native, ...tokens]
    .map(({ isTargets, ...movement }: Movement | (typeof native & { isTargets?: never })) => ({
      asset: target,
      from: isTargets ? target : sender,
      ...movement,
    }))
    .filter(({ standard, amount }) => amount > 0n || standard === "erc20-or-erc721");
}

/** What one action takes from the treasury, or lets another take. */
export function outgoings(action: Reading, treasury: Address): Spend[] {
  return withInner(action)
    .flatMap(movementsOf)
    .filter(({ from, to }) => from === treasury && to !== treasury);
}
