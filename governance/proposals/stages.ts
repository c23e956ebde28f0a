import { failsQuorum } from "./outcome.ts";
import type { Proposal } from "./proposal.ts";
import { isFlagged } from "./proposal.ts";

/* A DAO may vote twice: in a temperature check, and then on a proposal that binds it and cites the check. */

const MOST_CITED = 5;
const CITATION = /(?:\/proposals?\/|\bpoll )(0x[\da-f]{64}|Qm[\da-zA-Z]{44})/gi;

/** Another stage of the same matter, and where to read it. */
export interface Stage {
  proposal: Proposal;
  url: string | null;
}

/** How a proposal stands to those of the DAO that its own is paired with. */
export interface Stages {
  cites: Stage[];
  citedBy: Stage[];
  /** It is a check that has passed, and a binding proposal can be started from it. */
  advances: boolean;
  /** That proposal would make members of those whom it elected. */
  admits?: boolean;
}

export const NO_STAGES: Stages = { cites: [], citedBy: [], advances: false };

/** The ids of the proposals that a text links to. */
export function citedIn(text: string): string[] {
  const refs = [...text.matchAll(CITATION)].map(([, ref = ""]) => (/^0x/i.test(ref) ? ref.toLowerCase() : ref));
  return [...new Set(refs)].slice(0, MOST_CITED);
}

/** Whether a temperature check has ended with something to put to a binding vote. */
export function isPassedCheck(proposal: Proposal): boolean {
  const { ballot, status } = proposal;
  if (!status.advisory || isFlagged(proposal)) return false;
  const winners = status.winners?.length ?? 0;
  return status.state === "succeeded" || ((ballot.seats ? winners > 0 : winners === 1) && !failsQuorum(ballot, status));
}
