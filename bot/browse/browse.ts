import { isRpcFault } from "../../chain/errors.ts";
import { addressOrRef, type Dao, tokenOf, unreadNote } from "../../governance/daos/dao.ts";
import type { Announcement } from "../../governance/posts/post.ts";
import type { Proposal, ProposalState } from "../../governance/proposals/proposal.ts";
import { isFlagged, labelOf } from "../../governance/proposals/proposal.ts";
import { parseProposalQuery } from "../../governance/proposals/query.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { followsFor, matchingFollows, pollsFor, type Scope } from "../daos/choose.ts";
import { channelProblem } from "../feed/channel-access.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import type { Loop } from "../runtime/loop.ts";
import { storedProposal } from "../sources/proposals.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";
import { stagesOf } from "../sources/stages.ts";

const PAGE_SIZE = 8;
const SUGGESTIONS = 25;

/** Some sites' links name a DAO by its token. */
const isAt = (dao: Dao, contract: string | undefined) =>
  contract !== undefined && [addressOrRef(dao), tokenOf(dao)?.address].includes(contract);

/** A server's proposals. A search finds only those of DAOs that the server follows. */
export function createBrowsing(context: BotContext, { discord, feed }: { discord: Discord; feed: Loop }) {
  const { db, now } = context;

  async function daosIn(scope: Scope) {
    const [{ guildId, dao }, polls] = [scope, await pollsFor(context, scope)];
    const hasOnlyPolls = scope.onlyPolls || (polls.length > 0 && (await db.follows.inServer(guildId)).length === 0);
    return [...(hasOnlyPolls ? [] : await followsFor(context, guildId, dao)), ...polls].map((follow) => follow.dao);
  }

  async function matching(daoIds: number[], typed: string): Promise<Proposal[]> {
    const query = parseProposalQuery(typed);
    if (!query) return [];
    const keyed = query.key ? await db.proposals.get(query.key) : undefined;
    if (keyed) return daoIds.includes(keyed.dao.id) ? [keyed] : [];
    const found = await db.proposals.find(daoIds, query);
    if (query.dao) return found.filter(({ dao }) => dao.ref === query.dao);
    const named = found.filter(({ dao }) => isAt(dao, query.contract));
    return named.length > 0 ? named : found;
  }

  /** Those that their sources have by a whole id, which were not stored. */
  async function fetched(daos: Dao[], typed: string): Promise<Proposal[]> {
    const { id, dao: ref, contract } = parseProposalQuery(typed) ?? {};
    if (id === undefined) return [];
    const named = daos.filter((dao) => (ref ? dao.ref === ref : isAt(dao, contract)));
    const asked = (ref || named.length > 0 ? named : daos).filter(({ chainId }) => context.chains.get(chainId));
    const answers = await Promise.allSettled(
      asked.map(async (dao) => sourceOf(context, dao).fetch?.(context, dao, id) ?? []),
    );
    const found = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
    const [failure] = answers.flatMap((answer): unknown[] => (answer.status === "rejected" ? [answer.reason] : []));
    // Where all history has been read, a node that is down is no reason to doubt that there is none.
    const matters = !isRpcFault(failure) || unreadNote(asked) !== "";
    if (failure && found.length === 0 && matters) throw failure;
    return found;
  }

  /** The one proposal whose title has the typed words, or is just those. */
  async function titled(daoIds: number[], typed: string): Promise<Proposal[]> {
    const text = parseProposalQuery(typed)?.title;
    const found = text ? await db.proposals.list({ daoIds, text }, SUGGESTIONS) : [];
    const exact = found.filter(({ title }) => parseProposalQuery(title)?.title === text);
    const best = exact.length > 0 ? exact : found;
    if (best.length > 1)
      throw new Refusal("Several proposals have those words in their title. Pick one of the suggestions.");
    return best;
  }

  return {
    /** The proposal that a button of Gavel's own names. */
    byKey: (key: string) => storedProposal(context, key),

    stagesOf: (proposal: Proposal, guildId: string) => stagesOf(context, proposal, guildId),

    async find(scope: Scope, typed: string): Promise<Proposal> {
      const daos = await daosIn(scope);
      const daoIds = daos.map(({ id }) => id);
      const stored = await matching(daoIds, typed);
      const numbered = stored.length > 0 ? stored : await fetched(daos, typed);
      const found = numbered.length > 0 ? numbered : await titled(daoIds, typed);
      if (new Set(found.map(({ dao }) => dao.id)).size > 1) {
        throw new Refusal("Several DAOs here have a proposal by that number. Say which, with the dao option.");
      }
      if (found.length > 1)
        throw new Refusal("Several proposals begin with those digits. Pick one of the suggestions.");
      if (found[0]) return storedProposal(context, found[0].key);
      throw new Refusal(
        `No such proposal was found here. Pick one of the suggestions, or see /proposals.${unreadNote(daos)}`,
      );
    },

    /** For autocomplete. With nothing typed yet, it offers only proposals in the `preferred` states, if any are. */
    async suggest(scope: Scope, typed: string, preferred?: readonly ProposalState[]): Promise<Proposal[]> {
      const followed = scope.onlyPolls
        ? []
        : matchingFollows(await db.follows.inServer(scope.guildId), scope.dao ?? "");
      const daoIds = [...followed, ...(await pollsFor(context, scope))].map(({ dao }) => dao.id);
      const text = typed.trim().replace(/^#\s*/, "");
      const exact = await matching(daoIds, typed);
      const likely = await db.proposals.list({ daoIds, text, states: preferred }, SUGGESTIONS);
      const others =
        preferred && (text || likely.length === 0) ? await db.proposals.list({ daoIds, text }, SUGGESTIONS) : [];
      return [...new Map([...exact, ...likely, ...others].map((one) => [one.key, one])).values()].slice(0, SUGGESTIONS);
    },

    /** Pages count from 1. One past the end gives the last. */
    async page(scope: Scope, wanted: number) {
      const daos = await daosIn(scope);
      const filter = { daoIds: daos.map(({ id }) => id) };
      const count = await db.proposals.count(filter);
      const pages = Math.max(1, Math.ceil(count / PAGE_SIZE));
      const page = Math.min(Math.max(wanted, 1), pages);
      return {
        daos,
        count,
        page,
        pages,
        proposals: await db.proposals.list(filter, PAGE_SIZE, (page - 1) * PAGE_SIZE),
      };
    },

    /** Where a server has the cards of a proposal's DAO. */
    channelOf: async ({ dao }: Proposal, guildId: string) =>
      dao.own?.channelId ?? (await db.follows.settings(guildId, dao.id))?.channelId,

    /** Puts a further card in the outbox. */
    async announce(
      proposal: Proposal,
      to: { guildId: string; channelId: string; requestId: string },
      announcement: Announcement,
    ): Promise<void> {
      if (isFlagged(proposal))
        throw new Refusal(`${labelOf(proposal)} has been flagged as harmful, so Gavel does not post it.`);
      refuseIf(await channelProblem(discord.client, to.guildId, to.channelId));
      await db.posts.announce(proposal, to, announcement, now());
      feed.wake();
    },
  };
}
