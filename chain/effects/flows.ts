import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { Flow, Part } from "../../governance/effects/effect.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import type { Lookups } from "../actions/lookups.ts";
import type { Spend } from "../actions/spends.ts";
import { knownKind } from "../membership/kind.ts";
import type { Measured } from "./gauges.ts";
import { add, addUp, isCredible, keyOf, type Sum, type Sums, totalOf } from "./sums.ts";

const MOST_IDS = 200;

export interface Evidence {
  /** What the calldata asks for. */
  asked: Spend[];
  /** The part of that which the actions do themselves. A call inside another may run later, or never. */
  direct: Spend[];
  /** What the simulation logged. `null` where the node gives no logs. */
  logged: Spend[] | null;
  measured: Measured;
  /** Whether every action ran. */
  isWhole: boolean;
  /** The contracts that the proposal calls. */
  targets: ReadonlySet<Address>;
}

const larger = (a: bigint, b: bigint) => (a === b ? 0 : a > b ? -1 : 1);

const sumOf = (sums: Sums, kind: Sum["kind"], asset: Sum["asset"]) =>
  sums.get(keyOf({ kind, asset, standard: "erc20", holder: null }, null));

/** Adds to what was `seen` all that the balances show besides, unless that is just what else was `asked`. */
async function reconcile(seen: Sums, asked: Sums, evidence: Evidence, contracts: Contracts, lookups: Lookups) {
  const { balances, supply } = evidence.measured;
  const treasury = treasuryOf(contracts);
  const total = (kind: Sum["kind"], asset: Sum["asset"]) => totalOf(sumOf(seen, kind, asset));
  const isAsked = (kind: Sum["kind"], asset: Sum["asset"], amount: bigint) =>
    amount === totalOf(sumOf(asked, kind, asset)) - total(kind, asset);

  const votes = contracts.token;
  const minted = votes && supply ? supply.after - supply.before - total("mint", votes.address) : 0n;
  if (votes && !isAsked("mint", votes.address, minted)) {
    const { before = 0n, after = 0n } = balances.get(votes.address) ?? {};
    const of = { kind: "mint", asset: votes.address, standard: votes.standard, holder: null } as const;
    add(seen, of, after - before === minted ? treasury : null, minted, null);
  }

  const changed = [...balances].filter(([asset, { before, after }]) => before !== after || asset === "native");
  const assets = await Promise.all(changed.map(([asset]) => lookups.asset(asset)));
  for (const [at, [asset, { before, after }]] of changed.entries()) {
    const standard = asset === "native" ? asset : assets[at]?.standard === "erc721" ? "erc721" : "erc20";
    const received = total("inflow", asset) + (sumOf(seen, "mint", asset)?.parts.get(treasury) ?? 0n);
    const gap = after - before - (received - total("outflow", asset));
    // Tokens that round by a unit or two, as rebasing ones do, move nothing more.
    const rounding = standard === "erc20" && before > 10n ** 6n ? 2n : 0n;
    if (-gap > rounding && !isAsked("outflow", asset, -gap)) {
      add(seen, { kind: "outflow", asset, standard, holder: null }, null, -gap, null);
    }
    // A call that failed, or a token that returned false, leaves a gap too.
    const gain = asset === "native" && evidence.isWhole ? gap : after - before - received;
    add(seen, { kind: "inflow", asset, standard, holder: null }, treasury, gain, null);
  }
}

/** A contract can act otherwise in a simulation than for real, so each payee has the larger of asked and seen. */
function unite(seen: Sums, asked: Sums): void {
  for (const [key, sum] of asked) {
    const united = seen.get(key) ?? sum;
    for (const [to, amount] of sum.parts) if (amount > (united.parts.get(to) ?? 0n)) united.parts.set(to, amount);
    for (const tokenId of sum.tokenIds) united.tokenIds.add(tokenId);
    seen.set(key, united);
  }
}

/** What the treasury sends to the governor, and the governor sends on, goes to those whom that pays. */
function seeThrough(sums: Sums, governor: Address): void {
  for (const [key, onward] of sums) {
    const [itemId = null] = onward.tokenIds;
    const outflow = onward.holder === governor && sums.get(keyOf({ ...onward, kind: "outflow", holder: null }, itemId));
    if (!outflow) continue;
    for (const [to, amount] of [...onward.parts].sort(([, a], [, b]) => larger(a, b))) {
      const left = outflow.parts.get(governor) ?? 0n;
      const passed = amount < left ? amount : left;
      outflow.parts.set(governor, left - passed).set(to, (outflow.parts.get(to) ?? 0n) + passed);
      onward.parts.set(to, amount - passed);
    }
    if (totalOf(onward) === 0n) sums.delete(key);
  }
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
  const parts = [...sum.parts].filter(([, amount]) => amount > 0n).map(([to, amount]): Part => ({ to, amount }));
  parts.sort((a, b) => larger(a.amount, b.amount) || ((a.to ?? "") < (b.to ?? "") ? -1 : 1));
  const figures = { amount: totalOf(sum), parts, partCount: parts.length, whole, committed: 0n };
  const isSeats = address === profile.token?.address && knownKind(profile) === "members";
  return [{ kind, asset, ...(holder && { holder }), ...(isSeats && { isSeats }), tokenIds, ...figures }];
}

/** What leaves and enters the treasury, asset by asset, with every payee. */
export async function flowsOf(evidence: Evidence, profile: GovernorProfile, lookups: Lookups): Promise<Flow[]> {
  const { logged, targets } = evidence;
  const credible = (movements: Spend[]) => movements.filter((movement) => isCredible(movement, profile, targets));
  const [asked, seen] = await Promise.all([
    addUp(credible(evidence.asked), profile, targets, lookups),
    addUp(logged ?? credible(evidence.direct), profile, targets, lookups),
  ]);
  await reconcile(seen, asked, evidence, profile, lookups);
  unite(seen, asked);
  seeThrough(seen, profile.address);
  const inOrder = [...seen].sort(([a], [b]) => (a < b ? -1 : 1));
  return (await Promise.all(inOrder.map(([, sum]) => flowOf(sum, profile, evidence, lookups)))).flat();
}
