import type { ScoredOption } from "../../../../governance/api/v2.ts";
import type { Option } from "../../../../governance/ballots/ballot.ts";
import { isBasicChoice } from "../../../../governance/ballots/basic.ts";
import { shareOf } from "../../../../governance/figures/stats.ts";
import { exact } from "../site.ts";

/** The colour of a bar, a line or its key: a class of charts.css. */
export type Ink = string;

const OPTION_INKS = 7;

/** An option with its colour and its exact score. */
export interface Part extends Option {
  ink: Ink;
  score: bigint;
}

/** `null` where the scores are hidden or not known. */
export function partsOf(options: ScoredOption[]): Part[] | null {
  if (options.length === 0 || options.some(({ score }) => score === null)) return null;
  return options.map(({ id, label, score }, at) => ({ id, label, ink: inkOf(id, at), score: exact(score ?? "0") }));
}

export const inkOf = (id: string, at: number): Ink => (isBasicChoice(id) ? id : `option-${at % OPTION_INKS}`);

export const sumOf = (parts: Part[]) => parts.reduce((sum, { score }) => sum + score, 0n);

/** Parts of a whole, side by side. It only repeats figures that stand near it. */
export function Bar({ parts, whole }: { parts: Pick<Part, "ink" | "score">[]; whole: bigint }) {
  return (
    <div class="bar" aria-hidden="true">
      {parts
        .filter(({ score }) => score > 0n)
        .map(({ ink, score }, at) => (
          <i key={at} class={`key-${ink}`} style={{ "--share": `${Math.min(1, shareOf(score, whole) ?? 1)}` }} />
        ))}
    </div>
  );
}
