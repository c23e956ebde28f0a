import type { Dao, Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { KnownProposal } from "../../governance/proposals/proposal.ts";
import type { Sighting } from "../../governance/signing/sending.ts";
import type { Attempt, Progress, Signer, SigningView, Step } from "../../governance/signing/signing.ts";
import type { Intended } from "../sources/source.ts";

/** A link is good for the `edition` that its member saw, which a proposal has once it is edited. */
export interface OnProposal {
  proposalKey: string;
  edition?: string;
}

/** What a link can be for. A feature adds its own kinds beside their handlers. A proposal is named by its key. */
export interface Intents {
  /** It leads back to the poll that it was asked for on. */
  "sign-in": { pollKey?: string };
  vote: OnProposal & { choice: string; reason: string };
  /** A vote whose choice is still to be made. */
  ballot: OnProposal;
  execute: OnProposal;
  cancel: OnProposal;
  delete: { proposalKey: string };
}

export type IntentKind = keyof Intents;

export interface Link<Kind extends IntentKind> {
  id: string;
  kind: Kind;
  intent: Intents[Kind];
  /** `null` for a link that was not asked for in Discord. */
  member: Member | null;
  /** Unix seconds. */
  expiresAt: number;
  /** Absent from a link of the first release, which may have been used with no record of it. */
  isTracked?: boolean;
}

export interface IntentView extends Omit<SigningView, "audience" | "expiresAt" | "back"> {
  /** What the page leads back to. */
  about?: KnownProposal | Dao;
}

/** What a step will leave on the chain. */
export interface Trace {
  /** The same for all of an account's steps whose events look alike. */
  eventKey: string;
  afterBlock?: number;
  /** The wallet only signs, so doing it twice costs the member nothing. */
  isFree?: boolean;
  /** Its ticket is in the relayer's queue, which must not lead to a member, and so is not kept. */
  isRelayed?: boolean;
}

/** Ties an attempt to its own event, among those of the member's other links. */
export interface Tie {
  /** The event that was found to be its own before. */
  proof: Sighting | null;
  /** The ticket with which this link first offered the step to the account. */
  firstTicket: string;
  /** It was found to be done before. */
  wasDone: boolean;
  /** The one of these that it caused. */
  pick(seen: Sighting[]): Promise<Sighting | null>;
  /** Whether another link has done the like since it was handed out. */
  hasTwin(): Promise<boolean>;
}

/** One kind of link, from the words on its page to the proof that it was carried out. */
export interface IntentHandler<Kind extends IntentKind> {
  lifetimeSeconds: number;
  /** A later expiry, for a link whose wallet has begun and needs longer. */
  extendedUntil?(link: Link<Kind>): Promise<number>;
  /** Its `outcome` is why the link has nothing left to offer, going by what is stored. */
  view(link: Link<Kind>): Promise<IntentView>;
  /** For a view that has a ballot: the vote that a choice on it comes to. */
  fill?(link: Link<Kind>, vote: Intended): Promise<Intents["vote"]>;
  /** What the account must wait for before anything is checked. */
  waitFor?(link: Link<Kind>, account: Address): Promise<Progress | null>;
  /** `done` are the tickets that the account has carried out through this link. */
  next(link: Link<Kind>, signer: Signer, done: string[]): Promise<Step | Progress>;
  progress(link: Link<Kind>, attempt: Attempt, tie: Tie): Promise<Progress>;
  /** `null` for a step that leaves nothing on the chain. */
  traceOf(link: Link<Kind>, ticket: string): Trace | null;
  /** Whether the link has more to offer, now that some time has passed since this step was confirmed. */
  reopens?(link: Link<Kind>, ticket: string): Promise<boolean>;
  /** Ends "This link was used to", for anyone who holds the link: it names no account. */
  usedTo(link: Link<Kind>, ticket: string): Promise<string>;
  /** How to do the same once more. */
  again?: string;
}

export type IntentHandlers = { [Kind in IntentKind]: IntentHandler<Kind> };
