import type { GovernorProfile } from "../governor/profile.ts";
import { formatRounded } from "../text/format.ts";

/** A governor that some server follows. */
export interface Dao {
  id: number;
  profile: GovernorProfile;
  /** The head when it was added. Proposals up to here are history, and are not announced. */
  addedBlock: number;
  /** Where its history begins. `null` until that has been looked up. */
  startBlock: number | null;
  /** Every block from here up has been read. `null` until the follower takes the DAO on. */
  historyBlock: number | null;
  /** Set while the rest of its history is left unread: the calls that it would take, or 0 if no URL gives it. */
  historyCalls: number | null;
}

/** A DAO as one server follows it. */
export interface Follow {
  guildId: string;
  channelId: string;
  dao: Dao;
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

/** Voting power as a bare figure. Where the token is unknown so are its decimals, and the raw count is shown. */
export function formatVotes({ token }: Pick<GovernorProfile, "token">, amount: bigint): string {
  return formatRounded(amount, token?.decimals ?? 0);
}

/** Voting power with its unit: `120 GOV`. The symbol is hostile text. */
export function formatPower(profile: Pick<GovernorProfile, "token">, amount: bigint): string {
  return `${formatVotes(profile, amount)} ${profile.token ? profile.token.symbol || "votes" : "raw vote units"}`;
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
