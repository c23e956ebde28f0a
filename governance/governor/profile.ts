import type { Address } from "../hex.ts";
import type { Choice } from "../proposals/proposal.ts";

export type DialectName = "oz5" | "oz4" | "bravo" | "alpha";

/** `l1-block` is Arbitrum's: contracts count Ethereum's blocks, while logs carry Arbitrum's. */
export type ClockKind = "timestamp" | "block" | "l1-block";

export interface VotingToken {
  address: Address;
  /** Hostile text: anyone can name a token. */
  symbol: string;
  /** 0 for an ERC-721. */
  decimals: number;
  standard: "erc20" | "erc721";
}

/** All that is learnt about a governor when it is added. Plain JSON, so that it can be stored. */
export interface GovernorProfile {
  chainId: number;
  address: Address;
  dialect: DialectName;
  /** Hostile text. */
  name: string;
  clock: ClockKind;
  ids: "counted" | "hashed";
  choices: Choice[];
  takesReason: boolean;
  /** The choices that count towards quorum. */
  quorumCounts: Choice[] | null;
  token: VotingToken | null;
  timelock: Address | null;
  /** One sentence for each thing about a fork that we do not understand. */
  caveats: string[];
  /** What the dialect found when it probed the contract, so that it need not ask again. Only `chain/` reads it. */
  features: Record<string, string | number | boolean | null>;
}

/** A governor's present settings. Delay and period are in its own clock's units. */
export interface GovernorRules {
  votingDelay: bigint | null;
  votingPeriod: bigint | null;
  proposalThreshold: bigint | null;
  quorum: bigint | null;
  timelockSeconds: number | null;
  totalSupply: bigint | null;
}

/** What an account has of the voting token now. */
export interface Holding {
  balance: bigint | null;
  votes: bigint | null;
  /** The zero address if the account never delegated. */
  delegate: Address | null;
}

/** The account whose funds a DAO's proposals spend. */
export function treasuryOf(profile: GovernorProfile): Address {
  return profile.timelock ?? profile.address;
}

export function isWiredAlike(a: GovernorProfile, b: GovernorProfile): boolean {
  return a.timelock === b.timelock && a.token?.address === b.token?.address;
}
