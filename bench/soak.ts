import type { Usage } from "./support/child.ts";
import { deployCrowdedDao, PROPOSER, VOTES_PER_BLOCK } from "./support/crowd.ts";
import { count, median } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { useCommand } from "./support/members.ts";
import { startNode } from "./support/node.ts";
import { ticks } from "./support/timing.ts";

const SERVERS = 20;
/** One proposal's whole life. */
const ROUND_SECONDS = 15;
const VOTING_SECONDS = 10;
/** What is no more than noise, for the live heap and for the whole process. */
const NOISE = { heap: 1.03, rss: 1.05 };

export async function measureSoak(bench: Bench): Promise<Row[]> {
  const rounds = bench.size((20 * 60) / ROUND_SECONDS);
  await using node = await startNode();
  await using site = await startSite();
  const dao = await deployCrowdedDao(node.url, VOTING_SECONDS * VOTES_PER_BLOCK);
  let proposal = await dao.propose(PROPOSER, "Round 0");
  const servers = await seedFollows(site, { rpcUrl: node.url, dao, governors: Array(SERVERS).fill(dao.governor) });
  const gavel = await site.start({ RPC_URL: node.wsUrl });
  await gavel.historyLoaded();

  const readings: Usage[] = [];
  const steps = [
    () => dao.openVoting(proposal),
    ...Array.from({ length: VOTING_SECONDS }, (_, group) => () => dao.voteInBlock(proposal.id, group)),
    () => dao.vote(proposal, PROPOSER, "for").then(() => dao.closeVoting(proposal)),
    () => dao.queue(proposal).then(() => dao.reachEta(proposal)),
    () => dao.execute(proposal),
    async () => {
      readings.push(await gavel.usage({ collect: true }));
      proposal = await dao.propose(PROPOSER, `Round ${readings.length}`);
    },
  ];
  for await (const second of ticks(1000, rounds * ROUND_SECONDS)) {
    await steps[second % ROUND_SECONDS]?.();
    await Promise.all(servers.map((server, index) => useCommand(server, second + index)));
  }
  const votes = rounds * (VOTING_SECONDS * VOTES_PER_BLOCK + 1);
  gavel.stored.requireVotes(votes);

  // The first quarter is left out: caches fill and code is compiled in it.
  const quarter = (index: number, part: keyof typeof NOISE) =>
    median(readings.slice((rounds * index) / 4, (rounds * (index + 1)) / 4).map((reading) => reading[part]));
  const work = `${rounds} proposals, ${count(votes)} votes, ${count(rounds * ROUND_SECONDS * SERVERS)} commands`;
  return (["heap", "rss"] as const).map((part) => ({
    measure: part === "heap" ? `Live heap over ${(rounds * ROUND_SECONDS) / 60} minutes (${work})` : "Resident memory",
    target: `No growth (at most ${Math.round((NOISE[part] - 1) * 100)}% from the second quarter to the last)`,
    result: `${[0, 1, 2, 3].map((index) => (quarter(index, part) / 1e6).toFixed(1)).join(", ")} MB by quarter`,
    holds: quarter(3, part) <= NOISE[part] * quarter(1, part),
  }));
}
