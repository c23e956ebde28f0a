import type { Follow } from "../../governance/daos/dao.ts";
import { Refusal } from "../../governance/refusal.ts";
import { settingsOf } from "../daos/settings.ts";
import type { Context } from "../runtime/context.ts";
import type { Loop } from "../runtime/loop.ts";
import { readAddress } from "../sources/governor/locate.ts";
import { planOpenCards } from "../sources/sink/plan-posts.ts";

const SUGGESTED = 25;

/** The proposers whose proposals a server gets no posts or DMs about, unless one could pass. */
export function createMutes({ db, now }: Context, feed: Loop) {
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
      await db.transaction(async (stores) => {
        if (!(await stores.mutes.remove(guildId, dao.id, proposer))) {
          throw new Refusal("That address is not muted for this DAO. /dao settings lists those that are.");
        }
        await planOpenCards(stores, follow, (await stores.cursors.get(dao.profile.chainId))?.time ?? 0, now());
      });
      feed.wake();
      return proposer;
    },
  };
}
