import { totalOf } from "../ballots/ballot.ts";
import { hasPassed, isWithdrawn } from "../proposals/lifecycle.ts";
import { failsQuorum, quorumProgress } from "../proposals/outcome.ts";
import type { Proposal } from "../proposals/proposal.ts";

/** Floods are measured in the chain's seconds, so that neither downtime nor this machine's clock makes or hides one. */
export const BURST_SECONDS = 600;
export const RECENT_SECONDS = 86_400;

/** One account's cards within `BURST_SECONDS`. */
const MOST_IN_BURST = 10;
/** One account's cards that are recent or still open. This stops a drip that stays under the other limit. */
const MOST_RECENT = 20;
/** After this many cards in a DAO's day each account gets only one, and after `FULL` none. */
const CROWDED = 40;
const FULL = 60;

/** A proposal that was given a card. */
export interface Carded {
  key: string;
  account: string;
  at: number;
}

/** What the feed had made of other proposals when a new one came. */
export interface Precedents {
  /** The DAO's cards that are recent or still open. */
  cards: Carded[];
  /** The flood of the same account that is nearest in time, and how many seconds away its nearest proposal is. */
  flood: { id: string; gap: number } | null;
  /** The DAO has passed a proposal by this account, which a throwaway account cannot say. */
  proven: boolean;
}

/** Why a proposal gets no card. In its own account's flood, the cards that led up to it go quiet. */
export type Folding = { cause: "account"; leading: string[] } | { cause: "crowd" };

/** Proposals may be found in any order, so a burst can lie on either side of the new one. */
function burstAround(at: number, cards: Carded[]): Carded[] | undefined {
  return [at, ...cards.map((card) => card.at)]
    .filter((start) => start <= at && at - start <= BURST_SECONDS)
    .map((start) => cards.filter((card) => card.at >= start && card.at - start <= BURST_SECONDS))
    .find((burst) => burst.length >= MOST_IN_BURST);
}

/** Whether a new proposal goes in a digest. Only cards count towards a crowd, so one account's flood is never one. */
export function foldingOf({ account, at }: Omit<Carded, "key">, { cards, flood, proven }: Precedents): Folding | null {
  const own = cards.filter((card) => card.account === account);
  const leading = burstAround(at, own) ?? (own.length >= MOST_RECENT ? own : undefined);
  if (leading) return { cause: "account", leading: leading.map(({ key }) => key) };
  if (flood && flood.gap <= BURST_SECONDS) return { cause: "account", leading: [] };
  const thatDay = cards.filter((card) => Math.abs(card.at - at) <= RECENT_SECONDS);
  const most = thatDay.some((card) => card.account === account) ? CROWDED : FULL;
  return thatDay.length >= most && !proven ? { cause: "crowd" } : null;
}

/**
 * Whether a proposal has passed, or has the votes to. For votes that meet the quorum by themselves are enough even
 * while more are Against, since one late vote could turn that.
 */
export function couldPass({ ballot, status, dropped }: Proposal): boolean {
  const { state, tally, quorum, majority } = status;
  // Only those whom a server allows can open one, and they have limits of their own.
  if (ballot.poll) return true;
  if (dropped || isWithdrawn(state) || state === "defeated") return false;
  if (hasPassed(state)) return true;
  // Such a one passes unless it is noticed.
  if (ballot.rejects) return true;
  if (tally === null) return status.turnout !== undefined && status.turnout.power > 0n && !failsQuorum(ballot, status);
  // Where nothing can be voted down, every vote backs it.
  const { for: backing = totalOf(tally), against = 0n } = tally;
  if (backing === 0n) return false;
  if (quorum !== null && backing >= quorum) return true;
  if (majority !== null && backing > majority) return true;
  if (ballot.type === "unsupported" && quorum !== null) return backing > against && totalOf(tally) >= quorum;
  // Where the source does not tell what its quorum takes, a lead may be enough.
  return backing > against && (quorumProgress(ballot, status)?.reached ?? true);
}

/** The name of the flood that one account began with this proposal. */
export function accountFlood(proposalKey: string): string {
  return `account:${proposalKey}`;
}

/** The name of a DAO's flood from many accounts. There is one for each day. */
export function crowdFlood(daoId: number, at: number): string {
  return `crowd:${daoId}:${Math.floor(at / RECENT_SECONDS)}`;
}

export function isCrowd(floodId: string): boolean {
  return floodId.startsWith("crowd:");
}

/** What a digest is drawn from. A proposal that a reorg dropped is not counted. */
export interface Flood {
  id: string;
  /** The oldest few. */
  first: Proposal[];
  count: number;
  /** How many could pass, and so have a card after all. */
  contending: number;
  /** How many of the others await votes. */
  open: number;
}
