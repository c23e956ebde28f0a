import { setTimeout as sleep } from "node:timers/promises";
import { formatEther } from "ethers";
import { deployCrowdedDao, PROPOSER, VOTES_PER_BLOCK } from "./support/crowd.ts";
import { count, seconds } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { ofKind, recordFeed } from "./support/requests.ts";
import { ticks } from "./support/timing.ts";

const VOTES_A_MINUTE = 5000;
const EDIT_GAP_MS = 5000;

export async function measureRush(bench: Bench): Promise<Row[]> {
  const blocks = bench.size(VOTES_A_MINUTE / VOTES_PER_BLOCK);
  const votes = blocks * VOTES_PER_BLOCK;
  await using node = await startNode();
  await using site = await startSite();
  const dao = await deployCrowdedDao(node.url, votes);
  const proposal = await dao.propose(PROPOSER, "A rush");
  await dao.openVoting(proposal);
  const server = site.server();
  const received = recordFeed(site);
  const gavel = await site.start({ RPC_URL: node.wsUrl });
  await server.follow(dao.governor);
  await gavel.waitFor("the card", () => ofKind(received, "card").length > 0);

  await gavel.usage();
  for await (const block of ticks((60_000 * VOTES_PER_BLOCK) / VOTES_A_MINUTE, blocks)) {
    await dao.voteInBlock(proposal.id, block);
  }
  const lastVoteAt = performance.now();
  await sleep(EDIT_GAP_MS * 1.5);
  const { cpuMs } = await gavel.usage();
  gavel.stored.requireVotes(votes);

  const edits = ofKind(received, "edit");
  const last = edits.at(-1);
  const shortest = Math.min(...edits.slice(1).map(({ at }, index) => at - (edits[index]?.at ?? 0)));
  const tally: bigint[] = await dao.contract.getFunction("proposalVotes")(proposal.id);
  const lines = ["Against", "For", "Abstain"].map(
    (choice, index) => `**${choice}** ${count(Number(formatEther(tally[index] ?? 0n)))} GOV`,
  );
  const exact = last !== undefined && lines.every((line) => last.text.includes(line));
  return [
    {
      measure: `${count(votes)} votes on one proposal, at ${count(VOTES_A_MINUTE)} a minute`,
      target: "At most one edit in 5 s",
      result: `${edits.length} edits, at least ${seconds(shortest)} apart; ${seconds(cpuMs)} of CPU`,
      holds: edits.length > 1 && shortest >= EDIT_GAP_MS,
    },
    {
      measure: "The last of those edits",
      target: "The contract's tally exactly",
      result: exact ? `Exact, ${seconds(last.at - lastVoteAt)} after the last vote` : "Not the contract's tally",
      holds: exact,
    },
  ];
}
