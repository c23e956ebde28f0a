/* How Snapshot counts, in floats as it does. Choices are numbered from 1. A test holds this to snapshot.js. */

export interface Counted {
  choice: unknown;
  vp: number;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const places = (size: number) => Array.from({ length: size }, (_, at) => at + 1);

function scaled(scores: number[], total: number): number[] {
  const whole = sum(scores);
  return scores.map((score) => (whole > 0 ? (score / whole) * total : 0));
}

export function isValidChoice(type: string, size: number, choice: unknown): boolean {
  const isPlace = (place: unknown) => Number.isInteger(place) && Number(place) >= 1 && Number(place) <= size;
  if (type === "basic" || type === "single-choice") return isPlace(choice);
  if (type === "weighted" || type === "quadratic") {
    const entries =
      typeof choice === "object" && choice !== null && !Array.isArray(choice) ? Object.entries(choice) : [];
    return (
      entries.every(([place, weight]) => isPlace(Number(place)) && typeof weight === "number" && weight >= 0) &&
      entries.some(([, weight]) => weight > 0)
    );
  }
  const isList = Array.isArray(choice) && choice.every(isPlace) && new Set(choice).size === choice.length;
  return isList && (type === "approval" || choice.length === size);
}

/** The last round's scores. Of those tied for last place, the lowest number goes. */
function runOff(size: number, votes: Counted[]): number[] {
  for (let standing = places(size); ; ) {
    const scores = places(size).map(() => 0);
    for (const { choice, vp } of votes) {
      const favourite = (choice as number[]).find((place) => standing.includes(place)) ?? 0;
      scores[favourite - 1] = (scores[favourite - 1] ?? 0) + vp;
    }
    if (standing.length < 3 || Math.max(...scores) > sum(scores) / 2) return scores;
    const [weakest] = standing.toSorted((a, b) => (scores[a - 1] ?? 0) - (scores[b - 1] ?? 0) || a - b);
    standing = standing.filter((place) => place !== weakest);
  }
}

function byPairs(size: number, votes: Counted[]): number[] {
  const total = sum(votes.map(({ vp }) => vp));
  const preferring = (one: number, other: number) =>
    sum(
      votes.map(({ choice, vp }) => ((choice as number[]).indexOf(one) < (choice as number[]).indexOf(other) ? vp : 0)),
    );
  const points = places(size).map((one) => {
    const pairs = places(size).flatMap((other) =>
      other === one ? [] : [[preferring(one, other), preferring(other, one)] as const],
    );
    const wins = sum(pairs.map(([ours, theirs]) => 1 + Math.sign(ours - theirs)));
    return wins + (total > 0 && size > 1 ? sum(pairs.map(([ours]) => ours / total)) / (size - 1) / 2 : 0);
  });
  return scaled(points, total);
}

function partOf({ choice, vp }: Counted, place: number): number {
  const weights = choice as Record<string, number>;
  return ((weights[place] ?? 0) / sum(Object.values(weights))) * vp;
}

export function count(type: string, size: number, all: Counted[]): { scores: number[]; total: number } {
  const votes = all.filter(({ choice }) => isValidChoice(type, size, choice));
  const each = (scoreOf: (vote: Counted, place: number) => number) =>
    places(size).map((place) => sum(votes.map((vote) => scoreOf(vote, place))));
  const validPower = sum(votes.map(({ vp }) => vp));
  const ways: Record<string, () => number[]> = {
    approval: () => each(({ choice, vp }, place) => ((choice as number[]).includes(place) ? vp : 0)),
    "ranked-choice": () => runOff(size, votes),
    copeland: () => byPairs(size, votes),
    weighted: () => each(partOf),
    quadratic: () =>
      scaled(
        each((vote, place) => Math.sqrt(partOf(vote, place))).map((roots) => roots ** 2),
        validPower,
      ),
  };
  const scores = ways[type]?.() ?? each(({ choice, vp }, place) => (choice === place ? vp : 0));
  return { scores, total: type === "copeland" ? validPower : sum(all.map(({ vp }) => vp)) };
}
