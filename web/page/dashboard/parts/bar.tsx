import type { ProposalSummary } from "../../../../governance/api/proposal.ts";
import { shareOf } from "../../../../governance/figures/stats.ts";
import { CHOICES, type Choice, type Tally } from "../../../../governance/proposals/proposal.ts";

/** The colour of a bar, a line or its key. */
export type Ink = Choice | "accent";

export function tallyOf(tally: NonNullable<ProposalSummary["tally"]>): Tally {
  return { for: BigInt(tally.for), against: BigInt(tally.against), abstain: BigInt(tally.abstain) };
}

export const partsOf = (tally: Tally) => CHOICES.map((choice): [Ink, bigint] => [choice, tally[choice]]);

/** Parts of a whole, side by side. It only repeats figures that stand near it. */
export function Bar({ parts, whole }: { parts: [Ink, bigint][]; whole: bigint }) {
  return (
    <div class="bar" aria-hidden="true">
      {parts
        .filter(([, amount]) => amount > 0n)
        .map(([ink, amount]) => (
          <i key={ink} class={`key-${ink}`} style={{ "--share": `${Math.min(1, shareOf(amount, whole) ?? 1)}` }} />
        ))}
    </div>
  );
}
