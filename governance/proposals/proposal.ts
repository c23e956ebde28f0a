import type { Ballot, Option, Tally } from "../ballots/ballot.ts";
import { totalOf } from "../ballots/ballot.ts";
import { BASIC_CHOICES } from "../ballots/basic.ts";
import type { Result } from "../counting/result.ts";
import { treasuryOf } from "../daos/contracts.ts";
import { type Dao, daoPath } from "../daos/dao.ts";
import { type Analysis, whyItFails } from "../effects/analysis.ts";
import { type Address, type Hex, ZERO_ADDRESS } from "../hex.ts";
import { descriptionText } from "../text/describe.ts";
import type { Edits } from "./edits.ts";
import type { Terms } from "./terms.ts";

export const STATES = [
  "pending",
  "active",
  "cancelled",
  "defeated",
  "succeeded",
  "queued",
  "expired",
  "executed",
] as const;

/**
 * `counting` is over, with no final result yet. `closed` ends a ballot that has winners, and neither passes nor fails.
 * `unknown` is a state that we cannot name.
 */
export type ProposalState = (typeof STATES)[number] | "vetoed" | "counting" | "closed" | "unknown";

/** A part of `pending` in which the proposer can edit, and one of `active` in which only Against is taken. */
export const PHASES = { updatable: "pending", objection: "active" } as const satisfies Record<string, ProposalState>;
export type Phase = keyof typeof PHASES;

/** One call of a proposal. Where `signature` is set (Bravo, Alpha), `calldata` lacks its selector. */
export interface Action {
  target: Address;
  value: bigint;
  signature: string;
  calldata: Hex;
  /** This is no call: it stands for all those of a proposal whose log could not be read. */
  unreadable?: true;
}

/** Not an empty list, which would pass for a proposal that does nothing. */
export const UNREADABLE_ACTIONS: Action[] = [
  { target: ZERO_ADDRESS, value: 0n, signature: "", calldata: "0x", unreadable: true },
];

export function isUnreadable(actions: Action[]): boolean {
  return actions.some(({ unreadable }) => unreadable);
}

/** What a proposal says and does. The description stays raw bytes, because queue and execute hash it. */
export interface ProposalContent {
  actions: Action[];
  description: Hex;
  /** The description as Markdown, where the DAO's own site writes it in another form. */
  shown?: Hex;
}

/** What a proposal says, for people to read. */
export const textOf = ({ description, shown }: Omit<ProposalContent, "actions">) =>
  descriptionText(shown ?? description);

/** What its source says about a proposal. `null` always means "not known", never zero. Times are Unix seconds. */
export interface ProposalStatus {
  state: ProposalState;
  phase?: Phase;
  /** Until when its proposer can edit it, while they can. */
  editableUntil?: number;
  terms?: Terms;
  /** Its actions are those of all its options, of which only the winners' will run. */
  mayNotAllRun?: true;
  /** The account that runs its actions, where that is not the DAO's timelock. */
  executor?: Address;
  /** Its options have no scores, since the votes that are known do not add up to its source's count. */
  unscored?: true;
  /** `null` while it is hidden, too. */
  tally: Tally | null;
  quorum: bigint | null;
  /** The votes that For must exceed, where the DAO decides by absolute majority. */
  majority: bigint | null;
  /** Estimates, unless the DAO has `exactTimes`. */
  opensAt: number;
  closesAt: number;
  needsQueuing: boolean;
  /** From when a queued proposal can be executed. */
  eta: number | null;
  /** After when it no longer can. */
  expiresAt: number | null;
  /** The ids of the options that won, once it is `closed`. Several are a tie, unless its ballot has seats. */
  winners?: string[];
  /** In an election, those that are tied for the seats that are left. */
  tied?: string[];
  /** The rounds of a ranked count, where Gavel made it. */
  runoff?: Result["runoff"];
  /** Someone closed it before its time. */
  closedEarly?: true;
  /** All who have voted, where its source tells. Scores are shares of this `power`, and need not add up to it. */
  turnout?: { power: bigint; votes: number };
  /** It decides nothing on a chain, so passing is its end. */
  advisory?: true;
}

/** How a proposal stands on its source's own site. */
export interface Listing {
  url: string;
  /** Where its author says that it is discussed. Hostile, but always an https URL. */
  discussion: string | null;
  /** Its source warns against it, so its text is not kept and nothing is posted about it. */
  flagged: boolean;
  /** That is how it came to be `cancelled`. Only its title is kept. */
  deleted: boolean;
  /** What its source keeps about it. No feature reads it. */
  notes: unknown;
}

