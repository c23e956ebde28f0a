import type { GovernorProfile } from "../governor/profile.ts";
import type { Choice, ProposalStatus, Tally } from "./proposal.ts";

export const CHOICE_NAMES: Record<Choice, string> = { for: "For", against: "Against", abstain: "Abstain" };

export function totalOf(tally: Tally): bigint {
  return tally.for + tally.against + tally.abstain;
}

/** How far a proposal is towards quorum. `null` where the governor does not tell all that this takes. */
export function quorumProgress(
  { quorumCounts }: GovernorProfile,
  { tally, quorum }: ProposalStatus,
): { counted: bigint; needed: bigint; reached: boolean } | null {
  if (tally === null || quorum === null || quorumCounts === null) return null;
  const counted = quorumCounts.reduce((sum, choice) => sum + tally[choice], 0n);
  return { counted, needed: quorum, reached: counted >= quorum };
}

export type DefeatCause = "no-quorum" | "outvoted" | "tied" | "rejected-by-majority" | "no-majority";

/** Why the contract says Defeated. It only explains that result; `null` where the figures do not. */
export function defeatCause(profile: GovernorProfile, status: ProposalStatus): DefeatCause | null {
  const { tally, majority } = status;
  if (tally === null) return null;
  if (majority !== null && tally.against > majority) return "rejected-by-majority";
  if (majority !== null && tally.for <= majority) return "no-majority";
  const quorum = quorumProgress(profile, status);
  // Against seldom counts towards quorum, so a crowd that voted a proposal down can still leave quorum unmet.
  const votedDown = tally.against > tally.for;
  if (quorum && !quorum.reached && !(votedDown && totalOf(tally) >= quorum.needed)) return "no-quorum";
  if (votedDown) return "outvoted";
  return tally.against === tally.for ? "tied" : null;
}

/** Each completes the word "Defeated". */
export const DEFEAT_WORDS: Record<DefeatCause, string> = {
  "no-quorum": "for lack of quorum",
  outvoted: "by more votes Against than For",
  tied: "on a tie",
  "rejected-by-majority": "(rejected by a majority of all voting power)",
  "no-majority": "(lapsed without a majority of all voting power)",
};
