import type { Dao } from "../daos/dao.ts";
import { formatPower } from "../daos/dao.ts";
import type { Address } from "../hex.ts";
import type { Statement } from "./statements.ts";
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
  statement: Statement | null;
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

/** Who has yet to vote on an open proposal. All of it is public. */
export interface NonVoters extends Freshness {
  /** The largest first. */
  listed: { address: Address; power: bigint; name: string | null }[];
  /** `snapshot`: what they would vote with. `last-vote`: what each last voted with, where nothing else tells. */
  basis: "snapshot" | "last-vote";
  /** What quorum still lacks. `null` where there is no quorum to reach. */
  lacking: bigint | null;
  /** The fewest who could make that up. `null` if all that are known could not. */
  voters: number | null;
}

/** What it would take to reach quorum, in a sentence. */
export function quorumOutlook(dao: Dao, { lacking, voters, basis }: NonVoters): string | null {
  if (lacking === null) return null;
  if (lacking === 0n) return "It has its quorum, and votes still count.";
  const who = voters === 1 ? "The largest of these" : `The largest ${voters} together`;
  const reach =
    voters === null
      ? "All who are known to have power could not make that up"
      : `${who} would reach it${basis === "last-vote" ? ", going by their last votes" : ""}`;
  return `Quorum lacks ${formatPower(dao, lacking)}. ${reach}.`;
}
