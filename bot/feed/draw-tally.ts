import { type Ballot, type Option, ruleOf, type Tally, totalOf, typeOf } from "../../governance/ballots/ballot.ts";
import { hasUsualLabels } from "../../governance/ballots/basic.ts";
import { whyUnsupported } from "../../governance/ballots/unsupported.ts";
import { formatPower, formatVotes } from "../../governance/daos/dao.ts";
import { outcomeWords, quorumProgress } from "../../governance/proposals/outcome.ts";
import { type Proposal, powerCast, shownTally } from "../../governance/proposals/proposal.ts";
import { termsWords } from "../../governance/proposals/terms.ts";
import { cut } from "../../governance/text/cut.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { formatPercent, paragraph, plural } from "../../governance/text/format.ts";
import { fitLines, MAX_FIELD } from "./markup.ts";

const CELLS = 10;
const BASIC_FILLS: Record<string, string> = { for: "🟩", against: "🟥", abstain: "🟨" };
const FILLS = ["🟦", "🟪", "🟧", "🟫", "🟩", "🟥", "🟨"];
const MAX_LABEL = 60;
/** What a field leaves for the options, beside the quorum. */
const OPTIONS_ROOM = 600;
const MOST_ON_A_LINE = 5;
const MOST_LISTED = 10;
const WINNERS_ROOM = 850;
const SHORTER_LABELS = [50, 24, 12, 4];
/** The longest amount has 78 digits and 25 commas; the rest is room for a symbol. */
const MAX_AMOUNT = 120;

/** Voting power with its unit, safe to put in a message. */
export function powerMarkup({ dao }: Proposal, amount: bigint): string {
  return unlinked(formatPower(dao, amount), MAX_AMOUNT);
}

/** The square that stands for an option. */
export function fillOf({ type, options }: Ballot, id: string): string {
  const fill = type === "basic" ? BASIC_FILLS[id] : FILLS[options.findIndex((option) => option.id === id)];
  return fill ?? "⬜";
}

/** An option or a choice, safe to put in a message. */
export const labelMarkup = (label: string) => unlinked(label, MAX_LABEL);

/** A choice in words, with more room where it names several options. */
export const choiceMarkup = (ballot: Ballot, words: string) =>
  unlinked(words, typeOf(ballot).asks === "one" ? MAX_LABEL : 6 * MAX_LABEL);

/** One bar, shared out by the votes. An option with any vote has a cell, and the leader takes what rounding leaves. */
function bar(ballot: Ballot, scores: Tally): string {
  const total = totalOf(scores);
  const cells = ballot.options.map(({ id }) =>
    scores[id] ? Math.max(1, Math.round(Number((scores[id] * 1000n) / total) / 100)) : 0,
  );
  const leader = cells.indexOf(Math.max(...cells));
  const spare = CELLS - cells.reduce((sum, count) => sum + count, 0);
  return ballot.options
    .map(({ id }, at) => fillOf(ballot, id).repeat(Math.max(0, (cells[at] ?? 0) + (at === leader ? spare : 0))))
    .join("");
}

/** The options, with the leaders first where there may be too many to show, and as Snapshot's site has them. */
function ranked({ ballot: { options, type }, listing, status }: Proposal, scores: Tally): Option[] {
  if (options.length <= MOST_ON_A_LINE && status.state !== "closed" && (!listing || type === "basic")) return options;
  return options.toSorted((one, other) => Number((scores[other.id] ?? 0n) - (scores[one.id] ?? 0n)));
}

/** No more than a phone shows at a glance. */
function fitOptions(lines: string[]): string {
  const rest = (cut: number) => `…and ${cut + lines.length - MOST_LISTED} more`;
  if (lines.length <= MOST_LISTED + 1) return fitLines(lines, OPTIONS_ROOM);
  return fitLines([...lines.slice(0, MOST_LISTED), rest(0)], OPTIONS_ROOM, (cut) => rest(cut - 1));
}

