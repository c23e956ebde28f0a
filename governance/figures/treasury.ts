import type { Address, Hex } from "../hex.ts";
import type { ProposalState } from "../proposals/proposal.ts";
import type { Grant, GrantTerms } from "./grants.ts";

/** How fresh and how whole some figures are. Treasuries and delegates are read only when someone asks. */
export interface Freshness {
  /** The block at which the figures were read, and its time in Unix seconds. `null` until the first reading. */
  asOf: { block: number; time: number } | null;
  /** Work is under way, so asking again in a few seconds may tell more. */
  loading: boolean;
  /** Gavel has seen a later block than `asOf`, or its last attempt to read the chain failed. */
  isOutdated: boolean;
  /** The share of the blocks whose logs have been read, from 0 to 1. */
  progress: number;
  /** One plain sentence for each thing that is missing, and why. */
  missing: string[];
}

export interface Asset {
  /** `null` for the chain's own currency. */
  address: Address | null;
  /** `unknown`: a proposal spends it, but it has not been read or does not answer like a token. Amounts are raw. */
  standard: "native" | "erc20" | "erc721" | "erc1155" | "unknown";
  /** Hostile text, and maybe empty. Show the address with it. */
  symbol: string;
  decimals: number;
}

/** So much of an asset. `tokenId` is set for an NFT. */
export interface Quantity {
  asset: Asset;
  amount: bigint;
  tokenId: bigint | null;
}

/** Enough of a proposal to name it and link to it. */
export interface ProposalName {
  key: string;
  ref: string;
  /** `#7` or `#3fa9c1`. */
  label: string;
  /** Hostile text. */
  title: string;
  state: ProposalState;
}

export interface TreasuryHolding {
  asset: Asset;
  /** What the contract says; for NFTs, how many. `null` if it does not say. */
  amount: bigint | null;
  /** The NFTs that arrived last. There may be more. */
  items: { tokenId: bigint; amount: bigint }[];
  /** What passed proposals have yet to spend of it. */
  committed: bigint;
}

/** A proposal that passed and has not been executed, with one total for each asset or NFT that it spends. */
export interface Commitment {
  proposal: ProposalName;
  spends: Quantity[];
}

interface Movement {
  direction: "in" | "out";
  /** The zero address for a mint or a burn. */
  counterparty: Address;
  block: number;
  /** Unix seconds, where known. */
  time: number | null;
  transactionHash: Hex;
}

export type TreasuryMovement = Movement & Quantity;

/** A movement as some contract logged it, which may be a lie. */
export interface Transfer extends Movement, Omit<Quantity, "asset"> {
  token: Address;
  logIndex: number;
  /** Its place in an ERC-1155 batch. */
  item: number;
}

/** What a proposal's calldata does to the treasury. */
export interface Spending {
  /** Where `maybeNft`, the number is an amount of an ERC-20 or the id of an ERC-721: the calldata cannot tell.
   * It is `from` the account that proposals spend from, unless that is given. */
  spends: (Omit<Quantity, "asset"> & { token: Address | null; maybeNft: boolean; from?: Address })[];
  /** The part of `spends` that is in the chain's currency. */
  payments: { to: Address; amount: bigint }[];
  /** All to whom it sends anything. */
  payees: Address[];
  /** The other addresses that it calls or passes on, such as the collection of an NFT that it buys. */
  mentions: Address[];
  grants: GrantTerms[];
}

export interface BalancePoint {
  block: number;
  time: number;
  amount: bigint;
}

export interface Treasury extends Freshness {
  address: Address;
  /** The further accounts that hold the DAO's funds. Every figure is of all of them together. */
  vaults: Address[];
  /** The chain's currency first. Empty until the first reading. */
  holdings: TreasuryHolding[];
  /** How many other tokens claim to have been sent to it or from it. Anyone can send junk. */
  foldedAway: number;
  commitments: Commitment[];
  /** Newest first. What they hold has left the treasury. */
  grants: Grant[];
  /** The most recent, newest first. See `unseenMovements`. */
  movements: TreasuryMovement[];
  /** Balances sampled over time, oldest first, for the chain's currency and the first few ERC-20s. */
  history: { asset: Asset; points: BalancePoint[] }[];
}

/** What to say under any list of movements. */
export function unseenMovements(currency: string): string {
  return `Plain ${currency} coming in leaves no log, so it shows in the balance and the ledger only. ${currency} going out is known from executed proposals.`;
}
