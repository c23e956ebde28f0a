import { formatPower, formatVotes } from "../../governance/daos/dao.ts";
import type { Proposal } from "../../governance/proposals/known-proposal.ts";
import { CHOICE_NAMES, quorumProgress, totalOf } from "../../governance/proposals/outcome.ts";
import type { Choice, Tally } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { formatPercent } from "../../governance/text/format.ts";

const CELLS = 10;
export const FILL: Record<Choice, string> = { for: "🟩", against: "🟥", abstain: "🟨" };
/** The longest amount has 78 digits and 25 commas; the rest is room for a symbol. */
const MAX_AMOUNT = 120;

/** One bar, shared out by the votes. A choice with any vote has a cell, and the leader takes what rounding leaves. */
function bar(tally: Tally, choices: Choice[]): string {
  const total = totalOf(tally);
  const cells = choices.map((choice) =>
    tally[choice] ? Math.max(1, Math.round(Number((tally[choice] * 1000n) / total) / 100)) : 0,
  );
  const leader = cells.indexOf(Math.max(...cells));
  const spare = CELLS - cells.reduce((sum, count) => sum + count, 0);
  return choices.map((choice, at) => FILL[choice].repeat((cells[at] ?? 0) + (at === leader ? spare : 0))).join("");
}

/** Voting power with its unit, safe to put in a message. */
export function powerMarkup({ dao }: Proposal, amount: bigint): string {
  return unlinked(formatPower(dao.profile, amount), MAX_AMOUNT);
}

function drawChoices(proposal: Proposal): string[] {
  const { tally, state } = proposal.status;
  if (!tally) return ["This governor does not report its tally in a form that Gavel knows."];
  const total = totalOf(tally);
  if (total === 0n) return state === "pending" ? [] : [state === "active" ? "No votes yet" : "No votes"];
  const { choices } = proposal.dao.profile;
  const figures = (choice: Choice) =>
    `${powerMarkup(proposal, tally[choice])} · ${formatPercent(tally[choice], total)}`;
  return [bar(tally, choices), ...choices.map((choice) => `**${CHOICE_NAMES[choice]}** ${figures(choice)}`)];
}

/** Where votes were cast that do not count towards quorum, its figure would otherwise look like a miscount. */
function whatCounts({ dao: { profile }, status: { tally } }: Proposal, counted: bigint): string {
  if (!tally || counted === totalOf(tally)) return "";
  const choices = profile.choices.filter((choice) => profile.quorumCounts?.includes(choice));
  return ` (only ${choices.map((choice) => CHOICE_NAMES[choice]).join(" and ")} votes count)`;
}

function drawQuorum(proposal: Proposal): string {
  const { dao, status } = proposal;
  const progress = quorumProgress(dao.profile, status);
  if (!progress) {
    if (status.quorum !== null) return `${powerMarkup(proposal, status.quorum)} needed`;
    return status.state === "pending" ? "Set when voting opens" : "Not known for this governor";
  }
  const { counted, needed } = progress;
  const figures = `${formatVotes(dao.profile, counted)} of ${powerMarkup(proposal, needed)}`;
  return (
    (counted >= needed ? `Reached: ${figures}` : `${figures} · ${formatPercent(counted, needed)}`) +
    whatCounts(proposal, counted)
  );
}

/** The votes, and what they have to reach. There is no bar before the first vote, so none can look full. */
export function drawVotes(proposal: Proposal): string {
  const { tally, majority } = proposal.status;
  const half =
    tally && majority !== null && `For must exceed ${powerMarkup(proposal, majority)}, half of all voting power`;
  return [
    ...drawChoices(proposal),
    `**Quorum** ${drawQuorum(proposal)}`,
    ...(half ? [`**Majority** ${half}`] : []),
  ].join("\n");
}

/** The tally on one line. */
export function drawTallyLine(proposal: Proposal): string | null {
  const { tally } = proposal.status;
  const { choices } = proposal.dao.profile;
  return (
    tally && choices.map((choice) => `${CHOICE_NAMES[choice]} ${powerMarkup(proposal, tally[choice])}`).join(" · ")
  );
}
