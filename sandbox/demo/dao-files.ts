import { CAST } from "./cast.ts";

const founders = CAST.filter(({ shares }) => shares > 0);
const holding = (each: number) =>
  founders.map(({ wallet, shares }) => ({ address: wallet.address, amount: `${shares * each}` }));

const MEMBERSHIPS = {
  token: { symbol: "SEED", allocations: holding(1000), claim: { amount: "100" }, sale: { price: "0.001" } },
  nft: { symbol: "TREE", cap: 100, allocations: holding(1), sale: { price: "0.05" } },
  stake: { symbol: "VOTE", withdrawalDelay: "1 day" },
  members: { symbol: "SEAT", members: founders.map(({ wallet }) => wallet.address) },
};

export type DemoKind = keyof typeof MEMBERSHIPS;
export const DEMO_KINDS = Object.keys(MEMBERSHIPS) as DemoKind[];

/** The DAO file that the demo deploys. */
export function demoDaoFile(kind: DemoKind): unknown {
  return {
    name: "Orchard DAO",
    membership: { kind, ...MEMBERSHIPS[kind] },
    voting: { delay: "1 hour", period: "3 days", quorum: 40 },
    timelock: { delay: "1 day" },
  };
}
