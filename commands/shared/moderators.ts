import { ApplicationCommandPermissionType, type BaseInteraction, PermissionFlagsBits } from "discord.js";
import { isRefused } from "../../bot/runtime/discord/failure.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { InServer } from "./command.ts";

async function isAllowedByServer(interaction: BaseInteraction<InServer>): Promise<boolean> {
  if (!("commandId" in interaction) || typeof interaction.commandId !== "string") return false;
  const { guild, user, member, commandId } = interaction;
  try {
    const overrides = await guild.commands.permissions.fetch({ command: commandId });
    return overrides.some(
      ({ id, type, permission }) =>
        permission &&
        type !== ApplicationCommandPermissionType.Channel &&
        (id === user.id || member.roles.cache.has(id)),
    );
  } catch (error) {
    // Discord answers 404 for a command with no overrides.
    if (isRefused(error)) return false;
    throw error;
  }
}

export const isManager = ({ memberPermissions }: BaseInteraction<InServer>) =>
  memberPermissions.has(PermissionFlagsBits.ManageGuild);

/** For a moderators' option on a command that is everyone's. Being let in to such a command makes nobody a moderator. */
export function requireManageServer(interaction: BaseInteraction<InServer>): void {
  if (!isManager(interaction)) throw new Refusal("This takes the Manage Server permission. Ask a moderator.");
}

/** Discord hides moderators' commands from others. This checks again, and honours what a server has opened up. */
export async function requireModerator(interaction: BaseInteraction<InServer>): Promise<void> {
  if (!isManager(interaction) && (await isAllowedByServer(interaction))) return;
  requireManageServer(interaction);
}
