import type { Address } from "../hex.ts";
export interface VotingToken {
  address: Address;
  /** Hostile text: anyone can name a token. */
  symbol: string;
  /** 0 for an ERC-721. */
  decimals: number;
  standard: "erc20" | "erc721";
}

/** The contracts of a DAO that lives on a chain. */
export interface Contracts {
  chainId: number;
  /** Where its proposals are made. */
  address: Address;
  timelock: Address | null;
  token: VotingToken | null;
  /** Tokens that are delegated to these are set aside, and are nobody's voting power. */
  excluded?: Address[];
  /** Further accounts that are known to hold its funds. */
  vaults?: Address[];
}

/** What an account has of the voting token now. */
export interface Holding {
  balance: bigint | null;
  votes: bigint | null;
  /** The zero address if the account never delegated. */
  delegate: Address | null;
}

/** The account whose funds a DAO's proposals spend. */
export function treasuryOf({ timelock, address }: Contracts): Address {
  return timelock ?? address;
}

export function isWiredAlike(a: Contracts, b: Contracts): boolean {
  return a.timelock === b.timelock && a.token?.address === b.token?.address;
}
