import type { Address } from "../governance/hex.ts";

/** The treasury has no address until it is deployed. */
export const TREASURY = "treasury";

export interface Holding {
  address: Address | typeof TREASURY;
  amount: bigint;
}

export interface AllowlistPlan {
  places: bigint;
  fee: bigint;
  addresses: Address[];
}

export interface TokenPlan {
  kind: "token";
  symbol: string;
  cap: bigint;
  holdings: Holding[];
  /** Zero where there is no claim. */
  claimAmount: bigint;
  /** Zero where there is no sale. */
  salePrice: bigint;
  allowlist: AllowlistPlan | null;
}

export interface NftPlan {
  kind: "nft";
  symbol: string;
  cap: bigint;
  holdings: Holding[];
  baseUri: string;
  /** With a duration of zero it lasts until a vote ends it. */
  presale: { price: bigint; duration: number } | null;
  sale: { price: bigint } | null;
  /** Zero where there is no limit. */
  walletLimit: bigint;
  allowlist: AllowlistPlan | null;
}

export interface StakePlan {
  kind: "stake";
  symbol: string;
  /** `null` is ETH. */
  asset: Address | null;
  withdrawalDelay: number;
}

export interface MembersPlan {
  kind: "members";
  symbol: string;
  holdings: Holding[];
}

export type MembershipPlan = TokenPlan | NftPlan | StakePlan | MembersPlan;

/** A checked DAO file with its defaults filled in. Amounts are in the smallest unit and durations in seconds. */
export interface DaoPlan {
  name: string;
  membership: MembershipPlan;
  /** Of voting power. */
  decimals: number;
  voting: {
    delay: number;
    period: number;
    /** A percentage. */
    quorum: number;
    threshold: bigint;
    rule: "simple-majority" | "absolute-majority";
    earlyClose: boolean;
    lateQuorumExtension: number;
  };
  timelock: { delay: number };
  guardian: Address | null;
}

export function totalOf(holdings: Holding[]): bigint {
  return holdings.reduce((total, { amount }) => total + amount, 0n);
}
