import { channelLink, messageLink } from "discord.js";
import type { DirectMessage } from "../../db/stores/direct-messages.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/known-proposal.ts";
import { type Context, governorOf } from "../context.ts";
import type { Discord } from "../discord.ts";
import { findMember } from "../members/find-member.ts";
import { currentProposal } from "../proposals/current.ts";
import { knownGuild } from "../shards.ts";
import { drawConfirmation, drawReminder, type Letter, type Origin } from "./draw-messages.ts";

/** What a message says now, or `null` if there is no longer anything to say. */
export type Compose = (message: DirectMessage) => Promise<Letter | null>;

async function originOf(
  { db }: Context,
  { client }: Discord,
  guildId: string,
  { key, dao }: Proposal,
): Promise<Origin | null> {
  const guild = await knownGuild(client, guildId);
  const follow = await db.follows.settings(guildId, dao.id);
  if (!guild || !follow) return null;
  const card = await db.posts.card(guildId, key);
  const cardUrl =
    card?.messageId && card.state !== "deleted"
      ? messageLink(card.threadId ?? card.channelId, card.messageId, guildId)
      : channelLink(follow.channelId, guildId);
  return { serverName: guild.name ?? "a server", cardUrl };
}

async function unusedPower(context: Context, proposal: Proposal, account: Address): Promise<bigint> {
  if (await context.db.events.voteOf(proposal.dao.id, proposal.id, account)) return 0n;
  const governor = governorOf(context, proposal.dao);
  const power = await governor.powerAt(account, proposal.voteStart);
  // The contract is asked too, since a newly added DAO's older votes may not have been read yet.
  return power && !(await governor.hasVoted(proposal.id, account)) ? power : 0n;
}

/** For one round of reminders, in which the contract is asked about each proposal once. */
export function reminderComposer(context: Context, discord: Discord): Compose {
  const { db } = context;
  const asked = new Map<string, ReturnType<typeof currentProposal>>();

  return async (message) => {
    const stored = await db.proposals.get(message.proposalKey);
    if (!stored || stored.dropped) return null;
    if (await db.reminders.messages.isSentElsewhere(message)) return null;
    // After downtime, what is stored may call a vote open that closed long ago.
    const current = asked.get(stored.key) ?? currentProposal(context, stored);
    asked.set(stored.key, current);
    const { proposal } = await current;
    if (proposal.status.state !== "active") return null;

    const wallets = await db.wallets.of(message);
    const powers = await Promise.all(
      wallets.map(async (account) => ({ account, power: await unusedPower(context, proposal, account) })),
    );
    const unused = powers.filter(({ power }) => power > 0n);
    const origin = unused.length > 0 && (await originOf(context, discord, message.guildId, proposal));
    if (!origin) return null;
    if (await findMember(discord, message)) return drawReminder(proposal, unused, origin);
    // They could not turn reminders off in a server that they have left.
    await db.reminders.unsubscribe(message);
    return null;
  };
}

/** A confirmation tells what the event says, which need not be the choice that the link was for. */
export function confirmationComposer(context: Context, discord: Discord): Compose {
  return async ({ guildId, proposalKey, account }) => {
    const proposal = await context.db.proposals.get(proposalKey);
    if (!proposal) return null;
    const vote = await context.db.events.voteOf(proposal.dao.id, proposal.id, account);
    const origin = await originOf(context, discord, guildId, proposal);
    if (!vote || !origin) return null;
    const letter = drawConfirmation(proposal, { ...vote, voter: account, weight: BigInt(vote.weight) }, origin);
    return { ...letter, rest: [...letter.rest, "-# Use `/remind turn:Off` there to stop these messages."] };
  };
}
