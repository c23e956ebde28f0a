import type { Dao, Member } from "../../governance/daos/dao.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { PollFile } from "../../governance/polls/poll-file.ts";
import type { Marked, SignedBallot } from "../../governance/polls/signed-ballot.ts";
import type { Terms } from "../../governance/polls/terms.ts";
import type { Voter } from "../../governance/polls/voter.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { TypedData } from "../../governance/signing/signing.ts";
import type { Context } from "../runtime/context.ts";

export interface NewPoll {
  terms: Omit<Terms, "id" | "text" | "opensAt" | "closesAt">;
  seconds: number;
  /** Of the block at which its weight was fixed. */
  blockHash: Hex | null;
  author: Member & { isModerator: boolean };
  /** Where its card goes. For a thread, `parentId` is the channel that says who can see it. */
  channelId: string;
  parentId: string | null;
  about: Dao | null;
}

/** A member's place in one poll. Weights are in the unit of its scores. */
export interface Standing {
  /** What they have cast, and can change. */
  choices: string[];
  /** `null` while they have to link a wallet. */
  weight: bigint | null;
  wallets: Address[];
  /** Those of their wallets whose weight at the opening cannot be told, and which do not count. */
  unknown: Address[];
}

export interface Tapped extends Standing {
  /** False if they have no weight to vote with. */
  isCast: boolean;
  /** Their earlier choice. */
  replaced: string | null;
  /** A wallet of theirs was in a ballot that is not theirs, and has left it. */
  tookOver: boolean;
}

/** The ability to run polls. Each method throws a `Refusal` if the poll is closed to it, or to this voter. */
export interface Polling {
  open(context: Context, poll: NewPoll): Promise<Proposal>;
  /** Its longer text, while that can be changed. */
  textOf(context: Context, proposal: Proposal): Promise<string>;
  setText(context: Context, proposal: Proposal, text: string): Promise<void>;
  /** Returns it with its result. */
  close(context: Context, proposal: Proposal): Promise<Proposal>;
  fileOf(context: Context, proposal: Proposal): Promise<PollFile>;

  /** Unless it `weighs`, it asks no node, and a wallet that has not been weighed yet is `unknown`. */
  standing(context: Context, proposal: Proposal, voter: Voter, options?: { weighs: boolean }): Promise<Standing>;
  /** The ballot is stored by the time that this resolves. */
  tap(context: Context, proposal: Proposal, voter: Voter, choice: string): Promise<Tapped>;

  /** What a wallet has to sign in a signed poll, for a member who is entitled to vote in it. */
  offer(
    context: Context,
    proposal: Proposal,
    member: Member,
    marked: Omit<Marked, "sequence">,
  ): Promise<{ sequence: number; typedData: TypedData; weight: bigint; replaces: boolean }>;
  /** Safe to repeat. `null` while a smart wallet's owners have yet to approve. `check` is the last word on a new ballot. */
  submit(
    context: Context,
    proposal: Proposal,
    member: Member,
    ballot: SignedBallot,
    check: () => Promise<void>,
  ): Promise<{ receipt: Hex; weight: bigint } | null>;
}
