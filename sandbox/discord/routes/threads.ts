import { PermissionFlagsBits as Can, ChannelType } from "discord.js";
import { z } from "zod";
import { announceChannel, threadsOf } from "../channels.ts";
import { refuse } from "../errors.ts";
import { demandContent, postMessage, publicMessage } from "../messages.ts";
import { channelPayload, messagePayload } from "../payloads.ts";
import { can, demand, joinedGuild, visibleChannel } from "../permissions.ts";
import { ok, type Routes } from "../request.ts";
import { optional, parseForm, snowflake, text } from "../schemas/form.ts";
import { messageBody } from "../schemas/message.ts";
import { addChannel, type ChannelRecord, createdAt, type World } from "../world.ts";
import { extrasOf } from "./messages.ts";

const newThread = z.object({
  name: text(100, 1),
  auto_archive_duration: optional(z.literal([60, 1440, 4320, 10080])),
  applied_tags: optional(z.array(snowflake).max(5)),
});
const forumPost = newThread.extend({ message: messageBody });
const threadEdit = newThread.partial().extend({ archived: optional(z.boolean()), locked: optional(z.boolean()) });
const paging = z.object({ limit: z.coerce.number().int().min(2).max(100).default(50), before: z.string().optional() });

/** Threads and forum posts. */
export function threadRoutes(world: World): Routes {
  function open(parent: ChannelRecord, form: z.output<typeof newThread>, id?: string): ChannelRecord {
    const { name, auto_archive_duration: autoArchiveMinutes = 4320, applied_tags: tags = [] } = form;
    const announcing = parent.type === ChannelType.GuildAnnouncement;
    const type = announcing ? ChannelType.AnnouncementThread : ChannelType.PublicThread;
    const thread = { parent, archived: false, locked: false, autoArchiveMinutes, tags };
    const channel = addChannel(world, { type, name, guild: parent.guild, thread }, id);
    announceChannel(world, "CREATE", channel);
    return channel;
  }

  function demandThreads(parent: ChannelRecord): void {
    if (!parent.guild || parent.thread || parent.forum) refuse("wrongChannelType");
    demand(world, parent, Can.CreatePublicThreads);
  }

  const list = (threads: ChannelRecord[], has_more = false) =>
    ok({ threads: threads.map((it) => channelPayload(world, it)), members: [], has_more });

  return {
    "POST /channels/:channel/messages/:message/threads": ({ params, body }) => {
      const parent = visibleChannel(world, params.channel);
      demandThreads(parent);
      const { id } = publicMessage(parent, params.message);
      if (world.channels.has(id)) refuse("threadExists");
      return ok(channelPayload(world, open(parent, parseForm(newThread, body), id)), 201);
    },
    "POST /channels/:channel/threads": ({ params, body, files }) => {
      const parent = visibleChannel(world, params.channel);
      if (!parent.forum) {
        demandThreads(parent);
        return ok(channelPayload(world, open(parent, parseForm(newThread, body))), 201);
      }
      const form = parseForm(forumPost, body);
      const draft = { body: form.message, files };
      demand(world, parent, Can.SendMessages | extrasOf(draft));
      demandContent(draft);
      const { requireTag, tags } = parent.forum;
      if (requireTag && !tags.some(({ id }) => form.applied_tags?.includes(id))) refuse("tagRequired");
      const post = open(parent, form);
      const message = postMessage(world, post, draft, { id: post.id });
      return ok({ ...channelPayload(world, post), message: messagePayload(world, message) }, 201);
    },
    "PATCH /channels/:channel": ({ params, body }) => {
      const channel = visibleChannel(world, params.channel);
      const thread = channel.thread ?? refuse("missingPermissions");
      const edit = parseForm(threadEdit, body);
      if (thread.locked || edit.locked) demand(world, channel, Can.ManageThreads);
      if (thread.archived && edit.archived !== false) refuse("threadArchived");
      channel.name = edit.name ?? channel.name;
      thread.archived = edit.archived ?? thread.archived;
      thread.locked = edit.locked ?? thread.locked;
      thread.tags = edit.applied_tags ?? thread.tags;
      thread.autoArchiveMinutes = edit.auto_archive_duration ?? thread.autoArchiveMinutes;
      announceChannel(world, "UPDATE", channel);
      return ok(channelPayload(world, channel));
    },
    "GET /guilds/:guild/threads/active": ({ params }) => {
      const channels = [...joinedGuild(world, params.guild).channels.values()].reverse();
      return list(channels.filter((it) => it.thread?.archived === false && can(it, world.bot.id, Can.ViewChannel)));
    },
    "GET /channels/:channel/threads/archived/public": ({ params, query }) => {
      const parent = visibleChannel(world, params.channel);
      const { limit, before } = parseForm(paging, query);
      if (!can(parent, world.bot.id, Can.ReadMessageHistory)) refuse("missingAccess");
      const archived = threadsOf(parent)
        .filter(({ id, thread }) => thread?.archived && (!before || Date.parse(createdAt(id)) < Date.parse(before)))
        .reverse();
      return list(archived.slice(0, limit), archived.length > limit);
    },
  };
}
