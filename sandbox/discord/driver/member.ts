import { ComponentType, InteractionType, PermissionFlagsBits } from "discord.js";
import { Refusal } from "../../../governance/refusal.ts";
import { dmOf } from "../channels.ts";
import type { Action, Interactions } from "../interactions.ts";
import { setRole } from "../members.ts";
import { isEphemeral, postMessage } from "../messages.ts";
import { can, guildPermissions } from "../permissions.ts";
import type { Choice } from "../schemas/command.ts";
import type { Button, Modal, Select } from "../schemas/components.ts";
import { lengthOf } from "../schemas/form.ts";
import type { ChannelRecord, GuildRecord, MemberRecord, MessageRecord, World } from "../world.ts";
import { type Channel, channelHandle } from "./channel.ts";
import { commandData, type MenuEntry, menuOf, type OptionValues } from "./commands.ts";
import { type FieldValues, modalData, selectValues } from "./inputs.ts";
import { type Message, messageView } from "./message.ts";
import { createResolver, type Value } from "./resolved.ts";

/** What a member finally sees: a message (after a defer, the one that fills it in) or a modal. */
export interface Reply extends Pick<Message, "text" | "embeds" | "buttons" | "ephemeral" | "channelId"> {
  message?: Message;
  modal?: Modal;
  /** The URL of the first link button. */
  link?: string;
  /** The id of the message whose component led to this reply. */
  sourceId?: string;
  acknowledgedInMs: number;
}

type Ref = { id: string };
type Shown = Pick<Message, "id" | "channelId"> | Reply;

/** A person in a guild. What Discord's client would not let them do, and a bot that stays silent, is a `Refusal`. */
export interface Member {
  readonly id: string;
  readonly name: string;
  /** Whether they may manage the server. */
  readonly moderator: boolean;
  /** Runs a slash command: `member.command(channel, "dao add", { governor, channel })`. A file is `{ name, data }`. */
  command(channel: Ref, name: string, values?: OptionValues): Promise<Reply>;
  /** The suggestions for the option `focused`. What has been typed in it so far is `values[focused]`. */
  autocomplete(channel: Ref, name: string, focused: string, values?: OptionValues): Promise<Choice[]>;
  /** Presses a button, by label or custom id, on the message as it is now. */
  click(on: Shown, label: string): Promise<Reply>;
  /** Picks from a message's first select, or from the one with the custom id or placeholder `menu`. */
  select(on: Shown, picked: Value | Value[], menu?: string): Promise<Reply>;
  /** Fills in and submits the modal of a reply. */
  submit(form: Reply, values?: FieldValues): Promise<Reply>;
  /** Writes an ordinary message. */
  say(channel: Ref, content: string): Message;
  /** The slash commands on offer to them in a channel. */
  commands(channel: Ref): MenuEntry[];
  canView(channel: Ref): boolean;
  /** A channel's messages with their own private replies among them, oldest first. */
  sees(channel: Ref): Message[];
  /** Their conversation with the bot. */
  dm(): Channel;
  /** With closed DMs, the bot's messages are refused with 50007. */
  closeDms(closed?: boolean): void;
  /** The ids of their roles. */
  roles(): string[];
  addRole(role: Ref): void;
  removeRole(role: Ref): void;
  /** Leaves the guild. Without the privileged members intent the bot is not told. */
  leave(): void;
}

