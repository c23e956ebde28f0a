import { shortAddress } from "../hex.ts";
import { NotFound } from "../refusal.ts";
import { cut } from "../text/cut.ts";
import { formatRounded } from "../text/format.ts";
import type { Contracts, VotingToken } from "./contracts.ts";

/** What voting power is counted in. The symbol is hostile text. */
export interface Unit {
  symbol: string;
  decimals: number;
}

/** What a source tells of a DAO, for all that does not know which source that is. */
export interface DaoIdentity {
  /** The name of the source that follows it. Only `bot/sources/` looks at it. */
  source: string;
  /** How options, paths and the API name it. It is in lower case, and no two DAOs share one. */
  ref: string;
  /** Hostile text. */
  name: string;
  /** Another name that members may type for it. */
  alias?: string;
  /** What its source calls it, such as "governor". */
  noun: string;
  /** Where its members' wallets are. */
  chainId: number;
  /** `null` where it is not known, and so neither are the decimals. */
  unit: Unit | null;
  /** `null` for a DAO that has none, and so has no treasury. */
  contracts: Contracts | null;
  /** Otherwise its votes open and close by blocks, and their times are estimates. */
  exactTimes: boolean;
  /** Its members are those whom a proposal has added. */
  admitsByVote?: true;
  /**
   * It is no DAO of the world's, but holds some of one server's polls, for those who can see a channel. `about` is the
   * DAO that they concern.
   */
  own?: { guildId: string; channelId: string; about: { ref: string; name: string } | null };
}

/** A DAO that some server follows. Its blocks are positions in its source's order. */
export interface Dao extends DaoIdentity {
  id: number;
  /** What its source keeps about it. No feature reads it. */
  profile: unknown;
  /** The head when it was added. Proposals up to here are history, and are not announced. */
  addedBlock: number;
  /** Where its history begins. `null` until that has been looked up. */
  startBlock: number | null;
  /** Every block from here up has been read. `null` until the follower takes the DAO on. */
  historyBlock: number | null;
  /** Set while the rest of its history is left unread: the calls that it would take, or 0 if no URL gives it. */
  historyCalls: number | null;
}

/** A DAO's page on the dashboard. */
export const daoPath = ({ ref }: Pick<Dao, "ref">) => `/daos/${encodeURI(ref)}`;

export const tokenOf = ({ contracts }: Dao): VotingToken | null => contracts?.token ?? null;

/** For what only a DAO with contracts can do. */
export function contractsOf({ contracts }: Dao): Contracts {
  if (contracts) return contracts;
  throw new NotFound("This DAO has no contracts, so Gavel cannot do that for it.");
}

/** A DAO as one server follows it. */
export interface Follow {
  guildId: string;
  channelId: string;
  dao: Dao;
  /** The id of the DAO whose temperature checks this one holds, in this server. */
  partOf?: number;
}

/** A Discord user within one server. The names are only for showing whom a link is for. */
export interface Member {
  guildId: string;
  userId: string;
  name: string;
  serverName: string;
}

/** The share of a DAO's history that has been read, from 0 to 1. */
export function historyProgress({ addedBlock, startBlock, historyBlock }: Dao): number {
  if (historyBlock === null || startBlock === null) return 0;
  if (historyBlock <= startBlock) return 1;
  return Math.max(0, (addedBlock - historyBlock) / Math.max(1, addedBlock - startBlock + 1));
}

/** Voting power as a bare figure. Where the unit is unknown so are its decimals, and the raw count is shown. */
export function formatVotes({ unit }: Pick<Dao, "unit">, amount: bigint): string {
  return formatRounded(amount, unit?.decimals ?? 0);
}

export const unitName = (unit: Unit | null) => (unit ? unit.symbol || "votes" : "raw vote units");

/** Voting power with its unit: `120 GOV`. The symbol is hostile text. */
export function formatPower(dao: Pick<Dao, "unit">, amount: bigint): string {
  const [figure, name] = [formatVotes(dao, amount), unitName(dao.unit)];
  return `${figure} ${figure === "1" && name === "votes" ? "vote" : name}`;
}

/** Why a proposal may not be listed, if any of these DAOs has history unread. It begins with a space. */
export function unreadNote(daos: Dao[]): string {
  const unread = daos.filter((dao) => historyProgress(dao) < 1);
  if (unread.some(({ historyCalls }) => historyCalls === 0)) return " Older ones are left out: no node gives them.";
  if (unread.some(({ historyCalls }) => historyCalls !== null)) {
    return " Older ones are left out, to save RPC calls: paste one's whole id or link into /proposal.";
  }
  return unread.length > 0 ? " Older ones are still being loaded." : "";
}

/** What is lacking, for anyone, and what can be done about it, for moderators. */
export interface Lack {
  fact: string;
  remedy?: string;
}

export const inFull = ({ fact, remedy }: Lack) => (remedy ? `${fact} ${remedy}` : fact);

/** What people know a DAO by beside its name: its address, if it has one. */
export const addressOrRef = ({ contracts, ref }: Dao): string => contracts?.address ?? ref;

/** A DAO's name, with its address where another of these has the same. */
export function nameAmong(dao: Dao, others: Dao[]): string {
  const isShared = others.some(({ id, name, contracts }) => id !== dao.id && contracts && name === dao.name);
  return isShared && dao.contracts ? `${cut(dao.name, 40)} ${shortAddress(dao.contracts.address)}` : dao.name;
}
