import { type Ballot, totalOf } from "../ballots/ballot.ts";
import type { ProposalStatus } from "./proposal.ts";

/** How far a proposal is towards quorum. `null` where its source does not tell all that this takes. */
export function quorumProgress(
  { quorumCounts, rejects }: Ballot,
  { tally, quorum, turnout }: ProposalStatus,
): { counted: bigint; needed: bigint; reached: boolean } | null {
  if (turnout && quorum !== null && !rejects) {
    return { counted: turnout.power, needed: quorum, reached: turnout.power >= quorum };
  }
  if (tally === null || quorum === null || quorumCounts === null) return null;
  const counted = quorumCounts.reduce((sum, choice) => sum + (tally[choice] ?? 0n), 0n);
  return { counted, needed: quorum, reached: rejects ? counted > quorum : counted >= quorum };
}

export type DefeatCause =
  "no-quorum" | "outvoted" | "tied" | "rejected-by-majority" | "no-majority" | "rejection-quorum";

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
  if (quorum && !quorum.reached && !(votedDown && totalOf(tally) >= quorum.needed)) return "no-quorum";
  if (!("for" in tally)) return null;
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
  { options, rejects }: Pick<Ballot, "options" | "rejects">,
  winners: string[],
  failed: boolean,
): string {
  const labels = options.filter(({ id }) => winners.includes(id)).map(({ label }) => label);
  if (labels.length === 0) return "No winner";
  const names = new Intl.ListFormat("en-GB").format(labels);
  if (!failed) return `${labels.length === 1 ? "Winner" : "Tied"}: ${names}`;
  const why = rejects ? "The quorum to reject was reached." : "Quorum was not reached.";
  return `${why} ${labels.length === 1 ? "Most votes" : "Tied"}: ${names}`;
}

/** Each completes the word "Defeated". */
export const DEFEAT_WORDS: Record<DefeatCause, string> = {
  "no-quorum": "for lack of quorum",
  outvoted: "by more votes Against than For",
  tied: "on a tie",
  "rejection-quorum": "by its quorum to reject",
  "rejected-by-majority": "(rejected by a majority of all voting power)",
  "no-majority": "(lapsed without a majority of all voting power)",
};
