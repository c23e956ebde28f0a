import type { GuildMember } from "discord.js";
import { describeChain } from "../../chain/known-chains.ts";
import { type Follow, inFull } from "../../governance/daos/dao.ts";
import type { Removal } from "../../governance/daos/removal.ts";
import { REMOVAL_DAYS } from "../../governance/daos/removal.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { channelProblem } from "../feed/channel-access.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import type { Loop } from "../runtime/loop.ts";
import { createRateLimit } from "../runtime/rate-limit.ts";
import { type BotContext, sourceOf, type Wanted } from "../sources/source.ts";
import { chooseFollow, followsFor, matchingFollows } from "./choose.ts";
import { bindingDao, pair } from "./pairing.ts";
import { checkPing } from "./reach.ts";
import { removalOf, restore, withinReach } from "./removal.ts";
import { changeSettings, liveProposals, type SettingsChange, settingsOf, takeUp } from "./settings.ts";
import { shortfallsOf } from "./shortfalls.ts";

/** Each DAO costs the operator RPC calls, and a list of them must fit Discord's menus. */
const MAX_PER_SERVER = 25;
/** Trying again costs the operator calls too, however often a moderator checks. */
const RETRY_EVERY_MS = 60_000;

export interface FollowRequest extends Wanted {
  moderator: GuildMember;
  channelId: string;
  /** As typed: the DAO whose temperature checks this one holds. */
  partOf?: string | null;
}

/** How a followed DAO is doing. Each problem is a plain sentence with its remedy. */
export interface FollowReport extends Follow {
  proposalCount: number;
  /** Whether its history has been checked against its source. */
  audited: boolean;
  problems: string[];
}

