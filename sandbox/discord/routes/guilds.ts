import { PermissionFlagsBits } from "discord.js";
import { refuse } from "../errors.ts";
import { setRole } from "../members.ts";
import { channelPayload, guildPayload, memberPayload, rolePayload } from "../payloads.ts";
import { botSees, guildPermissions, joinedGuild, rankOf, visibleChannel } from "../permissions.ts";
import { type Call, NO_CONTENT, ok, type Routes } from "../request.ts";
import type { World } from "../world.ts";

/** Guilds with their channels, members and roles. */
export function guildRoutes(world: World): Routes {
  const guildAt = ({ params }: Call) => joinedGuild(world, params.guild);
  const memberAt = (call: Call) => guildAt(call).members.get(call.params.user ?? "") ?? refuse("unknownMember");
  const roleAt = (call: Call) => guildAt(call).roles.get(call.params.role ?? "") ?? refuse("unknownRole");

  function changeRole(call: Call, held: boolean) {
    const [guild, member, role] = [guildAt(call), memberAt(call), roleAt(call)];
    if (role.id === guild.id) refuse("unknownRole");
    const mayManage = guildPermissions(guild, world.bot.id) & PermissionFlagsBits.ManageRoles;
    if (!mayManage || role.managed || role.position >= rankOf(guild, world.bot.id)) refuse("missingPermissions");
    setRole(world, guild, member, role.id, held);
    return NO_CONTENT;
  }

  return {
    "GET /channels/:channel": ({ params }) => ok(channelPayload(world, visibleChannel(world, params.channel))),
    "GET /guilds/:guild": (call) => ok(guildPayload(guildAt(call))),
    "GET /guilds/:guild/channels": (call) =>
      ok(
        [...guildAt(call).channels.values()]
          .filter((it) => !it.thread && botSees(world, it))
          .map((it) => channelPayload(world, it)),
      ),
    "GET /guilds/:guild/roles": (call) => ok([...guildAt(call).roles.values()].map(rolePayload)),
    "GET /guilds/:guild/roles/:role": (call) => ok(rolePayload(roleAt(call))),
    // Listing members needs a privileged intent.
    "GET /guilds/:guild/members": () => refuse("missingAccess"),
    "GET /guilds/:guild/members/:user": (call) => ok(memberPayload(memberAt(call))),
    "PUT /guilds/:guild/members/:user/roles/:role": (call) => changeRole(call, true),
    "DELETE /guilds/:guild/members/:user/roles/:role": (call) => changeRole(call, false),
  };
}
