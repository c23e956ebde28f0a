import { type Ballot, countVote, type Tally, totalOf } from "../ballots/ballot.ts";
import { compareFine, FINE, fineRoot, fromFine, sumOf } from "./fine.ts";
import type { Cast, Result } from "./result.ts";
import { countTransferable } from "./transferable.ts";

const mapped = (scores: Tally, change: (score: bigint) => bigint): Tally =>
  Object.fromEntries(Object.entries(scores).map(([id, score]) => [id, change(score)]));

/** Those that chose alike, as one. */
function merged(casts: Cast[]): Cast[] {
  return [...Map.groupBy(casts, ({ choice }) => choice)].map(([choice, alike]) => ({
    choice,
    weight: sumOf(alike.map(({ weight }) => weight)),
  }));
}

function addUp(ballot: Ballot, casts: Cast[], worth = (part: bigint) => part): Tally {
  const scores = Object.fromEntries(ballot.options.map(({ id }) => [id, 0n]));
  for (const { choice, weight } of casts) {
    for (const [id, part] of Object.entries(countVote(ballot, { choice, weight: weight * FINE, split: null }))) {
      scores[id] = (scores[id] ?? 0n) + worth(part);
    }
  }
  return scores;
}

/** The highest scores take the seats. An option that nobody voted for takes none. */
function leadersOf(scores: Tally, seats: number): Pick<Result, "winners" | "tied"> {
  const field = Object.entries(scores)
    .filter(([, score]) => score > 0n)
    .sort(([, one], [, other]) => compareFine(other, one));
  const [, firstOut] = field[seats] ?? [];
  const where = (side: number) =>
    field.flatMap(([id, score]) => ((firstOut === undefined ? 1 : compareFine(score, firstOut)) === side ? id : []));
  return { winners: where(1), tied: where(1).length < seats ? where(0) : [] };
}

/** Each score is the square of a sum of roots, and all are then scaled to add up to the weight that was cast. */
function countQuadratic(ballot: Ballot, casts: Cast[]): Result {
  const roots = addUp(ballot, casts, fineRoot);
  const squares = mapped(roots, (root) => root * root);
  const [whole, cast] = [totalOf(squares) || 1n, sumOf(casts.map(({ weight }) => weight)) * FINE];
  return { scores: mapped(squares, (square) => (square * cast) / whole), ...leadersOf(roots, ballot.seats ?? 1) };
}

function countFinely(ballot: Ballot, casts: Cast[], isFinal: boolean): Result {
  const { type, options, seats = 1 } = ballot;
  if (type === "quadratic") return countQuadratic(ballot, casts);
  if (type === "ranked-choice" && isFinal)
    return countTransferable(
      options.map(({ id }) => id),
      seats,
      merged(casts),
    );
  const scores = addUp(ballot, merged(casts));
  return { scores, ...leadersOf(scores, seats) };
}

/**
 * Counts valid choices on a poll's ballot. Winners are decided before anything is rounded, and scores are then given
 * in `scale` parts of a unit of weight. Until it `isFinal`, rankings count only for their favourite.
 */
export function countCasts(ballot: Ballot, casts: Cast[], { scale = 1n, isFinal = true } = {}): Result {
  const { scores, runoff, ...outcome } = countFinely(ballot, casts, isFinal);
  const shown = (value: bigint) => fromFine(value, scale);
  const rounds = runoff?.rounds.map((round) => ({
    ...round,
    scores: mapped(round.scores, shown),
    exhausted: shown(round.exhausted),
  }));
  return {
    ...outcome,
    scores: mapped(scores, shown),
    ...(runoff && rounds && { runoff: { quota: shown(runoff.quota), rounds } }),
  };
}
