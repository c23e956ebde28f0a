import { messageLink } from "discord.js";
import type { Dao } from "../../governance/daos/dao.ts";
import { electedAccounts } from "../../governance/polls/elected.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isFlagged, pageUrlOf } from "../../governance/proposals/proposal.ts";
import type { Stage, Stages } from "../../governance/proposals/stages.ts";
import { isPassedCheck, NO_STAGES } from "../../governance/proposals/stages.ts";
import type { Context } from "../runtime/context.ts";

/** The id of the DAO that holds a proposal's other stage. For a poll, that is the one it concerns, or its server's only one. */
export async function partnerOf({ db }: Context, { id, own }: Dao, guildId?: string): Promise<number | null> {
  if (!own) return db.follows.partnerOf(id, guildId);
  const follows = await db.follows.inServer(own.guildId);
  const about = follows.find(({ dao }) => dao.ref === own.about?.ref);
  if (about) return about.dao.contracts ? about.dao.id : (about.partOf ?? null);
  const [only, other] = follows.filter(({ dao }) => dao.contracts);
  return only && !other && !own.about ? only.dao.id : null;
}

/**
 * A proposal's other stages, as one server sees them. With no server, as the dashboard does, which sees no poll, and
 * trusts a pairing only if every server that follows the DAO has it.
 */
export async function stagesOf(context: Context, proposal: Proposal, guildId?: string): Promise<Stages> {
  const { db, dashboardUrl } = context;
  if (isFlagged(proposal)) return NO_STAGES;
  const partner = await partnerOf(context, proposal.dao, guildId);

  async function stageOf(key: string): Promise<Stage[]> {
    const other = await db.proposals.get(key);
    if (!other || isFlagged(other)) return [];
    const card = guildId ? await db.posts.card(guildId, key) : undefined;
    const posted =
      guildId &&
      card?.messageId &&
      card.state === "sent" &&
      messageLink(card.threadId ?? card.channelId, card.messageId, guildId);
    return [{ proposal: other, url: posted || (pageUrlOf(dashboardUrl, other) ?? other.listing?.url ?? null) }];
  }
  const stagesWith = async (keys: string[]) => (await Promise.all(keys.map(stageOf))).flat();

  if (!proposal.status.advisory) {
    const polls = guildId ? (await db.follows.ownIn(guildId)).map(({ dao }) => dao.id) : [];
    const daoIds = [partner ?? [], polls].flat();
    return daoIds.length > 0
      ? { ...NO_STAGES, cites: await stagesWith(await db.citations.cited(proposal, daoIds)) }
      : NO_STAGES;
  }
  if (partner === null) return NO_STAGES;
  const advances = isPassedCheck(proposal);
  const admits = advances && electedAccounts(proposal).length > 0 && (await db.daos.get(partner))?.admitsByVote;
  return {
    cites: [],
    citedBy: await stagesWith(await db.citations.citing(proposal, partner)),
    advances,
    ...(admits && { admits }),
  };
}
