import { randomBytes } from "node:crypto";
import { InteractionContextType, type InteractionType } from "discord.js";
import { Refusal } from "../../governance/refusal.ts";
import { channelPayload, memberPayload, messagePayload, userPayload } from "./payloads.ts";
import { channelPermissions } from "./permissions.ts";
import { MAX_FILE_BYTES } from "./request.ts";
import type { Choice } from "./schemas/command.ts";
import type { Modal } from "./schemas/components.ts";
import { announce, type ChannelRecord, type MessageRecord, nextId, type UserRecord, type World } from "./world.ts";

export interface InteractionTiming {
  /** How long the bot has to acknowledge an interaction. Discord's figure, and the default, is 3000. */
  acknowledgeMs: number;
  /** How long an interaction's token lasts. Discord's figure, and the default, is 15 minutes. */
  tokenLifetimeMs: number;
  /** How long a member waits for the reply that follows a defer. The default is 60 s. */
  patienceMs: number;
}

/** Something that a member did. */
export interface Action {
  type: InteractionType;
  user: UserRecord;
  channel: ChannelRecord;
  data: object;
  /** A slash command's full name. */
  command?: string;
  /** The message whose component was used, directly or by way of a modal. */
  source?: MessageRecord;
}

/** What the member is shown in the end. */
export interface Answer {
  message?: MessageRecord;
  modal?: Modal;
  choices?: Choice[];
}

export interface Interaction extends Action {
  id: string;
  startedAt: number;
  acknowledgedInMs?: number;
  /** The member was told that the bot did not respond. A timer can say so just before the clock does. */
  timedOut?: true;
  /** What `@original` names. */
  original?: MessageRecord;
  show(answer: Answer): void;
}

export type Interactions = ReturnType<typeof createInteractions>;

/** The interactions whose tokens were given out, and the way to start one. */
export function createInteractions(world: World, timing: InteractionTiming) {
  const byToken = new Map<string, Interaction>();
  const waiting = new Set<(error: Error) => void>();

  /** Sends an action to the bot, and resolves when the member has something to read. */
  async function start(action: Action): Promise<Answer & { acknowledgedInMs: number }> {
    const { promise, resolve, reject } = Promise.withResolvers<Answer>();
    const token = randomBytes(32).toString("hex");
    const interaction: Interaction = { ...action, id: nextId(), startedAt: performance.now(), show: resolve };
    byToken.set(token, interaction);
    waiting.add(reject);

    let timer = setTimeout(() => {
      if (interaction.acknowledgedInMs === undefined) {
        interaction.timedOut = true;
        return reject(new Refusal(`The bot did not respond within ${timing.acknowledgeMs} ms.`));
      }
      timer = setTimeout(() => {
        // A deferred update may rightly be followed by nothing.
        if (action.source && interaction.original === action.source) resolve({ message: action.source });
        else reject(new Refusal("The bot deferred its reply and never sent it."));
      }, timing.patienceMs - timing.acknowledgeMs);
    }, timing.acknowledgeMs);

    announce(world, {
      type: "INTERACTION_CREATE",
      data: { ...interactionPayload(world, interaction), token },
      guild: action.channel.guild,
    });
    try {
      return { ...(await promise), acknowledgedInMs: interaction.acknowledgedInMs ?? 0 };
    } finally {
      clearTimeout(timer);
      waiting.delete(reject);
    }
  }

  return {
    timing,
    start,
    find: (token = "") => byToken.get(token),
    close() {
      for (const reject of waiting) reject(new Refusal("The stand-in closed before the bot replied."));
    },
  };
}

function interactionPayload(world: World, { id, type, data, user, channel, source }: Interaction) {
  const { guild } = channel;
  const member = guild?.members.get(user.id);
  const permissions = String(channelPermissions(channel, user.id));
  return {
    id,
    type,
    data,
    version: 1,
    application_id: world.bot.id,
    locale: "en-US",
    channel_id: channel.id,
    channel: channelPayload(world, channel),
    message: source && messagePayload(world, source),
    app_permissions: String(channelPermissions(channel, world.bot.id)),
    entitlements: [],
    authorizing_integration_owners: { 0: guild?.id ?? "0" },
    attachment_size_limit: MAX_FILE_BYTES,
    context: guild ? InteractionContextType.Guild : InteractionContextType.BotDM,
    ...(guild && member
      ? { guild_id: guild.id, guild_locale: "en-US", member: { ...memberPayload(member), permissions } }
      : { user: userPayload(user) }),
  };
}
