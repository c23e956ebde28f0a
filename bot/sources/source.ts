import type { Call, Chain } from "../../chain/chain.ts";
import type { SignableCall } from "../../chain/typed-data.ts";
import type { Stores } from "../../db/stores.ts";
import type { Holding } from "../../governance/daos/contracts.ts";
import type { Dao, Lack } from "../../governance/daos/dao.ts";
import type { Rules } from "../../governance/daos/rules.ts";
import type { Analysis } from "../../governance/effects/analysis.ts";
import type { VerifiedContract } from "../../governance/effects/effect.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Question } from "../../governance/lists/columns.ts";
import type { Weighing } from "../../governance/polls/weight.ts";
import type { Draft, DraftPart, Submission } from "../../governance/proposals/draft.ts";
import type { PaymentNote } from "../../governance/proposals/payment-notes.ts";
import type { Action, Proposal } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Fact, Signer, TypedData } from "../../governance/signing/signing.ts";
import type { Context } from "../runtime/context.ts";
import type { SteadyContext } from "../runtime/steady-clock.ts";
import type { Polling } from "./polling.ts";

/** How far a source has been read, and its own time there in Unix seconds. */
export interface Reached {
  position: number;
  time: number;
}

/** What a moderator gave `/dao add`. */
export interface Wanted {
  typed: string;
  chain: string | null;
  fromBlock: number | null;
  /** The one source to ask, where the command says which. */
  source?: string;
}

/** A DAO that a source has found, and that is not stored yet. */
export interface Found extends Reached {
  ref: string;
  /** Stores it, or renews what is stored. Returns its id. */
  save(stores: Stores): Promise<number>;
  /** Called in the same transaction, once the server follows it. */
  onFollow?(stores: Stores, daoId: number, by: { guildId: string; isNew: boolean }): Promise<void>;
  /** Called once all that is stored. Returns a warning for the moderator, if there is one. */
  begin(dao: Dao): Promise<string | null>;
}

/** How a DAO's record stands. */
export interface Health {
  /** Why it is not being kept current, or `null`. */
  problem: string | null;
  /** The last attempt to read it failed, which is no `problem` until it has lasted. */
  isRetrying?: boolean;
  /** Why its history is held up, with the remedy. */
  historyProblem: string | null;
  lacks: Lack[];
  /** Whether its history has been checked against the source. */
  audited: boolean;
}

/** What a voter wants to cast. */
export interface Intended {
  choice: string;
  reason: string;
}

/** Who is given something to sign, and when. */
export interface Offer {
  linkId: string;
  account: Address;
  /** In the source's own Unix seconds. */
  at: number;
  /** The chain that the message has to name for this wallet to sign it, or 0. */
  chainId: number;
}

/** A message that a source takes itself, with no transaction. */
export interface Signable {
  typedData(offer: Offer): TypedData;
  /**
   * Safe to repeat. Throws a `Refusal` if the source does not take it. Returns what it waits for, if it has not been
   * taken yet and Gavel goes on trying.
   */
  submit(offer: Offer, signature: Hex): Promise<string | null>;
}

/** How one vote is cast. Either way it counts only once the source reports it. */
export type Casting =
  | {
      by: "transaction";
      call: Call;
      /** The same as a message that someone else can pay to submit. `null` where that cannot be done. */
      signable(account: Address): Promise<SignableCall | null>;
      /** The DAO pays the fee back while it has the funds, which takes this much more `gas` than an estimate shows. */
      refund?: { gas: bigint; isFunded(): Promise<boolean> };
    }
  | ({ by: "signature" } & Signable);

