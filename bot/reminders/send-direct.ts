import { type APIChannel, type APIMessage, MessageFlags, Routes } from "discord.js";
import { LONGEST_WAIT_MS, type OwedMessage } from "../../db/stores/direct-messages.ts";
import { backOff } from "../../governance/back-off.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { askedWaitMs, isRefused, isRefusedAs, LINK_REFUSED, splitRefusedLinks } from "../runtime/discord/failure.ts";
import { hashOf } from "../runtime/hash.ts";
import type { Letter } from "./draw-messages.ts";
import { gets, type MessageKind } from "./state.ts";

/** About a day's worth, while Discord or the chain does not answer. */
const MOST_FAILURES = 150;

/** One kind of DM: where those that are owed are kept, and what each says now. */
export interface DirectQueue<Message extends OwedMessage> {
  kind: MessageKind;
  store: {
    touch(message: Message): Promise<void>;
    markTried(message: Message, now: number): Promise<boolean>;
    postpone(message: Message, dueAt: number): Promise<void>;
    finish(message: Message, state: "sent" | "skipped" | "failed"): Promise<void>;
  };
  /** `null` if there is no longer anything to say. */
  compose(message: Message): Promise<Letter | null>;
}

async function hasArrived({ rest, client }: Discord, channelId: string, { opening }: Letter): Promise<boolean> {
  const latest = (await rest.get(Routes.channelMessages(channelId))) as APIMessage[];
  return latest.some(({ author, content }) => author.id === client.user.id && content.startsWith(`${opening}\n`));
}

async function send<Message extends OwedMessage>(
  { log, now }: Context,
  discord: Discord,
  { store }: DirectQueue<Message>,
  message: Message,
  letter: Letter,
): Promise<void> {
  const recipient = { recipient_id: message.userId };
  const channel = (await discord.rest.post(Routes.userChannels(), { body: recipient })) as APIChannel;
  // The nonce covers a retry within minutes, and the history a later one.
  if (message.triedAt !== null && (await hasArrived(discord, channel.id, letter))) return;
  if (!(await store.markTried(message, now()))) return;
  const body = {
    content: [letter.opening, ...letter.rest].join("\n"),
    components: letter.components,
    allowed_mentions: { parse: [] },
    flags: MessageFlags.SuppressEmbeds,
    nonce: hashOf([message.userId, letter.about, letter.opening]),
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
export async function sendDirect<Message extends OwedMessage>(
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
