import { type Ballot, type Tally, totalOf } from "../../../governance/ballots/ballot.ts";
import { BASIC_CHOICES, type BasicChoice } from "../../../governance/ballots/basic.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Turnout } from "../../../governance/figures/stats.ts";
import { formatPercent } from "../../../governance/text/format.ts";
import { FONT_SIZE, renderSvg, widthOf } from "./render-svg.ts";

const MOST_BARS = 8;
/** Below this share of the supply, bars drawn against all of it would be too short to compare. */
const LOW_TURNOUT = 0.25;
const WIDTH = 800;
const MARGIN = 28;
const GAP = 18;
const ROW = 56;
const BAR = 32;
const COLORS = { page: "#1b1a25", track: "#31303f", label: "#a9a6ba", figure: "#efedf6" };
/** Those of the squares that stand for them in a message. */
const CHOICE_COLORS: Record<BasicChoice, string> = { for: "#78b159", against: "#dd2e44", abstain: "#fdcb58" };
/** For a ballot with other options, whose turnout is drawn as one. */
const ALL_VOTES = "#55acee";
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

function box(left: number, top: number, right: number, bottom: number, color: string): string {
  return `<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" fill="${color}"/>`;
}

function write(text: string, anchor: "start" | "end", x: number, middle: number, color: string): string {
  const escaped = text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text x="${x}" y="${middle}" dy="0.35em" text-anchor="${anchor}" fill="${color}">${escaped}</text>`;
}

function partsOf({ type, quorumCounts }: Ballot, tally: Tally, total: bigint): { score: bigint; color: string }[] {
  if (type !== "basic") return [{ score: total, color: ALL_VOTES }];
  // What counts towards the quorum comes first, or the rest would seem to carry a bar over the line.
  const choices = new Set([...BASIC_CHOICES.filter((choice) => quorumCounts?.includes(choice)), ...BASIC_CHOICES]);
  return [...choices].map((choice) => ({ score: tally[choice] ?? 0n, color: CHOICE_COLORS[choice] }));
}

/** A bar for each of the last proposals, newest on top. `null` if none has a tally. */
export async function drawTurnout(turnout: Turnout[], { unit }: Pick<Dao, "unit">): Promise<TurnoutChart | null> {
  const tallied = turnout.filter((each): each is Turnout & { tally: Tally } => each.tally !== null);
  const shown = tallied.slice(-MOST_BARS).reverse();
  if (shown.length === 0) return null;
  const asShares = shown.every(({ supply }) => supply);
  const bars = shown.map(({ proposal, ballot, tally, quorum, supply, ...rest }) => {
    const total = rest.total ?? totalOf(tally);
    const whole = asShares && supply ? supply : 10n ** BigInt(unit?.decimals ?? 0);
    const size = (amount: bigint) => Number(amount) / Number(whole);
    const figure = asShares ? formatPercent(total, whole) : amountFigure(size(total));
    return { label: proposal.label, total, parts: partsOf(ballot, tally, total), quorum, size, figure };
  });

  const height = bars.length * ROW + MARGIN;
  const shapes = [box(0, 0, WIDTH, height, COLORS.page)];
  const left = MARGIN + Math.max(...bars.map(({ label }) => widthOf(label))) + GAP;
  const right = WIDTH - MARGIN - Math.max(...bars.map(({ figure }) => widthOf(figure))) - GAP;
  const longest = Math.max(...bars.flatMap(({ total, quorum, size }) => [size(total), size(quorum ?? 0n)]));
  const ofSupply = asShares && longest >= LOW_TURNOUT;
  const scale = Math.max(longest, ofSupply ? 1 : 0) || 1;
  for (const [row, { label, parts, quorum, size, figure }] of bars.entries()) {
    const middle = MARGIN / 2 + row * ROW + ROW / 2;
    const [top, bottom] = [middle - BAR / 2, middle + BAR / 2];
    const xOf = (amount: bigint) => left + Math.round(((right - left) * size(amount)) / scale);
    if (ofSupply) shapes.push(box(left, top, right, bottom, COLORS.track));
    let sum = 0n;
    for (const { score, color } of parts) {
      shapes.push(box(xOf(sum), top, xOf(sum + score), bottom, color));
      sum += score;
    }
    if (quorum) shapes.push(box(xOf(quorum) - 1, top - 5, xOf(quorum) + 2, bottom + 5, COLORS.figure));
    shapes.push(write(label, "start", MARGIN, middle, COLORS.label));
    shapes.push(write(figure, "end", WIDTH - MARGIN, middle, COLORS.figure));
  }
  const description = `Turnout: ${bars.map(({ label, figure }) => `${label} ${figure}`).join(", ")}`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-size="${FONT_SIZE}">`;
  return { png: await renderSvg(`${svg}${shapes.join("")}</svg>`), asShares, description };
}
