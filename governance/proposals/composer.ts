import type { EffectsView } from "../effects/effect.ts";
import type { Question } from "../lists/columns.ts";
import type { ActionSummary, Fact, Simulation, WayBack } from "../signing/signing.ts";
import type { DraftPart, PartKind } from "./draft.ts";
import type { Field } from "./kinds.ts";

/* What the composer's page and the server say to each other. Every string is shown as plain text. */

/** All that the page edits. */
export interface Composition {
  title: string;
  text: string;
  /** The options that are about the vote. */
  terms: Record<string, string>;
  parts: DraftPart[];
}

/** A draft as the server has it. */
export interface Saved {
  composition: Composition;
  stamp: string;
}

/** It replaces what has any of the `bases`: the stamp that the page began from, and all that it has sent since. */
export interface Saving extends Saved {
  bases: string[];
}

/** `theirs` is set if the draft was changed elsewhere, and so was not replaced. */
export interface SaveOutcome {
  theirs?: Saved;
}

export interface ComposerView extends Saved {
  draftId: string;
  dao: { name: string; network: string };
  audience: { member: string; server: string };
  /** The kinds of action that this DAO can take, each with its fields. */
  kinds: Partial<Record<PartKind, Field[]>>;
  termFields: Field[];
  /** The label of the proposal that it has become. */
  submittedAs: string | null;
}

/** What keeps a draft from being submitted. */
export interface Obstacle {
  message: string;
  /** The part that it is about. */
  part: number | null;
  /** Where it can be cleared. */
  way?: WayBack;
}

export type ColumnQuestion = Question & { part: number };

export interface DraftCheck {
  obstacle: Obstacle | null;
  questions: ColumnQuestion[];
  outlook: {
    actions: ActionSummary[];
    simulation: Simulation | null;
    effects: EffectsView | null;
    facts: Fact[];
    notes: string[];
    addendum: string;
    needed: string | null;
    /** None of the member's linked wallets may propose it. */
    lacksProposer: boolean;
  } | null;
}

export interface ContractFunctions {
  /** `null` if no verified source is known. */
  name: string | null;
  functions: { signature: string; label: string; inputs: { name: string; type: string }[] }[];
}
