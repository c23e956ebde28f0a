import { BLOCKS_AFTER, type CrowdedDao, deployCrowdedDao, mineBlocks, PROPOSER, VOTES_PER_BLOCK } from "./crowd.ts";
import { type LocalNode, startNode } from "./node.ts";

const VOTERS = 2000;

export interface VotedDao {
  node: LocalNode;
  dao: CrowdedDao;
  votes: number;
}

async function seed(node: LocalNode, votes: number): Promise<VotedDao> {
  const voters = Math.min(VOTERS, votes);
  const dao = await deployCrowdedDao(node.url, voters);
  let cast = 0;
  while (cast < votes) {
    const proposal = await dao.propose(PROPOSER, `# Budget ${cast / voters + 1}\nWhat to spend, and on what.`);
    await dao.openVoting(proposal);
    for (let group = 0; group < voters / VOTES_PER_BLOCK && cast < votes; group++, cast += VOTES_PER_BLOCK) {
      await dao.voteInBlock(proposal.id, group);
    }
  }
  await mineBlocks(dao, BLOCKS_AFTER);
  return { node, dao, votes: cast };
}

/** DAOs with a past, each seeded when it is first asked for, on a node that `cleanUp` stops. */
export function votedDaos(cleanUp: AsyncDisposableStack): (votes: number) => Promise<VotedDao> {
  const seeded = new Map<number, VotedDao>();
  return async (votes) => {
    const dao = seeded.get(votes) ?? (await seed(cleanUp.use(await startNode()), votes));
    seeded.set(votes, dao);
    return dao;
  };
}
