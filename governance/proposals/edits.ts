import { id } from "ethers";
import type { Phrase } from "../effects/phrase.ts";
import { phrase } from "../effects/phrase.ts";
import type { Action, ProposalContent } from "./proposal.ts";

/** Enough of a proposal's content to tell what an edit has changed. */
export interface Digest {
  title: string;
  text: string;
  actions: string[];
}

/** How a proposal has been edited. */
export interface Edits {
  count: number;
  /** Names its present content. A link is good for one edition. */
  edition: string;
  /** What its proposer said of the last edit. Hostile text. */
  message: string;
  /** As it was made. */
  original: Digest;
}

/** Edits that leave the actions alone get no note after this many. */
const MOST_NOTED = 5;

const mark = (text: string) => id(text).slice(2, 34);

export function digestOf({ title, description, actions }: ProposalContent & { title: string }): Digest {
  const spelt = ({ target, value, signature, calldata }: Action) => [target, value, calldata, signature].join();
  return { title, text: mark(description), actions: actions.map((action) => mark(spelt(action).toWellFormed())) };
}

export const editionOf = ({ text, actions }: Digest) => mark([text, ...actions].join());

/** What differs between two contents. `null` if that is not worth a note. */
export function whatChanged(before: Digest, after: Digest, { count }: Edits): Phrase | null {
  const changed = after.actions.flatMap((action, at) =>
    at < before.actions.length && action !== before.actions[at] ? at + 1 : [],
  );
  const added = after.actions.length - before.actions.length;
  const isRewritten = before.text !== after.text;
  if (changed.length === 0 && added === 0 && (!isRewritten || count > MOST_NOTED)) return null;
  return phrase("edited", isRewritten, before.title === after.title ? "" : before.title, added, ...changed);
}
