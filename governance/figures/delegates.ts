import type { Dao } from "../daos/dao.ts";
import type { Address } from "../hex.ts";
import type { Freshness } from "./treasury.ts";

/** An address's voting power just after one place on the chain. */
export interface Power {
  address: Address;
  power: bigint;
  block: number;
  logIndex: number;
}

/** One address's record in one DAO. */
export interface Delegate {
  address: Address;
  /** Its voting power, its own and lent. `null` while that is not known. */
  power: bigint | null;
  /** How many proposals it voted on. */
  votesCast: number;
  proposalsMade: number;
  /** `votesCast` as a share of the proposals that came to a vote, from 0 to 1. `null` if none has. */
  participation: number | null;
}

/** Addresses with voting power, the greatest first. */
export interface DelegatePage extends Freshness {
  delegates: Delegate[];
  /** The cursor of the next page. */
  next: string | null;
  /** All the power that is delegated, and how many hold it. `null` until every block has been read. */
  totals: { delegated: bigint; delegates: number } | null;
}

/** An address in each DAO where it has power, has voted or has proposed. */
export interface AddressRecord {
  address: Address;
  daos: (Delegate & { dao: Dao; asOf: Freshness["asOf"] })[];
  loading: boolean;
}
