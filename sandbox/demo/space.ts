import type { ProposalRow, SnapshotWorld } from "../snapshot/world.ts";
import { CAST } from "./cast.ts";

export const DEMO_SPACE = "orchard.eth";

const DAY = 86_400;
const TREES = ["Apple", "Pear", "Plum", "Quince"];
const PROJECTS = ["Cider press", "Beehives", "Irrigation", "Farm shop"];

type Ballots = Record<string, unknown>;

const addressOf = (name: string) => CAST.find((one) => one.name === name)?.wallet.address ?? "";

function ask(
  snapshot: SnapshotWorld,
  proposal: Partial<ProposalRow>,
  ballots: Ballots,
  reasons: Record<string, string> = {},
): string {
  const id = snapshot.propose(DEMO_SPACE, { author: addressOf("Bob"), snapshot: 1, ...proposal });
  const created = snapshot.proposalAt(id).start + 1;
  snapshot.vote(
    id,
    ...Object.entries(ballots).map(([name, choice]) => ({
      voter: addressOf(name),
      choice,
      created,
      reason: reasons[name] ?? "",
    })),
  );
  return id;
}

/** The demo's space, with a vote that has passed. With `everyType`, it has an open one of each type too. */
export function seedSpace(snapshot: SnapshotWorld, everyType: boolean): void {
  const powers = Object.fromEntries(CAST.map(({ wallet, shares }) => [wallet.address, shares * 1000]));
  snapshot.setSpace({
    id: DEMO_SPACE,
    name: "Orchard on Snapshot",
    network: "31337",
    symbol: "SEED",
    turbo: true,
    powers,
    voting: { quorum: 4000 },
  });

  const past = { created: snapshot.time() - 9 * DAY, end: snapshot.time() - 6 * DAY };
  snapshot.countScores(
    ask(
      snapshot,
      { ...past, title: "Keep the old hedge?", body: "It shelters the young trees, and costs two days a year to lay." },
      { Alice: 1, Bob: 1, Carol: 2 },
    ),
  );

  const open: [Partial<ProposalRow>, Ballots][] = [
    [
      {
        type: "ranked-choice",
        title: "Which tree for the east field?",
        body: "There is room for 200 of one kind.",
        choices: TREES,
      },
      { Bob: [2, 1, 4, 3], Carol: [4, 1, 2, 3] },
    ],
    [
      {
        title: "Open the orchard on Sundays?",
        body: "Visitors could pick their own fruit, from August to October.",
        choices: ["Yes", "No"],
      },
      { Bob: 1, Moderator: 2 },
    ],
    [
      { type: "single-choice", title: "Name the new cider", choices: ["Windfall", "First Frost", "Old Ladder"] },
      { Carol: 1 },
    ],
    [
      {
        type: "approval",
        title: "Which markets shall we sell at?",
        choices: ["Town square", "Harbour", "Station", "Online"],
      },
      { Bob: [1, 2], Carol: [2, 4] },
    ],
    [
      { type: "copeland", title: "Pick the harvest festival's day", choices: ["Friday", "Saturday", "Sunday"] },
      { Bob: [2, 3, 1] },
    ],
    [{ type: "weighted", title: "Share out next year's budget", choices: PROJECTS }, { Bob: { 1: 2, 3: 1 } }],
    [
      { type: "quadratic", title: "Share out the matching fund", choices: PROJECTS },
      { Carol: { 2: 1, 4: 1 }, Moderator: { 2: 1 } },
    ],
  ];
  // Beside a governor, they close after its open vote.
  const end = snapshot.time() + (everyType ? 3 : 4) * DAY;
  for (const [at, [proposal, ballots]] of open.slice(0, everyType ? undefined : 2).entries())
    ask(snapshot, { ...proposal, created: snapshot.time() - 60 + at, end }, ballots, {
      Bob: "I asked the neighbours first.",
    });
}
