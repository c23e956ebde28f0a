import type { Follow } from "../../governance/daos/dao.ts";
import { readAddress } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Loop } from "../runtime/loop.ts";
import { planOpenCards } from "../sources/sink/plan-posts.ts";
import { type BotContext, reachedBy } from "../sources/source.ts";
import { settingsOf } from "./settings.ts";

const SUGGESTED = 25;

/** The proposers whose proposals a server gets no posts or DMs about, unless one could pass. */
export function createMutes(context: BotContext, feed: Loop) {
  const { db, now } = context;
  return {
    list: ({ guildId, dao }: Follow) => db.mutes.list(guildId, dao.id),

    /** Whom a moderator may mean to mute, from the start of an address. */
    suggest: async ({ dao }: Follow, typed: string) =>
      /^[0-9a-fx]{0,42}$/.test(typed) ? db.folds.busiest(dao.id, typed, SUGGESTED) : [],

    mute(follow: Follow, typed: string) {
      const proposer = readAddress(typed);
      return db.transaction(async (stores) => {
        await settingsOf(stores, follow);
        await stores.mutes.add(follow.guildId, follow.dao.id, proposer);
        return proposer;
      });
    },

    async unmute(follow: Follow, typed: string) {
      const { guildId, dao } = follow;
      const proposer = readAddress(typed);
      const { time } = await reachedBy(context, dao);
      await db.transaction(async (stores) => {
        if (!(await stores.mutes.remove(guildId, dao.id, proposer))) {
          throw new Refusal("That address is not muted for this DAO. /dao settings lists those that are.");
        }
        await planOpenCards(stores, follow, time, now());
      });
      feed.wake();
      return proposer;
    },
  };
}
