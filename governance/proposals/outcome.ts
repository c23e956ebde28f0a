import type { Ballot } from "../ballots/ballot.ts";
import { labelsOf } from "../ballots/options.ts";
import { paragraph, plural } from "../text/format.ts";
import { type Proposal, type ProposalStatus, powerCast } from "./proposal.ts";
import { lacksApproval } from "./terms.ts";

/** How far a proposal is towards quorum. `null` where its source does not tell all that this takes. */
export function quorumProgress(
  { quorumCounts, rejects, poll }: Ballot,
  { tally, quorum, turnout, advisory }: ProposalStatus,
): { counted: bigint; needed: bigint; reached: boolean } | null {
  if (poll && tally === null) return null;
  if (turnout && quorum !== null && !rejects) {
    return { counted: turnout.power, needed: quorum, reached: turnout.power >= quorum };
  }
  if (tally === null || quorum === null || quorumCounts === null) return null;
  const counted = quorumCounts.reduce((sum, choice) => sum + (tally[choice] ?? 0n), 0n);
  return { counted, needed: quorum, reached: rejects && advisory ? counted > quorum : counted >= quorum };
}

export type DefeatCause =
  "no-quorum" | "outvoted" | "tied" | "rejected-by-majority" | "no-majority" | "rejection-quorum" | "no-approval";

/** Why its source says Defeated. It only explains that result; `null` where the figures do not. */
export function defeatCause(ballot: Ballot, status: ProposalStatus): DefeatCause | null {
  const { tally, majority } = status;
  if (tally === null || ballot.type === "unsupported") return null;
  if (ballot.rejects) return "rejection-quorum";
  const { for: inFavour = 0n, against = 0n } = tally;
  if (majority !== null && against > majority) return "rejected-by-majority";
  if (majority !== null && inFavour <= majority) return "no-majority";

  const quorum = quorumProgress(ballot, status);
  // Against seldom counts towards quorum, so a crowd that voted a proposal down can still leave quorum unmet.
  const votedDown = against > inFavour;
  if (quorum && !quorum.reached && !(votedDown && powerCast(status) >= quorum.needed)) return "no-quorum";
  if (lacksApproval(status)) return "no-approval";
  if (!("for" in tally) || ballot.type !== "basic") return null;
  if (votedDown) return "outvoted";
  return against === inFavour ? "tied" : null;
}

/** Whether a ballot fell short of its quorum, or went over its quorum to reject. */
export function failsQuorum(ballot: Ballot, status: ProposalStatus): boolean {
  const progress = quorumProgress(ballot, status);
  return progress !== null && progress.reached === Boolean(ballot.rejects);
}

/** Who won a ballot that is `closed`, in hostile plain text. One that `failed` its quorum only has leaders. */
export function winnerWords(
  { options, rejects, seats }: Pick<Ballot, "options" | "rejects" | "seats">,
  winners: string[],
  failed: boolean,
  tied: string[] = [],
): string {
  const names = (ids: string[]) => new Intl.ListFormat("en-GB").format(labelsOf({ options }, ids));
  if (!names([...winners, ...tied])) return "No winner";
  const why = failed && (rejects ? "The quorum to reject was reached." : "Quorum was not reached.");
  if (!seats)
    return paragraph(why, `${winners.length > 1 ? "Tied" : failed ? "Most votes" : "Winner"}: ${names(winners)}`);
  if (failed) return paragraph(why, "Nobody is elected.");
  const left = seats - winners.length;
  const rest =
    tied.length > 0
      ? `Tied for ${plural(left, "seat")}: ${names(tied)}`
      : `No candidate had a vote for ${plural(left, "seat")}`;
  return [winners.length > 0 && `Elected: ${names(winners)}`, left > 0 && rest].filter(Boolean).join(". ");
}

/** The same for a proposal. */
export function outcomeWords({ ballot, status }: Pick<Proposal, "ballot" | "status">): string {
  return winnerWords(ballot, status.winners ?? [], failsQuorum(ballot, status), status.tied);
}

/** Each completes the word "Defeated". */
export const DEFEAT_WORDS: Record<DefeatCause, string> = {
  "no-quorum": "for lack of quorum",
  outvoted: "by more votes Against than For",
  tied: "on a tie",
  "no-approval": "for too small a share of votes For",
  "rejection-quorum": "by its quorum to reject",
  "rejected-by-majority": "(rejected by a majority of all voting power)",
  "no-majority": "(lapsed without a majority of all voting power)",
};
