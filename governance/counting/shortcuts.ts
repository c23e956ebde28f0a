import { compareFine, sumOf } from "./fine.ts";
import { type Outcome, only, type Paper, type Race, totalsOf } from "./race.ts";

/* What can be told of a race without trying each way to break its ties. Both need every surplus to have passed on. */

function add(sums: Map<string, bigint>, id: string, value: bigint): void {
  sums.set(id, (sums.get(id) ?? 0n) + value);
}

/**
 * Whether those with no more than `most` are all dropped before anything else happens, so that their order cannot matter.
 * None of them must be able to catch up with another, and no other must get a surplus meanwhile.
 */
export function goFirst({ standing }: Race, most: bigint, seatsLeft: number, quota: bigint): boolean {
  const above = only(standing, (_, { total }) => compareFine(total, most) > 0);
  if (above.size < seatsLeft) return false;
  const reach = new Map([...above].map(([id, { total }]) => [id, total]));
  for (const { ranking, value } of [...only(standing, (id) => !above.has(id)).values()].flatMap(
    ({ papers }) => papers,
  )) {
    for (const id of ranking.filter((id) => standing.has(id))) {
      add(reach, id, value);
      if (above.has(id)) break;
    }
  }
  const [least = 0n] = totalsOf(above).sort(compareFine);
  return [...reach].every(([id, total]) =>
    above.has(id) ? seatsLeft === 1 || compareFine(total, quota) < 0 : compareFine(total, least) < 0,
  );
}

/** Those that are sure of a seat, and as `tied` all others that cannot be ruled out. */
export function outlookOf({ standing, elected }: Race, seatsLeft: number): Outcome {
  const papers = [...standing.values()].flatMap((pile) => pile.papers);
  const placeOf = ({ ranking }: Paper, id: string) => ranking.indexOf(id) + 1 || Number.POSITIVE_INFINITY;
  const ids = [...standing.keys()];
  // While a rival stands, an option can get only the papers that prefer it to that rival.
  const canCatch = (id: string, rival: string) => {
    const preferring = papers.filter((paper) => placeOf(paper, id) < placeOf(paper, rival));
    return compareFine(sumOf(preferring.map(({ value }) => value)), standing.get(rival)?.total ?? 0n) >= 0;
  };
  const catches = new Map(ids.map((id) => [id, ids.filter((rival) => rival !== id && canCatch(id, rival))]));
  const isSure = (id: string) => [...catches.values()].filter((rivals) => rivals.includes(id)).length < seatsLeft;
  const mayWin = (id: string) => ids.length - 1 - (catches.get(id)?.length ?? 0) < seatsLeft;
  const sure = ids.filter(isSure);
  const tied = sure.length < seatsLeft ? ids.filter((id) => !isSure(id) && mayWin(id)) : [];
  return { winners: [...elected.keys(), ...sure], tied };
}
