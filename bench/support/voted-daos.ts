import { chainTime, reachTime } from "../../sandbox/local-chain.ts";
import { startAnvil } from "../../test/support/anvil.ts";
import { BLOCKS_AFTER, type CrowdedDao, deployCrowdedDao, mineBlocks, mineProposal, VOTES_PER_BLOCK } from "./crowd.ts";
import { installOnce } from "./install.ts";
import { type LocalNode, startNode } from "./node.ts";
import { until } from "./timing.ts";

const VOTERS = 2000;

/** A DAO with a past, and the URL of its node. */
export interface Voted {
  url: string;
  dao: CrowdedDao;
  votes: number;
}

export interface VotedDao extends Voted {
  node: LocalNode;
}

/** `mined` waits for a transaction, on a node that answers before it mines. */
async function seed(url: string, votes: number, mined = async (_: CrowdedDao, _hash: string) => {}): Promise<Voted> {
  const voters = Math.min(VOTERS, votes);
  const dao = await deployCrowdedDao(url, voters);
  // The proposer's token counts from the next second, and anvil can mine all of that within one.
  await reachTime(dao.node, (await chainTime(dao.node)) + 60);
  let cast = 0;
  for (let id = 1n; cast < votes; id++) {
    await mined(dao, await mineProposal(dao, `# Budget ${id}\nWhat to spend, and on what.`));
    await dao.openVoting({ id, args: [] });
    for (let group = 0; group < voters / VOTES_PER_BLOCK && cast < votes; group++, cast += VOTES_PER_BLOCK) {
      await mined(dao, await dao.voteInBlock(id, group));
    }
  }
  await mineBlocks(dao, BLOCKS_AFTER);
  return { url, dao, votes: cast };
}

/** DAOs with a past, each seeded when it is first asked for, on a node that `cleanUp` stops. */
export function votedDaos(cleanUp: AsyncDisposableStack): (votes: number) => Promise<VotedDao> {
  const seeded = new Map<number, VotedDao>();
  return async (votes) => {
    const known = seeded.get(votes);
    if (known) return known;
    const node = cleanUp.use(await startNode());
    const voted = { node, ...(await seed(node.url, votes)) };
    seeded.set(votes, voted);
    return voted;
  };
}

/** The same on anvil, which `cleanUp` stops. */
export async function votedOnAnvil(cleanUp: AsyncDisposableStack, votes: number): Promise<Voted> {
  installOnce(new URL("../../test/third-party/", import.meta.url), "@foundry-rs/anvil");
  const anvil = await startAnvil();
  cleanUp.defer(anvil.close);
  return seed(anvil.url, votes, ({ node }, hash) =>
    until("anvil to mine", async () => (await node.send("eth_getTransactionReceipt", [hash])) !== null, 2),
  );
}
