import {
  type APIButtonComponent,
  ButtonStyle,
  type ChatInputCommandInteraction,
  ComponentType,
  PermissionFlagsBits,
} from "discord.js";
import { fitLines, MAX_CONTENT } from "../../bot/feed/markup.ts";
import type { IssuedLink } from "../../bot/links/links.ts";
import { formatDuration } from "../../governance/format.ts";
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
export function canAttach({ appPermissions }: ChatInputCommandInteraction): boolean {
  return appPermissions.has(PermissionFlagsBits.AttachFiles);
}
