import { labelsOf } from "../ballots/options.ts";
import type { Proposal } from "../proposals/proposal.ts";

const ACCOUNT = /(?<![^\s(<:,])(?:0x[\da-f]{40}|[^\s()<>:,;@/]+\.eth)(?![^\s)>:,])/gi;

/** The address or ENS name of each that an election elected. None, unless every one of their labels has just one. */
export function electedAccounts({ ballot, status }: Pick<Proposal, "ballot" | "status">): string[] {
  const elected = ballot.seats ? labelsOf(ballot, status.winners) : [];
  const named = elected.map((label) => label.match(ACCOUNT) ?? []);
  return named.every(({ length }) => length === 1) ? named.flat() : [];
}
