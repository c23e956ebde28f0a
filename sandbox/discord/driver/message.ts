import { ComponentType, MessageFlags } from "discord.js";
import { isEphemeral } from "../messages.ts";
import type { ActionRow, Button } from "../schemas/components.ts";
import { type Embed, textsOf } from "../schemas/message.ts";
import { type Attachment, createdAt, type MessageRecord, type Pings } from "../world.ts";

/** A message as it stood when it was read. Read the channel again to see later edits. */
export interface Message {
  id: string;
  channelId: string;
  author: { id: string; name: string; bot: boolean };
  content: string;
  embeds: Embed[];
  components: ActionRow[];
  attachments: Attachment[];
  /** The content and all the embeds' texts, a line each, in Markdown. */
  text: string;
  /** The buttons of all rows. */
  buttons: Button[];
  /** Whom it pinged, when it was sent or through any edit. */
  pinged: Pings;
  edits: number;
  ephemeral: boolean;
  /** A deferred reply that has not been filled in. */
  loading: boolean;
  crossposted: boolean;
  createdAt: string;
  /** The id of the message that it replies to. */
  replyTo?: string;
  /** Who ran which command, if this is the reply. */
  invokedBy?: { name: string; command?: string };
}

/** Takes the snapshot that the driver hands out. */
export function messageView(record: MessageRecord): Message {
  const { id, author, content, embeds, components, attachments, pinged, edits, flags, replyTo, answers } = record;
  return {
    id,
    channelId: record.channel.id,
    author: { id: author.id, name: author.name, bot: author.bot },
    content,
    embeds,
    components,
    attachments,
    text: [content, ...embeds.flatMap(textsOf)].filter(Boolean).join("\n"),
    buttons: components.flatMap((row) => row.components).filter((it) => it.type === ComponentType.Button),
    pinged,
    edits,
    ephemeral: isEphemeral(record),
    loading: Boolean(flags & MessageFlags.Loading),
    crossposted: Boolean(flags & MessageFlags.Crossposted),
    createdAt: createdAt(id),
    replyTo,
    invokedBy: answers && { name: answers.user.name, command: answers.command },
  };
}
