import { compareFine, FINE, sumOf } from "./fine.ts";
import { dealt, extremes, type Outcome, only, type Paper, type Pile, type Race, totalsOf } from "./race.ts";
import type { Cast, Result, Round } from "./result.ts";
import { goFirst, outlookOf } from "./shortcuts.ts";

/*
 * The single transferable vote, by the weighted inclusive Gregory method with the Droop quota. For one seat it is an
 * instant runoff. All amounts here are in `FINE` parts.
 */

/** How many ballots may be moved in trying every way to break ties. Past it, all who might yet win are tied. */
const MOST_WORK = 1_000_000;
const WORK_PER_ROUND = 25;

type Way = Pick<Round, "surplus" | "dropped"> & { race(): Race };

/** What a round leads to. Of several `ways`, each drops another of those that are level in last place. */
type Next = { outcome: Outcome } | { ways: Way[]; mayMatter: boolean };

/** Those that win whichever of these comes about, and those that win in only some. */
function together(outcomes: Outcome[]): Outcome {
  const possible = [...new Set(outcomes.flatMap(({ winners, tied }) => [...winners, ...tied]))];
  const isSure = (id: string) => outcomes.every(({ winners }) => winners.includes(id));
  return { winners: possible.filter(isSure), tied: possible.filter((id) => !isSure(id)) };
}

const gistOf = ({ winners, tied }: Outcome) => `${winners.toSorted()}/${tied.toSorted()}`;

