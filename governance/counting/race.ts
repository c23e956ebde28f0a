import { compareFine, sumOf } from "./fine.ts";
import type { Result } from "./result.ts";

/* A ranked count between two rounds. All amounts here are in `FINE` parts. */

export interface Paper {
  ranking: string[];
  value: bigint;
}

export interface Pile {
  papers: Paper[];
  total: bigint;
}

export interface Race {
  standing: Map<string, Pile>;
  /** Each keeps only the quota once its surplus has passed on. */
  elected: Map<string, Pile>;
  exhausted: bigint;
  /** Who was still standing at each election. With who stands now, that fixes where every paper is. */
  story: string;
}

export type Outcome = Pick<Result, "winners" | "tied">;

export const totalsOf = (piles: Map<string, Pile>) => [...piles.values()].map(({ total }) => total);

/** Those at one end of the field: the most with `1`, and the fewest with `-1`. */
export function extremes(piles: Map<string, Pile>, end: 1 | -1): string[] {
  const [first = 0n] = totalsOf(piles).sort((one, other) => end * Number(other - one));
  return [...piles].flatMap(([id, { total }]) => (compareFine(total, first) === 0 ? id : []));
}

export const only = (piles: Map<string, Pile>, keeps: (id: string, pile: Pile) => boolean) =>
  new Map([...piles].filter(([id, pile]) => keeps(id, pile)));

/** Gives each paper to its first preference that is still standing. */
export function dealt(race: Race, papers: Paper[]): Race {
  const gains = Map.groupBy(papers, ({ ranking }) => ranking.find((id) => race.standing.has(id)));
  const worth = (some: Paper[] = []) => sumOf(some.map(({ value }) => value));
  const standing = [...race.standing].map(([id, pile]): [string, Pile] => {
    const more = gains.get(id);
    return [id, more ? { papers: pile.papers.concat(more), total: pile.total + worth(more) } : pile];
  });
  return { ...race, standing: new Map(standing), exhausted: race.exhausted + worth(gains.get(undefined)) };
}
