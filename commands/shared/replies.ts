import { gzipSync } from "node:zlib";
import type { AttachmentPayload, BaseInteraction } from "discord.js";
import { type APIButtonComponent, ButtonStyle, ComponentType, PermissionFlagsBits } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { actionButton } from "../../bot/feed/draw-buttons.ts";
import { fitLines, MAX_CONTENT } from "../../bot/feed/markup.ts";
import type { IssuedLink } from "../../bot/links/links.ts";
import type { ReminderState } from "../../bot/reminders/state.ts";
import type { Member } from "../../governance/daos/dao.ts";
import { daoOfRule, describeRule, type RoleRule } from "../../governance/daos/role-rule.ts";
import { Refusal } from "../../governance/refusal.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { formatDuration } from "../../governance/text/format.ts";
import type { Reply } from "./command.ts";

export function buttonRow(...buttons: APIButtonComponent[]): NonNullable<Reply["components"]> {
  return [{ type: ComponentType.ActionRow, components: buttons }];
}

/** A reply of as many of these lines as Discord allows. */
export function textReply(lines: string[]): Reply {
  return { content: fitLines(lines, MAX_CONTENT) };
}

/** A reply that hands out a signed link. It names the site, so that members learn which one is Gavel's. */
export function linkReply(lines: string[], label: string, { url, expiresAt }: IssuedLink): Reply {
  const minutes = Math.round((expiresAt - Date.now() / 1000) / 60);
  const lifetime = minutes === 60 ? "an hour" : formatDuration(minutes * 60);
  const footer = `-# The button opens \`${new URL(url).host}\`. It is for you alone, and lasts ${lifetime}.`;
  return {
    content: `${fitLines(lines, MAX_CONTENT - footer.length - 1)}\n${footer}`,
    components: buttonRow({ type: ComponentType.Button, style: ButtonStyle.Link, label, url }),
  };
}

/** The invitation does not ask for this, though most servers give it to everyone. */
export function canAttach({ appPermissions }: BaseInteraction): boolean {
  return appPermissions.has(PermissionFlagsBits.AttachFiles);
}

export const OPEN_DMS = "Allow Direct Messages under this server's name > Privacy Settings";

/** Where a member's reminders stand, with the next step. */
export const REMINDER_WORDS: Record<ReminderState, string> = {
  unasked: "Reminders are off. Use /remind to get a DM before a vote closes.",
  off: "Reminders are off, and so are DMs that confirm your votes. Use /remind to get both.",
  on: "Reminders are on.",
  bounced: `Reminders are on, but Discord refused Gavel's last DM to you. ${OPEN_DMS}.`,
  paused: `Reminders are paused, with vote confirmations, because Discord kept refusing Gavel's DMs to you. ${OPEN_DMS}, then use /remind.`,
};

/** What earns a role, safe to put in a message after "for". */
export function ruleMarkup(rule: RoleRule): string {
  const dao = daoOfRule(rule);
  const where = dao ? ` in ${unlinked(dao.name, 40)}` : "";
  return unlinked(describeRule(rule), 100) + where;
}

/** A file to attach, packed if the server's limit on uploads calls for that. `what` begins a sentence. */
export function fileFor(interaction: BaseInteraction, name: string, content: Buffer, what: string): AttachmentPayload {
  const isLarge = content.length > interaction.attachmentSizeLimit;
  const attachment = isLarge ? gzipSync(content) : content;
  if (attachment.length > interaction.attachmentSizeLimit)
    throw new Refusal(`${what} make a larger file than this server's limit on uploads.`);
  return { name: isLarge ? `${name}.gz` : name, attachment };
}

/** Adds the offer of reminders to a reply with a link, for a member who has never said whether they want them. */
export async function offeringReminders({ reminders }: Bot, member: Member, reply: Reply): Promise<Reply> {
  if ((await reminders.stateOf(member)) !== "unasked") return reply;
  return {
    ...reply,
    components: [
      ...(reply.components ?? []),
      ...buttonRow(actionButton("Remind me before votes close", "remind:offer")),
    ],
  };
}
