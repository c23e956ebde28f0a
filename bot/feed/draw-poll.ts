import type { APIEmbedField } from "discord.js";
import { labelsOf } from "../../governance/ballots/options.ts";
import type { Round } from "../../governance/counting/result.ts";
import { formatPower, formatVotes } from "../../governance/daos/dao.ts";
import { pollRulesOf } from "../../governance/polls/voter.ts";
import { trustWords, weightWords } from "../../governance/polls/words.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { cut } from "../../governance/text/cut.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { plural } from "../../governance/text/format.ts";
import { fitLines, MAX_FIELD } from "./markup.ts";

const ROUNDS_ROOM = 700;
const BRIEF_LABEL = 24;

/** What a round came to, in hostile plain text. */
function stepsOf({ ballot, status }: Proposal, round: Round, longest: number): string {
  const names = (ids: string[]) =>
    new Intl.ListFormat("en-GB").format(labelsOf(ballot, ids).map((label) => cut(label, longest)));
  const isLast = round === status.runoff?.rounds.at(-1);
  const tied = isLast ? (status.tied ?? ((status.winners?.length ?? 0) > 1 ? status.winners : [])) : [];
  const steps = {
    [ballot.seats ? "Elected" : "Winner"]: round.elected,
    "Surplus passed on": round.surplus,
    Dropped: round.dropped,
    Tied: tied ?? [],
  };
  return Object.entries(steps)
    .flatMap(([step, ids]) => (ids.length > 0 ? `${step}: ${names(ids)}.` : []))
    .join(" ");
}

export const hasRounds = ({ status }: Proposal) => Boolean(status.runoff && status.turnout?.votes);

/** Every round with every score, as lines of hostile plain text. */
export function listRounds(proposal: Proposal): string[] {
  const { ballot, dao, status } = proposal;
  const { quota = 0n, rounds = [] } = status.runoff ?? {};
  const linesOf = (round: Round, at: number) => [
    "",
    `Round ${at + 1}`,
    ...ballot.options
      .flatMap(({ id, label }) => (round.scores[id] === undefined ? [] : { label, score: round.scores[id] }))
      .sort((one, other) => Number(other.score - one.score))
      .map(({ label, score }) => `• ${label}: ${formatVotes(dao, score)}`),
    ...(round.exhausted > 0n ? [`• No further choice: ${formatVotes(dao, round.exhausted)}`] : []),
    stepsOf(proposal, round, Number.POSITIVE_INFINITY),
  ];
  const last = rounds.at(-1);
  const endsShort = last?.elected.some((id) => (last.scores[id] ?? 0n) < quota);
  return [
    `The quota that wins outright is ${formatPower(dao, quota)}.`,
    ...rounds.flatMap(linesOf),
    ...(endsShort ? ["That is short of the quota, but no further round could change who wins."] : []),
  ];
}

/** What a poll's card has beyond any other's. */
export function drawPollFields(proposal: Proposal): APIEmbedField[] {
  const { ballot, status } = proposal;
  const { roleId } = pollRulesOf(proposal);
  const rounds = (status.runoff?.rounds ?? []).map(
    (round, at) => `**${at + 1}** ${unlinked(stepsOf(proposal, round, BRIEF_LABEL), 300)}`,
  );
  const rules = [
    ballot.seats && `An election for ${plural(ballot.seats, "seat")}.`,
    unlinked(weightWords(proposal), 400),
    roleId && `Only <@&${roleId}> can vote.`,
    trustWords(proposal),
  ];
  return [
    ...(hasRounds(proposal) && rounds.length > 1 ? [{ name: "Rounds", value: fitLines(rounds, ROUNDS_ROOM) }] : []),
    {
      name: "Rules",
      value: fitLines(
        rules.filter((line) => typeof line === "string"),
        MAX_FIELD,
      ),
    },
  ];
}
