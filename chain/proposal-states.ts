import type { ProposalState } from "../governance/proposal.ts";

/** By the number that `state()` gives, which is the same in every dialect. Forks add more after these. */
export const STATES: ProposalState[] = [
  "pending",
  "active",
  "cancelled",
  "defeated",
  "succeeded",
  "queued",
  "expired",
  "executed",
];
