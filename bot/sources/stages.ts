import { messageLink } from "discord.js";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isFlagged, proposalPath } from "../../governance/proposals/proposal.ts";
import type { Stage, Stages } from "../../governance/proposals/stages.ts";
import { isPassedCheck, NO_STAGES } from "../../governance/proposals/stages.ts";
import type { Context } from "../runtime/context.ts";

/**
 * A proposal's other stages, as one server sees them. With no server, as the dashboard does, which trusts a pairing only
 * if every server that follows the DAO has it.
 */
export async function stagesOf({ db, dashboardUrl }: Context, proposal: Proposal, guildId?: string): Promise<Stages> {
  const partner = await db.follows.partnerOf(proposal.dao.id, guildId);
  if (partner === null || isFlagged(proposal)) return NO_STAGES;

  async function stageOf(key: string): Promise<Stage[]> {
    const other = await db.proposals.get(key);
    if (!other || isFlagged(other)) return [];
    const card = guildId ? await db.posts.card(guildId, key) : undefined;
    const posted =
      guildId &&
      card?.messageId &&
      card.state === "sent" &&
      messageLink(card.threadId ?? card.channelId, card.messageId, guildId);
    return [
      {
        proposal: other,
        url: posted || (dashboardUrl ? dashboardUrl + proposalPath(other) : (other.listing?.url ?? null)),
      },
    ];
  }

  const isCheck = proposal.status.advisory;
  const keys = await (isCheck ? db.citations.citing(proposal, partner) : db.citations.cited(proposal, partner));
  const stages = (await Promise.all(keys.map(stageOf))).flat();
  return isCheck ? { cites: [], citedBy: stages, advances: isPassedCheck(proposal) } : { ...NO_STAGES, cites: stages };
}
