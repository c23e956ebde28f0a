import type { GuildMember } from "discord.js";
import type { Stores } from "../../db/stores.ts";
import type { Follow } from "../../governance/daos/dao.ts";
import { parseAmount } from "../../governance/input/parse-amount.ts";
import { type FeedSettings, TOPICS, type Topic } from "../../governance/posts/feed-settings.ts";
import { weekOf } from "../../governance/posts/week.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { channelProblem } from "../feed/channel-access.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { planOpenCards } from "../sources/sink/plan-posts.ts";
import { type BotContext, reachedBy } from "../sources/source.ts";
import { checkPing } from "./reach.ts";

const LIVE_PROPOSALS_READ = 200;

/** What a moderator asked to change. What is `undefined` stays as it is. */
export interface SettingsChange {
  channelId: string | undefined;
  roleId: string | null | undefined;
  topics: Partial<Record<Topic, boolean | undefined>>;
  threads: boolean | undefined;
  digest: boolean | undefined;
  /** As typed, in the token's own units. */
  minWeight: string | undefined;
}

/** The latest proposals of a DAO in which something is still to be done, newest first. The folded are left out. */
export async function liveProposals({ folds, proposals }: Stores, daoId: number) {
  const keys = (await folds.liveUnfolded(daoId)).slice(-LIVE_PROPOSALS_READ).reverse();
  return (await Promise.all(keys.map(proposals.get))).filter((proposal) => proposal !== undefined);
}

/** Has a DAO's posts go to the follow's channel, where each open proposal gets a card or a digest if it has none. */
export async function takeUp(stores: Stores, follow: Follow, time: number, now: number) {
  await stores.posts.resumeIn(follow.guildId, follow.dao.id, follow.channelId, now);
  await planOpenCards(stores, follow, time, now);
}

export async function settingsOf({ follows }: Stores, { guildId, dao }: Follow): Promise<FeedSettings> {
  const settings = await follows.settings(guildId, dao.id);
  if (!settings) throw new Refusal("This server has just stopped following that DAO. Use /dao add to follow it again.");
  return settings;
}

function changed({ dao }: Follow, old: FeedSettings, change: SettingsChange, block: number): FeedSettings {
  const { channelId = old.channelId, roleId = old.roleId, threads = old.threads, digest = old.digest, topics } = change;
  const format = dao.unit ?? { decimals: 0 };
  const minWeight = change.minWeight === undefined ? old.minWeight : parseAmount(change.minWeight, format);
  const muted = TOPICS.filter((topic) => !(topics[topic] ?? !old.muted.includes(topic)));
  // Collecting more applies from now on, or the votes left out so far would arrive in a flood.
  const collectsMore = (threads && !old.threads) || minWeight < old.minWeight;
  const sinceBlock = collectsMore ? Math.max(block, old.sinceBlock) : old.sinceBlock;
  return { channelId, roleId, muted, threads, digest, minWeight, sinceBlock };
}

/** Applies all of a change, or none of it. */
export async function changeSettings(
  context: BotContext,
  { client }: Discord,
  { follow, moderator }: { follow: Follow; moderator: GuildMember },
  change: SettingsChange,
): Promise<void> {
  const { db, now } = context;
  const { guildId, dao } = follow;
  if (change.channelId) refuseIf(await channelProblem(client, guildId, change.channelId));
  if (change.channelId || change.roleId) {
    const old = await settingsOf(db, follow);
    const { channelId = old.channelId, roleId = old.roleId } = change;
    await checkPing(moderator, channelId, roleId);
  }

  const { position, time } = await reachedBy(context, dao);
  await db.transaction(async (stores) => {
    const old = await settingsOf(stores, follow);
    const settings = changed(follow, old, change, position);
    const { channelId, roleId, threads } = settings;
    await stores.follows.configure(guildId, dao.id, settings);
    if (roleId !== old.roleId) await stores.posts.silence(guildId, dao.id);
    if (channelId !== old.channelId || (threads && !old.threads)) {
      await takeUp(stores, { ...follow, channelId }, time, now());
    }
    if (change.digest) {
      await stores.posts.weekly.retry(guildId, dao.id);
      await stores.posts.weekly.add(weekOf(now()), now());
    }
    if (!threads) await stores.posts.haltThreads(guildId, dao.id);
  });
}
