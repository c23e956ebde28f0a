import type { Turnout } from "../../../governance/figures/stats.ts";
import type { GovernorProfile } from "../../../governance/governor/profile.ts";
import { totalOf } from "../../../governance/proposals/outcome.ts";
import { CHOICES, type Choice, type Tally } from "../../../governance/proposals/proposal.ts";
import { formatPercent } from "../../../governance/text/format.ts";
import { createCanvas } from "./canvas.ts";
import { widthOf, writeFigures } from "./figures.ts";

const MOST_BARS = 8;
/** Below this share of the supply, bars drawn against all of it would be too short to compare. */
const LOW_TURNOUT = 0.25;
const WIDTH = 800;
const MARGIN = 28;
const GAP = 18;
const ROW = 56;
const BAR = 32;
const COLORS = { page: 0x1b1a25, track: 0x31303f, label: 0xa9a6ba, figure: 0xefedf6 };
/** Those of the squares that stand for them in a message. */
const CHOICE_COLORS: Record<Choice, number> = { for: 0x78b159, against: 0xdd2e44, abstain: 0xfdcb58 };
const COMPACT = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
  useGrouping: false,
});

export interface TurnoutChart {
  png: Buffer;
  /** Whether the bars are shares of the supply, or else amounts of voting power. */
  asShares: boolean;
  /** What it shows, in words. */
  description: string;
}

function amountFigure(amount: number): string {
  if (amount > 0 && amount < 0.01) return "<0.01";
  return amount < 1e15 ? COMPACT.format(amount) : amount.toExponential(1).replace("+", "");
}

/** A bar for each of the last proposals, newest on top. `null` if none has a tally. */
export async function drawTurnout(
  turnout: Turnout[],
  { token, quorumCounts }: GovernorProfile,
): Promise<TurnoutChart | null> {
  // What counts towards the quorum comes first, or the rest would seem to carry a bar over the line.
  const choices = new Set([...CHOICES.filter((choice) => quorumCounts?.includes(choice)), ...CHOICES]);
  const tallied = turnout.filter((each): each is Turnout & { tally: Tally } => each.tally !== null);
  const shown = tallied.slice(-MOST_BARS).reverse();
  if (shown.length === 0) return null;
  const asShares = shown.every(({ supply }) => supply);
  const bars = shown.map(({ proposal, tally, quorum, supply }) => {
    const whole = asShares && supply ? supply : 10n ** BigInt(token?.decimals ?? 0);
    const size = (amount: bigint) => Number(amount) / Number(whole);
    const figure = asShares ? formatPercent(totalOf(tally), whole) : amountFigure(size(totalOf(tally)));
    return { label: proposal.label, tally, quorum, size, figure };
  });

  const canvas = createCanvas(WIDTH, bars.length * ROW + MARGIN, COLORS.page);
  const left = MARGIN + Math.max(...bars.map(({ label }) => widthOf(label))) + GAP;
  const right = WIDTH - MARGIN - Math.max(...bars.map(({ figure }) => widthOf(figure))) - GAP;
  const longest = Math.max(...bars.flatMap(({ tally, quorum, size }) => [size(totalOf(tally)), size(quorum ?? 0n)]));
  const ofSupply = asShares && longest >= LOW_TURNOUT;
  const scale = Math.max(longest, ofSupply ? 1 : 0) || 1;
  for (const [row, { label, tally, quorum, size, figure }] of bars.entries()) {
    const middle = MARGIN / 2 + row * ROW + ROW / 2;
    const [top, bottom] = [middle - BAR / 2, middle + BAR / 2];
    const xOf = (amount: bigint) => left + Math.round(((right - left) * size(amount)) / scale);
    if (ofSupply) canvas.box(left, top, right, bottom, COLORS.track);
    let sum = 0n;
    for (const choice of choices) {
      canvas.box(xOf(sum), top, xOf(sum + tally[choice]), bottom, CHOICE_COLORS[choice]);
      sum += tally[choice];
    }
    if (quorum) canvas.line([xOf(quorum), top - 4], [xOf(quorum), bottom + 3], 3, COLORS.figure);
    writeFigures(canvas, label, [MARGIN, middle], COLORS.label);
    writeFigures(canvas, figure, [WIDTH - MARGIN - widthOf(figure) + 6, middle], COLORS.figure);
  }
  const description = `Turnout: ${bars.map(({ label, figure }) => `${label} ${figure}`).join(", ")}`;
  return { png: await canvas.toPng(), asShares, description };
}
