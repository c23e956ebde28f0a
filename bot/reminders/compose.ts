import type { DirectMessage } from "../../db/stores/direct-messages.ts";
import type { Takeover } from "../../db/stores/takeovers.ts";
import type { Vote } from "../../governance/ballots/ballot.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { whyNotEntitled } from "../../governance/polls/voter.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isFlagged } from "../../governance/proposals/proposal.ts";
import { attribute } from "../../governance/signing/sending.ts";
import { voteEventKey } from "../links/intents/vote.ts";
import { LINK_KEPT_MS } from "../links/links.ts";
import { placeInDiscord } from "../links/ways-back.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { findMember } from "../runtime/discord/find-member.ts";
import { fetchMember, viewerOf, voterOf } from "../runtime/discord/members.ts";
import { knownGuild } from "../runtime/discord/shards.ts";
import type { Polling } from "../sources/polling.ts";
import { currentProposal } from "../sources/proposals.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";
import type { Reminder } from "./draw-messages.ts";
import { drawConfirmation, drawTakeover, type Letter, type Origin } from "./draw-messages.ts";

/** What a message says now, or `null` if there is no longer anything to say. */
type Compose<Said = Letter> = (message: DirectMessage) => Promise<Said | null>;

async function serverNameOf({ client }: Discord, guildId: string): Promise<string | null> {
  const guild = await knownGuild(client, guildId);
  return guild ? (guild.name ?? "a server") : null;
}

async function originOf(
  context: BotContext,
  discord: Discord,
  guildId: string,
  proposal: Proposal,
): Promise<Origin | null> {
  const serverName = await serverNameOf(discord, guildId);
  const cardUrl = await placeInDiscord(context, guildId, proposal);
  return serverName && cardUrl ? { serverName, cardUrl } : null;
}

async function unusedPower(context: BotContext, proposal: Proposal, account: Address): Promise<bigint> {
  if (await context.db.events.voteOf(proposal, account)) return 0n;
  const source = sourceOf(context, proposal.dao);
  const power = await source.power(context, proposal, account);
  // Its source is asked too, since a newly added DAO's older votes may not have been read yet.
  return power && !(await source.hasVoted(context, proposal, account)) ? power : 0n;
}

/** For a member who can see a poll, has weight in it, and has not voted. */
async function pollReminder(
  context: BotContext,
  discord: Discord,
  polling: Polling,
  proposal: Proposal,
  message: DirectMessage,
): Promise<Reminder | null> {
  const origin = await originOf(context, discord, message.guildId, proposal);
  const member = origin && (await fetchMember(discord, message));
  if (!member || !viewerOf(member)(proposal.dao.own?.channelId ?? "") || whyNotEntitled(proposal, voterOf(member)))
    return null;
  const { choices, weight } = await polling.standing(context, proposal, voterOf(member));
  return choices.length === 0 && weight ? { proposal, unused: [{ account: null, power: weight }], origin } : null;
}

/** For one round of reminders, in which each proposal is read from its source once. */
export function reminderComposer(context: BotContext, discord: Discord): Compose<Reminder> {
  const { db } = context;
  const asked = new Map<string, ReturnType<typeof currentProposal>>();

  return async (message) => {
    const stored = await db.proposals.get(message.proposalKey);
    if (!stored || stored.dropped || isFlagged(stored)) return null;
    if (await db.reminders.messages.isSentElsewhere(message)) return null;
    // After downtime, what is stored may call a vote open that closed long ago.
    const current = asked.get(stored.key) ?? currentProposal(context, stored);
    asked.set(stored.key, current);
    const { proposal } = await current;
    if (proposal.status.state !== "active" || isFlagged(proposal)) return null;
    const { polling } = sourceOf(context, proposal.dao);
    if (polling) return pollReminder(context, discord, polling, proposal, message);

    const wallets = await db.wallets.of(message);
    const powers = await Promise.all(
      wallets.map(async (account) => ({ account, power: await unusedPower(context, proposal, account) })),
    );
    const unused = powers.filter(({ power }) => power > 0n);
    const origin = unused.length > 0 && (await originOf(context, discord, message.guildId, proposal));
    if (!origin) return null;
    if (await findMember(discord, message)) return { proposal, unused, origin };
    // They could not turn reminders off in a server that they have left.
    await db.reminders.unsubscribe(message);
    return null;
  };
}

/** Whether a vote came through one of this user's links, and not through another that the same wallet had too. */
async function cameThrough(
  { db, now }: BotContext,
  message: DirectMessage,
  vote: { choice: Vote["choice"]; transactionHash: Hex; blockNumber: number },
): Promise<boolean> {
  const { userId, proposalKey, account } = message;
  const all = await db.sendings.to(account);
  const alike = all.filter(({ eventKey }) => eventKey === voteEventKey(proposalKey, vote.choice));
  const unproven = alike.map((sending) => ({ ...sending, proof: null }));
  const owners = attribute(unproven, [{ hash: vote.transactionHash, block: vote.blockNumber, nth: 0 }]);
  if (owners.size > 0 || all.some((sending) => sending.userId === userId)) {
    return unproven.some((sending) => owners.has(sending) && sending.userId === userId);
  }
  // With no record, the link is from the first release, or was deleted while a multisig took its time.
  return now() - message.createdAt < LINK_KEPT_MS || (await db.wallets.of(message)).includes(account);
}

export function confirmationComposer(context: BotContext, discord: Discord): Compose {
  return async (message) => {
    const { guildId, proposalKey, account } = message;
    const proposal = await context.db.proposals.get(proposalKey);
    if (!proposal) return null;
    const vote = await context.db.events.voteOf(proposal, account);
    const origin = await originOf(context, discord, guildId, proposal);
    if (!vote || !origin || !(await cameThrough(context, message, vote))) return null;
    const letter = drawConfirmation(proposal, { ...vote, voter: account, weight: BigInt(vote.weight) }, origin);
    return { ...letter, lines: [...letter.lines, "-# Use `/remind turn:Off` there to stop these messages."] };
  };
}

export async function composeTakeover(discord: Discord, takeover: Takeover): Promise<Letter | null> {
  const serverName = await serverNameOf(discord, takeover.guildId);
  return serverName === null ? null : drawTakeover(takeover, serverName);
}
