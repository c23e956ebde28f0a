import { PermissionFlagsBits } from "discord.js";
import { can } from "./permissions.ts";
import type { AllowedMentions } from "./schemas/message.ts";
import type { MessageRecord, Pings } from "./world.ts";

/**
 * Adds the pings of a message's present content to those it has already made. Embeds never ping.
 * It errs towards a ping: a mention counts inside code, after a backslash, and when an edit brings it in.
 */
export function pingsOf(message: MessageRecord, allowed: AllowedMentions): Pings {
  const { channel, content, pinged, author } = message;
  const mayPingAll = can(channel, author.id, PermissionFlagsBits.MentionEveryone);
  const mentioned = (kind: "users" | "roles", pattern: RegExp) =>
    [...content.matchAll(pattern)]
      .map(([, id = ""]) => id)
      .filter((id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id));

  const roles = mentioned("roles", /<@&(\d+)>/g).filter((id) => {
    const role = channel.guild?.roles.get(id);
    return role && (role.mentionable || mayPingAll);
  });
  const users = mentioned("users", /<@!?(\d+)>/g).filter((id) =>
    channel.guild ? can(channel, id, PermissionFlagsBits.ViewChannel) : id === channel.recipient?.id,
  );
  const repliedTo = channel.messages.get(message.replyTo ?? "")?.author;
  if (allowed.replied_user && repliedTo && repliedTo !== author) users.push(repliedTo.id);
  const everyone = mayPingAll && Boolean(allowed.parse?.includes("everyone")) && /@(everyone|here)/.test(content);

  return {
    everyone: pinged.everyone || everyone,
    roles: [...new Set([...pinged.roles, ...roles])],
    users: [...new Set([...pinged.users, ...users])],
  };
}
