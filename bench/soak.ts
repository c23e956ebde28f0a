import type { Usage } from "./support/child.ts";
import { deployCrowdedDao, PROPOSER, VOTES_PER_BLOCK } from "./support/crowd.ts";
import { count, median, seconds } from "./support/figures.ts";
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
const MINUTES = 40;
const SPANS = 8;
/** A later span that is higher by no more than this is level with an earlier one. */
const NOISE = 1.02;

/** Memory has levelled off at the first span that no later one exceeds. */
function levelling(measure: string, bytes: number[], minutes: number): Row {
  const edge = (span: number) => Math.floor((bytes.length * span) / SPANS);
  const spans = Array.from({ length: SPANS }, (_, span) => median(bytes.slice(edge(span), edge(span + 1))));
  const levelAt = spans.findIndex((size, span) => Math.max(...spans.slice(span)) <= NOISE * size);
  const holds = levelAt < SPANS / 2;
  const verdict = holds
    ? `Level from minute ${count((minutes * levelAt) / SPANS)}`
    : "Still rising in the second half, so run it longer";
  const sizes = spans.map((size) => (size / 1e6).toFixed(1)).join(", ");
  return { measure, target: "Level for the second half", result: `${verdict}: ${sizes} MB`, holds };
}

export async function measureSoak(bench: Bench): Promise<Row[]> {
  const rounds = bench.size((MINUTES * 60) / ROUND_SECONDS);
  await using node = await startNode();
  await using site = await startSite();
  const dao = await deployCrowdedDao(node.url, VOTING_SECONDS * VOTES_PER_BLOCK);
  let proposal = await dao.propose(PROPOSER, "Round 0");
  const servers = await seedFollows(site, { rpcUrl: node.url, dao, governors: Array(SERVERS).fill(dao.governor) });
  const gavel = await site.start({ RPC_URL: node.wsUrl });
  await gavel.historyLoaded();

  const readings: Usage[] = [];
  const began = performance.now();
  let behindMs = 0;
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
    behindMs = Math.max(behindMs, performance.now() - began - second * 1000);
    await steps[second % ROUND_SECONDS]?.();
    await Promise.all(servers.map((server, index) => useCommand(server, second + index)));
  }
  const votes = rounds * (VOTING_SECONDS * VOTES_PER_BLOCK + 1);
  gavel.stored.requireVotes(votes);

  const minutes = Math.round((performance.now() - began) / 60_000);
  const work = `${rounds} proposals, ${count(votes)} votes, ${count(rounds * ROUND_SECONDS * SERVERS)} commands`;
  const row = (measure: string, part: keyof Usage) =>
    levelling(
      measure,
      readings.map((reading) => reading[part]),
      minutes,
    );
  return [
    row(`Resident memory over ${minutes} minutes (${work})`, "rss"),
    row("The same, without the program's own files", "privateRss"),
    row("Live heap", "heap"),
    {
      measure: "The soak's pace, since memory rises with the commands of the last minute",
      target: "Never a round behind",
      result: `At most ${seconds(behindMs)} behind`,
      holds: behindMs < ROUND_SECONDS * 1000,
    },
  ];
}