/** What a draft comes to, and how the DAO would take it. */
export interface Review {
  content: Submission;
  /** What its author should know that the calldata does not tell. */
  notes: string[];
  /** The columns of a file between which the member has chosen. */
  questions: (Question & { part: number })[];
  /** Markdown to go below the member's text. */
  addendum: string;
  analysis: Analysis;
  /** How it would be voted on, where its author has a say in that. */
  facts?: Fact[];
  /** What a proposer needs, as in "at least 100 GOV". */
  needed: string | null;
  /** Whether each account would submit a form of its own, which no other can copy. */
  isRestricted: boolean;
  eligibilities: { account: Address; objection: string | null }[];
}

export interface Proposing {
  /** Refuses what this DAO is known not to do. It asks nothing, so a form can follow at once. */
  checkDraft(dao: Dao, draft: Pick<Draft, "kind" | "options">): void;
  /** The same for what only its source can tell. */
  checkAbility(context: Context, dao: Dao, draft: Pick<Draft, "kind" | "options">, guildId: string): Promise<void>;
  /** What a draft needs to do as a proposal does. `notes` are those in its text. */
  copy(
    context: Context,
    proposal: Proposal,
    notes: PaymentNote[],
  ): Promise<{ parts: DraftPart[]; terms: Draft["options"] }>;
  /** The verified source of the contract in a call's `target` option. `null` if none can be had just now. */
  functionsOf?(
    context: Context,
    dao: Dao,
    typed: { options: Draft["options"]; guildId: string },
  ): Promise<VerifiedContract | null>;
  /** `onComposed` hears of the addendum before anything else can refuse the draft. */
  review(
    context: Context,
    dao: Dao,
    draft: Draft,
    by: { guildId: string; wallets: Address[]; onComposed(addendum: string): Promise<void> },
  ): Promise<Review>;
  restrictedTo(content: Submission, account: Address): Submission;
  /** The transaction that submits it, once it is known that the DAO would take it. */
  call(context: Context, dao: Dao, proposer: Address, content: Submission): Promise<Call>;
  /** Why the actions would not run now, or `null` if they would. */
  warning(context: Context, dao: Dao, actions: Action[]): Promise<string | null>;
  /** In place of `call`, where a proposal is only signed. */
  signed?: SignedProposing;
}

export interface SignedProposing {
  /** Whether a wallet has to tell which block its chain is at. */
  wantsBlock(context: Context, dao: Dao): boolean;
  /** Throws a `Refusal` if the DAO would not take it. `block` is where voting power will be counted. */
  check(
    context: Context,
    dao: Dao,
    signer: Signer,
    content: Submission,
  ): Promise<{ at: number; block: number; note: string | null }>;
  signable(context: Context, dao: Dao, content: Submission, block: number): Signable;
  /** The key of the proposal that an account has submitted through a link, stored yet or not. */
  madeThrough(context: Context, dao: Dao, offer: Pick<Offer, "linkId" | "account">): Promise<string | null>;
}

/** In place of cancelling, where a signature removes a proposal. */
export interface Deleting {
  whyNot(context: Context, proposal: Proposal, account: Address): Promise<string | null>;
  signable(context: Context, proposal: Proposal): Signable;
}

export interface Execution {
  call(context: Context, proposal: Proposal, step: "queue" | "execute"): Call;
  /** The proposal with a verdict of this moment. */
  simulate(context: Context, proposal: Proposal, time: number): Promise<Proposal>;
}

/**
 * Where some DAOs' proposals and votes come from. It keeps the database current by itself, and hands each change to
 * the sink. Its methods take the caller's context, so that their requests are put down to the caller's purpose.
 */
export interface Source {
  name: string;

  /** Whether this is what the moderator pasted. The first source that says so is asked to `locate` it. */
  claims(typed: string): boolean;
  /** Throws a `Refusal` that says what is there instead. */
  locate(context: Context, wanted: Wanted): Promise<Found>;
  /** What kind of DAO it is, such as "OpenZeppelin 5 governor", and what Gavel does not understand about it. */
  describe(dao: Dao): { kind: string; caveats: string[] };

