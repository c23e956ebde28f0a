import { MessageFlags } from "discord.js";
import { z } from "zod";
import { actionRows } from "./components.ts";
import { lengthOf, optional, rule, snowflake, text, url } from "./form.ts";

const link = optional(url(2048, "http", "https"));
const media = url(2048, "http", "https", "attachment");

const embed = z.object({
  title: optional(text(256)),
  description: optional(text(4096)),
  url: link,
  color: optional(z.int().min(0).max(0xffffff)),
  timestamp: optional(z.iso.datetime({ offset: true })),
  author: optional(z.object({ name: text(256, 1), url: link, icon_url: optional(media) })),
  footer: optional(z.object({ text: text(2048, 1), icon_url: optional(media) })),
  image: optional(z.object({ url: media })),
  thumbnail: optional(z.object({ url: media })),
  fields: optional(
    z.array(z.object({ name: text(256, 1), value: text(1024, 1), inline: z.boolean().default(false) })).max(25),
  ),
});

export type Embed = z.output<typeof embed>;

/** The texts of an embed in reading order. These are what count towards the total of 6000. */
export function textsOf({ author, title, description, fields = [], footer }: Embed): string[] {
  const texts = [author?.name, title, description, ...fields.flatMap(({ name, value }) => [name, value]), footer?.text];
  return texts.filter((it) => it !== undefined);
}

const embeds = z
  .array(
    embed.refine(
      (it) => textsOf(it).some(Boolean) || it.image || it.thumbnail,
      rule("BASE_TYPE_REQUIRED", "An embed must show something"),
    ),
  )
  .max(10)
  .refine(
    (all) => lengthOf(all.flatMap(textsOf).join("")) <= 6000,
    rule("MAX_EMBED_SIZE_EXCEEDED", "Embed size exceeds maximum size of 6000"),
  );

const allowedMentions = z
  .object({
    parse: optional(z.array(z.enum(["users", "roles", "everyone"]))),
    users: optional(z.array(snowflake).max(100)),
    roles: optional(z.array(snowflake).max(100)),
    replied_user: optional(z.boolean()),
  })
  .refine(
    (allowed) => !allowed.parse?.some((kind) => kind !== "everyone" && allowed[kind]?.length),
    rule("MESSAGE_ALLOWED_MENTIONS_PARSE_EXCLUSIVE", "A kind in parse and its list are mutually exclusive."),
  );

export type AllowedMentions = z.output<typeof allowedMentions>;

/** The body of a new message, an edit or a reply to an interaction. In an edit, null clears and absence keeps. */
export const messageBody = z.object({
  content: text(2000).nullish(),
  embeds: embeds.nullish(),
  components: actionRows.nullish(),
  attachments: optional(z.array(z.object({ id: z.coerce.string() })).max(10)),
  allowed_mentions: optional(allowedMentions),
  flags: optional(
    z
      .int()
      .refine(
        (flags) => !(flags & MessageFlags.IsComponentsV2),
        rule("BASE_TYPE_INVALID", "The stand-in does not serve Components V2."),
      ),
  ),
  nonce: optional(z.union([text(25), z.int()])),
  enforce_nonce: optional(z.boolean()),
  message_reference: optional(
    z.object({ message_id: snowflake, channel_id: optional(snowflake), fail_if_not_exists: optional(z.boolean()) }),
  ),
});

export type MessageBody = z.output<typeof messageBody>;
