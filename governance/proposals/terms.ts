import type { Ballot, Option, Tally } from "../ballots/ballot.ts";
import { formatPower } from "../daos/dao.ts";
import { BASIS_POINTS } from "../daos/rules.ts";
import { awaitsVotes } from "../posts/notes.ts";
import { cut } from "../text/cut.ts";
import { paragraph } from "../text/format.ts";
import { bridgeWords, hasPassed } from "./lifecycle.ts";
import type { Proposal, ProposalStatus } from "./proposal.ts";
import { shownTally } from "./proposal.ts";

/** What decides a proposal, besides its quorum and a plain majority. */
export interface Terms {
  /** The name of its type, which sets its quorum and `approval`. Hostile text. */
  type?: string;
  /** The least share of For and Against together that has to be For, in hundredths of a percent. */
  approval?: number;
  /** Votes Against raise its quorum. */
  quorumRises?: true;
  /** Which options win: the `top` so many, or all that have at `least` this score. */
  wins?: { top: number } | { least: bigint };
}

/** Whether a tally falls short of the share of For that is asked for. */
export function lacksApproval({ tally, terms }: Pick<ProposalStatus, "tally" | "terms">): boolean {
  if (!tally || !terms?.approval) return false;
  const { for: inFavour = 0n, against = 0n } = tally;
  return inFavour === 0n || (inFavour * BASIS_POINTS) / (inFavour + against) < terms.approval;
}

function winningWords({ dao, status: { terms } }: Proposal): string | false {
  const wins = terms?.wins;
  if (!wins) return false;
  if ("least" in wins) return `Each option that gets at least ${formatPower(dao, wins.least)} wins.`;
  return wins.top === 1 ? "The option with the most votes wins." : `The ${wins.top} options with the most votes win.`;
}

/** The options that meet the rule, and those that are level for the places left. */
function qualifying({ options }: Ballot, tally: Tally, wins: NonNullable<Terms["wins"]>) {
  const score = ({ id }: Option) => tally[id] ?? 0n;
  if ("least" in wins) return { sure: options.filter((option) => score(option) >= wins.least), tied: [] };
  const voted = options.filter((option) => score(option) > 0n).sort((a, b) => Number(score(b) - score(a)));
  const [first] = voted.slice(wins.top);
  if (!first) return { sure: voted, tied: [] };
  const sure = voted.filter((option) => score(option) > score(first));
  return { sure, tied: sure.length < wins.top ? voted.filter((option) => score(option) === score(first)) : [] };
}

/** Which options of a proposal that passed had the votes, in hostile plain text. `null` for any other. */
export function qualifiedWords(proposal: Proposal): string | null {
  const { ballot, status } = proposal;
  const [tally, wins] = [shownTally(proposal), status.terms?.wins];
  if (!tally || !wins || !hasPassed(status.state)) return null;
  const { sure, tied } = qualifying(ballot, tally, wins);
  const names = (options: Option[]) => options.map(({ id, label }) => `${id}. ${cut(label, 40)}`).join("; ");
  return paragraph(
    sure.length > 0 && `Enough votes: ${names(sure)}.`,
    tied.length > 0 && `Level for the places left, which the contract settles: ${names(tied)}.`,
  );
}

/** A proposal's own terms, in sentences of hostile plain text. */
export function termsWords(proposal: Proposal): string[] {
  const { terms = {}, advisory } = proposal.status;
  return [
    terms.type && `Proposal type: ${terms.type}.`,
    terms.approval && `To pass, at least ${terms.approval / 100}% of the votes For and Against have to be For.`,
    terms.quorumRises && awaitsVotes(proposal.status) && "The quorum can rise with the votes Against.",
    proposal.ballot.rejects && !advisory && "It passes unless the votes Against reach the quorum to reject.",
    winningWords(proposal),
  ].flatMap((sentence) => sentence || []);
}

/** What has to be known to read the list of a proposal's actions rightly. */
export function doingNotes({
  status,
  analysis,
}: Pick<Proposal, "analysis"> & Partial<Pick<Proposal, "status">>): string[] {
  return [
    status?.mayNotAllRun && "These are the actions of all its options together. Only those of the winners will run.",
    status?.executor && "They run from the DAO's first timelock, which is the treasury that is meant here.",
    bridgeWords(analysis?.bridged),
  ].flatMap((note) => note || []);
}

export const WHY_OBJECTION =
  "A last-minute vote made it pass, so there is more time to vote Against, and only Against.";
