import type { APIEmbed, APIEmbedField } from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import { totalOf } from "../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../governance/ballots/basic.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { isWithdrawn, STATE_NAMES, stateName } from "../../governance/proposals/lifecycle.ts";
import { DEFEAT_WORDS, defeatCause } from "../../governance/proposals/outcome.ts";
import {
  isFlagged,
  labelOf,
  type Proposal,
  type ProposalState,
  WHY_FLAGGED,
} from "../../governance/proposals/proposal.ts";
import type { Stages } from "../../governance/proposals/stages.ts";
import { NO_STAGES } from "../../governance/proposals/stages.ts";
import { qualifiedWords, WHY_OBJECTION } from "../../governance/proposals/terms.ts";
import { cut, cutAtWord, oneLine } from "../../governance/text/cut.ts";
import { defuse, unlinked } from "../../governance/text/defuse.ts";
import { drawActions, ROOM, type Room } from "./draw-actions.ts";
import { drawButtons, type Row } from "./draw-buttons.ts";
import { drawNextStep } from "./draw-next-step.ts";
import { drawPollFields } from "./draw-poll.ts";
import { drawStages } from "./draw-stages.ts";
import { drawVotes, drawWinners } from "./draw-tally.ts";
import { addressMarkup, timeMarkup } from "./markup.ts";

/** Four lines on a phone. */
const MAX_SUMMARY = 160;

export const STATE_LOOKS: Record<ProposalState, { icon: string; color: number }> = {
  pending: { icon: "🕒", color: 0xd9a521 },
  active: { icon: "🗳️", color: 0x4f6df5 },
  succeeded: { icon: "🔨", color: 0x2da160 },
  queued: { icon: "⏳", color: 0x2da160 },
  executed: { icon: "🏁", color: 0x1d7044 },
  defeated: { icon: "❌", color: 0xd64545 },
  cancelled: { icon: "🚫", color: 0x80848e },
  vetoed: { icon: "⛔", color: 0xd64545 },
  expired: { icon: "⌛", color: 0x80848e },
  counting: { icon: "⏳", color: 0xd9a521 },
  closed: { icon: "🏁", color: 0x1d7044 },
  unknown: { icon: "❔", color: 0x80848e },
};

export interface Card {
  embeds: APIEmbed[];
  components: Row[];
}

/** The state's name, with the cause of a defeat. */
export function stateWords(proposal: Proposal): string {
  const { ballot, status } = proposal;
  const cause = status.state === "defeated" ? defeatCause(ballot, status) : null;
  return cause ? `${STATE_NAMES.defeated} ${DEFEAT_WORDS[cause]}` : stateName(proposal);
}

/** When voting opens or closes, marked as an estimate where it is one. */
export function deadlineMarkup({ dao }: Proposal, unixSeconds: number): string {
  return `${dao.exactTimes ? "" : "about "}${timeMarkup(unixSeconds)}`;
}

function timetable(proposal: Proposal): string[] {
  const { state, phase, editableUntil, opensAt, closesAt, eta, expiresAt } = proposal.status;
  const closes = deadlineMarkup(proposal, closesAt);
  switch (state) {
    case "pending":
      return [
        ...(editableUntil ? [`Its proposer can edit it until ${deadlineMarkup(proposal, editableUntil)}`] : []),
        `Opens ${deadlineMarkup(proposal, opensAt)}`,
        `Closes ${closes}`,
      ];
    case "active":
      return [...(phase === "objection" ? [WHY_OBJECTION] : []), `Closes ${closes}`];
    case "succeeded":
      return [proposal.status.advisory ? `Voting closed ${closes}` : drawNextStep(proposal)];
    case "counting":
      return [`Voting closed ${closes}`];
    case "queued":
      return [
        ...(eta === null ? [] : [`Can be executed from ${timeMarkup(eta)}`]),
        ...(expiresAt === null ? [] : [`Expires ${timeMarkup(expiresAt)}`]),
      ];
    case "defeated":
      return [`Voting closed ${closes}`];
    case "closed":
      return [drawWinners(proposal), `Voting closed ${proposal.status.closedEarly ? "early, " : ""}${closes}`];
    case "unknown":
      return [`This ${proposal.dao.noun} reports a state that Gavel does not know.`];
    default:
      return [];
  }
}

function tallyFields(proposal: Proposal): APIEmbedField[] {
  const { state, tally } = proposal.status;
  if (proposal.listing?.deleted) return [];
  // One that was ended before any vote may never have had a quorum.
  if (isWithdrawn(state) && tally && totalOf(tally) === 0n) return [];
  return [{ name: "Votes", value: drawVotes(proposal) }];
}

function fieldsOf(proposal: Proposal, room: Room, stages: Stages): APIEmbedField[] {
  const { dao, status, proposer } = proposal;
  if (proposal.dropped) {
    return [{ name: "🚫 Dropped", value: "The chain reorganised, and this proposal is no longer on it." }];
  }
  if (isFlagged(proposal)) return [{ name: "⚠️ Flagged", value: WHY_FLAGGED }];
  const heading = `${STATE_LOOKS[status.state].icon} ${stateWords(proposal)}`;
  const { poll } = proposal.ballot;
  const author = poll
    ? poll.authorId && `Opened by <@${poll.authorId}>`
    : `Proposed by ${addressMarkup(dao.chainId, proposer)}`;
  const qualified = qualifiedWords(proposal);
  const lines = [
    ...timetable(proposal),
    qualified ? unlinked(qualified, 400) : [],
    author ?? [],
    proposal.edits ? "✏️ Edited since it was proposed" : [],
  ].flat();
  return [
    { name: heading, value: lines.join("\n") },
    ...drawActions(proposal, room).fields,
    ...tallyFields(proposal),
    ...(poll ? drawPollFields(proposal) : []),
    ...drawStages(stages),
  ];
}

function footerOf({ dao, listing, ballot }: Proposal): string {
  if (ballot.poll) return "The question, text and options are its author's words";
  const theirs = hasUsualLabels(ballot) ? "Title and summary" : "Title, summary and options";
  if (!listing) return `${describeChain(dao.chainId).name} · ${theirs} are the proposer's words`;
  return listing.flagged ? "Snapshot" : `Snapshot · ${theirs} are the proposer's words`;
}

export function authorOf(dao: Dao): { name: string } {
  return { name: cut(oneLine(dao.name), 100) || "Unnamed DAO" };
}

/** A proposal's card. The same stored state always draws the same card. */
export function drawCard(
  proposal: Proposal,
  dashboardUrl: string | null,
  room: Room = ROOM.card,
  stages = NO_STAGES,
): Card {
  const embed: APIEmbed = {
    author: authorOf(proposal.dao),
    title: `${labelOf(proposal)} ${defuse(proposal.title, 255 - labelOf(proposal).length)}`,
    color: STATE_LOOKS[proposal.dropped || isFlagged(proposal) ? "cancelled" : proposal.status.state].color,
    fields: fieldsOf(proposal, room, stages),
    footer: { text: footerOf(proposal) },
  };
  const summary = defuse(cutAtWord(proposal.summary, MAX_SUMMARY), 2 * MAX_SUMMARY);
  if (summary) embed.description = summary;
  return { embeds: [embed], components: drawButtons(proposal, dashboardUrl, stages) };
}
