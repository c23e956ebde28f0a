import type { Member } from "../../governance/dao.ts";
import type { Choice } from "../../governance/proposal.ts";
import type { Attempt, Progress, Signer, SigningView, Step } from "../../governance/signing.ts";
import type { MembershipIntents } from "../membership/intents.ts";
import type { ProposeIntents } from "../propose/intents.ts";

/** What a link can be for. A proposal is named by its key, which binds its chain, governor, id and content. */
export interface Intents extends ProposeIntents, MembershipIntents {
  "sign-in": Record<never, never>;
  vote: { proposalKey: string; choice: Choice; reason: string };
  execute: { proposalKey: string };
  cancel: { proposalKey: string };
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
}

export type IntentView = Omit<SigningView, "audience" | "expiresAt">;

/** One kind of link, from the words on its page to the proof that it was carried out. */
export interface IntentHandler<Kind extends IntentKind> {
  lifetimeSeconds: number;
  /** A later expiry, for a link whose wallet has begun and needs longer. */
  extendedUntil?(link: Link<Kind>): Promise<number>;
  view(link: Link<Kind>): Promise<IntentView>;
  next(link: Link<Kind>, signer: Signer): Promise<Step | Progress>;
  progress(link: Link<Kind>, attempt: Attempt): Promise<Progress>;
}

export type IntentHandlers = { [Kind in IntentKind]: IntentHandler<Kind> };
