import type { Ballot } from "../../../governance/ballots/ballot.ts";
import { BASIC_CHOICES } from "../../../governance/ballots/basic.ts";
import { unsupportedBallot } from "../../../governance/ballots/unsupported.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { BALLOT_NAMES } from "../../../governance/proposals/draft.ts";
import type { Listing, Proposal, ProposalStatus } from "../../../governance/proposals/proposal.ts";
import { cut, oneLine } from "../../../governance/text/cut.ts";
import { hashOf } from "../../runtime/hash.ts";
import type { ReportedProposal } from "../sink/sink.ts";
import type { HubProposal, HubStanding } from "./hub/fields.ts";
import { toUnits } from "./space.ts";

/* What the hub says of a proposal, in Gavel's own terms. */

const MAX_TITLE = 256;
const MAX_URL = 256;
const FINAL_STAGE = 3;
const FLAGGED_TITLE = "Flagged proposal";

/** What is kept of the answer that a proposal was last stored from. */
export interface Seen {
  mark: string;
  /** Its stage, its last edit and its last count. None of them ever goes back, unless the hub lags. */
  progress: number[];
}

export const seenOf = (listing: Listing | undefined) => listing?.notes as Seen | undefined;

export const isFinal = ({ state, scores_state }: HubStanding) => state === "closed" && scores_state === "final";

/** It changes whenever anything in a proposal does. */
export function markOf(proposal: HubStanding): string {
  const { ipfs, updated, state, start, end, scores, scores_total, scores_state, votes, flagged } = proposal;
  return hashOf([ipfs, updated, state, start, end, scores, scores_total, scores_state, votes, flagged]);
}

function progressIn(proposal: HubStanding): number[] {
  const stage = isFinal(proposal) ? FINAL_STAGE : ["pending", "active", "closed"].indexOf(proposal.state);
  return [stage, proposal.updated, proposal.scores_updated];
}

export const wasFinal = (stored: Listing | undefined) => seenOf(stored)?.progress[0] === FINAL_STAGE;

/** Whether an answer is from before the one that is stored. The first of the three that differs decides. */
export function isOutdated(proposal: HubStanding, stored: Listing | undefined): boolean {
  const before = seenOf(stored)?.progress ?? [];
  const gaps = progressIn(proposal).map((value, at) => value - (before[at] ?? 0));
  return (gaps.find((gap) => gap !== 0) ?? 0) < 0;
}

function ballotOf({ type, choices, flagged, privacy, quorum, quorumType }: HubProposal): Ballot {
  // The earliest proposals have no type.
  const named = type || "single-choice";
  const isKnown = (name: string): name is keyof typeof BALLOT_NAMES => Object.hasOwn(BALLOT_NAMES, name);
  if (!isKnown(named) || choices.length === 0) return { ...unsupportedBallot("counting"), changeable: true };

  const isBasic = named === "basic" && (choices.length === 2 || choices.length === 3);
  const options = choices.map((label, at) => ({
    id: (isBasic && BASIC_CHOICES[at]) || `${at + 1}`,
    label: (!flagged && cut(oneLine(label), MAX_TITLE)) || `Option ${at + 1}`,
  }));
  const rejects = quorumType === "rejection" && quorum > 0;
  return {
    type: named === "basic" && !isBasic ? "single-choice" : named,
    options,
    quorumCounts: (rejects ? options.slice(1, 2) : options).map(({ id }) => id),
    takesReason: privacy !== "shutter",
    changeable: true,
    ...(privacy === "shutter" && { shielded: true }),
    ...(rejects && { rejects }),
  };
}

/** The hub names no winner and enforces no quorum. This is how Snapshot's site reads its final scores. */
function outcomeOf(
  { scores, scores_total, quorum }: HubProposal,
  ballot: Ballot,
): Pick<ProposalStatus, "state" | "winners"> {
  if (ballot.type !== "basic") {
    const most = Math.max(0, ...scores);
    return {
      state: "closed",
      winners: ballot.options.flatMap(({ id }, at) => (most > 0 && scores[at] === most ? id : [])),
    };
  }
  const [inFavour = 0, against = 0] = scores;
  const passes = ballot.rejects ? against <= quorum : scores_total >= quorum && inFavour > against;
  return { state: passes ? "succeeded" : "defeated" };
}

function stateOf(proposal: HubProposal, ballot: Ballot): Pick<ProposalStatus, "state" | "winners"> {
  const { state, scores_state } = proposal;
  if (isFinal(proposal)) return outcomeOf(proposal, ballot);
  if (state === "closed") return scores_state === "invalid" ? { state: "closed", winners: [] } : { state: "counting" };
  return { state: state === "pending" || state === "active" ? state : "unknown" };
}

function statusOf(proposal: HubProposal, ballot: Ballot): ProposalStatus {
  const { scores, state, votes } = proposal;
  const isShown = isFinal(proposal) || (state !== "closed" && !ballot.shielded);
  return {
    ...stateOf(proposal, ballot),
    tally: isShown ? Object.fromEntries(ballot.options.map(({ id }, at) => [id, toUnits(scores[at] ?? 0)])) : null,
    turnout: { power: toUnits(proposal.scores_total), votes },
    quorum: toUnits(proposal.quorum),
    opensAt: proposal.start,
    closesAt: proposal.end,
    advisory: true,
    majority: null,
    needsQueuing: false,
    eta: null,
    expiresAt: null,
  };
}

/** A link that is safe to offer, once its host is shown with it. */
export function discussionUrl(typed: string): string | null {
  const url = URL.parse(typed.trim());
  const isPlain =
    url?.protocol === "https:" && !url.username && !url.password && /^[\w-]+(\.[\w-]+)+$/.test(url.hostname);
  return isPlain && url.href.length <= MAX_URL ? url.href : null;
}

export const textOf = (title: string, body: string) => `# ${title}\n\n${body}`.trim();

/** Its position is a time. What was over when its space was added is history, as is all that `isHistory`. */
export function reportedProposal(dao: Dao, site: string, proposal: HubProposal, isHistory = false): ReportedProposal {
  const { id, author, created, end, flagged } = proposal;
  const ballot = ballotOf(proposal);
  const title = flagged ? FLAGGED_TITLE : cut(oneLine(proposal.title), MAX_TITLE) || "Untitled proposal";
  return {
    ref: id,
    proposer: author,
    title,
    text: textOf(title, flagged ? "" : proposal.body),
    createdAt: created,
    position:
      isHistory || end <= dao.addedBlock ? Math.min(created, dao.addedBlock) : Math.max(created, dao.addedBlock + 1),
    ballot,
    status: statusOf(proposal, ballot),
    listing: {
      url: `${site}${encodeURIComponent(dao.ref)}/proposal/${id}`,
      discussion: flagged ? null : discussionUrl(proposal.discussion),
      flagged,
      deleted: false,
      notes: { mark: markOf(proposal), progress: progressIn(proposal) } satisfies Seen,
    },
  };
}

/** Moderators delete scams, so all but the title goes. */
export function reportedDeletion({
  ref,
  proposer,
  title,
  ballot,
  status,
  listing,
  created,
  blockNumber,
}: Proposal): ReportedProposal {
  const { winners: _, ...rest } = status;
  return {
    ...{ ref, proposer, title, ballot, position: blockNumber, createdAt: created?.at ?? blockNumber },
    text: textOf(title, ""),
    status: { ...rest, state: "cancelled" },
    ...(listing && {
      listing: { ...listing, discussion: null, deleted: true, notes: { ...seenOf(listing), mark: "" } },
    }),
  };
}
