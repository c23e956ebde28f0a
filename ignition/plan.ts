import type { Address } from "../governance/hex.ts";

/** The treasury has no address until it is deployed. */
export const TREASURY = "treasury";

export interface Holding {
  address: Address | typeof TREASURY;
  amount: bigint;
  /** In seconds from the launch. */
  vesting?: { duration: number; cliff: number };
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
  /** Holders claim their tokens with a Merkle proof. */
  isClaimed?: true;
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

/**
 * A checked DAO file with its defaults filled in. Amounts are in the smallest unit and durations in seconds. A journal
 * is found by its plan's hash, so a key that a release did not have must be absent wherever it is not used.
 */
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

/** Those that a Merkle claim can stand for. The treasury and vesting wallets have no address yet. */
export const isClaimable = ({ address, vesting }: Holding) => address !== TREASURY && !vesting;
