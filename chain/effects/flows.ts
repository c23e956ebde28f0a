import { MaxUint256 } from "ethers";
import { type Flow, isUnlimited, type Part } from "../../governance/effects/effect.ts";
import { type GovernorProfile, treasuryOf } from "../../governance/governor.ts";
import { type Address, ZERO_ADDRESS } from "../../governance/hex.ts";
import type { Lookups } from "../actions/lookups.ts";
import type { Spend } from "../actions/spends.ts";
import type { Measured } from "./gauges.ts";

const MOST_IDS = 200;

/** A flow while it is being added up. */
interface Sum {
  kind: Flow["kind"];
  asset: Spend["asset"];
  standard: Exclude<Spend["standard"], "erc20-or-erc721">;
  holder: Address | null;
  tokenIds: Set<bigint>;
  parts: Map<Address | null, bigint>;
}

type Sums = Map<string, Sum>;

export interface Evidence {
  /** What the calldata asks for. */
  asked: Spend[];
  /** What the simulation logged. `null` where the node gives no logs. */
  logged: Spend[] | null;
  measured: Measured;
  /** Whether every action ran. */
  isWhole: boolean;
  /** The contracts that the proposal calls. */
  targets: ReadonlySet<Address>;
}

const totalOf = (sum: Sum | undefined) => [...(sum?.parts.values() ?? [])].reduce((all, part) => all + part, 0n);
const larger = (a: bigint, b: bigint) => (a === b ? 0 : a > b ? -1 : 1);

function add(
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

function keyOf({ kind, asset, standard, holder }: Omit<Sum, "tokenIds" | "parts">, tokenId: bigint | null): string {
  return [kind, asset, holder, standard === "erc1155" ? tokenId : ""].join();
}

/** What a movement is to this DAO. `null` if it is none of its business. */
export function kindOf({ asset, from, to, approval }: Spend, profile: GovernorProfile, targets: Evidence["targets"]) {
  const treasury = treasuryOf(profile);
  const isVotes = asset === profile.token?.address;
  if (from === to) return null;
  if (approval) return from === treasury ? "approval" : null;
  if (from === treasury) return "outflow";
  if (from === ZERO_ADDRESS && (isVotes || (to !== treasury && targets.has(asset)))) return "mint";
  if (to === treasury) return "inflow";
  if (to === ZERO_ADDRESS) return isVotes ? "burn" : null;
  return targets.has(from) ? "move" : null;
}

async function addUp(movements: Spend[], profile: GovernorProfile, { targets }: Evidence, lookups: Lookups) {
  const sums: Sums = new Map();
  const counted = movements.flatMap((movement) => {
    const kind = kindOf(movement, profile, targets);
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

/** What only passes through a contract, as through a market, is not taken out of it. */
function dropPassing(sums: Sums, logged: Spend[]): void {
  const received = new Map<string, bigint>();
  for (const { asset, to, amount, approval } of logged) {
    if (!approval) received.set(asset + to, (received.get(asset + to) ?? 0n) + amount);
  }
  for (const [key, sum] of sums) {
    if (sum.holder && (received.get(sum.asset + sum.holder) ?? 0n) >= totalOf(sum)) sums.delete(key);
  }
}

/** Adds what the balances show and nothing else has told. */
async function reconcile(sums: Sums, profile: GovernorProfile, { measured, isWhole }: Evidence, lookups: Lookups) {
  const total = (kind: Sum["kind"], asset: Sum["asset"]) =>
    totalOf(sums.get(keyOf({ kind, asset, standard: "erc20", holder: null }, null)));
  const { token } = profile;
  const treasury = treasuryOf(profile);
  const changed = [...measured.balances].filter(([asset, { before, after }]) => before !== after || asset === "native");
  const assets = await Promise.all(changed.map(([asset]) => lookups.asset(asset)));
  for (const [at, [asset, { before, after }]] of changed.entries()) {
    const standard = asset === "native" ? asset : assets[at]?.standard === "erc721" ? "erc721" : "erc20";
    const minted = sums.get(keyOf({ kind: "mint", asset, standard, holder: null }, null))?.parts.get(treasury) ?? 0n;
    const told = total("inflow", asset) + minted;
    const gap = after - before - (told - total("outflow", asset));
    // Tokens that round by a unit or two, as rebasing ones do, move nothing more.
    if (gap < (standard === "erc20" && before > 10n ** 6n ? -2n : 0n))
      add(sums, { kind: "outflow", asset, standard, holder: null }, null, -gap, null);
    // A call that failed, or a token that returned false, leaves a gap too.
    const gain = asset === "native" && isWhole ? gap : after - before - told;
    add(sums, { kind: "inflow", asset, standard, holder: null }, treasury, gain, null);
  }
  if (!token || !measured.supply) return;
  const { address: asset, standard } = token;
  const unexplained = measured.supply.after - measured.supply.before - total("mint", asset);
  add(sums, { kind: "mint", asset, standard, holder: null }, null, unexplained, null);
}

async function flowOf(sum: Sum, profile: GovernorProfile, { measured }: Evidence, lookups: Lookups): Promise<Flow[]> {
  const { kind, asset: address, standard, holder } = sum;
  const tokenIds = [...sum.tokenIds].sort((a, b) => -larger(a, b)).slice(0, MOST_IDS);
  const itemId = standard === "erc1155" ? (tokenIds[0] ?? null) : null;
  const wholeOf = async () => {
    if (kind === "mint" || kind === "burn")
      return address === profile.token?.address ? (await lookups.scale()).supply : null;
    if (kind === "inflow" || kind === "move") return null;
    return (itemId === null ? measured.balances.get(address)?.before : null) ?? lookups.holding(address, itemId);
  };
  const [found, whole, hasCode] = await Promise.all([
    lookups.asset(address),
    wholeOf(),
    address === "native" || lookups.hasCode(address),
  ]);
  // Where no contract is, nothing moves. Many a `mint` is no token's.
  if (hasCode === false || (kind === "mint" && found.standard === "unknown" && address !== profile.token?.address))
    return [];

  const isNft = standard === "erc721" || standard === "erc1155";
  const asset = isNft && found.standard !== "erc1155" ? { ...found, standard, decimals: 0 } : found;
  const parts = [...sum.parts].map(([to, amount]): Part => ({ to, amount }));
  parts.sort((a, b) => larger(a.amount, b.amount) || ((a.to ?? "") < (b.to ?? "") ? -1 : 1));
  const figures = { amount: totalOf(sum), parts, partCount: parts.length, whole, committed: 0n };
  return [{ kind, asset, ...(holder && { holder }), tokenIds, ...figures }];
}

/**
 * What leaves and enters the treasury, asset by asset, with every payee. A contract can act otherwise in a simulation
 * than for real, so the larger of what is asked and what was seen stands. Only what was seen counts as received.
 */
export async function flowsOf(evidence: Evidence, profile: GovernorProfile, lookups: Lookups): Promise<Flow[]> {
  const [asked, sums] = await Promise.all([
    addUp(evidence.asked, profile, evidence, lookups),
    addUp(evidence.logged ?? [], profile, evidence, lookups),
  ]);
  dropPassing(sums, evidence.logged ?? []);
  for (const [key, sum] of asked) {
    if (sum.kind !== "inflow" && sum.kind !== "move" && totalOf(sum) > totalOf(sums.get(key))) sums.set(key, sum);
  }
  await reconcile(sums, profile, evidence, lookups);
  const inOrder = [...sums].sort(([a], [b]) => (a < b ? -1 : 1));
  return (await Promise.all(inOrder.map(([, sum]) => flowOf(sum, profile, evidence, lookups)))).flat();
}