/** Which DAOs a server follows, and whether all is well with them. */
export function createDaos(context: BotContext, { discord, feed }: { discord: Discord; feed: Loop }) {
  const { db, now, uptime, steady } = context;
  const retries = createRateLimit<string>(uptime, 1, RETRY_EVERY_MS);

  /** A follow's settings, and what keeps any of them from working. */
  async function settings(follow: Follow) {
    const present = await settingsOf(db, follow);
    return { ...present, shortfalls: shortfallsOf(discord.client, present) };
  }

  async function report(follow: Follow): Promise<FollowReport> {
    const { dao } = follow;
    const { problem, lacks, historyProblem, audited } = await sourceOf(context, dao).health(context, dao);
    const problems = [problem, ...lacks.map(inFull), historyProblem];
    const proposalCount = await db.proposals.count({ daoIds: [dao.id] });
    return {
      ...follow,
      proposalCount,
      audited,
      problems: problems.filter((problem) => problem !== null),
    };
  }

  /** Follows a DAO in a channel. Doing so again moves it to another channel, or reaches further back. */
  async function add({ moderator, channelId, partOf, ...wanted }: FollowRequest) {
    const guildId = moderator.guild.id;
    refuseIf(await channelProblem(discord.client, guildId, channelId));
    const binding = partOf?.trim() ? await bindingDao(context, guildId, partOf) : null;
    const source = context.sources.find((one) =>
      wanted.source ? one.name === wanted.source : one.claims(wanted.typed),
    );
    if (!source) throw new Refusal("Gavel does not know that kind of DAO. Check what you pasted.");
    const found = await source.locate(context, wanted);

    const moved = (await db.follows.inServer(guildId)).find(({ dao }) => dao.ref === found.ref);
    if (moved && moved.channelId !== channelId) {
      await checkPing(moderator, channelId, (await settingsOf(db, moved)).roleId);
    }

    const removals = moved ? [] : [...(await db.removals.of(guildId, steady())).values()];
    const removal = removals.find(
      ({ wanted: { chain, typed } }) => [chain ?? [], typed].flat().join(":") === found.ref,
    );
    const { kept, refused } = removal
      ? await withinReach(moderator, channelId, removal)
      : { kept: undefined, refused: [] };
    const { follow, restored } = await db.transaction(async (stores) => {
      const { follows } = stores;
      const daoId = await found.save(stores);
      await follows.set(guildId, daoId, channelId, found.position);
      await found.onFollow?.(stores, daoId, { guildId, isNew: !moved });
      if (binding) await pair(stores, guildId, daoId, binding, now());

      const all = await follows.inServer(guildId);
      if (all.length > MAX_PER_SERVER) {
        throw new Refusal(`A server can follow up to ${MAX_PER_SERVER} DAOs. Use /dao remove to make room.`);
      }
      const added = all.find(({ dao }) => dao.id === daoId);
      if (!added) throw new TypeError("A follow was stored and then not found.");
      const restored = kept && (await restore(stores, added, kept, now()));
      await takeUp(stores, added, found.time, now());
      return { follow: added, restored };
    });

    feed.wake();
    return { follow, binding, restored, refused, historyWarning: await found.begin(follow.dao) };
  }

  return {
    choose: (guildId: string, typed: string | null) => chooseFollow(context, guildId, typed),
    suggest: async (guildId: string, typed: string) => matchingFollows(await db.follows.inServer(guildId), typed),
    suggestNew: (typed: string) => context.sources.flatMap((source) => source.suggest?.(context, typed) ?? []),
    chains: () => context.chains.list().map(({ id }) => describeChain(id)),
    describe: ({ dao }: Follow) => sourceOf(context, dao).describe(dao),

    partnerOf: ({ dao, guildId }: Follow) => db.follows.partnerOf(dao.id, guildId),
    chainName: ({ dao }: Follow) => describeChain(dao.chainId).name,

    add,

    /** Follows a DAO again, where and as it was. */
    async undoRemoval(moderator: GuildMember, daoId: number) {
      const removal = (await db.removals.of(moderator.guild.id, steady())).get(daoId);
      if (!removal)
        throw new Refusal(
          `There is nothing to undo: it was added again, or removed over ${REMOVAL_DAYS} days ago. See /dao list.`,
        );
      return add({ ...removal.wanted, moderator, channelId: removal.settings.channelId });
    },

    settings,

    async configure(follow: Follow, moderator: GuildMember, change: SettingsChange): Promise<void> {
      await changeSettings(context, discord, { follow, moderator }, change);
      feed.wake();
    },

    /** What removing a DAO would take with it, and how many members would lose a role. */
    async whatGoes(follow: Follow) {
      const removal = await removalOf(db, follow);
      const holders = await Promise.all(removal.rules.map(({ roleId }) => db.roles.holdersOf(follow.guildId, roleId)));
      return { removal, holders: new Set(holders.flatMap((users) => [...users])).size };
    },

    /** Returns what went with it, which is kept for a while. The roles that depended on it are taken back. */
    remove(follow: Follow): Promise<Removal> {
      const { guildId, dao } = follow;
      return db.transaction(async (stores) => {
        const { daos, follows, posts, removals, roles } = stores;
        const removal = await removalOf(stores, follow);
        await removals.keep(guildId, dao.id, removal, steady());
        if (removal.rules.length > 0) await roles.checks.markServer(guildId, now());
        const partner = await follows.partnerOf(dao.id, guildId);
        await follows.remove(guildId, dao.id);
        if (partner !== null) await posts.redrawCards(guildId, partner, now());
        await posts.halt(guildId, dao.id);
        await daos.clearIfUnfollowed(dao.id);
        return removal;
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
            shortfalls: (await settings(follow)).shortfalls,
            stuck: await db.posts.problems(guildId, follow.dao.id),
            deletedCards: cards.filter(({ card }) => card?.state === "deleted").map(({ proposal }) => proposal),
          };
        }),
      );
      await db.posts.retry(guildId, now());
      for (const { dao, problems } of reports) {
        if (problems.length > 0 && retries.take(`${dao.source} ${dao.chainId}`)) sourceOf(context, dao).retry(dao);
      }
      feed.wake();
      return reports;
    },
  };
}
