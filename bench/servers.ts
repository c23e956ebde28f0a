import { deployCrowdedDao, mineProposal, PROPOSER } from "./support/crowd.ts";
import { count, seconds } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { type Kind, ofKind, recordFeed } from "./support/requests.ts";

const DISCORD_PER_SECOND = 50;
/** What the feed had handed to discord.js cannot be called back, and goes first. */
const UNDER_WAY = 64;
/** For noticing the block, and for discord.js to let each of its seconds run out. */
const LEEWAY = 1.1;

export async function measureServers(bench: Bench): Promise<Row[]> {
  const servers = bench.size(1000);
  await using node = await startNode();
  await using site = await startSite({ rateLimits: { global: DISCORD_PER_SECOND } });
  // Voting on the first proposal can end while the second still waits for its own to begin.
  const dao = await deployCrowdedDao(node.url, 500, { delay: "7 days", period: "1 day" });
  const first = await dao.propose(PROPOSER, "The first");
  await dao.openVoting(first);
  await seedFollows(site, { rpcUrl: node.url, dao, governors: Array(servers).fill(dao.governor), threads: false });
  const received = recordFeed(site);
  const gavel = await site.start({ RPC_URL: node.wsUrl });
  const arrival = (kind: Kind, total: number) =>
    gavel.waitFor(`${total} of each ${kind}`, () => ofKind(received, kind).length >= total);
  await arrival("card", servers);

  let groupsVoted = 0;
  /** Mines news for every server while tally edits are waiting, and sees how it gets past them. */
  async function overtake(kind: Kind, news: string, mine: () => Promise<unknown>): Promise<Row[]> {
    received.length = 0;
    await dao.voteInBlock(first.id, groupsVoted++);
    await arrival("edit", 1);
    const began = performance.now();
    await mine();
    await arrival(kind, servers);
    const ended = ofKind(received, kind).at(-1)?.at ?? began;
    const meanwhile = received.filter(({ at }) => at >= began && at <= ended);
    const [edits, throttled] = [ofKind(meanwhile, "edit").length, ofKind(meanwhile, "throttled").length];
    const least = ((servers + edits) / DISCORD_PER_SECOND) * 1000;
    return [
      {
        measure: `One ${news} to ${count(servers)} servers`,
        target: `Limited only by Discord's ${DISCORD_PER_SECOND} requests a second`,
        result: `${seconds(ended - began)}, where that limit takes ${seconds(least)}; ${throttled} answers of 429`,
        holds: ended - began <= least * LEEWAY,
      },
      {
        measure: `Waiting tally edits that go before that ${news}`,
        target: `Only the ${UNDER_WAY} that may be under way, and those of that second`,
        result: count(edits),
        holds: edits <= UNDER_WAY + DISCORD_PER_SECOND,
      },
    ];
  }

  return [
    ...(await overtake("card", "new proposal", () => mineProposal(dao, "The second"))),
    ...(await overtake("note", "result", () => dao.closeVoting(first))),
  ];
}