  /** `null` until it has been read. Reminders and notices go by this time. */
  reached(context: Context, where: Pick<Dao, "chainId">): Promise<Reached | null>;
  /** Has proposals handed to the sink again, because a moment has come that may call for a post. */
  reread(context: Context, keys: string[], reached: Reached): Promise<void>;
  health(context: Context, dao: Dao): Promise<Health>;
  /** What keeps it from following any DAO, for the operator. */
  problems(): string[];
  /** Has whatever was resting after a failure tried again now. */
  retry(dao: Dao): void;
  stop(): Promise<void>;

  /** A proposal as it stands this moment, which may be ahead of what is stored. */
  current(context: Context, proposal: Proposal): Promise<{ proposal: Proposal; time: number }>;
  /** What an account votes with on a proposal whose voting has opened. `null` if that is not told. */
  power(context: Context, proposal: Proposal, account: Address): Promise<bigint | null>;
  hasVoted(context: Context, proposal: Proposal, account: Address): Promise<boolean>;
  /** What an account has now, which also explains a power of zero. */
  holding(context: Context, dao: Dao, account: Address): Promise<Holding>;
  /** For a choice that the ballot allows. */
  cast(context: Context, proposal: Proposal, vote: Intended): Casting;

  /* Abilities. A feature leaves out whatever a source lacks. */

  /** Well-known DAOs that a half-typed name could mean, each with what to give `locate`. */
  suggest?(context: Context, typed: string): { name: string; value: string }[];
  /** Gets a proposal that is not stored, as in a history that has not been read. */
  fetch?(context: Context, dao: Dao, id: bigint): Promise<Proposal[]>;
  rules?(context: Context, dao: Dao): Promise<Rules>;
  /** Whether one of its DAOs has this address on a chain. `null` if the node does not say. */
  isAt?(chain: Chain, address: Address): Promise<boolean | null>;
  proposing?: Proposing;
  execution?: Execution;
  cancel?(context: Context, proposal: Proposal): Call;
  deleting?: Deleting;
  polling?: Polling;
  /** Fixes a DAO's voting power as it is now, for a poll. Throws a `Refusal` if that cannot be done. */
  fixPower?(context: Context, dao: Dao): Promise<Weighing>;
  /** Why an account with this power cannot vote, where the source knows more of that than its `holding` tells. */
  whyNotVoter?(context: Context, proposal: Proposal, account: Address, power: bigint | null): Promise<string | null>;
}

/** What the features that ask sources work with. */
export interface BotContext extends SteadyContext {
  sources: Source[];
}

export function sourceOf({ sources }: BotContext, dao: Pick<Dao, "source">): Source {
  const source = sources.find(({ name }) => name === dao.source);
  if (source) return source;
  throw new Refusal("This version of Gavel cannot follow that DAO. Ask whoever runs it to upgrade.");
}

const LACKING = {
  proposing: "Gavel cannot make proposals in this DAO. Use the DAO's own site.",
  execution: "This DAO's proposals have nothing to execute.",
  cancel: "Gavel cannot cancel this DAO's proposals. Use the DAO's own site.",
  deleting: "Gavel cannot delete this DAO's proposals. Use the DAO's own site.",
  polling: "That is no poll. Pick one of the suggestions.",
  fixPower: "Gavel cannot weigh a poll by this DAO's voting power. Choose another weight.",
};

/** One of a source's abilities, for a member who has asked for it. */
export function abilityOf<Name extends keyof typeof LACKING>(
  context: BotContext,
  dao: Dao,
  name: Name,
): NonNullable<Source[Name]> {
  const ability = sourceOf(context, dao)[name];
  if (!ability) throw new Refusal(LACKING[name]);
  return ability;
}

/** How far a DAO's source has been read: nowhere, if it has not been yet. */
export async function reachedBy(context: BotContext, dao: Pick<Dao, "source" | "chainId">): Promise<Reached> {
  return (await sourceOf(context, dao).reached(context, dao)) ?? { position: 0, time: 0 };
}
