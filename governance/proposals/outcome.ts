import { type Ballot, type Option, totalOf } from "../ballots/ballot.ts";
import type { ProposalStatus } from "./proposal.ts";

/** How far a proposal is towards quorum. `null` where its source does not tell all that this takes. */
export function quorumProgress(
  { quorumCounts }: Ballot,
  { tally, quorum }: ProposalStatus,
): { counted: bigint; needed: bigint; reached: boolean } | null {
  if (tally === null || quorum === null || quorumCounts === null) return null;
  const counted = quorumCounts.reduce((sum, choice) => sum + (tally[choice] ?? 0n), 0n);
  return { counted, needed: quorum, reached: counted >= quorum };
}

export type DefeatCause = "no-quorum" | "outvoted" | "tied" | "rejected-by-majority" | "no-majority";

/** Why its source says Defeated. It only explains that result; `null` where the figures do not. */
export function defeatCause(ballot: Ballot, status: ProposalStatus): DefeatCause | null {
  const { tally, majority } = status;
  if (tally === null || ballot.type === "unsupported") return null;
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

/** Who won a ballot that is `closed`, in hostile plain text. */
export function winnerWords(options: Option[], winners: string[]): string {
  const labels = options.filter(({ id }) => winners.includes(id)).map(({ label }) => label);
  if (labels.length === 0) return "No winner";
  return `${labels.length === 1 ? "Winner" : "Tied"}: ${new Intl.ListFormat("en-GB").format(labels)}`;
}

/** Each completes the word "Defeated". */
export const DEFEAT_WORDS: Record<DefeatCause, string> = {
  "no-quorum": "for lack of quorum",
  outvoted: "by more votes Against than For",
  tied: "on a tie",
  "rejected-by-majority": "(rejected by a majority of all voting power)",
  "no-majority": "(lapsed without a majority of all voting power)",
};
