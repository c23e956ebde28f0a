import { formatPower, formatVotes } from "../../governance/dao.ts";
import { formatPercent } from "../../governance/format.ts";
import type { Proposal } from "../../governance/known-proposal.ts";
import { CHOICE_NAMES, quorumProgress, totalOf } from "../../governance/outcome.ts";
import type { Choice } from "../../governance/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";

const CELLS = 10;
export const FILL: Record<Choice | "goal", string> = { for: "🟩", against: "🟥", abstain: "🟨", goal: "🟦" };
/** The longest amount has 78 digits and 25 commas; the rest is room for a symbol. */
const MAX_AMOUNT = 130;

/** Full only when `part` is all of `whole`, and empty only when it is nothing. */
function bar(part: bigint, whole: bigint, fill: string): string {
  const share = part >= whole ? CELLS : Math.max(1, Number((part * BigInt(CELLS)) / whole));
  const filled = part === 0n ? 0 : share;
  return fill.repeat(filled) + "⬜".repeat(CELLS - filled);
}

/** Voting power with its unit, safe to put in a message. */
export function powerMarkup({ dao }: Proposal, amount: bigint): string {
  return unlinked(formatPower(dao.profile, amount), MAX_AMOUNT);
}

/** A bar for each choice. The figures stand above it, so that nothing wraps on a phone. */
export function drawBars(proposal: Proposal): string {
  const { tally } = proposal.status;
  if (!tally) return "This governor does not report its tally in a form that Gavel knows.";
  const total = totalOf(tally);
  const lines = proposal.dao.profile.choices.map((choice) => {
    const figures = `${powerMarkup(proposal, tally[choice])} · ${formatPercent(tally[choice], total)}`;
    return `**${CHOICE_NAMES[choice]}** ${figures}\n${bar(tally[choice], total, FILL[choice])}`;
  });
  return lines.join("\n");
}

function drawGoal(proposal: Proposal, counted: bigint, needed: bigint): string {
  const figures = `${formatVotes(proposal.dao.profile, counted)} of ${powerMarkup(proposal, needed)}`;
  if (counted >= needed) return `Reached: ${figures}\n${FILL.goal.repeat(CELLS)}`;
  return `${figures} · ${formatPercent(counted, needed)}\n${bar(counted, needed, FILL.goal)}`;
}

/** Where some votes do not count towards quorum, its figure would otherwise look like a miscount. */
function whatCounts({ dao: { profile }, status }: Proposal): string {
  const counted = profile.choices.filter((choice) => profile.quorumCounts?.includes(choice));
  if (status.state === "pending" || counted.length === profile.choices.length) return "";
  return `\nOnly ${counted.map((choice) => CHOICE_NAMES[choice]).join(" and ")} votes count towards it.`;
}

export function drawQuorum(proposal: Proposal): string {
  const { dao, status } = proposal;
  const progress = quorumProgress(dao.profile, status);
  if (progress) return drawGoal(proposal, progress.counted, progress.needed) + whatCounts(proposal);
  if (status.quorum !== null) return `${powerMarkup(proposal, status.quorum)} needed`;
  return status.state === "pending" ? "Set when voting opens" : "Not known for this governor";
}

/** Progress towards an absolute majority, where the DAO needs one. */
export function drawMajority(proposal: Proposal): string | null {
  const { tally, majority } = proposal.status;
  if (!tally || majority === null) return null;
  const words = `For must exceed ${powerMarkup(proposal, majority)}, half of all voting power`;
  return `${words}\n${bar(tally.for, majority + 1n, FILL.goal)}`;
}

/** The tally on one line. */
export function drawTallyLine(proposal: Proposal): string | null {
  const { tally } = proposal.status;
  const { choices } = proposal.dao.profile;
  return (
    tally && choices.map((choice) => `${CHOICE_NAMES[choice]} ${powerMarkup(proposal, tally[choice])}`).join(" · ")
  );
}
