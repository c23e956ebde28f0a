import { BLOCKS_AFTER, deployCrowdedDao, deployGovernors, mineBlocks, mineProposal } from "./support/crowd.ts";
import { count, megabytes, seconds } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { type Server, startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { useCommand } from "./support/members.ts";
import { startNode } from "./support/node.ts";
import { blocksFor, startPaddedNode } from "./support/padded-node.ts";
import { ofKind, recordFeed } from "./support/requests.ts";
import { timed } from "./support/timing.ts";

const VOTES_EACH = 1000;
const ALLOWED_BYTES = 200e6;

const hasCard = (channel: Server["channel"]) =>
  channel.messages().some(({ embeds }) => embeds[0]?.title === "#1 Budget");

export async function measureMemory(bench: Bench): Promise<Row[]> {
  await using node = await startNode();
  const dao = await deployCrowdedDao(node.url, 1);
  const governors = await deployGovernors(dao, bench.size(1000));
  for (const governor of governors) await mineProposal(dao, "# Budget\nWhat to spend, and on what.", governor);
  const firstBlock = (await dao.node.getBlockNumber()) + 1;
  await dao.node.send("evm_increaseTime", [2 * 86_400]);
  await mineBlocks(dao, blocksFor(VOTES_EACH) + BLOCKS_AFTER);
  const votes = governors.length * VOTES_EACH;

  using padded = await startPaddedNode(node.url, { votes: VOTES_EACH, firstBlock });
  await using site = await startSite();
  const servers = await seedFollows(site, { rpcUrl: node.url, dao, governors });
  const feed = recordFeed(site);
  const gavel = await site.start({ RPC_URL: padded.url });
  const loadMs = await timed(async () => {
    for (const { channel } of servers) await gavel.waitFor("every server had its card", () => hasCard(channel), 250);
    await gavel.historyLoaded(250);
  });
  await gavel.audited(250);
  gavel.stored.requireVotes(votes);
  for (const [turn, server] of servers.entries()) await useCommand(server, turn);
  const { peakRss, heap } = await gavel.usage({ collect: true });
  const cards = ofKind(feed, "card").length;
  if (cards !== servers.length) throw new Error(`Gavel posted ${cards} cards in ${servers.length} servers.`);

  return [
    {
      measure: `Memory with ${count(governors.length)} DAOs and servers, ${count(votes)} votes and ${count(cards)} cards`,
      target: `At most ${megabytes(ALLOWED_BYTES)}`,
      result: `${megabytes(peakRss)} at its peak, ${megabytes(heap)} of live heap; loaded in ${seconds(loadMs)}`,
      holds: peakRss <= ALLOWED_BYTES,
    },
  ];
}