/** Counts rankings of these options. One that no ballot ranks is never elected. */
export function countTransferable(ids: string[], seats: number, casts: Cast[]): Required<Result> {
  const quota = (sumOf(casts.map(({ weight }) => weight)) / BigInt(seats + 1) + 1n) * FINE;
  const foreseen = new Map<string, Outcome>();
  let work = 0;

  function deal(race: Race, papers: Paper[]): Race {
    work += WORK_PER_ROUND + papers.length;
    const after = dealt(race, papers);
    const reached = only(after.standing, (_, { total }) => compareFine(total, quota) >= 0);
    if (reached.size === 0) return after;
    return {
      ...after,
      standing: only(after.standing, (id) => !reached.has(id)),
      elected: new Map([...after.elected, ...reached]),
      story: `${race.story}${[...after.standing.keys()]}>${[...reached.keys()]};`,
    };
  }

  function passOn(race: Race, surplus: string[]): Race {
    const papers = [...only(race.elected, (id) => surplus.includes(id)).values()].flatMap(({ papers, total }) =>
      papers.map(({ ranking, value }) => ({ ranking, value: (value * (total - quota)) / total })),
    );
    const kept = surplus.map((id): [string, Pile] => [id, { papers: [], total: quota }]);
    return deal({ ...race, elected: new Map([...race.elected, ...kept]) }, papers);
  }

  function drop(race: Race, dropped: string[]): Race {
    const standing = only(race.standing, (id) => !dropped.includes(id));
    return deal(
      { ...race, standing },
      dropped.flatMap((id) => race.standing.get(id)?.papers ?? []),
    );
  }

  function nextOf(race: Race): Next {
    const { standing, elected } = race;
    const left = seats - elected.size;
    const end = (more: string[], tied: string[] = []) => ({ outcome: { winners: [...elected.keys(), ...more], tied } });
    if (left === 0) return end([]);
    if (standing.size <= left) return end([...standing.keys()]);

    const surplus = extremes(
      only(elected, (_, { total }) => compareFine(total, quota) > 0),
      1,
    );
    if (surplus.length > 0)
      return { ways: [{ surplus, dropped: [], race: () => passOn(race, surplus) }], mayMatter: false };

    const inPlay = sumOf(totalsOf(standing));
    const majority = only(standing, (_, { total }) => compareFine(2n * total, inPlay) > 0);
    if (left === 1 && majority.size > 0) return end([...majority.keys()]);

    const last = extremes(standing, -1);
    const above = only(standing, (id) => !last.includes(id));
    const held = inPlay - sumOf(totalsOf(above));
    const haveNothing = compareFine(held, 0n) === 0;
    if (standing.size === left + 1 || (haveNothing && above.size < left)) {
      return end([...above.keys()], last.length > 1 ? last : []);
    }
    const ways = (haveNothing ? [last] : last.map((id) => [id])).map((dropped) => ({
      surplus: [],
      dropped,
      race: () => drop(race, dropped),
    }));
    if (ways.length === 1) return { ways, mayMatter: false };
    const isIdle = [...new Set(totalsOf(standing))]
      .sort((one, other) => Number(one - other))
      .some((most) => {
        work += [...standing.values()].reduce((sum, { papers, total }) => sum + (total <= most ? papers.length : 0), 0);
        return goFirst(race, most, left, quota);
      });
    return { ways, mayMatter: !isIdle };
  }

  /** `null` once there has been too much work. */
  function outcomeOf(race: Race): Outcome | null {
    const key = `${race.story}${[...race.standing.keys()]}:${totalsOf(race.elected)}`;
    const known = foreseen.get(key);
    if (known) return known;
    const next = nextOf(race);
    if ("outcome" in next) return next.outcome;
    const outcomes = outcomesOf(next.ways.slice(0, next.mayMatter ? undefined : 1));
    if (outcomes) foreseen.set(key, together(outcomes));
    return foreseen.get(key) ?? null;
  }

  function outcomesOf(ways: Way[]): Outcome[] | null {
    const outcomes = ways.map((way) => (work > MOST_WORK ? null : outcomeOf(way.race())));
    return outcomes.every((outcome) => outcome !== null) ? outcomes : null;
  }

  /** What a tie for last place leaves undecided. `null` if all ways to break it come to the same. */
  function tieAt(race: Race, ways: Way[]): Outcome | null {
    const outlook = outlookOf(race, seats - race.elected.size);
    if (outlook.tied.length === 0) return null;
    const outcomes = outcomesOf(ways);
    if (!outcomes) return outlook;
    return new Set(outcomes.map(gistOf)).size > 1 ? together(outcomes) : null;
  }

  /** The rounds from here on. They stop at a tie that decides a seat, and at any other the first listed goes. */
  function roundsFrom(race: Race, before: Race["elected"]): Outcome & { rounds: Round[] } {
    const next = nextOf(race);
    const scores = Object.fromEntries([...race.elected, ...race.standing].map(([id, { total }]) => [id, total]));
    const round = (winners: string[]) => ({
      scores,
      exhausted: race.exhausted,
      elected: winners.filter((id) => !before.has(id)),
      surplus: [],
      dropped: [],
    });
    const end = (outcome: Outcome) => ({ ...outcome, rounds: [round(outcome.winners)] });
    if ("outcome" in next) return end(next.outcome);

    const tie = next.mayMatter && tieAt(race, next.ways);
    if (tie) return end(tie);
    const { race: follows, ...steps } = next.ways[0] as Way;
    const rest = roundsFrom(follows(), race.elected);
    return { ...rest, rounds: [{ ...round([...race.elected.keys()]), ...steps }, ...rest.rounds] };
  }

  const papers = casts.map(({ choice, weight }) => ({ ranking: choice.split(","), value: weight * FINE }));
  const ranked = new Set(papers.flatMap(({ ranking, value }) => (value > 0n ? ranking : [])));
  const standing = new Map(
    ids.filter((id) => ranked.has(id)).map((id): [string, Pile] => [id, { papers: [], total: 0n }]),
  );
  const start = deal({ standing, elected: new Map(), exhausted: 0n, story: "" }, papers);
  const { rounds, ...outcome } = roundsFrom(start, new Map());
  const scores = Object.fromEntries(ids.map((id) => [id, rounds.at(-1)?.scores[id] ?? 0n]));
  return { ...outcome, scores, runoff: { quota, rounds } };
}