/** The driver's hold on a member. */
export function memberHandle(world: World, interactions: Interactions, guild: GuildRecord, self: MemberRecord): Member {
  const { user } = self;
  const isVisible = (message: MessageRecord) => !isEphemeral(message) || message.answers?.user === user;

  function viewable(id: string): ChannelRecord | undefined {
    const channel = world.channels.get(id);
    if (channel?.recipient) return channel.recipient === user ? channel : undefined;
    return channel && can(channel, user.id, PermissionFlagsBits.ViewChannel) ? channel : undefined;
  }

  const enter = (id: string) => viewable(id) ?? deny(`${user.name} cannot see that channel.`);

  function componentOn<T extends Button | Select>(on: Shown, what: string, test: (it: Button | Select) => it is T) {
    const channel = enter(on.channelId);
    const source = channel.messages.get(("id" in on ? on.id : on.message?.id) ?? "");
    if (!source || !isVisible(source)) return deny(`${user.name} cannot see that message.`);
    const component = source.components.flatMap((row) => row.components).find(test);
    if (!component) return deny(`The message has no ${what}. It says: ${messageView(source).text}`);
    if (component.disabled) deny(`The ${what} is disabled.`);
    const data = { component_type: component.type, custom_id: component.custom_id };
    return { component, action: { type: InteractionType.MessageComponent, channel, source, data } };
  }

  async function act(action: Omit<Action, "user">): Promise<Reply> {
    if (action.channel.guild?.members.has(world.bot.id) === false) deny("The bot is not in this server.");
    const answer = await interactions.start({ ...action, user });
    const message = answer.message && messageView(answer.message);
    const { text = "", embeds = [], buttons = [], ephemeral = true } = message ?? {};
    const link = buttons.find(({ url }) => url)?.url;
    const origin = { channelId: action.channel.id, sourceId: action.source?.id };
    return { ...answer, ...origin, message, text, embeds, buttons, ephemeral, link };
  }

  return {
    id: user.id,
    name: user.name,
    get moderator() {
      return Boolean(guildPermissions(guild, user.id) & PermissionFlagsBits.ManageGuild);
    },
    async command({ id }, name, values = {}) {
      const channel = enter(id);
      const data = commandData(world, { channel, user }, { name, values });
      return act({ type: InteractionType.ApplicationCommand, channel, data, command: name });
    },
    async autocomplete({ id }, name, focused, values = {}) {
      const channel = enter(id);
      const data = commandData(world, { channel, user }, { name, values, focused });
      const type = InteractionType.ApplicationCommandAutocomplete;
      return (await interactions.start({ type, channel, user, data })).choices ?? [];
    },
    async click(on, label) {
      const isIt = (it: Button | Select): it is Button =>
        it.type === ComponentType.Button && [it.label, it.custom_id].includes(label);
      const { component, action } = componentOn(on, `button "${label}"`, isIt);
      return component.url ? deny(`"${label}" is a link button: open its URL.`) : act(action);
    },
    async select(on, picked, menu) {
      const isIt = (it: Button | Select): it is Select =>
        it.type !== ComponentType.Button && (!menu || [it.placeholder, it.custom_id].includes(menu));
      const { component, action } = componentOn(on, menu ? `menu "${menu}"` : "menu", isIt);
      const resolver = createResolver(world, action.channel, user);
      const values = selectValues(component, [picked].flat(), resolver);
      return act({ ...action, data: { ...action.data, values, resolved: resolver.data() } });
    },
    async submit({ modal, channelId, sourceId = "", text }, values = {}) {
      if (!modal) return deny(`The reply is not a form. It says: ${text}`);
      const channel = enter(channelId);
      const data = modalData(modal, values, createResolver(world, channel, user));
      return act({ type: InteractionType.ModalSubmit, channel, data, source: channel.messages.get(sourceId) });
    },
    say({ id }, content) {
      const channel = enter(id);
      const needed = PermissionFlagsBits[channel.thread ? "SendMessagesInThreads" : "SendMessages"];
      if (channel.forum || !can(channel, user.id, needed)) deny(`${user.name} may not write here.`);
      if (!content.trim() || lengthOf(content) > 2000) deny("A message takes 1 to 2000 characters.");
      return messageView(postMessage(world, channel, { body: { content }, files: [] }, { author: user }));
    },
    commands: ({ id }) => menuOf(world, enter(id), user),
    canView: ({ id }) => viewable(id) !== undefined,
    sees: ({ id }) => [...enter(id).messages.values()].filter(isVisible).map(messageView),
    dm: () => channelHandle(world, dmOf(world, user)),
    closeDms(closed = true) {
      user.dmsClosed = closed;
    },
    roles: () => [...self.roles],
    addRole: ({ id }) => setRole(world, guild, self, id, true),
    removeRole: ({ id }) => setRole(world, guild, self, id, false),
    leave: () => void guild.members.delete(user.id),
  };
}

function deny(reason: string): never {
  throw new Refusal(reason);
}
