import { type APIChannel, type APIMessage, MessageFlags, Routes } from "discord.js";
import { type DirectMessage, LONGEST_WAIT_MS } from "../../db/stores/direct-messages.ts";
import type { Takeover } from "../../db/stores/takeovers.ts";
import { backOff } from "../../governance/back-off.ts";
import { shortAddress } from "../../governance/hex.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { askedWaitMs, isRefused, isRefusedAs, LINK_REFUSED, splitRefusedLinks } from "../runtime/discord/failure.ts";
import { hashOf, hashOfLetters } from "../runtime/hash.ts";
import type { Letter } from "./draw-messages.ts";
import { gets, type MessageKind } from "./state.ts";

/** About a day's worth, while Discord or the chain does not answer. */
const MOST_FAILURES = 150;

/** How the first release began a DM: the voter's short address, if it is a confirmation, and the proposal's label. */
const FIRST_RELEASE =
  /^(?:⏰ \*\*Reminder to vote\*\*|✅ \*\*Vote confirmed:\*\* \[?`(\S+?)`\S* voted(?: \S+)?) on (#\w+) /;

export type Owed = DirectMessage | Takeover;

/** One kind of DM: where those that are owed are kept, and what each says now. */
export interface DirectQueue<Message extends Owed> {
  kind: MessageKind;
  store: {
    touch(message: Message): Promise<void>;
    markTried(message: Message, fingerprint: string, now: number): Promise<boolean>;
    postpone(message: Message, dueAt: number): Promise<void>;
    finish(message: Message, state: "sent" | "skipped" | "failed"): Promise<void>;
  };
  /** `null` if there is no longer anything to say. */
  compose(message: Message): Promise<Letter | null>;
}

/** The server is left out, so that two which owe a user the same DM at once make one. */
function nonceOf(message: Owed): string {
  const about =
    "kind" in message ? [message.kind, message.proposalKey + (message.replaces ?? "")] : ["warning", message.takenAt];
  return hashOf([message.userId, ...about, message.account]);
}

/** The first release recorded only that it had tried. What it wrote is known, but for the names in it. */
async function isAmongFirstRelease({ db }: Context, message: DirectMessage, contents: string[]): Promise<boolean> {
  const proposal = await db.proposals.get(message.proposalKey);
  const voter = message.kind === "confirmation" ? shortAddress(message.account).toLowerCase() : undefined;
  return contents.some((content) => {
    const [, address, label] = FIRST_RELEASE.exec(content) ?? [];
    return proposal && label === labelOf(proposal) && address?.toLowerCase() === voter;
  });
}

/** It looks for what the earlier attempts said, which may not be what this one would. */
async function hasArrived(
  context: Context,
  { rest, client }: Discord,
  channelId: string,
  message: Owed,
): Promise<boolean> {
  const latest = (await rest.get(Routes.channelMessages(channelId))) as APIMessage[];
  const contents = latest.filter(({ author }) => author.id === client.user.id).map(({ content }) => content);
  if (message.fingerprints.length === 0 && "kind" in message) return isAmongFirstRelease(context, message, contents);
  return contents.some((content) => message.fingerprints.includes(hashOfLetters([content])));
}

async function send<Message extends Owed>(
  context: Context,
  discord: Discord,
  { store }: DirectQueue<Message>,
  message: Message,
  letter: Letter,
): Promise<void> {
  const { log, now } = context;
  const recipient = { recipient_id: message.userId };
  const channel = (await discord.rest.post(Routes.userChannels(), { body: recipient })) as APIChannel;
  // The nonce covers a retry within minutes, and the history a later one.
  if (message.triedAt !== null && (await hasArrived(context, discord, channel.id, message))) return;
  const content = letter.lines.join("\n");
  if (!(await store.markTried(message, hashOfLetters([content]), now()))) return;
  const body = {
    content,
    components: letter.components,
    allowed_mentions: { parse: [] },
    flags: MessageFlags.SuppressEmbeds,
    nonce: nonceOf(message),
    enforce_nonce: true,
  };
  const route = Routes.channelMessages(channel.id);
  try {
    await discord.rest.post(route, { body });
  } catch (error) {
    const { kept, refused } = splitRefusedLinks(letter.components, error);
    if (refused.length === 0) throw error;
    log.warn({ err: error }, LINK_REFUSED);
    await discord.rest.post(route, { body: { ...body, components: kept } });
  }
}

/** Makes one attempt at a DM. One that Discord refuses is never tried again. */
export async function sendDirect<Message extends Owed>(
  context: Context,
  discord: Discord,
  queue: DirectQueue<Message>,
  message: Message,
) {
  const { db, log, now } = context;
  const { kind, store, compose } = queue;
  try {
    const letter = (await gets(context, message, kind)) && (await compose(message));
    if (!letter) return await store.finish(message, "skipped");
    await send(context, discord, queue, message, letter);
    await store.finish(message, "sent");
    await db.reminders.noteDelivery(message);
  } catch (error) {
    if (isRefusedAs(error, "directClosed")) await db.reminders.noteBounce(message);
    else if (message.failures === 0) log.warn({ err: error }, `Could not send a member a ${kind}`);

    const refused = isRefused(error) && !isRefusedAs(error, "directTooFast");
    if (refused || message.failures >= MOST_FAILURES) return store.finish(message, "failed");
    const waitMs = askedWaitMs(error) ?? backOff(message.failures, 1000, LONGEST_WAIT_MS);
    await store.postpone(message, now() + Math.min(waitMs, LONGEST_WAIT_MS));
  }
}