/** A proposal as Gavel keeps it, whatever its source. */
export interface KnownProposal extends ProposalContent {
  /** A hash of its DAO, id and content: a reorg can give its id to another proposal, but not this. */
  key: string;
  dao: Dao;
  /** Its source's own id for it, as paths have it. */
  ref: string;
  /** That id as people type it. */
  handle: string;
  proposer: Address;
  /** Hostile plain text, as is `summary`. */
  title: string;
  summary: string;
  ballot: Ballot;
  /** Its position in its source's order. On a chain, that is its block. */
  blockNumber: number;
  /** `null` if no transaction made it. */
  transactionHash: Hex | null;
  /** When it was made. Learnt with the first status. */
  created: { at: number } | null;
  /** A reorg removed it from the chain. */
  dropped: boolean;
  status: ProposalStatus | null;
  analysis: Analysis | null;
  listing?: Listing;
  /** Present once its proposer has edited it. Its content is then the latest. */
  edits?: Edits;
}

/** A proposal whose status has been read. Only these are shown to anyone. */
export type Proposal = KnownProposal & { status: ProposalStatus };

/** What people call a proposal: `#7` or `#3fa9c1`. */
export function labelOf({ handle }: Pick<KnownProposal, "handle">): string {
  return `#${handle.length > 12 ? handle.slice(0, 6) : handle}`;
}

/** A proposal's page on the dashboard. */
export function proposalPath({ dao, ref }: Pick<KnownProposal, "dao" | "ref">): string {
  return `${daoPath(dao)}/proposals/${ref}`;
}

/** The whole address of that page. `null` where the dashboard is off, and for a poll, which is not public. */
export function pageUrlOf(dashboardUrl: string | null, proposal: Pick<KnownProposal, "dao" | "ref">): string | null {
  return dashboardUrl && !proposal.dao.own ? dashboardUrl + proposalPath(proposal) : null;
}

/** Its scores, unless they are hidden or are of a ballot that Gavel does not understand. */
export function shownTally({ ballot, status }: Pick<Proposal, "ballot" | "status">): Tally | null {
  return ballot.type === "unsupported" || status.unscored ? null : status.tally;
}

export const MODULE_ACTIONS = "A voting module holds its actions, and Gavel cannot read them. It may move funds.";

/** Whether a module holds what it does, so that it has no `actions` that Gavel could show or run. */
export const hasModule = ({ ballot }: { ballot?: Pick<Ballot, "cause"> }) => ballot?.cause === "module";

/** Why the proposal's last simulation failed, if it did. It may quote a contract's own words. */
export function failureOf({ analysis }: KnownProposal): string | null {
  return whyItFails(analysis);
}

/** Only a voting module takes a proposal without an action, so any other signal has the treasury send itself nothing. */
export function isSignal({
  dao,
  actions,
  ballot,
}: Pick<KnownProposal, "dao" | "actions"> & { ballot?: Ballot }): boolean {
  if (actions.length === 0) return dao.contracts !== null && ballot !== undefined && !hasModule({ ballot });
  const treasury = dao.contracts && treasuryOf(dao.contracts);
  const isIdle = ({ target, value, signature, calldata }: Action) =>
    target.toLowerCase() === treasury && value === 0n && !signature && calldata === "0x";
  return actions.every(isIdle);
}

export const isFlagged = ({ listing }: Pick<KnownProposal, "listing">) => listing?.flagged === true;

/** Whether its source has flagged or deleted it, as is done to scams. */
export const isTakenDown = (proposal: Pick<KnownProposal, "listing">) =>
  isFlagged(proposal) || proposal.listing?.deleted === true;

/** What its scores are shares of. */
export function powerCast({ tally, turnout }: ProposalStatus): bigint {
  if (turnout) return turnout.power;
  // A governor counts an approval as For, and again for each option that it names.
  return totalOf(
    tally?.for === undefined ? (tally ?? {}) : Object.fromEntries(BASIC_CHOICES.map((id) => [id, tally[id] ?? 0n])),
  );
}

export const WHY_FLAGGED =
  "Snapshot or a moderator of the space has flagged this proposal as harmful, so its text is not shown.";

/** The options that can be voted for at this stage. */
export function openOptions({ options }: Pick<Ballot, "options">, phase: Phase | null | undefined): Option[] {
  return phase === "objection" ? options.filter(({ id }) => id === "against") : options;
}
