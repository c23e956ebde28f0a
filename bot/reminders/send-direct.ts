import {
  type APIChannel,
  type APIMessage,
  DiscordAPIError,
  MessageFlags,
  RateLimitError,
  RESTJSONErrorCodes,
  Routes,
} from "discord.js";
import { type DirectMessage, LONGEST_WAIT_MS } from "../../db/stores/direct-messages.ts";
import { backOff } from "../../governance/back-off.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { hashOf } from "../feed/find-sent.ts";
import { LINK_REFUSED, splitRefusedLinks } from "../feed/refused-fields.ts";
import type { Compose } from "./compose.ts";
import type { Letter } from "./draw-messages.ts";
import { gets } from "./state.ts";

const NO_MUTUAL_SERVER = 50_278;
const CLOSED: unknown[] = [RESTJSONErrorCodes.CannotSendMessagesToThisUser, NO_MUTUAL_SERVER];
/** About a day's worth, while Discord or the chain does not answer. */
const MOST_FAILURES = 150;

async function hasArrived({ rest, client }: Discord, channelId: string, { opening }: Letter): Promise<boolean> {
  const latest = (await rest.get(Routes.channelMessages(channelId))) as APIMessage[];
  return latest.some(({ author, content }) => author.id === client.user.id && content.startsWith(`${opening}\n`));
}

async function send(
  { db, log, now }: Context,
  discord: Discord,
  message: DirectMessage,
  letter: Letter,
): Promise<void> {
  const recipient = { recipient_id: message.userId };
  const channel = (await discord.rest.post(Routes.userChannels(), { body: recipient })) as APIChannel;
  // The nonce covers a retry within minutes, and the history a later one.
  if (message.triedAt !== null && (await hasArrived(discord, channel.id, letter))) return;
  if (!(await db.reminders.messages.markTried(message, now()))) return;
  const body = {
    content: [letter.opening, ...letter.rest].join("\n"),
    components: letter.components,
    allowed_mentions: { parse: [] },
    flags: MessageFlags.SuppressEmbeds,
    nonce: hashOf([message.userId, message.proposalKey, letter.opening]),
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
export async function sendDirect(context: Context, discord: Discord, compose: Compose, message: DirectMessage) {
  const { db, log, now } = context;
  const { messages } = db.reminders;
  try {
    const letter = (await gets(context, message, message.kind)) && (await compose(message));
    if (!letter) return await messages.finish(message, "skipped");
    await send(context, discord, message, letter);
    await messages.finish(message, "sent");
    await db.reminders.noteDelivery(message);
  } catch (error) {
    const code = error instanceof DiscordAPIError ? error.code : null;
    if (CLOSED.includes(code)) await db.reminders.noteBounce(message);
    else if (message.failures === 0) log.warn({ err: error }, `Could not send a member a ${message.kind}`);

    const refused = code !== null && code !== RESTJSONErrorCodes.OpeningDirectMessagesTooFast;
    if (refused || message.failures >= MOST_FAILURES) return messages.finish(message, "failed");
    const waitMs =
      error instanceof RateLimitError ? error.retryAfter : backOff(message.failures, 1000, LONGEST_WAIT_MS);
    await messages.postpone(message, now() + Math.min(waitMs, LONGEST_WAIT_MS));
  }
}
