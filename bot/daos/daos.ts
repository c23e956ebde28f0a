import { describeChain } from "../../chain/known-chains.ts";
import type { Stores } from "../../db/stores.ts";
import type { Follow } from "../../governance/dao.ts";
import { isStillOpen, LIVE_STATES } from "../../governance/lifecycle.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { channelProblem } from "../feed/channel-access.ts";
import type { Loop } from "../loop.ts";
import { requireBlock } from "../sync/find-fork.ts";
import type { Sync } from "../sync/sync.ts";
import { chooseFollow, followsFor, matchingFollows } from "./choose.ts";
import { locateGovernor } from "./locate.ts";

/** Each DAO costs the operator RPC calls, and a list of them must fit Discord's menus. */
const MAX_PER_SERVER = 25;
const LIVE_PROPOSALS_READ = 200;

export interface FollowRequest {
  guildId: string;
  channelId: string;
  governor: string;
  chain: string | null;
  fromBlock: number | null;
}

/** How a followed DAO is doing. Each problem is a plain sentence with its remedy. */
export interface FollowReport extends Follow {
  proposalCount: number;
  problems: string[];
}

/** Which DAOs a server follows, and whether all is well with them. */
export function createDaos(context: Context, { discord, sync, feed }: { discord: Discord; sync: Sync; feed: Loop }) {
  const { db, now } = context;

  function liveProposals({ proposals }: Stores, daoId: number) {
    return proposals.list({ daoIds: [daoId], states: LIVE_STATES }, LIVE_PROPOSALS_READ);
  }

  async function report(follow: Follow): Promise<FollowReport> {
    const { dao } = follow;
    const history = sync.historyProblem(dao);
    const problems = [
      sync.problem(dao.profile.chainId),
      history && `History is held up. ${history} If the node keeps no old logs, add the DAO again with from_block.`,
    ];
    const proposalCount = await db.proposals.count({ daoIds: [dao.id] });
    return { ...follow, proposalCount, problems: problems.filter((problem) => problem !== null) };
  }

  return {
    choose: (guildId: string, typed: string | null) => chooseFollow(context, guildId, typed),
    suggest: async (guildId: string, typed: string) => matchingFollows(await db.follows.inServer(guildId), typed),
    chains: () => context.chains.list().map(({ id }) => describeChain(id)),
    chainName: ({ dao }: Follow) => describeChain(dao.profile.chainId).name,

    /** Follows a governor in a channel. Doing so again moves it to another channel, or reaches further back. */
    async add({ guildId, channelId, fromBlock, ...typed }: FollowRequest): Promise<Follow> {
      refuseIf(await channelProblem(discord.client, guildId, channelId));
      const { chain, profile } = await locateGovernor(context, typed);
      const head = await requireBlock(chain, "latest");
      if (fromBlock !== null && fromBlock > head.number) {
        throw new Refusal(`The chain is only at block ${head.number}. Give a lower from_block, or leave it out.`);
      }

      const follow = await db.transaction(async (stores) => {
        const { daos, follows, posts } = stores;
        const daoId = await daos.add(profile, head.number);
        await follows.set(guildId, daoId, channelId);
        const all = await follows.inServer(guildId);
        if (all.length > MAX_PER_SERVER) {
          throw new Refusal(`A server can follow up to ${MAX_PER_SERVER} DAOs. Use /dao remove to make room.`);
        }
        if (fromBlock !== null)
          await daos.startFrom(daoId, fromBlock, { orLater: await follows.isAlone(guildId, daoId) });
        await posts.resumeIn(guildId, daoId, channelId, now());
        for (const proposal of (await liveProposals(stores, daoId)).reverse()) {
          if (isStillOpen(proposal.status, head.timestamp)) await posts.add(proposal, "card", now(), guildId);
        }
        return all.find(({ dao }) => dao.id === daoId);
      });
      if (!follow) throw new TypeError("A follow was stored and then not found.");
      sync.wake(chain.id);
      feed.wake();
      return follow;
    },

    async remove({ guildId, dao }: Follow): Promise<void> {
      await db.transaction(async ({ daos, follows, posts }) => {
        await follows.remove(guildId, dao.id);
        await posts.halt(guildId, dao.id);
        await daos.clearIfUnfollowed(dao.id);
      });
    },

    async list(guildId: string): Promise<FollowReport[]> {
      return Promise.all((await followsFor(context, guildId, null)).map(report));
    },

    /** Looks at channels and the outbox too, and has whatever is stuck tried again at once. */
    async check(guildId: string, typed: string | null) {
      const reports = await Promise.all(
        (await followsFor(context, guildId, typed)).map(async (follow) => {
          const cards = await Promise.all(
            (await liveProposals(db, follow.dao.id)).map(async (proposal) => ({
              proposal,
              card: await db.posts.card(guildId, proposal.key),
            })),
          );
          return {
            ...(await report(follow)),
            channelProblem: await channelProblem(discord.client, guildId, follow.channelId),
            stuck: await db.posts.problems(guildId, follow.dao.id),
            deletedCards: cards.filter(({ card }) => card?.state === "deleted").map(({ proposal }) => proposal),
          };
        }),
      );
      await db.posts.retry(guildId, now());
      feed.wake();
      return reports;
    },
  };
}
