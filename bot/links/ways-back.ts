import { channelLink, messageLink } from "discord.js";
import { type Dao, daoPath, type Member } from "../../governance/daos/dao.ts";
import { type KnownProposal, pageUrlOf } from "../../governance/proposals/proposal.ts";
import type { WayBack } from "../../governance/signing/signing.ts";
import type { Context } from "../runtime/context.ts";

/** A proposal's card in a server, or else its DAO's channel. `null` if the server does not follow the DAO. */
export async function placeInDiscord(
  { db }: Context,
  guildId: string,
  about: KnownProposal | Dao,
): Promise<string | null> {
  const follow = await db.follows.settings(guildId, ("dao" in about ? about.dao : about).id);
  if (!follow) return null;
  const card = "dao" in about ? await db.posts.card(guildId, about.key) : undefined;
  return card?.messageId && card.state !== "deleted"
    ? messageLink(card.threadId ?? card.channelId, card.messageId, guildId)
    : channelLink(follow.channelId, guildId);
}

/** Where a signing page leads once it is done: to what it was about on the dashboard, and to Discord. */
export async function waysBack(
  context: Context,
  member: Member | null,
  about?: KnownProposal | Dao,
): Promise<WayBack[]> {
  const { dashboardUrl } = context;
  const inDiscord =
    member &&
    ((about && (await placeInDiscord(context, member.guildId, about))) ??
      `https://discord.com/channels/${member.guildId}`);
  const ways =
    about && "dao" in about
      ? [
          {
            label: `Back to the ${about.dao.own ? "poll" : "proposal"}`,
            url: pageUrlOf(dashboardUrl, about) ?? inDiscord,
          },
          { label: "Back to Discord", url: pageUrlOf(dashboardUrl, about) && inDiscord },
        ]
      : [
          { label: "Back to Discord", url: inDiscord },
          { label: "See the DAO", url: about && dashboardUrl && dashboardUrl + daoPath(about) },
        ];
  return ways.flatMap(({ label, url }) => (url ? [{ label, url }] : []));
}
