import { MaxUint256 } from "ethers";
import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import { type Flow, isUnlimited } from "../../governance/effects/effect.ts";
import { type Address, ZERO_ADDRESS } from "../../governance/hex.ts";
import type { Lookups } from "../actions/lookups.ts";
import type { Spend } from "../actions/spends.ts";

/** A flow while it is being added up. */
export interface Sum {
  kind: Flow["kind"];
  asset: Spend["asset"];
  standard: Exclude<Spend["standard"], "erc20-or-erc721">;
  holder: Address | null;
  tokenIds: Set<bigint>;
  parts: Map<Address | null, bigint>;
}

export type Sums = Map<string, Sum>;

export const totalOf = (sum: Sum | undefined) => [...(sum?.parts.values() ?? [])].reduce((all, part) => all + part, 0n);

export function add(
  sums: Sums,
  of: Omit<Sum, "tokenIds" | "parts">,
  to: Address | null,
  amount: bigint,
  tokenId: bigint | null,
) {
  if (amount <= 0n) return;
  const key = keyOf(of, tokenId);
  const sum = sums.get(key) ?? { ...of, tokenIds: new Set(), parts: new Map() };
  sum.parts.set(to, (sum.parts.get(to) ?? 0n) + amount);
  if (tokenId !== null) sum.tokenIds.add(tokenId);
  sums.set(key, sum);
}

export function keyOf(
  { kind, asset, standard, holder }: Omit<Sum, "tokenIds" | "parts">,
  tokenId: bigint | null,
): string {
  return [kind, asset, holder, standard === "erc1155" ? tokenId : ""].join();
}

/** What a movement is to a DAO whose proposal calls these `targets`. `null` if it is none of its business. */
export function kindOf({ asset, from, to, approval }: Spend, contracts: Contracts, targets: ReadonlySet<Address>) {
  const treasury = treasuryOf(contracts);
  const isVotes = asset === contracts.token?.address;
  if (from === to) return null;
  if (approval) return from === treasury ? "approval" : null;
  if (from === treasury) return "outflow";
  if (from === ZERO_ADDRESS && (isVotes || (to !== treasury && targets.has(asset)))) return "mint";
  if (to === treasury) return "inflow";
  if (to === ZERO_ADDRESS) return isVotes ? "burn" : null;
  return targets.has(from) ? "move" : null;
}

/** Whether calldata alone is reason to tell of a movement. It can claim that anything arrives, or that anyone pays. */
export function isCredible(movement: Spend, contracts: Contracts, targets: ReadonlySet<Address>): boolean {
  const kind = kindOf(movement, contracts, targets);
  return kind === "move" ? movement.from === contracts.address : kind !== null && kind !== "inflow";
}

export async function addUp(movements: Spend[], contracts: Contracts, targets: ReadonlySet<Address>, lookups: Lookups) {
  const sums: Sums = new Map();
  const counted = movements.flatMap((movement) => {
    const kind = kindOf(movement, contracts, targets);
    return kind ? [{ ...movement, kind } as const] : [];
  });
  const assets = [...new Set(counted.map(({ asset }) => asset))].sort();
  const known = new Map(await Promise.all(assets.map(async (asset) => [asset, await lookups.asset(asset)] as const)));
  for (const { kind, asset, standard, from, to, amount, tokenId, approval } of counted) {
    const isUnsure = standard === "erc20-or-erc721" || (standard === "erc20" && kind !== "mint" && kind !== "burn");
    // Some ERC-721s, such as CryptoKitties, have a `transfer` that takes an id.
    const isOneNft = isUnsure && known.get(asset)?.standard === "erc721";
    const settled = isOneNft ? "erc721" : standard === "erc20-or-erc721" ? "erc20" : standard;
    const units = approval && isUnlimited(amount) ? MaxUint256 : amount;
    const of = { kind, asset, standard: settled, holder: kind === "move" ? from : null };
    add(
      sums,
      of,
      kind === "burn" ? from : to,
      isOneNft ? 1n : units,
      isOneNft ? amount : settled === "erc20" ? null : tokenId,
    );
  }
  return sums;
}
