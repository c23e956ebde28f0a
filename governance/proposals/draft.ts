import { hexlify, toUtf8Bytes } from "ethers";
import type { Ballot } from "../ballots/ballot.ts";
import type { Hex } from "../hex.ts";
import { Refusal } from "../refusal.ts";
import { oneLine } from "../text/cut.ts";
import type { ProposalContent } from "./proposal.ts";
/** An attachment. Discord's link to it expires, so its text is kept once it has been fetched. */
export interface DraftFile {
  name: string;
  url: string;
  size: number;
  text: string | null;
}

export type DraftKind = "signal" | "snapshot" | "transfer" | "buy-nft" | "setting" | "member" | "call";

/** All that a member typed for a proposal, unchecked. */
export interface Draft {
  id: string;
  kind: DraftKind;
  /** As the `dao` option takes it. */
  dao: string;
  title: string;
  text: string;
  options: Record<string, string>;
  file: DraftFile | null;
  /** Of one that follows a temperature check: what the form had no room for, and the line that cites the check. */
  sequel?: string;
  /** What its last preview put below the text. */
  addendum?: string;
}

/** A refusal that no edit of the draft can help: this DAO cannot do it. */
export class Impossible extends Refusal {}

export const MEMBER_ACTIONS = {
  add: "Add a member, or give a place on the allowlist",
  remove: "Remove a member, or take away a place",
  block: "Block from joining",
  unblock: "Unblock",
  mint: "Give a membership NFT",
};

/** A proposal as it is submitted. `quorumPercent` is a higher quorum, which only Gavel's own governor takes. */
export interface Submission extends ProposalContent {
  quorumPercent?: bigint;
  /** What else its source needs to make it. No feature reads it. */
  terms?: unknown;
}

export const headingOf = ({ title }: Draft) => oneLine(title).replace(/^#+(?: |$)/, "");

/** A draft's words as they go on the chain: Markdown under a heading, as other governance tools expect. */
export function descriptionOf(draft: Draft): Hex {
  const parts = [`# ${headingOf(draft)}`, draft.text.toWellFormed(), draft.sequel, draft.addendum];
  return hexlify(toUtf8Bytes(parts.filter(Boolean).join("\n\n").trim()));
}

/** The settings that a draft can change. */
export const SETTING_NAMES = {
  "voting-delay": "Voting delay",
  "voting-period": "Voting period",
  quorum: "Quorum",
  threshold: "Proposal threshold",
  "timelock-delay": "Timelock delay",
  sale: "Sale",
  "sale-price": "Sale price",
  "presale-price": "Presale price",
  "wallet-limit": "Limit per wallet",
  "claim-amount": "Claim amount",
  "allowlist-fee": "Allowlist fee",
  "allowlist-places": "Allowlist places",
};

/** The types of ballot that a draft can ask for. */
export const BALLOT_NAMES = {
  basic: "For, Against or Abstain",
  "single-choice": "Single choice",
  approval: "Approval",
  "ranked-choice": "Ranked choice",
  copeland: "Copeland",
  weighted: "Weighted",
  quadratic: "Quadratic",
} satisfies Record<Exclude<Ballot["type"], "unsupported">, string>;
