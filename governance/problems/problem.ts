import { inWords, type Phrase } from "../effects/phrase.ts";
import { Refusal } from "../refusal.ts";

/** A refusal that may be stored, and so keeps its code and values. */
export class Problem extends Refusal {
  readonly phrase: Phrase;

  constructor(phrase: Phrase) {
    super(inWords(phrase));
    this.phrase = phrase;
  }
}

export function throwIf(problem: Phrase | null): void {
  if (problem !== null) throw new Problem(problem);
}

/** What to store of a refusal. */
export const phraseOf = (refusal: Refusal): Phrase => (refusal instanceof Problem ? refusal.phrase : refusal.message);
