import { DRAFT_DAYS } from "../../db/stores/drafts.ts";
import type { Member } from "../../governance/daos/dao.ts";
import type { Draft } from "../../governance/proposals/draft.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import type { SharedDraft } from "../../governance/proposals/shared-draft.ts";
import { SHARED_DRAFT } from "../../governance/proposals/shared-draft.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { channelProblem } from "../feed/channel-access.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { hashOf } from "../runtime/hash.ts";
import type { Loop } from "../runtime/loop.ts";
import type { BotContext } from "../sources/source.ts";
import type { Proposals } from "./proposing.ts";

const MOST_A_DAY = 5;
const DAY_MS = 86_400_000;

/** Shows drafts to a channel, for comments or to find someone who has the votes to submit them. */
export function createSharing(
  context: BotContext,
  { proposing, discord, feed }: { proposing: Proposals; discord: Discord; feed: Loop },
) {
  const { db, now, steady } = context;

  async function get({ guildId }: Member, key: string): Promise<SharedDraft> {
    const shared = await db.sharedDrafts.get(key);
    if (shared?.guildId === guildId) return shared;
    throw new Refusal(`That draft is gone: one is kept for ${DRAFT_DAYS} days. Ask its author to share it again.`);
  }

  return {
    get,

    /** Sharing a draft in the same channel again brings its message up to date. Returns whether it did that. */
    async share(
      member: Member,
      typed: Draft,
      channelId: string,
      wantsSponsor: boolean,
    ): Promise<{ isUpdate: boolean }> {
      const { guildId, userId } = member;
      const key = SHARED_DRAFT + hashOf([typed.id, channelId]);
      const lately = await db.sharedDrafts.since(member, steady() - DAY_MS);
      if (!lately.includes(key) && lately.length >= MOST_A_DAY)
        throw new Refusal(`You can share ${MOST_A_DAY} drafts a day. Try again tomorrow.`);
      refuseIf(await channelProblem(discord.client, guildId, channelId));
      const { dao, draft, content, analysis, needed } = await proposing.review(member, typed);
      const sponsorNeeds = wantsSponsor ? (needed ?? "the right to propose") : null;
      const isUpdate = await db.transaction(async ({ sharedDrafts, posts }) => {
        const earlier = await sharedDrafts.get(key);
        await sharedDrafts.put(
          { key, guildId, userId, daoId: dao.id, draft, content, analysis, sponsorNeeds, proposalKey: null },
          steady(),
        );
        await posts.addShared({ guildId, channelId, daoId: dao.id, key }, now());
        return earlier !== undefined;
      });
      feed.wake();
      return { isUpdate };
    },

    /** A draft of the sponsor's own, just as it was shared. */
    async sponsor(member: Member, key: string): Promise<Draft> {
      const { draft, proposalKey } = await get(member, key);
      const made = proposalKey && (await db.proposals.get(proposalKey));
      if (made && !made.dropped) throw new Refusal(`It has been submitted already, as ${labelOf(made)}.`);
      return proposing.drafts.adopt(member, draft);
    },
  };
}
