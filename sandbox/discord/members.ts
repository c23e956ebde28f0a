import { GatewayIntentBits } from "discord.js";
import { changingRoles } from "./channels.ts";
import { memberPayload } from "./payloads.ts";
import { announce, type GuildRecord, type MemberRecord, type World } from "./world.ts";

/** Gives or takes a role. Without the members intent, the bot hears only of changes to its own roles. */
export function setRole(world: World, guild: GuildRecord, member: MemberRecord, roleId: string, held: boolean): void {
  changingRoles(world, guild, () => {
    if (held) member.roles.add(roleId);
    else member.roles.delete(roleId);
    announce(world, {
      type: "GUILD_MEMBER_UPDATE",
      data: { ...memberPayload(member), guild_id: guild.id },
      guild,
      intent: member.user.bot ? undefined : GatewayIntentBits.GuildMembers,
    });
  });
}
