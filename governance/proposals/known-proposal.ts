import { treasuryOf } from "../daos/contracts.ts";
import type { Dao } from "../daos/dao.ts";
import type { Analysis } from "../effects/analysis.ts";
import { whyItFails } from "../effects/analysis.ts";
import type { GovernorProfile } from "../governor/profile.ts";
import type { Hex } from "../hex.ts";
import type { Action, CreatedProposal, ProposalStatus } from "./proposal.ts";

/** A proposal's status with its timepoints as Unix seconds, which are estimates on a block clock. */
export interface DatedStatus extends ProposalStatus {
  opensAt: number;
  closesAt: number;
}

/** A proposal as Gavel keeps it. */
export interface KnownProposal extends CreatedProposal {
  /** A hash of its chain, governor, id and content: a reorg can give its id to another proposal, but not this. */
  key: string;
  dao: Dao;
  /** Hostile plain text, as is `summary`. */
  title: string;
  summary: string;
  blockNumber: number;
  transactionHash: Hex;
  /** Its block's time, and the governor's clock then. Learnt with the first status. */
  created: { at: number; timepoint: number } | null;
  /** A reorg removed it from the chain. */
  dropped: boolean;
  status: DatedStatus | null;
  analysis: Analysis | null;
}

/** A proposal whose status has been read. Only these are shown to anyone. */
export type Proposal = KnownProposal & { status: DatedStatus };

/** The id as people type it: decimal where the governor counts, 64 hex digits where it hashes. */
export function handleOf(profile: GovernorProfile, id: bigint): string {
  return profile.ids === "counted" ? id.toString() : id.toString(16).padStart(64, "0");
}

/** What people call a proposal: `#7` or `#3fa9c1`. */
export function labelOf({ dao, id }: Pick<KnownProposal, "dao" | "id">): string {
  const handle = handleOf(dao.profile, id);
  return `#${handle.length > 12 ? handle.slice(0, 6) : handle}`;
}

/** Why the proposal's last simulation failed, if it did. It may quote a contract's own words. */
export function failureOf({ analysis }: KnownProposal): string | null {
  return whyItFails(analysis);
}

/** No governor takes a proposal without an action, so a signal has the treasury send itself nothing. */
export function isSignal({ dao, actions }: Pick<KnownProposal, "dao" | "actions">): boolean {
  const isIdle = ({ target, value, signature, calldata }: Action) =>
    target.toLowerCase() === treasuryOf(dao.profile) && value === 0n && !signature && calldata === "0x";
  return actions.length > 0 && actions.every(isIdle);
}
