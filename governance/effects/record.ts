import type { Contracts } from "../daos/contracts.ts";
import type { Asset } from "../figures/treasury.ts";
import { type Address, ZERO_ADDRESS } from "../hex.ts";
import { type Effect, type Effects, type Flow, isControl, isFlow, isUnlimited, type Part } from "./effect.ts";
import { lookalikes } from "./lookalikes.ts";
import { ownName } from "./naming.ts";

const MOST_PARTS = 200;
const MOST_CONTESTED = 20;

/** What a DAO's other proposals have done, and have still to do. */
export interface PastRecord {
  /** Those that passed and are not yet executed. */
  passed: { label: string; effects: Effects }[];
  /** All whom executed ones paid. `null` where that was not looked up. */
  payees: ReadonlySet<Address> | null;
  /** Whether every proposal that the DAO ever made has been read. */
  isWhole: boolean;
}

export const NO_RECORD: PastRecord = { passed: [], payees: null, isWhole: false };

const outflowsIn = (effects: Effect[]) => effects.filter(isFlow).filter(({ kind }) => kind === "outflow");
const assetKey = ({ asset, tokenIds }: Flow) => `${asset.address} ${asset.standard === "erc1155" ? tokenIds : ""}`;

export function payeesIn(effects: Effect[]): Address[] {
  return outflowsIn(effects).flatMap(({ parts }) => parts.flatMap(({ to }) => to ?? []));
}

/** What is approved is often also what is sent, so a proposal claims the larger of the two. */
function claimsIn(effects: Effect[]): Map<string, bigint> {
  const approved = effects.filter(isFlow).filter(({ kind, amount }) => kind === "approval" && !isUnlimited(amount));
  const ascending = [...approved, ...outflowsIn(effects)].sort((a, b) => (a.amount < b.amount ? -1 : 1));
  return new Map(ascending.map((flow) => [assetKey(flow), flow.amount]));
}

/** All who would gain money or power. */
function beneficiariesOf(effect: Effect): Address[] {
  if (isControl(effect)) return "granted" in effect && !effect.granted ? [] : effect.accounts;
  return isFlow(effect) && effect.kind !== "burn" ? effect.parts.flatMap(({ to }) => to ?? []) : [];
}

/** A proposal's effects, with what the record adds to them: money that is spoken for, and payees that are new or false. */
export async function weighAgainst(
  { passed, payees, isWhole }: PastRecord,
  { effects, nfts }: { effects: Effect[]; nfts: string[] },
  contracts: Contracts,
  assetAt: (address: Address) => Promise<Asset>,
): Promise<Effect[]> {
  const claims = new Map<string, bigint>();
  for (const [asset, amount] of passed.flatMap((other) => [...claimsIn(other.effects.list)])) {
    claims.set(asset, (claims.get(asset) ?? 0n) + amount);
  }
  const marked = (part: Part): Part => {
    const { to } = part;
    const isKnown = !payees || !to || to === ZERO_ADDRESS || payees.has(to) || ownName(contracts, to);
    return isKnown ? part : { ...part, isNew: isWhole ? "never" : "unseen" };
  };
  const weighed = effects.map((effect) => {
    if (!isFlow(effect)) return effect;
    const parts = effect.parts.slice(0, MOST_PARTS);
    if (effect.kind !== "outflow" && effect.kind !== "approval") return { ...effect, parts };
    const committed = claims.get(assetKey(effect)) ?? 0n;
    return { ...effect, parts: parts.map(marked), committed };
  });

  const own = [contracts.address, contracts.timelock ?? [], contracts.token?.address ?? []].flat();
  const known = [...own, ...(payees ?? []), ...payeesIn(passed.flatMap((other) => other.effects.list))];
  const strangers = effects.flatMap(beneficiariesOf).filter((to) => to !== ZERO_ADDRESS && !own.includes(to));
  const pairs = lookalikes(strangers, known);

  const rivals = new Map(passed.flatMap(({ label, effects }) => effects.nfts.map((nft) => [nft, label] as const)));
  const contested = nfts
    .filter((nft) => rivals.has(nft))
    .sort()
    .slice(0, MOST_CONTESTED)
    .map(async (nft): Promise<Effect> => {
      const [address = "", tokenId = ""] = nft.split(" ");
      return { kind: "contested", asset: await assetAt(address), tokenId: BigInt(tokenId), by: rivals.get(nft) ?? "" };
    });
  return [
    ...weighed,
    ...(pairs.length > 0 ? [{ kind: "lookalike", pairs } as const] : []),
    ...(await Promise.all(contested)),
  ];
}
