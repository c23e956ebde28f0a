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

/** The kinds that can stand side by side in one proposal. */
export const PART_KINDS = ["transfer", "grant", "buy-nft", "setting", "member", "call"] as const;

export type PartKind = (typeof PART_KINDS)[number];

/** A `mixed` draft has several parts. */
export type DraftKind = PartKind | "signal" | "snapshot" | "mixed";

/** What one `/propose` command would do. It may come to several actions. */
export interface DraftPart {
  kind: PartKind;
  options: Record<string, string>;
  file: DraftFile | null;
}

export const MAX_TITLE = 200;
export const MAX_TEXT = 100_000;
/** That many characters, in any script and encoding. */
export const MAX_TEXT_FILE_KB = 400;
export const MAX_PARTS = 100;
export const MAX_FILE_KB = 256;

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
  /** Of a `mixed` one. */
  parts?: DraftPart[];
  /** New with each change, so that the composer can tell whether it has missed one. */
  stamp?: string;
  /** Of one that follows a temperature check: what the form had no room for, and the line that cites the check. */
  sequel?: string;
  /** What its last preview put below the text. */
  addendum?: string;
}

/** A refusal that no edit of the draft can help: this DAO cannot do it. */
export class Impossible extends Refusal {}

/** Grants need a contract on the DAO's chain, which nobody has deployed yet. */
export class NeedsGrantContract extends Refusal {}

/** A refusal of one of a mixed draft's parts. `at` counts from 0. */
export class PartRefusal extends Refusal {
  readonly at: number;
  readonly refusal: Refusal;

  constructor(at: number, refusal: Refusal) {
    super(`Action ${at + 1}: ${refusal.message}`);
    this.at = at;
    this.refusal = refusal;
  }
}

/** What a draft does, in order. */
export function partsOf({
  kind,
  options,
  file,
  parts = [],
}: Pick<Draft, "kind" | "options" | "file" | "parts">): DraftPart[] {
  if (kind === "signal" || kind === "snapshot" || kind === "mixed") return parts;
  const { quorum: _, ...own } = options;
  return [{ kind, options: own, file }];
}

/** The options that are about the vote, and not about what it does. */
export function termsIn({ kind, options }: Pick<Draft, "kind" | "options">): Record<string, string> {
  return kind === "snapshot" ? options : { quorum: options.quorum ?? "" };
}

/** A draft that does just this. One with a single part is of that part's kind, so that Discord's forms can edit it. */
export function withParts({ parts: _, ...draft }: Draft, parts: DraftPart[], terms: Record<string, string>): Draft {
  const [first, second] = parts;
  if (!first) return { ...draft, kind: draft.kind === "snapshot" ? "snapshot" : "signal", options: terms, file: null };
  if (second) return { ...draft, kind: "mixed", options: terms, file: null, parts };
  return { ...draft, ...first, options: { ...first.options, ...terms } };
}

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

export const headingOf = ({ title }: Pick<Draft, "title">) => oneLine(title).replace(/^#+(?: |$)/, "");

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

export function checkLength(text: string): void {
  if (text.length <= MAX_TEXT) return;
  const [has, most] = [text.length, MAX_TEXT].map((count) => count.toLocaleString("en-US"));
  throw new Refusal(`The text has ${has} characters, and a proposal takes ${most}. Shorten it.`);
}

/** A Markdown file's title, if it opens with a heading that can be one, and the rest. */
export function splitTitle(markdown: string): { title: string; text: string } {
  const text = markdown.trim();
  const [line = "", title = ""] = /^# +(.{1,200})(?:\n|$)/.exec(text) ?? [];
  return { title: title.trim(), text: text.slice(line.length).trim() };
}