function drawOptions(proposal: Proposal): string[] {
  const { ballot, dao, status } = proposal;
  const { tally, state } = status;
  if (state === "counting") return ["Waiting for the final count."];
  if (!tally && (ballot.shielded || ballot.poll))
    return [
      ballot.poll ? "🔒 The tally is hidden from everyone until it closes." : "🔒 Votes are encrypted until it closes.",
      fitOptions(ballot.options.map(({ label }) => labelMarkup(label))),
    ];
  if (!tally) return [`This ${dao.noun} does not report its tally in a form that Gavel knows.`];
  if (status.unscored)
    return [
      "Not all votes have been read yet, so no scores are shown.",
      fitOptions(ballot.options.map(({ label }) => labelMarkup(label))),
    ];
  const total = totalOf(tally) > 0n ? powerCast(status) : 0n;
  const isBasic = hasUsualLabels(ballot);
  const none = state === "pending" ? [] : [state === "active" ? "No votes yet" : "No votes"];
  // With no quorum to show, a card would otherwise say nothing of its ballot.
  if (total === 0n && isBasic)
    return none.length === 0 && status.advisory ? [ballot.options.map(({ label }) => label).join(" · ")] : none;

  const hasBar = total > 0n && ballot.options.length <= FILLS.length && typeOf(ballot).asks !== "some";
  const lines = ranked(proposal, tally).map(({ id, label }) => {
    const score = tally[id] ?? 0n;
    const figures = total > 0n ? ` ${powerMarkup(proposal, score)} · ${formatPercent(score, total)}` : "";
    return `${hasBar && !isBasic ? `${fillOf(ballot, id)} ` : ""}**${labelMarkup(label)}**${figures}`;
  });
  const others = (ballot.otherwise ?? []).flatMap(({ id, label }) =>
    tally[id] ? `${label} ${powerMarkup(proposal, tally[id])}` : [],
  );
  return [
    ...(hasBar ? [bar(ballot, tally)] : total > 0n ? [] : none),
    fitOptions(lines),
    ...(others.length > 0 ? [others.join(" · ")] : []),
  ];
}

/** Where votes were cast that do not count towards quorum, its figure would otherwise look like a miscount. */
function whatCounts({ ballot, status }: Proposal, counted: bigint): string {
  const { tally, turnout } = status;
  if (!tally || (!ballot.rejects && (turnout || counted === powerCast(status)))) return "";
  const labels = ballot.options.filter(({ id }) => ballot.quorumCounts?.includes(id)).map(({ label }) => label);
  return ` (only ${labelMarkup(labels.join(" and "))} votes count)`;
}

function drawQuorum(proposal: Proposal): string {
  const { ballot, dao, status } = proposal;
  const progress = quorumProgress(ballot, status);
  if (!progress) {
    if (status.quorum !== null) return `${powerMarkup(proposal, status.quorum)} needed`;
    return status.state === "pending" ? "Set when voting opens" : `Not known for this ${dao.noun}`;
  }
  const { counted, needed, reached } = progress;
  const figures = `${formatVotes(dao, counted)} of ${powerMarkup(proposal, needed)}`;
  return (
    (reached ? `Reached: ${figures}` : `${figures} · ${formatPercent(counted, needed)}`) + whatCounts(proposal, counted)
  );
}

/** The votes, and what they have to reach. There is no bar before the first vote, so none can look full. */
export function drawVotes(proposal: Proposal): string {
  if (proposal.ballot.type === "unsupported") return whyUnsupported(proposal.ballot);
  const { ballot, status } = proposal;
  const { tally, majority, quorum, turnout, advisory } = status;
  const rule = paragraph(ruleOf(ballot, status.state === "closed"), unlinked(termsWords(proposal).join(" "), 300));
  const hasQuorumRule = quorum !== 0n || (ballot.type === "basic" && !advisory);
  const half =
    tally && majority !== null && `For must exceed ${powerMarkup(proposal, majority)}, half of all voting power`;
  const lines = [
    ...drawOptions(proposal),
    ...(turnout && turnout.votes > 0
      ? [
          `**Turnout** ${plural(turnout.votes, ballot.poll ? "ballot" : "vote")}${turnout.power > 0n ? ` · ${powerMarkup(proposal, turnout.power)}` : ""}`,
        ]
      : []),
    ...(hasQuorumRule ? [`**${ballot.rejects ? "Quorum to reject" : "Quorum"}** ${drawQuorum(proposal)}`] : []),
    ...(half ? [`**Majority** ${half}`] : []),
    ...(rule ? [`*${rule}*`] : []),
  ];
  return fitLines(
    lines.flatMap((line) => line.split("\n")),
    MAX_FIELD,
  );
}

/** The tally on one line. */
export function drawTallyLine(proposal: Proposal): string | null {
  const scores = shownTally(proposal);
  if (!scores) return null;
  const shown = ranked(proposal, scores).slice(0, MOST_ON_A_LINE);
  return shown.map(({ id, label }) => `${labelMarkup(label)} ${powerMarkup(proposal, scores[id] ?? 0n)}`).join(" · ");
}

/** Who won a ballot that is closed. A poll's labels are numbered and shortened until all that it names fit. */
export function drawWinners(proposal: Proposal): string {
  const { ballot, status } = proposal;
  if (!ballot.poll) return unlinked(outcomeWords(proposal), 4 * MAX_LABEL);
  const shortened = SHORTER_LABELS.map((longest) => ({
    ...ballot,
    options: ballot.options.map(({ id, label }) => ({ id, label: `${id} (${cut(label, longest)})` })),
  }));
  const wordings = [ballot, ...shortened].map((ballot) => outcomeWords({ ballot, status }));
  const fitting = wordings.find((words) => unlinked(words, 2 * WINNERS_ROOM).length <= WINNERS_ROOM);
  return unlinked(fitting ?? wordings.at(-1) ?? "", WINNERS_ROOM);
}
